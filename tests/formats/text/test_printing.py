"""Lines of text are Python's own, and the same for any number of threads."""

import io
import sys
import threading
import tracemalloc

import numpy as np
import pytest
from threaded import thread_everything

import fasttree as ft
from fasttree._formats.text import printing

pytestmark = pytest.mark.filterwarnings("ignore::fasttree.InputWarning")


def printed(values):
    printing.write_lines(out := io.BytesIO(), [printing.Column(values)], " ")
    return out.getvalue().decode().splitlines()


def test_integers_of_every_length():
    rng = np.random.default_rng(0)
    values = [sign * 10**k + step for k in range(19) for sign in (1, -1) for step in (-1, 0, 1)]
    values += [2**63 - 1, -(2**63), *range(10_000)]
    values += (rng.integers(-(2**63), 2**63, 20_000) >> rng.integers(64, size=20_000)).tolist()
    assert printed(np.array(values)) == list(map(str, values))


def test_doubles_are_printed_as_repr_prints_them():
    rng = np.random.default_rng(0)
    round_ones = [2.0**k for k in range(-1074, 1024)]
    round_ones += [float(f"{digits}e{k}") for k in range(-324, 308) for digits in (1, 5, 9, 1.25)]
    values = np.concatenate(
        [
            [0.0, np.inf, np.nan, sys.float_info.max],
            round_ones,
            np.nextafter(round_ones, 0),
            np.nextafter(round_ones, np.inf),
            np.arange(200).view(np.float64),
            rng.integers(0x7FF << 52, size=20_000).view(np.float64),
            rng.integers(10**6, size=5_000) / 10.0 ** rng.integers(9, size=5_000),
            rng.integers(2**50, 2**56, size=5_000) / 4,
        ]
    )
    values = np.concatenate([values, -values])
    assert printed(values) == list(map(repr, values.tolist()))


N = 300
LABELS = {
    "none": None,
    "consecutive": np.arange(N) - 7,
    "largest": np.arange(N) + (2**63 - N),
    "ascending": np.arange(N) ** 5,
    "shuffled": np.random.default_rng(0).permutation(N),
    "text": [f"é{v}" + "x" * (v % 40) for v in range(N)],
}
WEIGHTS = {"none": lambda m: None, "whole": np.arange, "real": lambda m: np.arange(m) / 7}


def network(kind, labels, weights):
    edges = np.random.default_rng(0).integers(N - 5, size=(900, 2))
    edges[:200, 0] = 17
    graph = ft.Graph.from_edges(edges, n_nodes=N, labels=LABELS[labels])
    graph = ft.Graph.from_edges(
        graph.edges(), n_nodes=N, labels=LABELS[labels], weights=WEIGHTS[weights](graph.n_edges)
    )
    if kind == "graph":
        return graph
    return ft.spanning_tree(graph, rng=0) if weights == "none" else ft.minimum_spanning_tree(graph)


def written(x, **options):
    ft.write(x, out := io.BytesIO(), **options)
    return out.getvalue()


@pytest.mark.parametrize("kind", ["graph", "tree"])
@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("labels", LABELS)
def test_an_edge_list_is_the_plain_one(kind, labels, weights, monkeypatch):
    x = network(kind, labels, weights)
    rows = x.labels[x.edges()].tolist()
    if x.weights is not None:
        values = x.weights.astype(int if weights == "whole" else float).tolist()
        rows = [[*row, weight] for row, weight in zip(rows, values, strict=True)]
    expected = "".join("\t".join(map(str, row)) + "\n" for row in rows).encode()
    assert written(x) == expected
    thread_everything(monkeypatch.setattr)
    for workers in (1, 2, 3, 8):
        assert written(x, workers=workers) == expected


@pytest.mark.parametrize("kind", ["graph", "tree"])
@pytest.mark.parametrize("format", ["csv", "tsv", "pajek", "mtx", "gml", "graphml"])
def test_no_format_depends_on_workers(kind, format, monkeypatch):
    x = network(kind, "text", "real")
    expected = written(x, format=format)
    thread_everything(monkeypatch.setattr)
    for workers in (1, 2, 3, 8):
        assert written(x, format=format, workers=workers) == expected


def test_a_small_write_starts_no_thread(monkeypatch):
    monkeypatch.delattr(threading.Thread, "start")
    assert written(ft.generators.erdos_renyi(10_000, 10, rng=0), workers=8)


def test_memory_holds_the_edges_and_a_few_batches(monkeypatch, tmp_path):
    edges = ft.generators.erdos_renyi(2_000, 200, rng=0).edges()
    graph = ft.Graph.from_edges(edges, labels=np.arange(2_000) ** 5, weights=edges[:, 0] / 7)
    ft.write(network("graph", "none", "real"), tmp_path / "imports.txt")
    monkeypatch.setattr(printing, "_BATCH", 512)
    monkeypatch.setattr(printing, "_LINES_EACH", 8)
    tracemalloc.start()
    try:
        ft.write(graph, tmp_path / "edges.txt", workers=2)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 1.6 * edges.nbytes


def test_a_bar_shows_only_if_asked_for_and_late(monkeypatch, capsys):
    thread_everything(monkeypatch.setattr)
    graph = network("graph", "none", "none")
    for delay, progress, shown in [(0, True, True), (0, False, False), (3600, True, False)]:
        with monkeypatch.context() as patch:
            patch.setattr("fasttree._util.progress._BAR_DELAY", delay)
            if not shown:
                patch.setitem(sys.modules, "tqdm", None)
            written(graph, progress=progress)
        assert ("writing" in capsys.readouterr().err) == shown
