import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import fasttree as ft
from fasttree._kernels.metrics.convolution import exact_square
from fasttree._metrics.on_trees import tree_closeness, tree_harmonic, tree_histogram

import reference.measures
from strategies import as_networkx, forests


@given(forests())
def test_a_forest_equals_the_plain_versions(tree):
    assert_allclose(tree_closeness(tree), reference.measures.closeness(tree), rtol=1e-14)
    assert_allclose(tree_harmonic(tree), reference.measures.harmonic(tree), rtol=1e-13)
    assert tree_histogram(tree).tolist() == reference.measures.histogram(tree)


@pytest.mark.parametrize("parent", [[], [-1], [-1, -1], [-1, 0], [-1, 0, -1], [-1, 0, 1, -1, 3]])
def test_tiny_forests(parent):
    tree = ft.Tree.from_parent(parent)
    closeness = nx.closeness_centrality(as_networkx(tree))
    assert_allclose(tree_closeness(tree), list(closeness.values()))
    assert_allclose(tree_harmonic(tree), reference.measures.harmonic(tree))
    assert tree_histogram(tree).tolist() == reference.measures.histogram(tree)
    assert tree_histogram(tree).dtype == np.int64


@pytest.mark.parametrize("reach", [1, 2, 3, 30, 3000])
def test_deep_and_shallow_trees_equal_igraph(reach):
    n, rng = 3000, np.random.default_rng(reach)
    parent = np.maximum(np.arange(n) - rng.integers(1, reach + 1, n), 0)
    parent[0] = -1
    tree = ft.spanning_tree(ft.Tree.from_parent(parent), rng=rng)
    peer = igraph.Graph(n, tree.edges().tolist())
    assert_allclose(tree_closeness(tree), peer.closeness(), rtol=1e-14)
    assert_allclose(tree_harmonic(tree), peer.harmonic_centrality(), rtol=1e-12)
    pairs = [count for _, _, count in peer.path_length_hist(directed=False).bins()]
    assert tree_histogram(tree).tolist() == [0, *pairs]


def test_a_long_path():
    n = 100_000
    tree, v = ft.Tree.from_parent(np.arange(-1, n - 1)), np.arange(n)
    assert np.array_equal(tree_histogram(tree)[1:], n - v[1:])
    one_way = np.append(0, np.cumsum(1 / v[1:]))
    assert_allclose(tree_harmonic(tree), (one_way + one_way[::-1]) / (n - 1), rtol=1e-12)
    one_way = v.cumsum()
    assert_allclose(tree_closeness(tree), (n - 1) / (one_way + one_way[::-1]), rtol=1e-14)


def test_a_broom_has_wide_counts():
    handle, k = 2000, 100_000
    tree = ft.Tree.from_parent(np.r_[-1 : handle - 1, np.full(k, handle - 1)])
    expected = np.r_[0, handle + k - np.arange(1, handle + 1)]
    expected[2] += k * (k - 1) // 2
    assert np.array_equal(tree_histogram(tree), expected)
    furthest = (1 / np.arange(1, handle)).sum() + k / handle
    assert tree_harmonic(tree)[0] * (handle + k - 1) == pytest.approx(furthest, rel=1e-11)


@pytest.mark.parametrize("largest", [2, 2**12, 2**21])
def test_convolution_is_exact_past_the_precision_of_floats(largest):
    counts = np.random.default_rng(0).integers(largest, size=1000)
    counts[7] = 2**29 + 1
    assert np.array_equal(exact_square(counts), np.convolve(counts, counts))
