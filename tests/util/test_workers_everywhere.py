"""Every call that has `workers` obeys it in all its steps, the conversion of its input too."""

import inspect
import io
import threading
from concurrent.futures import Executor, Future

import pytest
from threaded import thread_everything

import fasttree as ft
from fasttree._cli import main
from fasttree._metrics import multi_source

CALLS = {
    name: getattr(ft, name)
    for name in ft.__all__
    if inspect.isfunction(getattr(ft, name))
    and "workers" in inspect.signature(getattr(ft, name)).parameters
}


class Inline(Executor):
    """Stands for a process or a cluster's worker, which knows nothing of the caller's limit."""

    def submit(self, function, *arguments):
        future = Future()
        future.set_result(function(*arguments))
        return future


ARGUMENTS = {
    "write": lambda path, workers: ft.write(path, io.BytesIO(), workers=workers),
    "spanning_trees": lambda path, workers: ft.spanning_trees(path, 3, workers=workers),
    "compare": lambda path, workers: ft.compare(path, "bfs", trials=1, workers=workers),
}


@pytest.fixture
def path(tmp_path):
    ft.write(ft.generators.triangular_lattice(8), path := tmp_path / "lattice.txt")
    return str(path)


@pytest.fixture
def started(monkeypatch, path):
    """The threads that start, where even the smallest input is worth all that are allowed."""
    found, start = [], threading.Thread.start
    monkeypatch.setenv("OMP_NUM_THREADS", "4")
    thread_everything(monkeypatch.setattr)
    monkeypatch.setattr(threading.Thread, "start", lambda self: (found.append(self), start(self)))
    return found


@pytest.mark.parametrize("name", sorted(CALLS.keys() - {"compare_many"}))
def test_one_worker_starts_no_thread(name, path, started):
    call = ARGUMENTS.get(name, lambda path, workers: CALLS[name](path, workers=workers))
    call(path, 1)
    assert not started
    call(path, 2)
    assert started


@pytest.mark.parametrize("name", sorted(CALLS))
def test_the_docstring_names_the_default(name):
    text = " ".join(CALLS[name].__doc__.split())
    assert "OMP_NUM_THREADS" in text or "whose arguments it shares" in text


def test_compare_many_reads_with_one_thread_a_network(path, started):
    sources = [path, [(0, 1), (1, 2)]]
    table = ft.compare_many(sources, "bfs", trials=1, workers=4, executor=Inline())
    assert [row["error"] for row in table.rows] == [None] * 4
    assert not started
    ft.compare_many(sources, "bfs", trials=1, workers=1)
    assert len(started) == 1


@pytest.mark.parametrize(
    ("command", "suffix"), [("tree", "txt"), ("plot", "svg"), ("compare", "csv")]
)
def test_commands(command, suffix, path, started):
    if command == "plot":
        pytest.importorskip("matplotlib.font_manager")
        started.clear()
    words = [
        command,
        path,
        "--csv" if command == "compare" else "-o",
        f"{path}.{suffix}",
        "--workers",
    ]
    assert main([*words, "1"]) == 0
    assert not started
    assert main([*words, "2"]) == 0
    assert started


def test_the_tree_and_its_summary_do_not_depend_on_workers(path, started, capsys):
    results = set()
    for workers in "1238":
        assert main(["tree", path, "--workers", workers]) == 0
        out, err = capsys.readouterr()
        results.add((out, *(line.partition(";")[0] for line in err.splitlines())))
    ((_, _, summary),) = results
    assert "mean distance" in summary


def test_diameter_shares_its_many_searches(started, monkeypatch):
    monkeypatch.setattr(multi_source, "_TASK_WORK", 1)
    graph = ft.generators.erdos_renyi(3000, 30, rng=0)
    expected = ft.distances(graph, workers=1).diameter
    for workers in (1, 2, 3, 8):
        started.clear()
        assert ft.diameter(graph, workers=workers) == expected
        assert bool(started) == (workers > 1)
