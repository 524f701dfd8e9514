"""How many threads a step takes, and its tasks on them, with the results in order."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Callable, Generator, Iterable, Sequence
from itertools import chain, islice
from typing import TypeVar

from fasttree._util.arguments import as_integer
from fasttree._util.progress import progress_bar
from fasttree._util.threads import Team, raise_if_stopped, worker_limit

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

# Tasks in flight for each thread: enough to even out their lengths, few enough to bound memory.
TASKS_AHEAD = 4


def as_workers(workers: int | None) -> int:
    """None stands for the enclosing `limit_workers`, else ``OMP_NUM_THREADS``, else the cores."""
    if workers is not None:
        return as_integer("workers", workers, 1)
    if limit := worker_limit.get():
        return limit
    # It may list a number for each level of nesting. OpenMP ignores a value that is no number.
    outermost = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    if outermost.isdecimal() and len(outermost) < 10 and int(outermost):
        return int(outermost)
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class limit_workers:
    """Hand a public call's `workers` to every step inside it. None leaves the limit as it is."""

    def __init__(self, workers: int | None) -> None:
        self._workers = None if workers is None else as_integer("workers", workers, 1)

    def __enter__(self) -> None:
        if self._workers:
            self._token = worker_limit.set(self._workers)

    def __exit__(self, *_: object) -> None:
        if self._workers:
            worker_limit.reset(self._token)


def workers_for(size: int, least_each: int) -> int:
    """How many threads share a step's `size`, so that each gets at least `least_each`."""
    return 1 if size < 2 * least_each else min(size // least_each, as_workers(None))


def slices(length: int, workers: int) -> list[slice]:
    """Cut a range into equal parts: one for one thread, and else a few each, to even them out."""
    count = 1 if workers == 1 else TASKS_AHEAD * workers
    return [slice(length * i // count, length * (i + 1) // count) for i in range(count)]


def in_parallel(
    work: Callable[[_Task], _Result], tasks: Sequence[_Task], workers: int
) -> list[_Result]:
    """``[work(task) for task in tasks]``, on up to `workers` threads."""
    if workers == 1:
        return list(map(work, tasks))
    return list(run_tasks(lambda: work, tasks, workers))


def run_tasks(
    start_worker: Callable[[], Callable[[_Task], _Result]],
    tasks: Sequence[_Task],
    workers: int,
    progress: bool = False,
    title: str = "",
) -> Generator[_Result, None, None]:
    """Yield each task's result, in the order of the tasks whatever the number of threads.

    Each thread calls `start_worker` once, for a function with working memory of its own.
    """
    if min(workers, len(tasks)) > 1:
        results = _on_threads(start_worker, tasks, min(workers, len(tasks)))
    else:
        results = _on_this_thread(start_worker, tasks)
    with contextlib.closing(results), progress_bar(progress, len(tasks), title) as advance:
        for result in results:
            advance(1)
            yield result


def map_in_order(
    work: Callable[[_Task], _Result], tasks: Iterable[_Task], workers: int, alone: int = 0
) -> Generator[_Result, None, None]:
    """``map(work, tasks)`` on threads, for a stream. End them by `contextlib.closing`.

    Only the caller's thread draws tasks, so a blocked pipe holds no other. It draws at most
    `TASKS_AHEAD` a worker ahead of the results, and none ahead for the first `alone` tasks, which
    start no thread. An error of a task or of `tasks` comes after all the results before it.
    """
    tasks = iter(tasks)
    yield from _on_this_thread(lambda: work, islice(tasks, alone if workers > 1 else None))
    for first in islice(tasks, 1):
        yield from _on_threads(lambda: work, chain([first], tasks), workers, errors_wait=True)


def _on_this_thread(
    start_worker: Callable[[], Callable[[_Task], _Result]], tasks: Iterable[_Task]
) -> Generator[_Result, None, None]:
    work = None
    for task in tasks:
        raise_if_stopped()
        work = work or start_worker()
        yield work(task)


def _on_threads(
    start_worker: Callable[[], Callable[[_Task], _Result]],
    tasks: Iterable[_Task],
    workers: int,
    errors_wait: bool = False,
) -> Generator[_Result, None, None]:
    """With `errors_wait`, an error on the caller's thread comes after the results before it.

    Otherwise it is raised at once, since it may come from a signal handler.
    """
    deferred = (Exception,) if errors_wait else ()
    fault: Exception | None = None
    tasks = iter(tasks)
    with contextlib.closing(Team(start_worker, workers - 1, deferred)) as team:
        while True:
            try:
                task = next(tasks)
            except StopIteration:
                break
            except deferred as error:
                fault = error
                break
            team.add(task)
            while team.is_due(TASKS_AHEAD * workers):
                yield team.take_first()
        while team.is_due(1):
            yield team.take_first()
    if fault:
        raise fault
