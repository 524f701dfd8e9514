import _thread
import signal
import threading

import pytest

import fasttree as ft
from fasttree import _workers
from fasttree._workers import run_tasks


@pytest.mark.parametrize("workers", [1, 3])
def test_results_come_in_order_and_each_thread_starts_once(workers):
    started = []

    def start():
        started.append(threading.get_ident())
        return lambda task: task**2

    assert list(run_tasks(start, range(100), workers)) == [task**2 for task in range(100)]
    assert len(started) == len(set(started)) <= workers


def test_an_error_ends_the_work_and_the_threads():
    done, before = [], threading.active_count()
    with pytest.raises(ZeroDivisionError):
        list(run_tasks(lambda: lambda task: done.append(1 / task), range(10_000), 2))
    assert len(done) < 100
    assert threading.active_count() == before


def test_the_earliest_error_is_raised_whichever_thread_meets_it():
    second_failed = threading.Event()

    def work(task):
        if task == 0:
            second_failed.wait()
        second_failed.set()
        raise ValueError(f"task {task}")

    with pytest.raises(ValueError, match="task 0"):
        list(run_tasks(lambda: work, range(2), 2))


def test_ctrl_c_stops_kernels_on_other_threads():
    graph, unwound = ft.generators.triangular_lattice(400), []
    both_started = threading.Barrier(2)

    def work(task):
        try:
            both_started.wait()
            if task == 0:
                _thread.interrupt_main()
            return ft.distances(graph, workers=2)
        except BaseException as error:
            unwound.append(type(error))
            raise

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            list(run_tasks(lambda: work, range(2), 2))
    finally:
        signal.signal(signal.SIGINT, before)
    # The caller is one of the two workers.
    assert unwound == [KeyboardInterrupt, _workers._Stopped]


@pytest.mark.parametrize("progress", [False, True])
def test_a_bar_is_shown_only_on_request(progress, capsys, monkeypatch):
    monkeypatch.setattr(_workers, "_BAR_DELAY", 0)
    ft.distances(ft.generators.triangular_lattice(5), progress=progress)
    shown = capsys.readouterr()
    assert (shown.out, "distances" in shown.err) == ("", progress)
