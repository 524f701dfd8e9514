"""``write(weight=)``: no object loses its weights in silence."""

import io

import igraph as ig
import networkx as nx
import pytest
import rustworkx as rx

import fasttree as ft

GRAPH = ft.Graph.from_edges([(0, 1), (1, 2)], weights=[2.5, 4])
WEIGHTED, PLAIN = "0\t1\t2.5\n1\t2\t4\n", "0\t1\n1\t2\n"


def written(x, **options):
    ft.write(x, file := io.StringIO(), **options)
    return file.getvalue().replace("4.0", "4")


@pytest.mark.parametrize(
    "x",
    [
        GRAPH.to_networkx(),
        GRAPH.to_igraph(),
        GRAPH.to_pandas(),
        GRAPH.to_scipy(),
        GRAPH.to_scipy().toarray(),
        rx.networkx_converter(GRAPH.to_networkx()),
    ],
    ids=lambda x: type(x).__module__,
)
def test_unwritten_weights_warn_and_both_ways_out_work(x):
    with pytest.warns(ft.InputWarning, match="weight=True to write them, or weight=False"):
        assert written(x) == PLAIN
    assert written(x, weight=True) == WEIGHTED
    assert written(x, weight=False) == PLAIN


def test_no_weights_no_warning():
    path = nx.path_graph(3)
    for x in (path, ig.Graph(list(path.edges)), nx.to_numpy_array(path), list(path.edges)):
        assert written(x) == PLAIN


def test_a_named_attribute():
    assert written(nx.Graph([(0, 1, {"km": 2.5}), (1, 2, {"km": 4})]), weight="km") == WEIGHTED


def test_our_own_types():
    for x in (GRAPH, ft.minimum_spanning_tree(GRAPH)):
        assert written(x) == written(x, weight=True) == WEIGHTED
        assert written(x, weight=False) == PLAIN
        with pytest.raises(ValueError, match="names a column"):
            written(x, weight=0)
    with pytest.raises(ValueError, match="has no weights"):
        written(ft.Tree.from_parent([-1, 0]), weight=True)
