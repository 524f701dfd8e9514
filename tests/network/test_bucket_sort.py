"""The threaded build of a large CSR, on small inputs with small buckets."""

import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import coo_array

import fasttree as ft
from fasttree._kernels.graph import buckets
from fasttree._network import bucket_sort

from strategies import seeds

WORKERS = [1, 2, 3, 8]


def ascending(edges):
    return edges[np.lexsort(edges.T[::-1])]


def mirrored(edges):
    return np.vstack([edges, edges[:, ::-1]])


SHAPES = {
    "random": lambda edges: edges,
    "sorted": ascending,
    "upper and sorted": lambda edges: ascending(np.sort(edges, axis=1)),
    "mirrored": mirrored,
    "mirrored and sorted": lambda edges: ascending(mirrored(edges)),
    "mirrored but for one": lambda edges: mirrored(edges)[1:],
    "hub": lambda edges: np.vstack([edges[::9], edges * [0, 1]]),
    "repeats": lambda edges: np.tile(edges[:3], (len(edges), 1)),
    "loops": lambda edges: edges[:, [0, 0]],
    "few nodes in use": lambda edges: edges % 7,
}


def plain_csr(edges, n):
    arcs = sorted({arc for u, v in edges.tolist() if u != v for arc in ((u, v), (v, u))})
    return np.searchsorted([u for u, _ in arcs], np.arange(n + 1)), [v for _, v in arcs]


def assert_built(edges, n, workers):
    indptr, indices = bucket_sort.build(edges[:, 0], edges[:, 1], n, workers)
    expected = plain_csr(edges, n)
    assert np.array_equal(indptr, expected[0])
    assert indices.tolist() == expected[1]


@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=25)
@given(
    n=st.sampled_from([1, 2, 7, 64, 65, 1000, 200_000]),
    m=st.integers(1, 700),
    bucket_arcs=st.sampled_from([1, 8, 100, 2**15]),
    bucket_bits=st.sampled_from([0, 3, 12]),
    workers=st.sampled_from(WORKERS),
    dtype=st.sampled_from([np.int32, np.int64]),
    seed=seeds,
)
def test_equals_the_plain_version(shape, n, m, bucket_arcs, bucket_bits, workers, dtype, seed):
    edges = SHAPES[shape](np.random.default_rng(seed).integers(n, size=(m, 2))).astype(dtype)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(bucket_sort, "_BUCKET_ARCS", bucket_arcs)
        patch.setattr(bucket_sort, "_BUCKET_BITS", bucket_bits)
        assert_built(edges, n, workers)


def test_edges_that_only_seem_mirrored():
    edges = np.array([(0, 1), (3, 2)])
    assert buckets.count(*edges.T, 4, 2, np.zeros((2, 1), np.int64)) == (-1, 0)
    assert_built(edges, 4, 2)


@pytest.fixture(scope="module")
def many_edges():
    return np.random.default_rng(0).integers(100_000, size=(800_000, 2), dtype=np.int32)


@pytest.mark.parametrize("workers", WORKERS)
def test_from_edges_equals_scipy(many_edges, workers):
    edges = np.unique(np.sort(many_edges, axis=1).view(np.int64)).view(np.int32).reshape(-1, 2)
    edges = edges[edges[:, 0] < edges[:, 1]]
    weights = np.arange(1.0, len(edges) + 1)
    half = coo_array((weights, edges.T), shape=(100_000, 100_000)).tocsr()
    graph = ft.Graph.from_edges(edges, n_nodes=100_000, weights=weights, workers=workers)
    assert np.array_equal(graph.indptr, (half + half.T).indptr)
    assert np.array_equal(graph.indices, (half + half.T).indices)
    assert np.array_equal(graph.weights, half.data)


@pytest.mark.parametrize("workers", WORKERS)
def test_the_first_bad_edge_is_named(many_edges, workers):
    edges = many_edges.copy()
    edges[[500_001, 700_000]] = (3, -1)
    with pytest.raises(ValueError, match=r"edges\[500001\] = \(3, -1\) is a negative position"):
        ft.Graph.from_edges(edges, n_nodes=100_000, workers=workers)


@pytest.mark.parametrize("value", [-1, 0, 99_999, 100_000])
def test_edges_that_change_meanwhile_are_refused(many_edges, monkeypatch, value):
    edges, count = many_edges.copy(), buckets.count

    def count_then_change(*arguments):
        result = count(*arguments)
        edges[9:] = value
        return result

    monkeypatch.setattr(buckets, "count", count_then_change)
    with pytest.raises(ValueError, match="edges changed"):
        ft.Graph.from_edges(edges, n_nodes=100_000, workers=1)


@pytest.mark.parametrize(
    ("size", "workers", "variable", "starts_threads"),
    [
        (None, 2, "1", True),
        (None, None, "2,1", True),
        (None, None, "1", False),
        (None, 1, "8", False),
        (100_000, 8, "8", False),
    ],
)
def test_threads_start_only_where_they_may(
    many_edges, monkeypatch, size, workers, variable, starts_threads
):
    started, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda t: (started.append(t), start(t)))
    monkeypatch.setenv("OMP_NUM_THREADS", variable)
    ft.Graph.from_edges(many_edges[:size], n_nodes=100_000, workers=workers)
    assert bool(started) == starts_threads
