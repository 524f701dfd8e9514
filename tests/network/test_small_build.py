"""The one-call build of a short list of edges, against the general one."""

import threading
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft
from fasttree._kernels.graph.small_csr import build_small
from fasttree._network import graph as graph_module

import reference

FORMS = [
    list,
    tuple,
    lambda pairs: list(map(list, pairs)),
    lambda pairs: np.array(pairs, np.int64),
    lambda pairs: np.array(pairs, np.int32, order="F")[::-1],
    lambda pairs: np.frombuffer(b"\0" + np.array(pairs).tobytes(), int, offset=1).reshape(-1, 2),
]


@pytest.mark.parametrize("form", FORMS)
@given(st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), min_size=1, max_size=80))
def test_equals_the_plain_version(form, pairs):
    indptr, indices = build_small(form(pairs), 13, 80, 80)
    rows = [row.tolist() for row in np.split(indices, indptr[1:-1])]
    assert rows == reference.adjacency(13, pairs)
    assert (indptr[0], indptr[-1]) == (0, len(indices))


def outcome(edges, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            graph = ft.Graph.from_edges(edges, **options)
        except (TypeError, ValueError) as error:
            return repr(error)
    return reference.rows(graph), graph.labels.tolist(), [str(w.message) for w in caught]


@pytest.mark.parametrize("n_nodes", [None, 0, 2, 3, 5, -1, True, 3.0, np.int8(3), 2**32 + 3])
@pytest.mark.parametrize(
    "edges",
    [
        [(0, 1), (2, 2)],
        [(0, 2)],
        [(0, 0)],
        [(0, -1)],
        [(0, True)],
        [(0, 1.0)],
        [(0, 2**64)],
        [(0, 1), (1, 2, 0)],
        [(0, 1), "ab"],
        np.array([[0, 2**32 + 1]]),
        np.array([[0, -(2**32)]]),
        np.array([[0, 1], [1, 2]], ">i4"),
        np.array([[0, 1], [1, 2]], "m8[s]"),
        np.array([[0, 1, 2]]),
        np.ma.array([[0, 1]], mask=[[0, 1]]),
    ],
)
def test_results_warnings_and_errors_are_the_general_ones(edges, n_nodes, monkeypatch):
    direct = outcome(edges, n_nodes=n_nodes)
    monkeypatch.setattr(graph_module, "build_small", lambda *_: None)
    assert direct == outcome(edges, n_nodes=n_nodes)


@pytest.mark.parametrize("call", [ft.Graph.from_edges, ft.as_graph, ft.betweenness, ft.clustering])
def test_workers_is_checked(call):
    with pytest.raises(ValueError, match="workers"):
        call([(0, 1)], workers=0)


def test_an_array_that_another_thread_changes_gives_a_canonical_graph_or_none():
    states = np.random.default_rng(0).integers(0, [[[50]], [[9]], [[2**40]]], (3, 4000, 2))
    edges, done = states[0].copy(), threading.Event()

    def scribble():
        while not done.is_set():
            for state in states[[2, 0, 1, 0, 1]]:
                edges[:] = state

    thread = threading.Thread(target=scribble)
    thread.start()
    try:
        results = [build_small(edges, 50, 4000, 0) for _ in range(300)]
    finally:
        done.set()
        thread.join()
    for indptr, indices in filter(None, [*results, build_small(edges, 50, 4000, 0)]):
        assert np.array_equal(ft.Graph.from_csr(indptr, indices).indices, indices)
