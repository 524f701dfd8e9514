"""Graphs of NetworkX, igraph, rustworkx and NetworKit, in and out."""

import subprocess
import sys
from fractions import Fraction

import igraph as ig
import networkit as nk
import networkx as nx
import numpy as np
import pytest
import rustworkx as rx
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft

CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
KEYS = [
    range(6),
    [3, 1, 2, 0, 5, -4],
    [0, "0", (1, 2), frozenset("a"), 2.5, 2**70],
    [(i, i) for i in range(6)],
    list(np.arange(6)),
]
VIEWS = [
    lambda g: g,
    lambda g: g.subgraph(list(g)[4:2:-1]),
    lambda g: nx.restricted_view(g, list(g)[:1], []),
    lambda g: g.to_undirected(as_view=True) if g.is_directed() else g.to_directed(as_view=True),
    lambda g: g.reverse(copy=False) if g.is_directed() else nx.freeze(g),
]
ROWS = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), st.integers(-3, 3)), max_size=25)


def weights_by_ends(graph):
    ends = map(frozenset, graph.labels[graph.edges()].tolist())
    return dict(zip(ends, graph.weights.tolist(), strict=True))


def summed(rows):
    total = {}
    for u, v, weight in rows:
        if len(ends := frozenset((u, v))) == 2:
            total[ends] = total.get(ends, 0) + weight
    return total


@pytest.mark.parametrize("kind", CLASSES)
@given(ROWS, st.sampled_from(KEYS), st.sampled_from(VIEWS))
def test_networkx(kind, rows, keys, view):
    source = kind()
    source.add_nodes_from(keys)
    source.add_weighted_edges_from((keys[u], keys[v], w) for u, v, w in rows)
    source = view(source)
    graph = ft.as_graph(source, weight=True, combine="sum")
    assert graph.labels.tolist() == list(source)
    assert weights_by_ends(graph) == summed(source.edges(data="weight"))
    plain = ft.as_graph(source)
    assert plain.weights is None
    assert plain.edges().tolist() == graph.edges().tolist()


def test_a_neighbour_may_be_an_equal_key_of_another_type():
    source = nx.empty_graph(3)
    source.add_edges_from([(0, 2.0), (np.int64(1), np.int8(2))])
    assert ft.as_graph(source).edges().tolist() == [[0, 2], [1, 2]]


@given(ROWS, st.booleans(), st.sets(st.integers(0, 5)))
def test_numbered_libraries_with_removed_nodes(rows, directed, removed):
    rust, kit = rx.PyDiGraph() if directed else rx.PyGraph(), nk.Graph(6, True, directed)
    rust.add_nodes_from("abcdef")
    rust.add_edges_from(rows)
    left = [row for row in rows if not removed & set(row[:2])]
    for row in left:
        kit.addEdge(*row)
    for node in removed:
        rust.remove_node(node)
        kit.removeNode(node)
    for source in (rust, kit):
        graph = ft.as_graph(source, weight=True, combine="sum")
        assert graph.labels.tolist() == sorted(set(range(6)) - removed)
        assert weights_by_ends(graph) == summed(left)


@given(ROWS, st.booleans())
def test_igraph(rows, directed):
    source = ig.Graph(6, [row[:2] for row in rows], directed)
    source.es["cost"] = [row[2] for row in rows]
    assert weights_by_ends(ft.as_graph(source, weight="cost", combine="sum")) == summed(rows)


def test_node_attributes_become_node_data():
    source = nx.Graph()
    source.add_node("a", age=3, size=1, tag="x", pos=(0, 1), rare=1)
    source.add_node("b", age=4, size=0.5, tag=2, pos=(1, 1))
    data = {name: column.tolist() for name, column in ft.as_graph(source).node_data.items()}
    np.testing.assert_equal(data.pop("rare"), [1, np.nan])
    assert data == {"age": [3, 4], "size": [1, 0.5], "tag": ["x", 2], "pos": [(0, 1), (1, 1)]}


def test_weights_are_read_only_when_asked_for():
    source = nx.Graph([("a", "b", {"cost": Fraction(1, 2), "w": np.nan, "t": "1"}), ("a", "a")])
    assert ft.as_graph(source, weight="cost").weights.tolist() == [0.5]
    with pytest.raises(ValueError, match=r"no edge has 'weight'.*'cost'"):
        ft.as_graph(source, weight=True)
    with pytest.raises(ValueError, match="between 'a' and 'b' has NaN"):
        ft.as_graph(source, weight="w")
    with pytest.raises(TypeError, match="real numbers, not '1'"):
        ft.as_graph(source, weight="t")
    source.add_edge("b", "c")
    with pytest.raises(ValueError, match="between 'b' and 'c' has none"):
        ft.as_graph(source, weight="cost")
    unweighted = nk.Graph(2)
    unweighted.addEdge(0, 1)
    for source in (unweighted, ig.Graph([(0, 1)]), rx.generators.path_graph(2)):
        with pytest.raises(ValueError, match="no edge has 'weight'"):
            ft.as_graph(source, weight=True)
    with pytest.warns(UserWarning, match="unequal weights"):
        ft.as_graph(nx.DiGraph([(0, 1, {"w": 1}), (1, 0, {"w": 2})]), weight="w")


def test_root_is_refused_where_positions_cannot_be_seen():
    gapped = rx.generators.path_graph(3)
    gapped.remove_node(0)
    for source in (nx.Graph([(1, 0)]), gapped):
        with pytest.raises(ValueError, match="root_label=1"):
            ft.spanning_tree(source, root=1)
        assert ft.spanning_tree(source, root_label=1).roots.tolist() == [0]
    for source in (nx.path_graph(2), ig.Graph.TupleList([("a", "b")])):
        assert ft.spanning_tree(source, root=1).roots.tolist() == [1]


@pytest.mark.parametrize("method", ["to_networkx", "to_igraph"])
@pytest.mark.parametrize("labels", [[9, 4, 7, 1], ["a", (1, 2), "=1", 3]])
def test_round_trip(method, labels):
    graph = ft.Graph.from_edges([(0, 2), (1, 2)], labels=labels, weights=[0, 2.5])
    graph = graph.with_node_data(age=[1, 2, 3, 4], tag=list("wxyz"))
    back = ft.as_graph(getattr(graph, method)(), weight=True)
    assert weights_by_ends(back) == weights_by_ends(graph)
    tree = ft.as_graph(getattr(ft.spanning_tree(graph, root=2), method)())
    for result in (back, tree):
        assert result.labels.tolist() == labels
        assert result.edges().tolist() == [[0, 2], [1, 2]]
        assert result.node_data["age"].tolist() == [1, 2, 3, 4]
        assert result.node_data["tag"].tolist() == list("wxyz")


def test_what_an_export_cannot_hold_is_said():
    graph = ft.Graph.from_edges([(0, 1)], labels=["a", "a"], weights=[0])
    with pytest.raises(ValueError, match="labels repeat"):
        graph.to_networkx()
    with pytest.warns(UserWarning, match="labels repeat"):
        graph.to_pandas()
    with pytest.warns(UserWarning, match="a zero in a matrix"):
        assert graph.to_scipy().nnz == 2
    with pytest.warns(UserWarning, match="became 'name_'"):
        assert graph.with_node_data(name=["x", "y"]).to_igraph().vs["name_"] == ["x", "y"]


def test_to_scipy():
    matrix = ft.Graph.from_edges([(2, 0), (0, 1)], n_nodes=4, weights=[5, -1]).to_scipy()
    assert matrix.toarray().tolist() == [[0, -1, 5, 0], [-1, 0, 0, 0], [5, 0, 0, 0], [0] * 4]
    assert matrix.has_canonical_format


def test_empty_graphs():
    empty = ft.as_graph([])
    made = empty.to_networkx(), empty.to_igraph(), empty.to_scipy(), empty.to_pandas()
    for source in (*made, rx.PyGraph(), nk.Graph()):
        assert ft.spanning_tree(source).n_nodes == 0


@pytest.mark.parametrize("package", ["networkx", "igraph", "pandas"])
def test_a_missing_package_is_named(package, monkeypatch):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(ImportError, match=rf"pip install 'fasttree\[{package}\]'"):
        getattr(ft.as_graph([(0, 1)]), f"to_{package}")()


def test_no_library_is_imported_unless_it_is_passed():
    script = """
import sys, fasttree as ft, polars
ft.spanning_tree([(0, 1)])
ft.spanning_tree(polars.DataFrame({"u": ["a"], "v": ["b"]}))
print(*{"networkx", "igraph", "rustworkx", "networkit", "pandas", "pyarrow"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "\n"
