from itertools import combinations, product

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal

import fasttree as ft
from fasttree._metrics import betweenness

import reference
import reference.centrality
from strategies import SPECIAL, as_networkx, build, forests, graphs, seeds, shuffled, star


def by_blocks(x):
    """The way of a large graph."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(betweenness, "_SMALL_STEPS", -1)
        return ft.betweenness(x)


def check_plain(x):
    expected = reference.centrality.betweenness(reference.rows(ft.as_graph(x)))
    assert_allclose(ft.betweenness(x), expected, rtol=1e-12)
    assert_allclose(by_blocks(x), expected, rtol=1e-12)


def by_igraph(graph):
    n = graph.n_nodes
    return np.array(igraph.Graph(n, graph.edges().tolist()).betweenness()) / ((n - 1) * (n - 2) / 2)


def diamonds(count, *, ring=False):
    """Node 3i is joined to node 3i + 3 through each of the two nodes between."""
    n = 3 * count + (not ring)
    sides = [(0, 1), (0, 2), (1, 3), (2, 3)]
    return build(n, ((3 * i + u, (3 * i + v) % n) for i in range(count) for u, v in sides))


@given(graphs(30))
def test_a_graph_equals_the_plain_version(graph):
    check_plain(graph)


@given(graphs(10), seeds)
def test_twins_of_both_kinds_with_unequal_trees_on_them(graph, seed):
    rng = np.random.default_rng(seed)
    starts = np.r_[0, rng.integers(1, 4, graph.n_nodes).cumsum()]
    twins = [range(starts[v], starts[v + 1]) for v in range(graph.n_nodes)]
    edges = [edge for u, v in graph.edges() for edge in product(twins[u], twins[v])]
    edges += [edge for group in twins if rng.random() < 0.5 for edge in combinations(group, 2)]
    edges += [(v, rng.integers(v)) for v in range(starts[-1], starts[-1] + 6)]
    check_plain(shuffled(starts[-1] + 6, edges, rng))


@given(forests(30))
def test_a_forest_equals_the_plain_version_and_its_graph(tree):
    check_plain(tree)
    assert_array_equal(ft.betweenness(tree), ft.betweenness(ft.as_graph(tree)))
    assert_array_equal(ft.betweenness(tree), by_blocks(ft.as_graph(tree)))


@pytest.mark.parametrize("name", SPECIAL)
def test_special_graphs_equal_networkx(name):
    expected = nx.betweenness_centrality(as_networkx(SPECIAL[name]))
    assert_allclose(ft.betweenness(SPECIAL[name]), list(expected.values()), rtol=1e-12)
    assert_allclose(by_blocks(SPECIAL[name]), list(expected.values()), rtol=1e-12)


def test_tasks_that_span_blocks_equal_igraph_for_any_workers():
    parts = [ft.generators.erdos_renyi(700, 2 + i, rng=i).edges() + 699 * i for i in range(3)]
    graph = ft.Graph.from_edges(np.concatenate(parts), n_nodes=2100)
    scores = ft.betweenness(graph, workers=1)
    assert_allclose(scores, by_igraph(graph), rtol=1e-10)
    for workers in (2, 5, None):
        assert_array_equal(ft.betweenness(graph, workers=workers, progress=True), scores)


def test_a_large_star_does_not_overflow():
    graph = star(100_001)
    for x in graph, ft.spanning_tree(graph, root=7):
        assert ft.betweenness(x).tolist() == [1] + [0] * 100_000


@pytest.mark.parametrize("count", [70, 1100, 5000])
def test_a_chain_of_diamonds(count):
    n, v = 3 * count + 1, np.arange(3 * count + 1)
    before = v // 3 * 3 + 1
    at_joints = v * (n - 1 - v) + 0.5 * (v > 0) + 0.5 * (v < n - 1)
    pairs = np.where(v % 3, before * (n - 2 - before) / 2, at_joints)
    assert_allclose(ft.betweenness(diamonds(count)), pairs / ((n - 1) * (n - 2) / 2), rtol=1e-12)


def test_one_block_with_more_paths_than_a_float_holds():
    graph = diamonds(2200, ring=True)
    n, scores = graph.n_nodes, ft.betweenness(graph)
    assert_allclose(scores, np.tile(scores[:3], 2200), rtol=1e-10)
    # A path of d edges crosses d - 1 nodes.
    distance = [reference.centrality.shortest_paths(reference.rows(graph), v)[0] for v in range(3)]
    crossings = 1100 * sum(sum(row.values()) - (n - 1) for row in distance)
    assert scores.sum() * (n - 1) * (n - 2) / 2 == pytest.approx(crossings, rel=1e-10)


@pytest.mark.parametrize("workers", [1, 2])
def test_too_many_paths_are_refused(workers):
    with pytest.raises(OverflowError, match="shortest paths"):
        ft.betweenness(diamonds(4000, ring=True), workers=workers)


def test_workers_is_checked_on_a_tree_too():
    with pytest.raises(ValueError, match="workers"):
        ft.betweenness(ft.Tree.from_parent([-1]), workers=0)
