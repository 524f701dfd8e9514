"""The threads of one call, which stop when it fails or is interrupted."""

from __future__ import annotations

import contextlib
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Generic, TypeVar

from fasttree._util.messages import argument

if TYPE_CHECKING:
    from concurrent.futures import Executor

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

# Some platforms deliver Ctrl-C only between waits.
WAIT_SECONDS = 0.1

_this_thread = threading.local()
# The most threads that a step may take, where an enclosing call has said.
worker_limit: ContextVar[int | None] = ContextVar("worker_limit", default=None)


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
        worker_limit.set(1)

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


class _Job(Generic[_Task, _Result]):
    result: _Result
    error: BaseException | None = None

    def __init__(self, task: _Task) -> None:
        self.task, self.running = task, threading.Lock()
        self.running.acquire()


class Team(Generic[_Task, _Result]):
    """Up to `size` threads and their caller, who runs tasks while it waits for a result.

    A task's error is raised in that task's turn. On the caller's thread this holds only for the
    `deferred` types, and others are raised at once. An executor's futures would cost several times
    as much a task, and 10 ms to import.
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
                token = worker_limit.set(1)
                try:
                    self._run(job, self._deferred)
                finally:
                    worker_limit.reset(token)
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
