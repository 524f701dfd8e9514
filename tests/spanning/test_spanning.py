import gc
import tracemalloc
import weakref
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given
from scipy import sparse, stats
from scipy.sparse import csgraph

import fasttree as ft
from fasttree._spanning import METHODS

import reference
from shared_data import BENCH_NETWORKS, bench_path, reference_row
from strategies import SHAPES, SPECIAL, build, check_law, complete, graphs, path, seeds, shuffled

every_method = pytest.mark.parametrize("method", METHODS)
every_shape = pytest.mark.parametrize("shape", SHAPES)

# Its degrees differ, so the methods' laws do too.
HOUSE = [(0, 1), (0, 2), (0, 3), (1, 2), (2, 3), (3, 4), (1, 4)]


def as_scipy(graph):
    arrays = np.ones(len(graph.indices)), graph.indices.copy(), graph.indptr.copy()
    return sparse.csr_array(arrays, shape=(graph.n_nodes,) * 2)


def edges_of(tree):
    return reference.edge_set(tree.edges().tolist())


def check_forest(graph, tree):
    reference.check_spanning_forest(
        reference.rows(graph), tree.parent.tolist(), tree.order.tolist()
    )


def check_algorithm_2(rows, tree):
    parent, order = tree.parent.tolist(), tree.order.tolist()
    expected = [arc for v in order if parent[v] < 0 for arc in reference.bfs(rows, v).items()]
    assert [(v, parent[v]) for v in order] == expected


def check_every_root(graph):
    rows = reference.rows(graph)
    for root in range(graph.n_nodes):
        tree = ft.spanning_tree(graph, root=root, rng=root)
        assert tree.order[0] == root
        check_algorithm_2(rows, tree)


@given(graphs())
def test_bfs_is_algorithm_2_from_every_root(graph):
    check_every_root(graph)


@pytest.mark.parametrize("name", SPECIAL)
def test_bfs_is_algorithm_2_on_special_graphs(name):
    check_every_root(SPECIAL[name])


@pytest.mark.parametrize("degree", [*range(1, 19), 31, 32, 33, 63, 64, 65, 66, 129])
def test_bfs_with_rows_of_every_length(degree):
    n = 1500
    ring = [(v, (v + step) % n) for v in range(n) for step in range(1, degree // 2 + 1)]
    across = [(v, v + n // 2) for v in range(n // 2 * (degree % 2))]
    graph = build(n, ring + across)
    check_algorithm_2(reference.rows(graph), ft.spanning_tree(graph, root=n - 1, rng=0))


@pytest.mark.parametrize(
    "lengths",
    [[1023, 1024, 1025, 2, 1024, 1024], [1024, 1023, 1024, 5], [2] * 600, [8] * 255 + [1024] * 3],
    ids=["about the longest copied", "the fullest batch", "the most rows", "both at once"],
)
def test_bfs_with_batches_at_their_limits(lengths):
    # The root's children have rows of these lengths, and share half of their own children.
    edges, first = [], len(lengths) + 1
    for child, length in enumerate(lengths, 1):
        edges += [(0, child), *((child, first + i) for i in range(length - 1))]
        first += length // 2
    # A long tail makes a pull too costly.
    last = max(v for _, v in edges)
    edges += [(v, v + 1) for v in range(last, last + 5000)]
    graph = build(last + 5001, edges)
    check_algorithm_2(reference.rows(graph), ft.spanning_tree(graph, root=0, rng=0))


@every_shape
def test_bfs_equals_scipy(shape):
    rng = np.random.default_rng(0)
    for n in (700, 2048, 3001, 5000):
        edges = shape(n, rng)
        for graph in (build(n, edges), shuffled(n, edges, rng)):
            matrix = as_scipy(graph)
            for root in (0, n - 1, graph.degree.argmax(), *rng.integers(n, size=5)):
                tree = ft.spanning_tree(graph, root=root, rng=rng)
                order, parent = csgraph.breadth_first_order(matrix, root)
                assert np.array_equal(tree.order[: len(order)], order)
                assert np.array_equal(tree.parent[order[1:]], parent[order[1:]])
            check_algorithm_2(reference.rows(graph), tree)


@pytest.mark.parametrize("network", BENCH_NETWORKS)
def test_bfs_from_node_0_of_real_networks(network):
    tree = ft.spanning_tree(ft.read(bench_path(network)), root=0)
    row, summary = reference_row(network), ft.distances(tree)
    assert summary.wiener == int(row["tree0_wiener"])
    assert summary.diameter == int(row["tree0_diameter"])
    assert np.count_nonzero(tree.subtree_size == 1) == int(row["tree0_leaves"])
    assert ft.sackin(tree, normalized=False) == int(row["tree0_sackin"])


@pytest.mark.parametrize(
    ("parent", "order"),
    [
        ([-1, 0, 0], [0, 1, 2]),
        ([-1, 0, -1], [0, 1, 2]),
        ([-1, 2, 1], [0, 1, 2]),
        ([-1, 0, 1], [0, 2, 1]),
        ([-1, 0, 1], [0, 1, 1]),
    ],
    ids=["foreign edge", "split", "cycle", "child first", "repeat"],
)
def test_the_forest_check_can_fail(parent, order):
    with pytest.raises(AssertionError):
        reference.check_spanning_forest([[1], [0, 2], [1]], parent, order)


@every_method
@pytest.mark.parametrize("name", SPECIAL)
def test_spans_special_graphs(method, name):
    check_forest(SPECIAL[name], ft.spanning_tree(SPECIAL[name], method, rng=0))


@every_method
@given(graph=graphs(), seed=seeds)
def test_spans_from_the_given_root(method, graph, seed):
    root = seed % graph.n_nodes
    tree = ft.spanning_tree(graph, method, root=root, rng=seed)
    check_forest(graph, tree)
    assert tree.parent[root] == -1


@every_method
@every_shape
def test_spans_larger_graphs(method, shape):
    rng = np.random.default_rng(1)
    graph = shuffled(2500, shape(2500, rng), rng)
    check_forest(graph, ft.spanning_tree(graph, method, rng=rng))


@every_method
def test_a_long_path_and_many_components(method):
    n = 200_000
    assert ft.spanning_tree(path(n), method, root=0, rng=0).depth[-1] == n - 1
    pairs = ft.Graph.from_edges(np.arange(n).reshape(-1, 2))
    assert np.array_equal(ft.spanning_tree(pairs, method, rng=0).roots // 2, np.arange(n // 2))


@given(graphs())
def test_kruskal_ordered_takes_the_edges_in_ascending_order(graph):
    expected = reference.kruskal(graph.n_nodes, reference.edge_list(reference.rows(graph)))
    assert edges_of(ft.spanning_tree(graph, "kruskal-ordered")) == expected


@pytest.mark.parametrize("method", [name for name in METHODS if not METHODS[name].has_root])
@given(graph=graphs(), seed=seeds)
def test_a_root_only_orients_a_merged_tree(method, graph, seed):
    rooted = ft.spanning_tree(graph, method, root=seed % graph.n_nodes, rng=seed)
    assert edges_of(rooted) == edges_of(ft.spanning_tree(graph, method, rng=seed))


def exact_law(method, rows, root):
    if method == "kruskal":
        return reference.kruskal_law(rows)
    step = {"prim": reference.prim_step, "prim-node": reference.prim_node_step}[method]
    return reference.growth_law(rows, root, step)


@pytest.mark.parametrize("method", ["prim", "prim-node", "kruskal"])
def test_law_of_trees(method):
    graph, rng = build(5, HOUSE), np.random.default_rng(0)
    trees = (ft.spanning_tree(graph, method, root=0, rng=rng) for _ in range(6000))
    check_law(map(edges_of, trees), exact_law(method, reference.rows(graph), 0))


@pytest.mark.parametrize("method", ["prim", "prim-node", "kruskal"])
def test_law_in_each_of_many_components(method):
    copies, rows = 6000, reference.adjacency(5, HOUSE)
    edges = np.array(HOUSE) + 5 * np.arange(copies)[:, None, None]
    tree = ft.spanning_tree(ft.Graph.from_edges(edges.reshape(-1, 2)), method, rng=0)
    laws = [exact_law(method, rows, root) for root in range(1 if method == "kruskal" else 5)]
    law = {edges: sum(each[edges] for each in laws) / len(laws) for edges in laws[0]}
    check_law(map(reference.edge_set, (tree.edges() % 5).reshape(copies, 4, 2).tolist()), law)


def test_kruskal_gives_a_star_on_k4_four_times_in_fifteen():
    graph, rng = complete(4), np.random.default_rng(0)
    law = reference.kruskal_law(reference.rows(graph))
    assert sum(law[tree] for tree in law if set.intersection(*map(set, tree))) == Fraction(4, 15)
    stars = (ft.spanning_tree(graph, "kruskal", rng=rng).degree.max() == 3 for _ in range(6000))
    check_law(stars, {True: 4 / 15, False: 11 / 15})


def test_prim_keeps_its_law_when_it_sweeps():
    # On a complete graph, the k-th node's parent is uniform among the k before it.
    graph, rng, k = complete(40), np.random.default_rng(0), 30
    trees = (ft.spanning_tree(graph, "prim", rng=rng) for _ in range(2000))
    places = (tree.order.tolist().index(tree.parent[tree.order[k]]) for tree in trees)
    check_law(places, dict.fromkeys(range(k), 1 / k))


def test_prim_keeps_its_law_when_it_draws_in_batches():
    """A root has 60 children, with 3 each. How many of the first 70 steps take one of the 60?"""
    graph = build(241, [(0 if v <= 60 else (v - 61) // 3 + 1, v) for v in range(1, 241)])
    law = {0: 1.0}
    for step in range(70):
        last, law = law, Counter()
        for taken, chance in last.items():
            top = (60 - taken) / (60 - taken + 3 * taken - (step - taken))
            law[taken + 1] += chance * top
            if top < 1:
                law[taken] += chance * (1 - top)
    binned, rng = Counter(), np.random.default_rng(0)
    for taken, chance in law.items():
        binned[np.clip(taken, 30, 42)] += chance
    orders = (ft.spanning_tree(graph, "prim", root=0, rng=rng).order for _ in range(8000))
    check_law((np.clip(np.sum(order[1:71] <= 60), 30, 42) for order in orders), binned)


def test_kruskal_keeps_its_law_when_it_sweeps():
    # The last node hangs by one of its edges, which are equally likely and mostly drawn late.
    graph = build(81, [*combinations(range(80), 2), (0, 80), (40, 80), (79, 80)])
    rng = np.random.default_rng(0)
    trees = [ft.spanning_tree(graph, "kruskal", root=0, rng=rng) for _ in range(1500)]
    ends = [tree.parent[80] for tree in trees if tree.degree[80] == 1]
    check_law(ends, dict.fromkeys([0, 40, 79], 1 / 3))
    rows, edges = graph.edges().T, graph.n_edges
    weighted = (sparse.csr_array((1 + rng.random(edges), rows), (81, 81)) for _ in range(200))
    peers = [ft.as_graph(csgraph.minimum_spanning_tree(matrix)) for matrix in weighted]
    leaves = [[np.count_nonzero(x.degree == 1) for x in group] for group in (trees, peers)]
    assert stats.ttest_ind(*leaves).pvalue > 1e-4


@pytest.mark.parametrize("method", ["bfs", "bfs-random", "prim", "prim-node", "dfs", "stack"])
@pytest.mark.parametrize("root", [None, 1])
def test_roots_are_uniform_and_independent(method, root):
    graph, rng = build(8, [(0, 1), (1, 2), (3, 4), (4, 5), (6, 7)]), np.random.default_rng(0)
    outcomes = list(product([0, 1, 2] if root is None else [root], [3, 4, 5], [6, 7]))
    trees = (ft.spanning_tree(graph, method, root=root, rng=rng) for _ in range(2000))
    check_law((tuple(t.roots.tolist()) for t in trees), dict.fromkeys(outcomes, 1 / len(outcomes)))


@every_method
def test_a_seed_fixes_the_tree_in_every_thread(method):
    graph = ft.generators.erdos_renyi(2000, 6, rng=0)

    def parents(rng):
        return ft.spanning_tree(graph, method, rng=rng).parent.tolist()

    with ThreadPoolExecutor(3) as pool:
        same = list(pool.map(parents, [7, np.int64(7), np.random.default_rng(7)]))
    assert same == [parents(7)] * 3
    assert (parents(8) != parents(7)) == METHODS[method].is_random


@pytest.mark.parametrize(
    ("method", "per_edge"), [("bfs", 0), ("prim", 8), ("prim-node", 8), ("kruskal", 8)]
)
@pytest.mark.parametrize("mean_degree", [0, 1, 20])
def test_peak_memory(method, per_edge, mean_degree):
    graph, rng = ft.generators.erdos_renyi(50_000, mean_degree, rng=0), np.random.default_rng(0)
    tracemalloc.start()
    try:
        ft.spanning_tree(graph, method, rng=rng)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert 8 * graph.n_nodes < peak <= per_edge * graph.n_edges + 40 * graph.n_nodes + 2**16


def test_a_tree_keeps_nodes_but_neither_weights_nor_the_graph():
    graph = ft.Graph.from_edges([("a", "b"), ("b", "c")], weights=[1, 2])
    graph = graph.with_node_data(age=[3, 4, 5])
    tree = ft.spanning_tree(graph, root_label="c")
    held = weakref.ref(graph), weakref.ref(graph.indices.base)
    del graph
    gc.collect()
    assert [ref() for ref in held] == [None, None]
    assert tree.parent.tolist() == [1, 2, -1]
    assert tree.labels.tolist() == ["a", "b", "c"]
    assert tree.node_data["age"].tolist() == [3, 4, 5]
    assert tree.weights is None


@every_method
def test_a_tree_is_rooted_anew(method):
    tree = ft.Tree.from_parent([-1, 0, 1, 1], labels=list("abcd"))
    assert ft.spanning_tree(tree, method, root=3, rng=0).parent.tolist() == [1, 3, 1, -1]


def test_root_is_refused_where_positions_are_hidden():
    with pytest.raises(ValueError, match="root_label=0"):
        ft.spanning_tree([("a", "b")], root=0)
    assert ft.spanning_tree([(0, 1)], root=1).parent.tolist() == [1, -1]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"method": "BFS"}, ValueError, "method must be one of 'bfs'.*'BFS'"),
        ({"method": 0}, TypeError, "method"),
        ({"root": 3}, ValueError, "root=3 is not a node"),
        ({"root": -1}, ValueError, "root=-1 is not a node"),
        ({"root": 2**70}, ValueError, "not a node"),
        ({"root": 1.0}, TypeError, "root must be an integer"),
        ({"root": True}, TypeError, "root must be an integer"),
        ({"root": 0, "root_label": 0}, ValueError, "not both"),
        ({"root_label": "x"}, KeyError, "'x'"),
        ({"root_label": [0]}, TypeError, r"hashable.*\[0\]"),
        ({"root": 0, "rng": -1}, ValueError, "rng must be"),
        ({"root": 0, "rng": "seed"}, TypeError, "rng must be"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        ft.spanning_tree(path(3), **arguments)
