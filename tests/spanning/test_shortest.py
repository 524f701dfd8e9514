import io

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csgraph

import fasttree as ft

import reference
import reference.shortest
from strategies import SHAPES, SPECIAL, cycle, graphs, path, seeds, shuffled

LENGTHS = {
    "uniform": lambda m, rng: rng.random(m),
    "few": lambda m, rng: rng.integers(3, size=m),
    "tenths": lambda m, rng: rng.integers(1, 5, m) / 10,
    "equal": lambda m, rng: np.full(m, 7.0),
    "zeros": lambda m, rng: rng.choice([0.0, -0.0], m),
    "extreme": lambda m, rng: rng.choice([0, 5e-324, 1e-20, 1, 1e20, 1e300, np.inf], m),
    "infinite": lambda m, rng: rng.choice([1, np.inf, np.inf], m),
    "skewed": lambda m, rng: rng.lognormal(0, 4, m),
    "outliers": lambda m, rng: rng.choice([1e-3, 1, 1e6], m, p=[0.03, 0.94, 0.03]),
    "swallowed": lambda m, rng: rng.choice([0, 1e-17, 2e-17, 0.1, 0.2, 0.3, 1], m),
}


def weighted(graph, weights):
    return ft.Graph.from_edges(graph.edges(), n_nodes=graph.n_nodes, weights=weights)


def weight_by_edge(x):
    return dict(zip(map(frozenset, x.edges().tolist()), x.weights.tolist(), strict=True))


def check(graph, kind, rng):
    graph = weighted(graph, LENGTHS[kind](graph.n_edges, rng))
    tree = ft.shortest_path_tree(graph, rng=rng)
    reference.check_spanning_forest(
        reference.rows(graph), tree.parent.tolist(), tree.order.tolist()
    )
    assert tree.parent.tolist() == reference.shortest.shortest_path_tree(
        graph.n_nodes, graph.edges().tolist(), graph.weights.tolist(), tree.roots.tolist()
    )
    assert weight_by_edge(tree).items() <= weight_by_edge(graph).items()


@given(graphs(), st.sampled_from(list(LENGTHS)), seeds)
@settings(max_examples=150)
def test_equals_the_plain_version(graph, kind, seed):
    check(graph, kind, np.random.default_rng(seed))


@pytest.mark.parametrize("name", SPECIAL)
def test_special_graphs(name):
    check(SPECIAL[name], "few", np.random.default_rng(0))


@pytest.mark.parametrize("kind", LENGTHS)
@pytest.mark.parametrize("degree", [2, 6, 80])
def test_graphs_that_fill_many_buckets(kind, degree):
    check(ft.generators.erdos_renyi(300, degree, rng=0), kind, np.random.default_rng(0))


def test_a_parent_that_comes_nearer_by_less_than_rounding_shows():
    # Node 3 is first reached in one edge, and then a little nearer in three. That puts node 4 as
    # far as it is by way of 5, but by more edges.
    edges = [(0, 1), (1, 2), (2, 3), (0, 3), (3, 4), (0, 5), (5, 4)]
    graph = ft.Graph.from_edges(edges, weights=[0, 0, 0, 1e-20, 1, 0.5, 0.5])
    assert ft.shortest_path_tree(graph, root=0).parent.tolist() == [-1, 0, 1, 2, 5, 0]


@pytest.mark.parametrize("shape", SHAPES)
def test_equals_scipy_without_ties(shape):
    rng = np.random.default_rng(0)
    graph = shuffled(5000, shape(5000, rng), rng)
    graph = weighted(graph, rng.random(graph.n_edges))
    tree = ft.shortest_path_tree(graph, root=3, rng=0)
    _, parent, _ = csgraph.dijkstra(
        graph.to_scipy(), indices=tree.roots, min_only=True, return_predecessors=True
    )
    assert tree.parent[3] == -1
    assert np.array_equal(tree.parent, np.maximum(parent, -1))


@given(graphs(), seeds)
@settings(max_examples=25)
def test_equal_lengths_give_the_roots_and_depths_of_bfs(graph, seed):
    tree = ft.shortest_path_tree(weighted(graph, np.ones(graph.n_edges)), rng=seed)
    assert np.array_equal(tree.depth, ft.spanning_tree(graph, rng=seed).depth)


def test_ties_go_to_the_fewest_edges_and_then_the_lowest_parent():
    triangle = ft.Graph.from_edges([(2, 0), (0, 1), (2, 1)], weights=[1, 1, 2])
    assert ft.shortest_path_tree(triangle, root=2).parent.tolist() == [2, 2, -1]
    square = ft.Graph.from_edges([(0, 1), (1, 3), (0, 2), (2, 3)], weights=[2, 1, 1, 2])
    assert ft.shortest_path_tree(square, root=0).parent.tolist() == [-1, 0, 0, 1]


@pytest.mark.parametrize("length", [-1, -5e-324, -np.inf])
def test_a_negative_length_is_refused(length):
    graph = ft.Graph.from_edges([("a", "b"), ("c", "d")], weights=[1, length])
    with pytest.raises(ValueError, match="negative, but the edge between 'c' and 'd' has -"):
        ft.shortest_path_tree(graph, root=0)


@pytest.mark.parametrize("graph", [path(3), cycle(4)])
def test_a_distance_that_overflows_is_refused(graph):
    with pytest.raises(ValueError, match="too long for float64"):
        ft.shortest_path_tree(weighted(graph, np.full(graph.n_edges, 1e308)), root=0)


def test_a_detour_may_overflow():
    tree = ft.shortest_path_tree(weighted(cycle(3), [1e308, 1.5e308, 1e308]), root=0)
    assert tree.parent.tolist() == [-1, 0, 0]


@pytest.mark.parametrize("build", [ft.shortest_path_tree, ft.minimum_spanning_tree])
def test_roots_and_inputs(build):
    roads = nx.MultiGraph()
    roads.add_weighted_edges_from([(7, 8, 9), (7, 8, 1), (8, 9, 1), (7, 9, 5)], "km")
    tree = build(roads, weight="km", root_label=9)
    assert (tree.parent.tolist(), tree.weights.tolist()) == ([1, 2, -1], [1, 1])
    assert build(io.StringIO("a b 2\nb c 3\n"), root_label="b").parent.tolist() == [1, -1, 1]
    with pytest.raises(ValueError, match="pass root_label=0"):
        build(roads, weight="km", root=0)
    with pytest.raises(ValueError, match="this file's nodes go by labels"):
        build(io.StringIO("a b 2\n"), root=0)
    with pytest.raises(ValueError, match="not both"):
        build(tree, root=0, root_label=7)
    with pytest.raises(ValueError, match="root=3 is not a node"):
        build(tree, root=3)
    with pytest.raises(KeyError, match="no node has the label 0"):
        build(tree, root_label=0)
    with pytest.raises(ValueError, match="use spanning_tree"):
        build(path(3))


@given(graphs(), st.sampled_from(["kruskal", "prim", "boruvka"]), seeds)
@settings(max_examples=30)
def test_a_root_only_turns_a_minimum_tree(graph, method, seed):
    rng = np.random.default_rng(seed)
    graph = weighted(graph, rng.integers(-2, 3, graph.n_edges))
    tree, root = ft.minimum_spanning_tree(graph), rng.integers(graph.n_nodes)
    for source in (graph, tree):
        turned = ft.minimum_spanning_tree(source, method, root=root)
        assert turned.parent[root] == -1
        assert weight_by_edge(turned) == weight_by_edge(tree)
