"""Ctrl-C, lack of memory or threads, and forks, in the threaded build, read and write."""

import itertools
import os
import signal
import threading
import warnings
from pathlib import Path

import numpy as np
import pytest
from capped import in_child, on_linux, unsanitized
from threaded import thread_everything

import fasttree as ft
from fasttree._cli import main
from fasttree._util import workers

EDGES = np.random.default_rng(0).integers(500, size=(5_000, 2))
JOBS = {
    "build": lambda folder, graph: ft.Graph.from_edges(EDGES, workers=3).indices.tobytes(),
    "read": lambda folder, graph: ft.read(folder / "in.txt", workers=3).indices.tobytes(),
    "write": lambda folder, graph: ft.write(graph, folder / "out.txt", workers=3),
}


def prepare(folder, set_attribute):
    """Return a function that runs a job and gives its result with the folder's files."""
    graph = ft.Graph.from_edges(EDGES)
    ft.write(graph, folder / "in.txt")
    (folder / "out.txt").write_bytes(b"old")
    thread_everything(set_attribute)
    return lambda job: (JOBS[job](folder, graph), contents(folder))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def press_ctrl_c():
    signal.raise_signal(signal.SIGINT)


def run_out_of_memory():
    raise MemoryError


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize(
    ("fail", "error"), [(press_ctrl_c, KeyboardInterrupt), (run_out_of_memory, MemoryError)]
)
def test_a_failure_in_any_task_leaves_no_thread_and_no_file(
    job, fail, error, tmp_path, monkeypatch
):
    run, check = prepare(tmp_path, monkeypatch.setattr), workers.raise_if_stopped
    files, threads = contents(tmp_path), threading.active_count()

    def fail_in_task(number):
        tasks = itertools.count()
        monkeypatch.setattr(
            "fasttree._util.threads.raise_if_stopped",
            lambda: fail() if next(tasks) == number else check(),
        )
        return tasks

    tasks = fail_in_task(None)
    expected = run(job)
    n_tasks = next(tasks)
    assert n_tasks > 10
    (tmp_path / "out.txt").write_bytes(b"old")
    # Not the very last, whose signal might arrive after the call has ended.
    for number in range(0, n_tasks - 2 * 3 * workers.TASKS_AHEAD, 5):
        fail_in_task(number)
        with pytest.raises(error):
            run(job)
        # A pool does not wait for a thread whose start was interrupted. That one ends by itself.
        for thread in threading.enumerate():
            if thread.name.startswith("fasttree"):
                thread.join(60)
        assert (contents(tmp_path), threading.active_count()) == (files, threads)
    fail_in_task(None)
    assert run(job) == expected


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("allowed", [0, 1])
def test_a_thread_that_cannot_start_is_a_memory_error(job, allowed, tmp_path, monkeypatch):
    run, start = prepare(tmp_path, monkeypatch.setattr), threading.Thread.start
    files, threads, attempts = contents(tmp_path), threading.active_count(), itertools.count()

    def start_few(thread):
        if next(attempts) >= allowed:
            raise RuntimeError("can't start new thread")
        start(thread)

    monkeypatch.setattr(threading.Thread, "start", start_few)
    with pytest.raises(MemoryError, match="workers=1"):
        run(job)
    assert (contents(tmp_path), threading.active_count()) == (files, threads)


def test_the_command_names_its_flag_if_no_thread_can_start(tmp_path, monkeypatch, capsys):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    prepare(tmp_path, monkeypatch.setattr)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert main(["tree", str(tmp_path / "in.txt"), "--workers", "2"]) == 1
    assert capsys.readouterr().err.endswith("--workers 1\n")


def fork_beside_threads(folder):
    """Fork while another thread runs the jobs. Return the children's exit statuses."""
    warnings.simplefilter("ignore")
    (busy := Path(folder, "busy")).mkdir()
    (forked := Path(folder, "forked")).mkdir()
    run_busy, run = prepare(busy, setattr), prepare(forked, setattr)
    run("write")
    expected, done = list(map(run, JOBS)), threading.Event()

    def keep_busy():
        for job in itertools.takewhile(lambda _: not done.is_set(), itertools.cycle(JOBS)):
            run_busy(job)

    (thread := threading.Thread(target=keep_busy)).start()
    statuses = []
    for _ in range(5):
        if not (child := os.fork()):
            status = 1
            try:
                signal.alarm(120)
                status = int(list(map(run, JOBS)) != expected)
            finally:
                os._exit(status)
        statuses.append(os.waitpid(child, 0)[1])
    done.set()
    thread.join()
    return statuses


# GCC 12's AddressSanitizer does not release its allocator's locks in a forked child, which hangs in
# malloc if another thread held one.
@unsanitized
@on_linux
def test_a_forked_child_can_use_threads_of_its_own(tmp_path):
    assert in_child(fork_beside_threads, tmp_path) == [0] * 5
