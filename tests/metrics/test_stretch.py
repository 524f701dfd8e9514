"""``stretch``, and the matching of a tree's nodes to a graph's."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import fasttree as ft
from fasttree._network.matching import match_nodes

from strategies import SPECIAL, as_networkx, cycle, graphs, seeds


def expected_stretch(graph, tree):
    forest = nx.relabel_nodes(as_networkx(tree), dict(enumerate(tree.labels.tolist())))
    return [nx.shortest_path_length(forest, *ends) for ends in graph.labels[graph.edges()].tolist()]


def labelled(edges, labels):
    return ft.Graph.from_edges(edges, n_nodes=len(labels), labels=list(labels))


@given(graphs(30), seeds)
@settings(max_examples=40)
def test_matches_networkx_in_any_order_of_nodes(graph, seed):
    n, rng = graph.n_nodes, np.random.default_rng(seed)
    names = [np.arange(n), 7 * np.arange(n) - 9, np.arange(n).astype(str)][seed % 3]
    graph, moved = labelled(graph.edges(), names.tolist()), rng.permutation(n)
    other = labelled(moved[graph.edges()], names[moved.argsort()].tolist())
    tree = ft.spanning_tree(graph, "kruskal", rng=rng)
    assert np.array_equal(match_nodes(other, tree), moved)
    for x in (graph, other):
        assert ft.stretch(x, tree).tolist() == expected_stretch(x, tree)


@pytest.mark.parametrize("name", SPECIAL)
def test_special_graphs(name):
    graph = SPECIAL[name]
    tree = ft.spanning_tree(graph, rng=0)
    assert ft.stretch(graph, tree).tolist() == expected_stretch(graph, tree)
    assert ft.stretch(tree, tree).tolist() == [1] * tree.n_edges


def test_takes_what_as_graph_takes():
    pairs = [("a", "b"), ("b", "c"), ("c", "a")]
    tree = ft.spanning_tree(pairs, root_label="a")
    assert ft.stretch(pairs[::-1], tree).tolist() == [1, 2, 1]


@pytest.mark.parametrize("labels", ["abcde", "aabab"])
def test_a_tree_of_the_largest_component(labels):
    triangle = [(2, 3), (3, 4), (2, 4)]
    graph = labelled([(0, 1), *triangle], labels)
    tree = ft.spanning_tree(graph.largest_component(), root=0)
    assert match_nodes(graph, tree).tolist() == [2, 3, 4]
    with pytest.raises(ValueError, match=r"3 of the graph's 5 nodes.*largest_component\(\)"):
        ft.stretch(graph, tree)
    assert ft.stretch(graph.largest_component(), tree).tolist() == [1, 1, 2]
    # Isolated nodes have no edge to measure.
    assert ft.stretch(labelled(triangle, labels), tree).tolist() == [1, 1, 2]


def test_repeated_labels_match_only_in_the_same_order():
    edges = cycle(4).edges()
    tree = ft.spanning_tree(labelled(edges, "aabc"), root=0)
    assert ft.stretch(labelled(edges, "aabc"), tree).tolist() == [1, 1, 1, 3]
    with pytest.raises(ValueError, match="several of the graph's nodes have the label 'a'"):
        ft.stretch(labelled(edges, "abca"), tree)
    with pytest.raises(ValueError, match="one node labelled 'a', and the tree has several"):
        ft.stretch(labelled(edges, "abcd"), tree)


@pytest.mark.parametrize(
    ("parent", "labels", "message"),
    [
        ([-1, 0, 1, 2], "abcz", "does not belong.*no node labelled 'z'"),
        ([-1, 0, 1, 2], range(4), "does not belong.*no node labelled 0"),
        ([-1, 0, 0, 0], "abcd", "does not belong.*no edge between 'a' and 'c'"),
        ([-1, 0, 1, 2], "acbd", "does not belong.*no edge between 'a' and 'c'"),
        ([-1, 0, -1, 2], "abcd", "does not span.*no path between 'a' and 'd'"),
        ([], "", "0 of the graph's 4 nodes"),
    ],
)
def test_a_foreign_tree_is_refused(parent, labels, message):
    tree = ft.Tree.from_parent(parent, labels=list(labels))
    with pytest.raises(ValueError, match=message):
        ft.stretch(labelled(cycle(4).edges(), "abcd"), tree)


def test_swapped_arguments_are_refused():
    with pytest.raises(TypeError, match="tree must be a Tree"):
        ft.stretch(ft.spanning_tree(cycle(4)), cycle(4))
