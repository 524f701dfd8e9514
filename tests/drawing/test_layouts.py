"""Layouts: no crossings by a plain check, components apart, and no global generator touched."""

import itertools
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import igraph
import numpy as np
import pytest
from hypothesis import assume, given, settings
from scipy.spatial import ConvexHull
from scipy.spatial.distance import pdist

import fasttree as ft

from drawings import SHAPES, meeting_pairs, shaped
from strategies import forests, graphs


def check_plane(tree):
    xy = ft.layout(tree)
    assert xy.shape == (tree.n_nodes, 2)
    assert (np.hypot(*xy.T) <= 1 + 1e-12).all()
    assert (pdist(xy) > 1e-6).all()
    assert meeting_pairs(xy, tree.edges()) == 0


def test_the_check_sees_crossings_touches_and_overlaps():
    xy = np.array([(0, 0), (2, 2), (0, 2), (2, 0), (1, 1)], float)
    seconds = [(2, 3), (2, 4), (0, 4), (0, 2)]
    assert [meeting_pairs(xy, np.array([(0, 1), edge])) for edge in seconds] == [1, 1, 1, 0]


@given(forests())
def test_no_edges_cross_in_a_forest(tree):
    check_plane(tree)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 7, 300])
@pytest.mark.parametrize("shape", SHAPES)
def test_no_edges_cross_in_special_trees(shape, n):
    check_plane(shaped(shape, n))


@pytest.mark.parametrize("method", ["bfs", "kruskal", "dfs", "wilson"])
def test_no_edges_cross_in_spanning_trees(method):
    for graph in ft.generators.barabasi_albert(400, 4, rng=1), ft.generators.triangular_lattice(20):
        check_plane(ft.spanning_tree(graph, method, rng=2))


@pytest.mark.parametrize("shape", ["path", "caterpillar", "hairy caterpillar"])
def test_edges_of_a_deep_tree_keep_their_length(shape):
    tree = shaped(shape, 100_000)
    ends = ft.layout(tree)[tree.edges()]
    assert np.hypot(*(ends[:, 0] - ends[:, 1]).T).min() > 0.1 / tree.n_nodes


@settings(max_examples=25)
@given(graphs())
def test_a_graph_gets_the_layout_of_its_compact_tree(graph):
    tree = ft.spanning_tree(graph, "compact")
    # A forest is drawn as it is, and its roots decide between two centroids.
    assume(graph.n_edges > tree.n_edges)
    assert np.array_equal(ft.layout(graph), ft.layout(tree))


@pytest.mark.parametrize("method", ["radial", "lgl", "force"])
def test_components_lie_apart(method):
    graph = ft.generators.erdos_renyi(300, 1.2, rng=0)
    xy, component = ft.layout(graph, method, rng=0), graph.components()
    assert pdist(xy).min() > 0
    for c in np.flatnonzero(np.bincount(component) > 3):
        sides = ConvexHull(xy[component == c], qhull_options="QJ").equations
        assert ((xy[component != c] @ sides[:, :2].T + sides[:, 2]).max(axis=1) > 0).all()


def test_lgl_puts_neighbours_close_in_each_component():
    tree = ft.spanning_tree(ft.generators.triangular_lattice(8), rng=0)
    graph = ft.Graph.from_edges(np.vstack([2 * tree.edges(), 2 * tree.edges() + 1]))
    xy = ft.layout(graph, "lgl", rng=0)
    ends = xy[graph.edges()]
    assert np.hypot(*(ends[:, 0] - ends[:, 1]).T).mean() < pdist(xy[::2]).mean() / 2


def test_lgl_is_seeded_in_threads_and_leaves_global_generators_alone():
    tree, mine = shaped("binary", 30), random.Random(5)

    def states():
        return random.getstate(), mine.getstate(), str(np.random.get_state())  # noqa: NPY002

    igraph.set_random_number_generator(mine)
    try:
        before = states()
        with ThreadPoolExecutor() as pool:
            a, b, c = pool.map(lambda seed: ft.layout(tree, "lgl", rng=seed), [1, 1, 2])
        assert states() == before
        igraph.Graph.Erdos_Renyi(10, 0.5)
        assert mine.getstate() != before[1]
    finally:
        igraph.set_random_number_generator(random)
    assert np.array_equal(a, b)
    assert not np.array_equal(a, c)


def test_tiny_graphs():
    for n, method in itertools.product(range(3), ["radial", "lgl", "force"]):
        xy = ft.layout(ft.Graph.from_edges([], n_nodes=n), method)
        assert xy.shape == (n, 2)
        assert np.isfinite(xy).all()


def test_errors(monkeypatch):
    with pytest.raises(ValueError, match="'radial', 'lgl', 'force', not 'spring'"):
        ft.layout([(0, 1)], "spring")
    monkeypatch.setitem(sys.modules, "igraph", None)
    with pytest.raises(ImportError, match=r"fasttree\[plot\]"):
        ft.layout(shaped("path", 5), "lgl")
