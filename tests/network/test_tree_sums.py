"""A tree's weights, children, components and sums."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csgraph

import fasttree as ft

import reference
import reference.queries
from strategies import forests, seeds

WEIGHTS = {
    "signed": lambda n, rng: rng.normal(size=n),
    "wide": lambda n, rng: 10 ** rng.uniform(-300, 300, n),
    "cancelling": lambda n, rng: rng.choice([1e15, -1e15, 0.1, 0], n),
    "infinite": lambda n, rng: rng.choice([np.inf, -np.inf, *range(20)], n),
    "overflowing": lambda n, rng: rng.choice([1e308, -1e308] * 10 + [-np.inf], n),
}
NAMED = ft.Tree.from_parent([1, -1, 1], labels=["a", "b", "c"], weights=[2, 0, 3])


def exact_sum(terms):
    if infinite := [term for term in terms if math.isinf(term)]:
        return sum(infinite)
    total = sum(map(Fraction, terms))
    try:
        return float(total)
    except OverflowError:
        return math.inf if total > 0 else -math.inf


@given(forests(200), st.sampled_from(list(WEIGHTS)), seeds)
def test_weighted_distances_are_the_exact_sums(tree, kind, seed):
    rng, n, parent = np.random.default_rng(seed), tree.n_nodes, tree.parent.tolist()
    weights = WEIGHTS[kind](n, rng).tolist()
    tree = ft.Tree.from_parent(parent, weights=weights)
    u, v = rng.integers(max(n, 1), size=(2, min(n, 25)))
    expected = []
    for pair in zip(u.tolist(), v.tolist(), strict=True):
        nodes, top = reference.queries.path(parent, *pair), reference.queries.lca(parent, *pair)
        expected.append(exact_sum([weights[w] for w in nodes if w != top]) if nodes else math.nan)
    found = tree.distance(u, v, weighted=True)
    np.testing.assert_allclose(found, expected, rtol=3e-16)
    np.testing.assert_array_equal(found, tree.distance(v, u, weighted=True))


def test_a_tree_from_scipys_predecessors_has_its_distances():
    rng, plain = np.random.default_rng(0), ft.generators.erdos_renyi(500, 2, rng=0)
    graph = ft.Graph.from_edges(plain.edges(), n_nodes=500, weights=rng.random(plain.n_edges))
    root, nodes = plain.degree.argmax(), np.arange(500)
    expected, parent = csgraph.dijkstra(graph.to_scipy(), indices=root, return_predecessors=True)
    weights = graph.to_scipy().toarray()[nodes, np.maximum(parent, 0)]
    for tree in (
        ft.Tree.from_parent(parent, weights=weights),
        ft.shortest_path_tree(graph, root=root),
    ):
        found = tree.distance(root, nodes, weighted=True)
        np.testing.assert_allclose(found, np.where(np.isinf(expected), np.nan, expected))
    assert parent.min() == -9999


def test_weighted_distances_on_a_deep_path():
    n = 300_000
    tree = ft.Tree.from_parent(np.arange(n) - 1, weights=np.r_[0, 1e300, np.full(n - 2, 0.1)])
    u, v = np.random.default_rng(0).integers(1, n, size=(2, 20_000))
    np.testing.assert_allclose(tree.distance(u, v, weighted=True), 0.1 * abs(u - v), rtol=3e-16)


def test_weighted_needs_weights():
    assert repr(NAMED.distance(0, 2, weighted=True)) == "5.0"
    assert ft.Tree.from_parent([-1]).distance(0, 0, weighted=True) == 0
    with pytest.raises(ValueError, match="needs a tree with weights"):
        ft.Tree.from_parent([-1, 0]).distance(0, 1, weighted=True)
    with pytest.raises(TypeError, match="weighted must be True or False, not 'km'"):
        NAMED.distance(0, 1, weighted="km")


@pytest.mark.parametrize(
    "weights",
    [[2, None, 3], np.array([2, np.nan, 3]), {"c": 3, "a": 2}, pd.Series([3, 9, 2], list("cba"))],
)
def test_a_roots_weight_is_ignored(weights):
    before = repr(weights)
    tree = ft.Tree.from_parent(NAMED.parent, labels=NAMED.labels, weights=weights)
    assert tree.weights.tolist() == [2, 3]
    assert repr(weights) == before


@pytest.mark.parametrize(
    ("weights", "error", "message"),
    [
        ([2, 3], ValueError, "one row for each of 3 nodes"),
        ([2, 0, np.nan], ValueError, r"weights\[2\] is NaN"),
        (np.ones((3, 2)), ValueError, "1-D, one per node"),
        (["2", "0", "3"], TypeError, "real numbers"),
    ],
)
def test_bad_weights(weights, error, message):
    with pytest.raises(error, match=message):
        ft.Tree.from_parent(NAMED.parent, weights=weights)


@given(forests(), seeds)
@settings(max_examples=50)
def test_children_components_and_sums(tree, seed):
    n, parent = tree.n_nodes, tree.parent.tolist()
    values = np.random.default_rng(seed).integers(-(2**55), 2**55, (n, 2))
    expected = np.zeros_like(values)
    for v in range(n):
        expected[reference.ancestors(parent, v)] += values[v]
    assert np.array_equal(tree.subtree_sum(values), expected)
    assert np.array_equal(tree.subtree_sum(np.asfortranarray(values)), expected)
    assert np.array_equal(tree.subtree_sum(np.full(n, 0.5, np.float32)), tree.subtree_size / 2)
    assert np.array_equal(tree.components(), ft.as_graph(tree).components())
    arcs = tree.to_networkx(directed=True)
    assert [tree.children(u).tolist() for u in range(n)] == [sorted(arcs[u]) for u in range(n)]
    assert [len(nx.descendants(arcs, u)) + 1 for u in range(n)] == tree.subtree_size.tolist()


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([True, False, True], [1, 2, 1]),
        (np.full(3, 200, np.uint8), [200, 600, 200]),
        ({"c": 1, "a": 4, "b": 2}, [4, 7, 1]),
        (pd.Series([1.5, 4, 2], list("cab")), [4.0, 7.5, 1.5]),
        (np.array([1, 0.5, 2], object), [1.0, 3.5, 2.0]),
        ([np.nan, 1, 2], [math.nan, math.nan, 2.0]),
    ],
)
def test_kinds_of_values(values, expected):
    assert repr(NAMED.subtree_sum(values).tolist()) == repr(expected)


@pytest.mark.parametrize(
    ("values", "error", "message"),
    [
        ([2**62] * 3, ValueError, "does not fit in int64"),
        ([-(2**62)] * 3, ValueError, "does not fit in int64"),
        (np.full(3, 2**63, np.uint64), ValueError, "under 2\\^63"),
        ([2**70, 0, 0], ValueError, "fit in 64 bits"),
        ([1, 2], ValueError, "one row for each of 3 nodes"),
        ({"a": 1}, ValueError, "no value for 2 of the nodes"),
        (["1", "2", "3"], TypeError, "real numbers, not '1'"),
        ([1j, 0, 0], TypeError, "real numbers"),
    ],
)
def test_bad_values(values, error, message):
    with pytest.raises(error, match=message):
        NAMED.subtree_sum(values)


def test_children_are_a_copy_for_a_position_in_range():
    NAMED.children(1)[:] = 9
    assert NAMED.children(1).tolist() == [0, 2]
    with pytest.raises(ValueError, match="u=-1 is not a node"):
        NAMED.children(-1)


def test_directed_copies():
    arcs = NAMED.to_networkx(directed=True)
    assert list(arcs.edges(data="weight")) == [("b", "a", 2), ("b", "c", 3)]
    arcs = NAMED.to_igraph(directed=True)
    assert (arcs.get_edgelist(), arcs.es["weight"]) == ([(1, 0), (1, 2)], [2, 3])
    assert arcs.is_directed()
    assert not NAMED.to_igraph().is_directed()
    assert not NAMED.to_networkx().is_directed()
