"""``Graph.distance`` and ``Graph.path``."""

import copy
import pickle
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from scipy.sparse import csgraph

import fasttree as ft
from fasttree._network import searches

import reference
import reference.shortest
from strategies import SHAPES, SPECIAL, build, cycle, graphs, path, seeds, shuffled


def all_distances(graph):
    rows, nodes = reference.rows(graph), range(graph.n_nodes)
    found = [reference.shortest.hops(rows, u) for u in nodes]
    return np.array([[row.get(v, -1) for v in nodes] for row in found]).reshape(2 * [len(nodes)])


def check_pairs(graph, expected, u, v):
    assert np.array_equal(graph.distance(u, v), expected[u, v])
    for a, b in zip(u[:30], v[:30], strict=True):
        nodes = graph.path(a, b)
        assert graph.distance(a, b) == len(nodes) - 1 == expected[a, b]
        if len(nodes):
            assert (nodes[0], nodes[-1]) == (a, b)
            assert graph.has_edge(nodes[:-1], nodes[1:]).all()
            assert np.array_equal(nodes, copy.copy(graph).path(a, b))


@given(graphs(120), seeds)
def test_equals_the_plain_version(graph, seed):
    rng, n, expected = np.random.default_rng(seed), graph.n_nodes, all_distances(graph)
    for count, n_sources in [(8, n), (3, 1), (40, 5), (3 * n, n)]:
        u, v = rng.choice(rng.integers(n, size=n_sources), count), rng.integers(n, size=count)
        check_pairs(graph, expected, *rng.permuted([u, v], axis=0))


@pytest.mark.parametrize("name", SPECIAL)
def test_all_pairs_of_special_graphs(name):
    graph = SPECIAL[name]
    nodes = np.arange(graph.n_nodes)
    assert np.array_equal(graph.distance(nodes[:, None], nodes), all_distances(graph))


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("shape", SHAPES)
def test_equals_scipy(shape, workers, monkeypatch):
    monkeypatch.setattr(searches, "_WORK_EACH", 50)
    rng = np.random.default_rng(0)
    graph, sources = shuffled(2000, shape(2000, rng), rng), rng.integers(2000, size=40)
    expected = np.nan_to_num(csgraph.dijkstra(graph.to_scipy(), indices=sources), posinf=-1)
    for count in (1, 4, 2000):
        found = graph.distance(np.arange(count)[:, None], sources, workers=workers)
        assert np.array_equal(found, expected.T[:count])


def work_of(graph, call):
    graph = copy.copy(graph)
    call(graph)
    return graph._searches._borrow().work


def test_pairs_with_one_end_share_a_search():
    graph, nodes = ft.generators.triangular_lattice(60), np.arange(3600)
    assert work_of(graph, lambda g: g.distance(7, nodes, workers=1)) < 6 * graph.n_edges
    assert work_of(graph, lambda g: g.distance(nodes, 7, workers=1)) < 6 * graph.n_edges


def test_components_end_the_search_of_disconnected_pairs():
    graph = build(2000, np.vstack([cycle(1000).edges(), cycle(1000).edges() + 1000]))
    assert work_of(graph, lambda g: [g.distance(u, u + 1000) for u in range(500)]) < 20_000


def test_a_near_pair_takes_little_work_and_no_memory_after_the_first():
    graph = path(200_000)
    before = pickle.dumps(graph)
    assert work_of(graph, lambda g: g.distance(500, 503)) < 20
    graph.distance([0], [1])
    tracemalloc.start()
    found = graph.distance(500, 503), graph.distance([9], [7]).tolist(), graph.path(9, 7).tolist()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == (3, [2], [9, 8, 7])
    assert peak < 20_000
    assert pickle.dumps(graph) == before
    assert np.array_equal(graph.path(199_999, 0), np.arange(200_000)[::-1])


def test_threads_share_a_fresh_graph():
    graph, start = path(5000), threading.Barrier(4)

    def is_right(seed):
        start.wait()
        return all(
            graph.distance(u, v)
            == graph.distance([u], v)[0]
            == len(graph.path(u, v)) - 1
            == abs(u - v)
            for u, v in np.random.default_rng(seed).integers(5000, size=(200, 2))
        )

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(is_right, range(4)))


def test_arguments():
    graph = path(3)
    assert type(graph.distance(np.uint8(0), 2)) is type(graph.distance(np.array(0), 2)) is int
    assert graph.path(0, 2).dtype == graph.distance([0], 2).dtype == np.int32
    with pytest.raises(ValueError, match="workers must be at least 1"):
        graph.distance(0, 1, workers=0)
    with pytest.raises(ValueError, match="v=3 is not a node"):
        graph.path(0, 3)
    with pytest.raises(TypeError, match="u must be an integer"):
        graph.path([0, 1], 2)
