"""Networks through an executor: a few at a time, each outcome as soon as it is there."""

from __future__ import annotations

import queue
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from typing import Any, TypeVar

from fasttree._comparison.tasks import Outcome, Plan, compare_network, failure, prepare
from fasttree._util.threads import WAIT_SECONDS
from fasttree._util.workers import TASKS_AHEAD, as_workers

_Key = TypeVar("_Key")


def count_workers(executor: Executor) -> int:
    """Executors have no public size, so this looks where the standard ones and Dask keep it."""
    client = getattr(executor, "_client", None)
    if client is not None and hasattr(client, "nthreads"):
        # A cluster may still be starting its workers.
        return max(int(sum(client.nthreads().values())), as_workers(None))
    return getattr(executor, "_max_workers", None) or as_workers(None)


def outcomes(
    sources: Iterable[tuple[_Key, Any]], plan: Plan, executor: Executor, workers: int
) -> Generator[tuple[_Key, Outcome], None, None]:
    """Yield each key once, in the order of finishing. An executor's failure is an outcome too."""
    pending: dict[Future[Outcome], _Key] = {}
    finished: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()

    def collect(most_left: int) -> Iterator[tuple[_Key, Outcome]]:
        while len(pending) > most_left or not finished.empty():
            try:
                future = finished.get(timeout=WAIT_SECONDS)
            except queue.Empty:
                continue
            error = CancelledError() if future.cancelled() else future.exception()
            yield pending.pop(future), future.result() if error is None else failure(error)

    try:
        for key, source in sources:
            task = prepare(source, plan)
            if isinstance(task, Outcome):
                yield key, task
                continue
            try:
                future = executor.submit(compare_network, task)
            except Exception as error:
                # A pool that has lost a process takes no more, and what it has done must be kept.
                yield key, failure(error)
                continue
            pending[future] = key
            future.add_done_callback(finished.put)
            yield from collect(TASKS_AHEAD * workers - 1)
        yield from collect(0)
    finally:
        for future in pending:
            future.cancel()
