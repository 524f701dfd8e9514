"""Threads made for one call: results in task order, a progress bar, and Ctrl-C."""

from __future__ import annotations

import contextlib
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextvars import ContextVar
from itertools import chain, islice
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Generic, TypeVar

from fasttree._util.arguments import as_integer
from fasttree._util.messages import argument

if TYPE_CHECKING:
    from concurrent.futures import Executor

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

# Tasks in flight for each thread: enough to even out their lengths, few enough to bound memory.
TASKS_AHEAD = 4
# A bar appears only for work that has taken this many seconds.
_BAR_DELAY = 0.5
# Some platforms deliver Ctrl-C only between waits.
WAIT_SECONDS = 0.1

_this_thread = threading.local()
_limit: ContextVar[int | None] = ContextVar("limit", default=None)


class _Stopped(BaseException):
    """Unwinds a worker whose caller has failed or was interrupted."""


def raise_if_stopped() -> None:
    """Kernels call this now and then, since only the main thread sees signals."""
    if any(stop.is_set() for stop in getattr(_this_thread, "stops", ())):
        raise _Stopped


def _new_stop() -> tuple[threading.Event, Callable[[], None]]:
    """An event, and the function by which a new thread makes its kernels obey it."""
    stop = threading.Event()
    # Stopping a call stops the calls that its tasks have made.
    stops = (*getattr(_this_thread, "stops", ()), stop)

    def enter_thread() -> None:
        _this_thread.stops = stops
        # The call has the cores already.
        _limit.set(1)

    return stop, enter_thread


@contextlib.contextmanager
def thread_pool(size: int) -> Iterator[Executor]:
    """A pool whose tasks stop when the ``with`` ends, as on Ctrl-C."""
    from concurrent.futures import ThreadPoolExecutor

    stop, enter_thread = _new_stop()
    with ThreadPoolExecutor(size, "fasttree", enter_thread) as pool:
        try:
            yield pool
        finally:
            stop.set()


def as_workers(workers: int | None) -> int:
    """None stands for the enclosing `limit_workers`, else ``OMP_NUM_THREADS``, else the cores."""
    if workers is not None:
        return as_integer("workers", workers, 1)
    if limit := _limit.get():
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
            self._token = _limit.set(self._workers)

    def __exit__(self, *_: object) -> None:
        if self._workers:
            _limit.reset(self._token)


def workers_for(size: int, least_each: int) -> int:
    """How many threads a step should take, if one pays only for `least_each` of its `size`."""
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


@contextlib.contextmanager
def progress_bar(
    shown: bool, total: int | None, title: str, of_bytes: bool = False
) -> Iterator[Callable[[int], object]]:
    """Give a function that advances a bar on standard error, or does nothing."""
    if not shown:
        yield lambda steps: None
        return
    due, done = time.monotonic() + _BAR_DELAY, 0
    bar = None

    def advance(steps: int) -> None:
        nonlocal bar, done
        done += steps
        if bar is not None:
            bar.update(steps)
        elif time.monotonic() >= due:
            # Importing it takes longer than many a whole job.
            from tqdm import tqdm

            unit = "B" if of_bytes else "it"
            bar = stack.enter_context(
                tqdm(None, title, total, leave=False, initial=done, unit=unit, unit_scale=of_bytes)
            )

    with contextlib.ExitStack() as stack:
        yield advance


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
    """An error on the caller's thread may be a signal's, so it waits only if `errors_wait`."""
    deferred = (Exception,) if errors_wait else ()
    fault: Exception | None = None
    tasks = iter(tasks)
    with contextlib.closing(_Team(start_worker, workers - 1, deferred)) as team:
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


class _Job(Generic[_Task, _Result]):
    result: _Result
    error: BaseException | None = None

    def __init__(self, task: _Task) -> None:
        self.task, self.running = task, threading.Lock()
        self.running.acquire()


class _Team(Generic[_Task, _Result]):
    """Threads and their caller, who works too, so that no result wakes a thread without a core.

    An executor's futures would cost several times as much a task, and 10 ms to import.
    """

    def __init__(
        self,
        start_worker: Callable[[], Callable[[_Task], _Result]],
        size: int,
        deferred: tuple[type[BaseException], ...],
    ) -> None:
        self._start_worker, self._size, self._deferred = start_worker, size, deferred
        self._pending: deque[_Job[_Task, _Result]] = deque()
        # None tells a thread to end.
        self._unstarted: SimpleQueue[_Job[_Task, _Result] | None] = SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._own = threading.local()
        self._stop, self._enter_thread = _new_stop()

    def add(self, task: _Task) -> None:
        try:
            job: _Job[_Task, _Result] = _Job(task)
            self._pending.append(job)
            self._unstarted.put(job)
            if len(self._threads) < self._size:
                self._threads.append(threading.Thread(target=self._serve, name="fasttree"))
                self._threads[-1].start()
        except RuntimeError as error:
            # Python raises a plain one if there is no room for a thread's stack or for a lock, and
            # otherwise only once the interpreter is shutting down.
            if type(error) is not RuntimeError or not threading.main_thread().is_alive():
                raise
            raise MemoryError(f"{error}; pass " + argument("workers", 1)) from None

    def is_due(self, most: int) -> bool:
        """Whether the first result is ready, or `most` jobs are pending."""
        pending = self._pending
        return bool(pending) and (len(pending) >= most or not pending[0].running.locked())

    def take_first(self) -> _Result:
        first = self._pending.popleft()
        while first.running.locked():
            try:
                job = self._unstarted.get_nowait()
            except Empty:
                if first.running.acquire(timeout=WAIT_SECONDS):
                    break
                raise_if_stopped()
            else:
                assert job
                with limit_workers(1):
                    self._run(job, self._deferred)
        if first.error:
            raise first.error
        return first.result

    def close(self) -> None:
        self._stop.set()
        for _ in self._threads:
            self._unstarted.put(None)
        for thread in self._threads:
            if thread.is_alive():
                thread.join()

    def _serve(self) -> None:
        self._enter_thread()
        while job := self._unstarted.get():
            self._run(job, (BaseException,))

    def _run(self, job: _Job[_Task, _Result], kept: tuple[type[BaseException], ...]) -> None:
        try:
            raise_if_stopped()
            if not hasattr(self._own, "work"):
                self._own.work = self._start_worker()
            job.result = self._own.work(job.task)
        except kept as error:
            job.error = error
        job.running.release()
