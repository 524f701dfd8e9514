import _thread
import signal
import threading

import pytest

import fasttree as ft
from fasttree._util import workers as module
from fasttree._util.threads import _Stopped
from fasttree._util.workers import map_in_order, run_tasks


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


# A signal handler may raise any error, as one for a time limit does.
@pytest.mark.parametrize("error", [KeyboardInterrupt, TimeoutError])
def test_a_signal_stops_kernels_on_other_threads(error):
    graph, unwound = ft.generators.triangular_lattice(400), []
    both_started = threading.Barrier(2)

    def handle(*_):
        raise error

    def work(task):
        try:
            both_started.wait()
            if threading.current_thread() is threading.main_thread():
                _thread.interrupt_main()
            return ft.distances(graph, workers=2)
        except BaseException as raised:
            unwound.append(type(raised))
            raise

    before = signal.signal(signal.SIGINT, handle)
    try:
        with pytest.raises(error):
            list(run_tasks(lambda: work, range(2), 2))
    finally:
        signal.signal(signal.SIGINT, before)
    # The caller is one of the two workers.
    assert unwound == [error, _Stopped]


@pytest.mark.parametrize("progress", [False, True])
def test_a_bar_is_shown_only_on_request(progress, capsys, monkeypatch):
    monkeypatch.setattr("fasttree._util.progress._BAR_DELAY", 0)
    ft.distances(ft.generators.triangular_lattice(50), progress=progress)
    shown = capsys.readouterr()
    assert (shown.out, "distances" in shown.err) == ("", progress)


@pytest.mark.parametrize("workers", [1, 2, 3, 8])
@pytest.mark.parametrize(("bad_task", "error"), [(70, ZeroDivisionError), (75, OSError)])
def test_a_stream_is_mapped_in_order_and_errors_wait_their_turn(workers, bad_task, error):
    results, before = [], threading.active_count()

    def stream():
        for task in range(72):
            assert task - len(results) <= module.TASKS_AHEAD * workers
            yield task
        raise OSError

    with pytest.raises(error):
        results.extend(map_in_order(lambda task: 1 / (task - bad_task), stream(), workers, 3))
    assert results == [1 / (task - bad_task) for task in range(min(bad_task, 72))]
    assert threading.active_count() == before


def test_a_short_stream_starts_no_thread():
    counts = map_in_order(lambda _: threading.active_count(), iter(range(4)), 8, alone=4)
    assert list(counts) == [threading.active_count()] * 4
