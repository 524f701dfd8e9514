"""``fasttree compare FOLDER_OR_FILE...``."""

from __future__ import annotations

import argparse
import contextlib
import os
from typing import Any

from fasttree import __version__
from fasttree._cli import batch, cluster, console, options, tables
from fasttree._cli.journal import Journal, stamp_of
from fasttree._cli.outputs import check_output
from fasttree._comparison.measuring import measure
from fasttree._comparison.settings import DEFAULT_METHODS, DEFAULT_TRIALS, as_settings
from fasttree._comparison.tasks import Outcome, Plan, is_stream
from fasttree._formats.options import ReadOptions
from fasttree._util.wording import counted
from fasttree._util.workers import as_workers, limit_workers


class _Output(argparse.Action):
    """Notes a value that comes before every FILE, since it may have been meant as the first."""

    def __call__(self, parser: Any, args: Any, value: Any, flag: Any = None) -> None:
        setattr(args, self.dest, self.const if value is None else value)
        if value is not None and not args.files:
            args.leading = (*args.leading, self.dest)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [FILE ...] [options]"
    files = parser.add_argument(
        "files",
        nargs="+",
        metavar="FILE",
        help="a network, a folder of them, or - for standard input",
    )
    # In "compare --csv FILE" the parser gives the only file to the flag.
    files.required = False
    parser.set_defaults(leading=())
    options.add_methods(parser, repeat=f"more (default: {', '.join(DEFAULT_METHODS)})")
    parser.add_argument(
        "--trials",
        type=options.positive,
        default=DEFAULT_TRIALS,
        metavar="N",
        help="trees per method (default: %(default)s)",
    )
    parser.add_argument(
        "--centrality",
        action="store_true",
        help="correlate degree, harmonic and betweenness centrality between graph and tree",
    )
    effort = parser.add_mutually_exclusive_group()
    effort.add_argument(
        "--exact", action="store_true", help="never sample the graph's distances, however long"
    )
    effort.add_argument(
        "--samples",
        type=options.positive,
        metavar="N",
        help="estimate them from N nodes (default: only where exact ones take over a minute)",
    )
    for name in tables.EXPORTS:
        parser.add_argument(
            f"--{name}",
            action=_Output,
            nargs="?",
            const=options.STANDARD_STREAM,
            metavar="OUT",
            help=f"write {name.upper()} to OUT; alone or with -, print it in place of the table",
        )
    parser.add_argument(
        "--resume",
        action="store_true",
        help="keep the rows in OUT.partial, and do what is missing, failed or changed",
    )
    place = parser.add_mutually_exclusive_group()
    options.add_workers(place)
    place.add_argument(
        "--processes", type=options.positive, metavar="N", help="use N processes, not threads"
    )
    cluster.add_scheduler(place)
    options.add_seed(parser)
    parser.add_argument(
        "-q", "--quiet", action="store_true", help="show only warnings and errors beside the data"
    )
    options.add_reading(parser)


def run(args: argparse.Namespace) -> None:
    _settle_files(args)
    outputs = {name: path for name in tables.EXPORTS if (path := getattr(args, name)) is not None}
    paths = batch.find_networks(args, list(outputs.values()))
    _check_outputs(outputs, paths, args)
    samples = None if args.exact else args.samples or "auto"
    methods = args.method or DEFAULT_METHODS
    settings = as_settings(methods, args.trials, args.centrality, samples, args.seed)
    plan = Plan(settings, options.reading_arguments(args), args.largest)
    ReadOptions(**plan.reading)  # Refuses a bad flag before any file is read.
    is_elsewhere = args.processes is not None or args.scheduler is not None
    if len(paths) > 1 or paths != args.files or args.resume or is_elsewhere:
        _run_many(paths, plan, outputs, args)
        return
    prints_table = not (options.STANDARD_STREAM in outputs.values() or (args.quiet and outputs))
    if prints_table:
        check_output(options.STANDARD_STREAM, flag="--quiet --csv")
    settings = settings._replace(
        workers=as_workers(args.workers), progress=options.shows_progress(args)
    )
    graph = options.read_graph(paths[0], args)
    # A tree is timed by its thread's clock, so no step may take threads unasked.
    with limit_workers(1):
        outcome = Outcome(measure(graph, settings))
    tables.write_exports(tables.gather(paths, [outcome], plan, prints_table), outputs)


def _run_many(
    paths: list[str], plan: Plan, outputs: dict[str, str], args: argparse.Namespace
) -> None:
    partial = next((f"{path}.partial" for path in outputs.values() if not is_stream(path)), None)
    if args.resume and partial is None:
        raise console.UsageError("--resume needs a file to write, as in --csv OUT")
    if not outputs:
        check_output(options.STANDARD_STREAM, flag="--csv")
        # With no row to hold its error, miss a file now rather than after the work before it.
        for path in paths:
            if path != options.STANDARD_STREAM and args.scheduler is None:
                os.stat(path)
    if args.node_data is not None:
        if stamp_of(args.node_data) is None:
            raise ValueError(f"--node-data {args.node_data}: many networks need a regular file")
        plan = plan._replace(reading={**plan.reading, "node_data": os.path.abspath(args.node_data)})
    with contextlib.ExitStack() as stack:
        executor = stack.enter_context(batch.open_executor(args))
        journal = None
        if partial is not None:
            journal = Journal(partial, _fixed_options(plan, args), args.resume)
            stack.callback(journal.close)
        outcomes = batch.run_batch(paths, plan, executor, journal, args)
        stack.callback(outcomes.close)
        rows = tables.gather(paths, outcomes, plan, not outputs)
        tables.write_exports(rows, outputs)
        failed = sum(row["error"] is not None for row in rows)
        if journal:
            journal.finish(keep=failed > 0)
    if failed:
        advice = f"; {partial} is kept, so that --resume does only those" if journal else ""
        raise ValueError(f"{failed:,} of {counted(len(paths), 'network')} failed{advice}")


def _fixed_options(plan: Plan, args: argparse.Namespace) -> dict[str, Any]:
    """All that a network's rows depend on, beside its file."""
    flags = {
        "method": plan.settings.methods,
        **{name: getattr(args, name) for name in ("trials", "centrality", "exact", "samples")},
        "seed": args.seed,
        "largest": args.largest,
        # A limit decides only whether a file is read, so one may be raised for those that failed.
        **{name: value for name, value in plan.reading.items() if not name.startswith("max_")},
    }
    named = {f"--{name.replace('_', '-')}": value for name, value in flags.items()}
    return {"the version": __version__, **named}


def _settle_files(args: argparse.Namespace) -> None:
    if not args.files:
        if len(args.leading) != 1:
            raise console.UsageError("name at least one FILE; see 'fasttree compare --help'")
        args.files = [getattr(args, args.leading[0])]
        setattr(args, args.leading[0], options.STANDARD_STREAM)
    if args.files.count(options.STANDARD_STREAM) > 1:
        raise console.UsageError("standard input can be read only once")


def _check_outputs(outputs: dict[str, str], paths: list[str], args: argparse.Namespace) -> None:
    if len({os.path.realpath(path) for path in outputs.values()}) < len(outputs):
        raise console.UsageError("--csv and --json need different outputs")
    for name, path in outputs.items():
        check_output(path, *options.input_files(args, *paths), flag=f"--{name}")
        if (
            name in args.leading
            and path != options.STANDARD_STREAM
            and batch.holds_other_data(path)
        ):
            raise console.UsageError(
                f"--{name} {path} would replace a file that may be a network; "
                f"put --{name} after the networks"
            )
