"""``fasttree paper -o DIR``."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from fasttree._cli import console, options
from fasttree._cli.outputs import check_writable
from fasttree._paper.experiments import run_experiments
from fasttree._paper.folder import find_collections
from fasttree._paper.results import Results
from fasttree._paper.settings import Settings
from fasttree._util.errors import warn
from fasttree._util.extras import check_installed
from fasttree._util.wording import counted
from fasttree._util.workers import as_workers

# The page lists every note; a terminal gets this many.
_NOTES_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        type=_folder,
        metavar="DIR",
        help="the folder for index.html, the figures and their CSV files; made if missing",
    )
    parser.add_argument(
        "--data",
        type=_folder,
        metavar="FOLDER",
        help="real networks, in one subfolder per collection (default: synthetic graphs only)",
    )
    parser.add_argument(
        "--quick", action="store_true", help="take seconds: few realisations, few small networks"
    )
    options.add_workers(parser)
    options.add_seed(parser)
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> None:
    def say(line: str) -> None:
        if not args.quiet:
            console.say(line)

    for package in ("matplotlib", "igraph"):
        check_installed(package, "fasttree paper", "plot")
    from fasttree._paper.report import PAGE, write_report

    results = Results()
    collections = []
    if args.data is not None:
        _keep_apart(args.output, args.data, PAGE)
        collections = find_collections(args.data, args.output, results.notes)
    _prepare(args.output, PAGE)
    earlier = (
        {path.name for path in args.output.iterdir()} if (args.output / PAGE).exists() else set()
    )
    progress = options.shows_progress(args)
    settings = Settings(args.quick, args.seed, as_workers(args.workers), progress)
    run_experiments(collections, settings, results, say)
    for note in results.notes[:_NOTES_SHOWN]:
        console.say(f"fasttree: note: {note}")
    if len(results.notes) > _NOTES_SHOWN:
        console.say(f"fasttree: note: the page has {len(results.notes) - _NOTES_SHOWN:,} more")
    if collections and not results.networks:
        raise ValueError(f"no file in {args.data} could be read as a network")
    say("figures")
    tally, written = write_report(args.output, results, settings)
    if stale := sorted(x for x in earlier - written if x.endswith((".csv", ".png", ".pdf"))):
        files = counted(len(stale), "file")
        warn(f"{args.output} still holds {files} from before this run, such as {stale[0]}")
    say(f"{args.output / PAGE}: {tally}")


def _folder(text: str) -> Path:
    if text in ("", options.STANDARD_STREAM):
        raise argparse.ArgumentTypeError(f"must be a folder, not {text!r}")
    return Path(text)


def _keep_apart(output: Path, data: Path, page: str) -> None:
    """Results among the networks could replace one, and would be read as networks next time."""
    inner, outer = output.resolve(), data.resolve()
    is_own = not inner.is_dir() or (inner / page).exists() or not any(inner.iterdir())
    if inner.is_relative_to(outer) and not (inner.parent == outer and is_own):
        raise ValueError(f"-o {output} lies among the networks of --data; choose another folder")


def _prepare(output: Path, page: str) -> None:
    """Fail now, rather than after the experiments."""
    if output.exists() and not output.is_dir():
        raise ValueError(f"-o needs a folder, and {output} is a file")
    output.mkdir(parents=True, exist_ok=True)
    if not os.access(output, os.W_OK | os.X_OK):
        raise ValueError(f"cannot write in {output}: permission denied")
    check_writable(output / page)
