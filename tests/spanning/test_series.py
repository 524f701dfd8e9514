"""``spanning_trees``, ``"bfs-hub"`` and ``edge_frequency``."""

import tracemalloc
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csgraph

import fasttree as ft
from fasttree._spanning import METHODS, reduction, series

import reference
import reference.methods
from strategies import SPECIAL, build, check_law, graphs, reducible_graphs, seeds

# A house, with a path and a leaf that hang from it.
HOUSE = [(1, 2), (1, 3), (1, 4), (2, 3), (3, 4), (4, 5), (2, 5), *pairwise([3, 6, 0]), (5, 7)]


def edge_sets(trees):
    return [reference.edge_set(tree.edges().tolist()) for tree in trees]


@given(graphs() | reducible_graphs(), seeds)
def test_one_hub_tree_follows_the_rule(graph, seed):
    tree, rows = ft.spanning_tree(graph, "bfs-hub", rng=seed), reference.rows(graph)
    reference.check_spanning_forest(rows, tree.parent, tree.order)
    for root in tree.roots.tolist():
        expected = reference.methods.bfs_hub(rows, root)
        assert {v: tree.parent[v] for v in expected} == expected
    depth = csgraph.dijkstra(graph.to_scipy(), indices=tree.roots, min_only=True)
    assert np.array_equal(tree.depth, depth)


@pytest.mark.parametrize(("method", "deep"), [("bfs", 0), ("bfs-hub", -1), ("bfs-hub", 10**6)])
@settings(max_examples=60)
@given(graph=reducible_graphs(), count=st.sampled_from([1, 3, 64, 65, 130]), seed=seeds)
def test_each_tree_is_the_single_calls(method, deep, graph, count, seed):
    roots = np.random.default_rng(seed).integers(graph.n_nodes, size=count)
    plain = ft.spanning_trees(graph, method=method, roots=roots[:2], rng=seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reduction, "_FEWEST_TREES", 0)
        patch.setattr(reduction, "_TREES_PER_DEGREE", 0)
        patch.setattr(reduction, "_DEEP", deep)
        trees = ft.spanning_trees(graph, method=method, roots=roots, rng=seed)
    assert np.array_equal(trees.parents[:2], plain.parents)
    component, single = graph.components(), {}
    for root, tree in zip(roots, trees, strict=True):
        assert sorted(component[tree.roots]) == list(range(component.max() + 1))
        for start in tree.roots[graph.degree[tree.roots] > 0].tolist():
            if start not in single:
                single[start] = ft.spanning_tree(graph, method, root=start)
            own = component == component[start]
            assert np.array_equal(tree.parent[own], single[start].parent[own])
        size = np.count_nonzero(component == component[root])
        assert tree.order[0] == root
        assert size == 1 or np.array_equal(tree.order[:size], single[root].order[:size])


@pytest.mark.parametrize("method", ["bfs", "bfs-hub"])
@pytest.mark.parametrize("side", [9, 150])
def test_shallow_and_deep_lattices(method, side):
    graph = ft.generators.triangular_lattice(side)
    roots = np.random.default_rng(0).integers(graph.n_nodes, size=70)
    expected = [ft.spanning_tree(graph, method, root=root).parent for root in roots]
    assert np.array_equal(ft.spanning_trees(graph, method=method, roots=roots).parents, expected)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=15)
@given(graph=reducible_graphs(10), seed=seeds, workers=st.sampled_from([2, 3, 8]))
def test_a_tree_depends_on_the_seed_and_its_number_alone(method, graph, seed, workers):
    trees = ft.spanning_trees(graph, 70, method, rng=seed, workers=1)
    for tree in trees[::23]:
        reference.check_spanning_forest(reference.rows(graph), tree.parent, tree.order)
    assert np.array_equal(ft.spanning_trees(graph, 3, method, rng=seed).parents, trees.parents[:3])
    shares = [
        sum(edge in one for one in sets) / 70
        for sets in [edge_sets(trees)]
        for edge in reference.edge_list(reference.rows(graph))
    ]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(series, "_WORK_PER_WORKER", 1)
        threaded = ft.spanning_trees(graph, 70, method, rng=seed, workers=workers)
        assert ft.edge_frequency(graph, 70, method, rng=seed, workers=workers).tolist() == shares
    assert np.array_equal(threaded.parents, trees.parents)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", SPECIAL)
def test_special_graphs(method, name):
    graph = SPECIAL[name]
    roots = np.arange(20) % graph.n_nodes if graph.n_nodes else None
    trees = ft.spanning_trees(graph, 20, method, roots=roots, rng=0)
    assert trees.parents.shape == (20, graph.n_nodes)
    reference.check_spanning_forest(reference.rows(graph), trees[-1].parent, trees[-1].order)
    assert roots is None or (trees.parents[np.arange(20), roots] == -1).all()
    assert ft.edge_frequency(graph, 20, method).sum() == pytest.approx(trees[0].n_edges)
    assert len(ft.spanning_trees(graph, 0, method)) == 0


@pytest.mark.parametrize("method", ["compact", "kruskal-ordered", "dfs", "stack"])
@given(graph=graphs(), seed=seeds)
@settings(max_examples=20)
def test_other_trees_without_draws_are_the_single_calls(method, graph, seed):
    graph = graph.largest_component()
    roots = np.random.default_rng(seed).integers(graph.n_nodes, size=3)
    expected = [ft.spanning_tree(graph, method, root=root).parent for root in roots]
    assert np.array_equal(ft.spanning_trees(graph, method=method, roots=roots).parents, expected)


@pytest.mark.parametrize(
    "method", [m for m, row in METHODS.items() if not (row.has_root and row.is_random)]
)
def test_a_method_that_draws_no_root_keeps_its_own(method):
    graph = build(20, [*HOUSE, *(np.array(HOUSE) + 10)])
    expected = ft.spanning_tree(graph, method).roots.tolist()
    assert [tree.roots.tolist() for tree in ft.spanning_trees(graph, 3, method)] == [expected] * 3


def test_roots_are_uniform_in_each_component():
    trees = ft.spanning_trees(build(11, [*HOUSE, (8, 9), (9, 10)]), 4000, rng=0)
    law = {(a, b): 1 / 24 for a in range(8) for b in range(8, 11)}
    check_law((tuple(tree.roots.tolist()) for tree in trees), law)


LAWS = {
    "prim": lambda rows, root: reference.growth_law(rows, root, reference.prim_step),
    "prim-node": lambda rows, root: reference.growth_law(rows, root, reference.prim_node_step),
    "bfs-random": reference.methods.random_bfs_law,
    "wilson": lambda rows, _: reference.methods.uniform_law(rows),
}


@pytest.mark.parametrize("method", LAWS)
@pytest.mark.parametrize("root", [0, 1])
def test_random_methods_keep_their_laws(method, root):
    graph = build(8, HOUSE)
    trees = ft.spanning_trees(graph, method=method, roots=[root] * 4000, rng=0)
    check_law(edge_sets(trees), LAWS[method](reference.rows(graph), root))


@pytest.mark.parametrize("method", ["kruskal", "boruvka"])
def test_merging_methods_keep_their_law(method):
    graph = build(5, [(0, 3), (1, 2), (1, 3), (1, 4), (2, 3), (3, 4)])
    trees = ft.spanning_trees(graph, 4000, method, rng=0)
    check_law(edge_sets(trees), reference.kruskal_law(reference.rows(graph)))


@settings(max_examples=25)
@given(graphs(30) | reducible_graphs(10))
def test_wilson_converges_to_effective_resistance(graph):
    inverse = np.linalg.pinv(csgraph.laplacian(graph.to_scipy()).toarray(), 1e-10, hermitian=True)
    u, v = graph.edges().T
    resistance = inverse[u, u] + inverse[v, v] - 2 * inverse[u, v]
    shares = ft.edge_frequency(graph, 4000, rng=0)
    # Five standard errors.
    assert (
        abs(shares - resistance) <= 5 * np.sqrt(resistance * abs(1 - resistance) / 4000) + 1e-9
    ).all()
    assert shares.sum() == pytest.approx(ft.spanning_tree(graph).n_edges)


@pytest.mark.parametrize("method", ["wilson", "bfs-hub"])
def test_edge_frequency_keeps_no_tree(method):
    graph, peaks = ft.generators.triangular_lattice(10), []
    for count in (100, 100, 10_000):
        tracemalloc.start()
        ft.edge_frequency(graph, count, method, rng=0, workers=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ({}, TypeError, "count.*roots="),
        ({"count": -1}, ValueError, "count must be at least 0"),
        ({"count": "prim"}, TypeError, "count must be an integer"),
        ({"count": 10**15}, ValueError, "edge_frequency"),
        ({"count": 10**400}, ValueError, "edge_frequency"),
        ({"count": 2, "roots": [0]}, ValueError, "count=2, but roots has 1"),
        ({"roots": [0, 8]}, ValueError, r"roots\[1\] = 8 is not a node"),
        ({"roots": [-1]}, ValueError, r"roots\[0\] = -1 is not a node"),
        ({"roots": 3}, ValueError, "roots must be 1-D"),
        ({"roots": ["a"]}, TypeError, "roots must hold integers"),
        ({"count": 1, "method": "x"}, ValueError, "method must be one of"),
        ({"count": 1, "workers": 0}, ValueError, "workers must be at least 1"),
        ({"count": 1, "rng": -1}, ValueError, "rng must be"),
    ],
)
def test_bad_arguments_are_named(arguments, error, cause):
    with pytest.raises(error, match=cause):
        ft.spanning_trees(build(8, HOUSE), **arguments)


def test_roots_are_refused_where_positions_cannot_be_seen():
    with pytest.raises(ValueError, match=r"roots=graph\.index\(labels\)"):
        ft.spanning_trees(nx.path_graph([2, 1, 0]), roots=[0])
