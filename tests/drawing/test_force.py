"""The "force" layout: even, untangled, seeded, and the same on any number of threads."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

import fasttree as ft
from fasttree._drawing import force, packing

from drawings import SHAPES, meeting_pairs, shaped
from strategies import forests, graphs


def check_even(tree, xy):
    """Most nodes are a good part as far from the next as on a grid, and near it in the tree."""
    gap, nearest = (found[:, 1] for found in KDTree(xy).query(xy, 2))
    assert np.quantile(gap, 0.05) > 0.15 * np.sqrt(np.pi / tree.n_nodes)
    assert np.mean(tree.distance(np.arange(tree.n_nodes), nearest) <= 4) > 0.9


@settings(max_examples=50)
@given(forests(max_nodes=150))
def test_nodes_lie_apart_in_the_unit_disc(tree):
    xy = ft.layout(tree, "force", rng=0)
    assert xy.shape == (tree.n_nodes, 2)
    assert (np.hypot(*xy.T) <= 1 + 1e-12).all()
    assert (pdist(xy) > 1e-3).all()


@pytest.mark.parametrize("shape", SHAPES)
def test_special_trees_are_even_and_hardly_cross(shape):
    tree = shaped(shape, 2000)
    check_even(tree, ft.layout(tree, "force", rng=0))
    tree = shaped(shape, 200)
    assert meeting_pairs(ft.layout(tree, "force", rng=0), tree.edges()) <= 10


@pytest.mark.parametrize("method", ["compact", "prim", "kruskal", "dfs"])
def test_spanning_trees_are_even(method):
    for graph in (
        ft.generators.barabasi_albert(2000, 4, rng=1),
        ft.generators.triangular_lattice(45),
    ):
        tree = ft.spanning_tree(graph, method, rng=2)
        check_even(tree, ft.layout(tree, "force", rng=0))


def test_components_share_one_scale_and_one_pass(monkeypatch):
    sizes = [500] + [5] * 2000
    parent = np.arange(sum(sizes)) - 1
    parent[np.cumsum([0, *sizes[:-1]])] = -1
    tree, relax, calls = ft.Tree.from_parent(parent), force._relax, []
    monkeypatch.setattr(force, "_relax", lambda *arguments: calls.append(relax(*arguments)))
    ends = ft.layout(tree, "force", rng=0)[tree.edges()]
    length = np.hypot(*(ends[:, 0] - ends[:, 1]).T)
    assert length.max() < 3 * length.min()
    assert len(calls) < 10


@given(st.lists(st.sampled_from([1, 1, 1, 1, 1.1, 2, 3, 7, 30, 400]), min_size=1, max_size=150))
def test_nested_rings_keep_discs_apart(radii):
    radius = np.array([radii[0], *sorted(radii[1:], reverse=True)], float)
    u, v = np.triu_indices(len(radius), 1)
    centres = packing._nested_rings(radius)
    assert (np.hypot(*(centres[u] - centres[v]).T) > radius[u] + radius[v] - 1e-6).all()


def test_small_components_take_no_room_from_two_large_ones():
    def width_of_first(n_alone):
        parent = np.r_[-1, np.arange(499) // 3, -1, 500 + np.arange(499) // 3, [-1] * n_alone]
        xy = ft.layout(ft.Tree.from_parent(parent.astype(int)), "force", rng=0)
        return np.ptp(xy[:500]) / np.ptp(xy, axis=0).max()

    assert width_of_first(300) > 0.85 * width_of_first(0)


@settings(max_examples=25)
@given(graphs())
def test_a_graph_gets_the_layout_of_its_compact_tree(graph):
    tree = ft.spanning_tree(graph, "compact")
    assert np.array_equal(ft.layout(graph, "force", rng=3), ft.layout(tree, "force", rng=3))


def test_the_root_does_not_matter():
    graph = ft.Graph.from_edges([(0, 4), (4, 2), (2, 1), (1, 3), (1, 5)])
    first, *others = (ft.layout(ft.spanning_tree(graph, root=v), "force", rng=0) for v in range(6))
    assert all(np.array_equal(first, xy) for xy in others)


def test_the_seed_decides_and_the_threads_do_not(monkeypatch):
    monkeypatch.setattr(force, "_NODES_PER_WORKER", 100)
    graph = ft.generators.erdos_renyi(900, 1.5, rng=0)
    first, *others = (ft.layout(graph, "force", rng=1, workers=count) for count in (1, 2, 3))
    assert all(np.array_equal(first, xy) for xy in others)
    assert not np.array_equal(first, ft.layout(graph, "force", rng=2))


def test_the_bar_is_shown_on_request(monkeypatch, capsys):
    monkeypatch.setattr("fasttree._util.progress._BAR_DELAY", 0)
    ft.layout(shaped("binary", 200), "force")
    assert capsys.readouterr() == ("", "")
    ft.layout(shaped("binary", 200), "force", progress=True)
    assert "layout" in capsys.readouterr().err


def test_plot_draws_the_same_coordinates():
    tree = shaped("binary", 100)
    ax = ft.plot(tree, layout="force", rng=4)
    drawn = np.asarray(ax.collections[-1].get_offsets())
    assert sorted(drawn.tolist()) == sorted(ft.layout(tree, "force", rng=4).tolist())
