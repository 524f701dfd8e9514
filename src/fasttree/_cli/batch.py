"""``fasttree compare`` on many networks: finding them, and running what is left to do."""

from __future__ import annotations

import argparse
import contextlib
import os
from collections.abc import Generator, Iterator
from concurrent.futures import Executor

from fasttree._cli import cluster, console, flags, options
from fasttree._cli.journal import Journal, stamp_of
from fasttree._comparison import scheduling
from fasttree._comparison.folders import is_table, list_folder, some_of
from fasttree._comparison.tasks import Outcome, Plan
from fasttree._util.errors import warn
from fasttree._util.messages import message_of
from fasttree._util.progress import progress_bar
from fasttree._util.threads import thread_pool
from fasttree._util.wording import counted
from fasttree._util.workers import as_workers


def find_networks(args: argparse.Namespace, outputs: list[str]) -> list[str]:
    """The inputs, with each folder replaced by its files."""
    # An output that holds anything but a table stays in the list, to be refused as an input.
    ours = [path for path in outputs if not holds_other_data(path)] + options.input_files(args)
    skipped = set(map(os.path.realpath, ours))
    paths = []
    for given in args.files:
        if given == options.STANDARD_STREAM or not os.path.isdir(given):
            paths.append(given)
            continue
        listing = list_folder(given, any_suffix=args.format is not None)
        taken = [
            n for n in listing.taken if os.path.realpath(os.path.join(given, n)) not in skipped
        ]
        left = listing.ambiguous + sorted({*listing.taken, *listing.ignored} - set(taken))
        rest = f"; left out {some_of(left)}" if left else ""
        if not taken:
            raise ValueError(f"{given} holds no network files{rest}")
        if not args.quiet:
            count = counted(len(taken), "file")
            console.say(f"{given}: took {count}: {some_of(taken)}{rest}")
        elif listing.ambiguous:
            warn(f"{given}: left out {some_of(listing.ambiguous)}")
        paths += [os.path.join(given, name) for name in taken]
    return paths


def holds_other_data(path: str) -> bool:
    return os.path.isfile(path) and os.path.getsize(path) > 0 and not is_table(path)


@contextlib.contextmanager
def open_executor(args: argparse.Namespace) -> Iterator[Executor]:
    if args.scheduler is not None:
        with cluster.connect(args.scheduler) as client:
            yield client.get_executor(pure=False)
    elif args.processes is not None:
        from fasttree._cli.processes import Processes

        with Processes(args.processes) as pool:
            yield pool
    else:
        with thread_pool(as_workers(args.workers)) as executor:
            yield executor


def run_batch(
    paths: list[str],
    plan: Plan,
    executor: Executor,
    journal: Journal | None,
    args: argparse.Namespace,
) -> Generator[Outcome, None, None]:
    """Yield the outcomes in the order of `paths`, and record each as soon as it is there."""
    # Taken before any reading, so that a file which changes meanwhile counts as changed.
    stamps = {path: stamp_of(*options.input_files(args, path)) for path in paths}
    done = {
        path: outcome
        for path, stamp in stamps.items()
        if journal and (outcome := journal.recall(path, stamp))
    }
    if args.resume and not args.quiet:
        console.say(f"resuming: {len(done):,} done, {len(stamps) - len(done):,} to do")
    left = [(path, path) for path in stamps if path not in done]
    results = scheduling.outcomes(left, plan, executor, scheduling.count_workers(executor))
    bar = progress_bar(options.shows_progress(args), len(left), "networks")
    with contextlib.closing(results), bar as advance:
        for wanted in paths:
            while wanted not in done:
                path, outcome = next(results)
                if outcome.error is not None:
                    outcome = outcome._replace(error=flags.spell(outcome.error))
                done[path] = outcome
                if journal:
                    journal.record(path, stamps[path], outcome)
                for warning in outcome.warnings:
                    warn(f"{path}: " + message_of(warning), type(warning))
                advance(1)
            yield done[wanted]
