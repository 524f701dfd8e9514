"""``distance``, ``lca``, ``path`` and ``has_edge``."""

import pickle
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from scipy.sparse import csgraph, csr_array

import fasttree as ft

import reference.queries
from strategies import SPECIAL, as_networkx, forests, graphs, path, seeds

FOREST = ft.Tree.from_parent([-1, 0, 1, 0, -1, 4])
GRAPH = ft.as_graph(FOREST)
QUERIES = pytest.mark.parametrize(
    "query",
    [FOREST.distance, FOREST.lca, FOREST.has_edge, GRAPH.has_edge, GRAPH.distance],
    ids=["Tree.distance", "lca", "Tree.has_edge", "Graph.has_edge", "Graph.distance"],
)


def chain(n):
    return ft.Tree.from_parent(np.arange(n) - 1)


@given(forests(700), seeds)
@settings(max_examples=40)
def test_pairs_match_the_plain_versions(tree, seed):
    n, parent = tree.n_nodes, tree.parent.tolist()
    pairs = np.random.default_rng(seed).integers(max(n, 1), size=(min(n, 60), 2))
    paths = [reference.queries.path(parent, u, v) for u, v in pairs.tolist()]
    assert [tree.path(u, v).tolist() for u, v in pairs] == paths
    assert tree.distance(*pairs.T).tolist() == [len(nodes) - 1 for nodes in paths]
    assert tree.lca(*pairs.T).tolist() == [reference.queries.lca(parent, *pair) for pair in pairs]


@given(forests(400))
@settings(max_examples=30)
def test_all_distances_match_scipy(tree):
    nodes = np.arange(tree.n_nodes)
    matrix = csr_array((np.ones(tree.n_edges), tuple(tree.edges().T)), (tree.n_nodes,) * 2)
    expected = np.nan_to_num(csgraph.shortest_path(matrix, directed=False), posinf=-1)
    assert np.array_equal(tree.distance(nodes[:, None], nodes), expected)


@pytest.mark.parametrize("method", ["bfs", "prim", "kruskal"])
def test_lca_and_path_match_networkx(method):
    tree = ft.spanning_tree(ft.generators.triangular_lattice(12), method, rng=0)
    directed = nx.DiGraph(tree.edges().tolist())
    pairs, expected = zip(*nx.tree_all_pairs_lowest_common_ancestor(directed), strict=True)
    assert tree.lca(*np.array(pairs).T).tolist() == list(expected)
    for v, nodes in nx.shortest_path(as_networkx(tree), 5).items():
        assert tree.path(5, v).tolist() == nodes


def check_has_edge(graph):
    nodes = np.arange(graph.n_nodes)
    for x in (graph, ft.spanning_tree(graph, rng=0)):
        expected = nx.to_numpy_array(as_networkx(x), dtype=bool)
        assert np.array_equal(x.has_edge(nodes[:, None], nodes), expected)


@given(graphs())
@settings(max_examples=40)
def test_has_edge_matches_networkx(graph):
    check_has_edge(graph)


@pytest.mark.parametrize("name", SPECIAL)
def test_has_edge_on_special_graphs(name):
    check_has_edge(SPECIAL[name])


@pytest.mark.parametrize("n", [1, 31, 32, 33, 64, 65, 96, 97, 128, 1024, 1025, 300_000])
def test_a_path_of_any_depth(n):
    tree = chain(n)
    u, v = np.random.default_rng(0).integers(n, size=(2, 100_000))
    assert np.array_equal(tree.distance(u, v), abs(u - v))
    assert np.array_equal(tree.lca(u, v), np.minimum(u, v))
    assert np.array_equal(path(n).has_edge(u, v), abs(u - v) == 1)
    assert np.array_equal(tree.path(n - 1, 0), np.arange(n)[::-1])


@pytest.mark.parametrize("kind", [int, np.uint8, np.int64, np.array])
def test_scalars_give_python_scalars(kind):
    found = [query(kind(2), kind(3)) for query in (FOREST.distance, FOREST.lca, FOREST.has_edge)]
    assert found == [3, 0, False]
    assert list(map(type, found)) == [int, int, bool]


@QUERIES
@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", "i4", ">i4", "u4", "i8", ">i8", "u8"])
def test_any_dtype_and_layout(query, dtype):
    expected = np.array([[query(u, v) for v in range(6)] for u in range(6)])
    u, v = np.indices((6, 6)).astype(dtype)
    u.setflags(write=False)
    assert np.array_equal(query(u, v), expected)
    assert np.array_equal(query(u.T, v.T), expected.T)
    assert np.array_equal(query(u[::-2, :1], v[0, ::2]), expected[::-2, ::2])
    assert np.array_equal(query(2, v[0]), expected[2])
    assert query(u[:0], 0).shape == (0, 6)
    assert query([], []).dtype == query([0], [0]).dtype


@QUERIES
@pytest.mark.parametrize(
    ("u", "v", "error", "message"),
    [
        (6, 0, ValueError, "u=6 is not a node: positions run from 0 to 5"),
        (0, -1, ValueError, "v=-1 is not a node"),
        (0, 2**70, ValueError, "is not a node"),
        ([0, 2**32], 0, ValueError, r"u\[1\]=4294967296 is not a node"),
        (0, [[0, 1], [-1, 2]], ValueError, r"v\[1, 0\]=-1 is not a node"),
        (np.array([2**64 - 1], np.uint64), 0, ValueError, "u must hold whole numbers"),
        ([0.5], 0, ValueError, "u must hold whole numbers"),
        ([0, 1], [0, 1, 2], ValueError, r"shapes \(2,\) and \(3,\)"),
        ("a", 0, TypeError, r"index\(\) maps labels"),
        (0, None, TypeError, "v must hold integers"),
        (True, 0, TypeError, "u must be an integer"),
        ([True], 0, TypeError, "u must hold integers"),
    ],
)
def test_bad_positions(query, u, v, error, message):
    with pytest.raises(error, match=message):
        query(u, v)


def test_path_takes_one_pair_in_range():
    with pytest.raises(ValueError, match="v=6 is not a node"):
        FOREST.path(0, 6)
    with pytest.raises(TypeError, match="u must be an integer"):
        FOREST.path([0, 1], 2)
    with pytest.raises(ValueError, match="there are no nodes"):
        chain(0).path(0, 0)


def test_the_index_is_small_and_is_not_pickled():
    tree = chain(100_000)
    before = pickle.dumps(tree)
    tracemalloc.start()
    tree.lca(0, 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert tree.n_nodes < peak < 28 * tree.n_nodes
    assert pickle.dumps(tree) == before
    assert pickle.loads(before).distance(5, 99_999) == 99_994


def test_threads_share_a_fresh_tree():
    tree, start = chain(200_000), threading.Barrier(4)

    def is_right(seed):
        u, v = np.random.default_rng(seed).integers(tree.n_nodes, size=(2, 100_000))
        start.wait()
        return np.array_equal(tree.distance(u, v), abs(u - v))

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(is_right, range(4)))
