import igraph as ig
import networkit as nk
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx as rx
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import fasttree as ft

N = 6
NODE = st.integers(0, N - 1)
ROWS = st.lists(st.tuples(NODE, NODE, st.integers(0, 3)), max_size=20)


def weighted_tree(graph):
    tree = ft.spanning_tree(graph, rng=0)
    weight = dict(zip(map(tuple, graph.edges().tolist()), graph.weights, strict=True))
    weights = np.array([weight[min(edge), max(edge)] for edge in tree.edges().tolist()])
    return ft.Tree._wrap(tree._parent, tree._order, tree._nodes, weights)


def expected_rows(rows, tree, choose):
    """`choose` picks among the numbers of the rows that join the ends of one tree edge."""
    kept = []
    for ends in tree.labels[tree.edges()].tolist():
        kept += choose([i for i, row in enumerate(rows) if set(row[:2]) == set(ends)])
    return [rows[i] for i in sorted(kept)]


def in_networkx(kind):
    def make(rows):
        graph = nx.empty_graph(N, kind)
        graph.add_edges_from((u, v, {"weight": 7.5, "cost": w}) for u, v, w in rows)
        return graph

    return make, lambda graph: list(graph.edges(data="cost")), {"weight": "cost"}


def in_table(kind):
    def make(rows):
        u, v, w = np.array(rows, int).reshape(-1, 3).T
        return kind({"note": ["x"] * len(u), "cost": w + 0.5, "p": u, "q": v})

    def rows_of(table):
        return list(zip(*(np.asarray(table[name]) for name in ("p", "q", "cost")), strict=True))

    return make, rows_of, {"weight": "cost", "columns": ("p", "q")}


def to_rustworkx(rows):
    graph = rx.PyDiGraph()
    graph.add_nodes_from(range(N))
    graph.add_edges_from(rows)
    return graph


def to_networkit(rows):
    graph = nk.Graph(N, weighted=True)
    for row in rows:
        graph.addEdge(*row)
    return graph


KINDS = [
    *map(in_networkx, [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]),
    *map(in_table, [pd.DataFrame, pl.DataFrame, pa.table]),
    (
        lambda rows: ig.Graph(N, [r[:2] for r in rows], edge_attrs={"w": [r[2] for r in rows]}),
        lambda graph: [(*edge.tuple, edge["w"]) for edge in graph.es],
        {"weight": "w"},
    ),
    (to_rustworkx, lambda graph: list(graph.weighted_edge_list()), {"weight": True}),
    (to_networkit, lambda graph: list(graph.iterEdgesWeights()), {"weight": True}),
]


@pytest.mark.parametrize(("make", "rows_of", "options"), KINDS)
@given(rows=ROWS, mode=st.sampled_from(["first", "all", "min", "max"]))
def test_which_edges_stay(make, rows_of, options, rows, mode):
    source = make(rows)
    rows = rows_of(source)
    graph = ft.as_graph(source, combine="max" if mode == "max" else "min", **options)
    tree = weighted_tree(graph) if mode in ("min", "max") else ft.spanning_tree(graph, rng=0)
    choose = {
        "first": lambda group: group[:1],
        "all": lambda group: group,
        "min": lambda group: [min(group, key=lambda i: rows[i][2])],
        "max": lambda group: [max(group, key=lambda i: rows[i][2])],
    }[mode]
    result = ft.restrict(source, tree, parallel=mode == "all")
    assert type(result) is type(source)
    assert sorted(rows_of(result)) == sorted(expected_rows(rows, tree, choose))
    assert rows_of(ft.restrict(source, tree, parallel=mode == "all", **options)) == rows_of(result)
    assert rows_of(source) == rows


def test_networkx_attributes_keys_and_subclasses():
    class Roads(nx.MultiDiGraph):
        def __init__(self, country):
            super().__init__(country=country)

    source = Roads("x")
    source.add_node((0, 0), size=1)
    source.add_edges_from([("b", "a", "old", {"lanes": 2}), ("b", "a", "new", {}), ("a", "a")])
    result = ft.restrict(source, ft.spanning_tree(ft.as_graph(source).largest_component()))
    assert (type(result), result.graph) == (Roads, {"country": "x"})
    assert list(result.nodes(data=True)) == list(source.nodes(data=True))
    assert list(result.edges(keys=True, data=True)) == [("b", "a", "old", {"lanes": 2})]
    result.edges["b", "a", "old"]["lanes"] = result.nodes[0, 0]["size"] = 9
    assert (source.edges["b", "a", "old"]["lanes"], source.nodes[0, 0]["size"]) == (2, 1)

    view = nx.complete_graph(5).subgraph([1, 3, 4])
    result = ft.restrict(view, ft.spanning_tree(view, root_label=3))
    assert list(result.edges) == [(1, 3), (3, 4)]
    assert not nx.is_frozen(result)


def test_attributes_and_gaps_of_the_other_libraries():
    source = ig.Graph.Full(3)
    source["title"], source.vs["name"] = "t", ["a", "a", "b"]
    result = ft.restrict(source, ft.spanning_tree(source))
    assert (result["title"], result.vs["name"], result.ecount()) == ("t", ["a", "a", "b"], 2)

    source = rx.generators.complete_graph(weights=list("abcd"))
    source.attrs = {"title": "t"}
    source.remove_node(1)
    result = ft.restrict(source, ft.spanning_tree(source, root_label=3))
    assert (result.attrs, result[2], list(result.edge_list())) == (
        source.attrs,
        "c",
        [(0, 3), (2, 3)],
    )

    source = to_networkit([(0, 2, 1), (0, 3, 2), (2, 3, 3)])
    source.removeNode(1)
    source.indexEdges()
    source.attachNodeAttribute("age", int)[5] = 40
    source.attachEdgeAttribute("lanes", int)[2, 3] = 4
    tree = ft.spanning_tree(source, root_label=3)
    result = ft.restrict(source, tree)
    assert list(result.iterNodes()) == [0, 2, 3, 4, 5]
    assert result.getNodeAttribute("age", int)[5] == 40
    assert result.getEdgeAttribute("lanes", int)[2, 3] == 4
    source.addEdge(2, 3)
    with pytest.warns(UserWarning, match="1 were added anew"):
        assert ft.restrict(source, tree).numberOfEdges() == 2


@pytest.mark.parametrize(
    "kind",
    [np.array]
    + [
        getattr(sparse, f"{layout}_{family}")
        for layout in ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"]
        for family in ["array", "matrix"]
    ],
)
def test_matrices(kind):
    def restricted(rows, tree_of, **options):
        source = kind(np.array(rows, np.int16))
        result = ft.restrict(source, tree_of(source), **options)
        assert (type(result), result.dtype) == (type(source), np.int16)
        return sparse.coo_array(result).toarray().tolist()

    def star(source):
        return ft.spanning_tree(source, root=0)

    def lightest(source):
        return weighted_tree(ft.as_graph(source, weight=True, combine="min"))

    assert restricted([[9, 1, 2], [1, 0, 3], [2, 3, 0]], star) == [[0, 1, 2], [1, 0, 0], [2, 0, 0]]
    skew = [[0, 5, 0], [4, 0, 0], [0, 0, 0]]
    assert restricted(skew, star) == [[0, 5, 0], [0, 0, 0], [0, 0, 0]]
    assert restricted(skew, lightest) == [[0, 0, 0], [4, 0, 0], [0, 0, 0]]
    assert restricted(skew, star, parallel=True) == skew


def test_pairs():
    pairs = [(3, 0), (0, 3), (1, 3), (0, 1)]
    for options in ({"n_nodes": 6}, {"relabel": True}):
        tree = ft.spanning_tree(ft.Graph.from_edges(pairs, **options), root_label=3)
        assert ft.restrict(pairs, tree) == ft.restrict(iter(pairs), tree) == [(3, 0), (1, 3)]
        assert ft.restrict(tuple(pairs), tree, parallel=True) == tuple(pairs[:3])
        assert ft.restrict(np.array(pairs), tree).tolist() == [[3, 0], [1, 3]]


def test_our_own_types_and_files(tmp_path):
    graph = ft.Graph.from_edges([("a", "b"), ("c", "d"), ("d", "e")], weights=[1, 2, 3])
    part = weighted_tree(graph.largest_component())
    ft.write(graph, tmp_path / "edges.txt")
    for source in (graph, weighted_tree(graph), tmp_path / "edges.txt"):
        result = ft.restrict(source, part)
        assert type(result) is (ft.Tree if isinstance(source, ft.Tree) else ft.Graph)
        assert result.labels.tolist() == list("abcde")
        assert ft.as_graph(result).edges().tolist() == [[2, 3], [3, 4]]
        assert result.weights.tolist() == [2, 3]
    assert ft.restrict(graph.with_node_data(x=range(5)), part).node_data["x"][4] == 4


def test_a_table_keeps_its_index_and_ambiguous_ends_warn():
    table = pd.DataFrame({"a": [1, 1], "b": [1, 2], "c": [2, 1]}, index=["x", "y"])
    with pytest.warns(UserWarning, match="several pairs of columns"):
        assert ft.restrict(table, ft.spanning_tree(table[["a", "b"]])).index.tolist() == ["y"]


def test_refusals():
    tree = ft.spanning_tree([(0, 1), (1, 2)])
    tables = [pd.DataFrame({u: [0, 0], v: [1, 2], "z": 9}) for u, v in ("ab", ("from", "to"))]
    for source in (nx.star_graph(2), ig.Graph([(0, 1)]), np.eye(3), [(0, 1)], *tables):
        with pytest.raises(ValueError, match="does not belong"):
            ft.restrict(source, tree)
    with pytest.raises(TypeError, match="tree must be a Tree"):
        ft.restrict(tree, nx.path_graph(3))
    with pytest.raises(TypeError, match="source must be"):
        ft.restrict(None, tree)
    with pytest.raises(ValueError, match=r"columns=.* is for files and tables"):
        ft.restrict(nx.path_graph(3), tree, columns=(0, 1))
    for source in (tree, ft.as_graph(tree), [(0, 1), (1, 2)]):
        with pytest.raises(ValueError, match="no weights"):
            ft.restrict(source, tree, weight=True)
        with pytest.raises(ValueError, match="names a column"):
            ft.restrict(source, tree, weight="km")
    for source in (nx.path_graph(3), pd.DataFrame({"a": [0, 1], "b": [1, 2], "c": 5})):
        with pytest.raises(ValueError, match="'km'"):
            ft.restrict(source, tree, weight="km")


def test_a_missing_edge_is_named_though_another_is_there_twice():
    tree = ft.spanning_tree([("a", "b"), ("b", "c")], root_label="a")
    with pytest.raises(ValueError, match="no edge between 'b' and 'c'"):
        ft.restrict([("a", "b"), ("b", "a"), ("c", "c")], tree)


def test_repeated_labels_are_matched_in_the_largest_component():
    source = ig.Graph([(1, 2), (2, 3), (1, 3)], vertex_attrs={"name": list("aaab")})
    tree = ft.spanning_tree(ft.as_graph(source).largest_component(), root=2)
    assert ft.restrict(source, tree).get_edgelist() == [(2, 3), (1, 3)]


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame, pa.table])
def test_columns_settle_the_ends(kind):
    table = kind({"from": [1, 1], "to": [1, 2], "c": [2, 1]})
    tree = ft.Tree.from_parent([-1, 0], labels=[1, 2])
    assert np.asarray(ft.restrict(table, tree)["c"]).tolist() == [1]
    assert np.asarray(ft.restrict(table, tree, columns=("from", "c"))["c"]).tolist() == [2]
    with pytest.raises(ValueError, match="does not belong"):
        ft.restrict(kind({"a": [1], "b": [2], "c": [3]}), tree, columns=("a", "c"))


def test_a_column_named_for_the_weights_is_not_taken_for_an_end():
    table = pd.DataFrame({"km": [2, 1], "a": [1, 1], "b": [1, 2]})
    tree = ft.Tree.from_parent([-1, 0], labels=[1, 2])
    assert ft.restrict(table, tree, weight="km").index.tolist() == [1]


ROADS = pd.DataFrame({"from": "a", "to": "b", "toll": [1, 7, 9], "km": [5, 3, 1]})


@pytest.mark.parametrize("is_table", [True, False])
def test_weight_settles_which_of_parallel_edges_stays(is_table):
    graph = nx.from_pandas_edgelist(ROADS, "from", "to", ["toll", "km"], nx.MultiGraph)
    source = ROADS if is_table else graph

    def kept(combine, **options):
        tree = ft.minimum_spanning_tree(ft.as_graph(source, weight="km", combine=combine))
        result = ft.restrict(source, tree, **options)
        return list(result["km"]) if is_table else [km for *_, km in result.edges(data="km")]

    # The least distance and the sum of the distances are both tolls too.
    assert kept("min") == [5]
    assert kept("min", weight="km") == [1]
    assert kept("sum") == [1]
    assert kept("sum", weight="km") == kept("sum", weight=False) == [5]
    with pytest.warns(UserWarning, match="neither those of weight='toll' nor their sums"):
        assert kept("max", weight="toll") == [5]


def test_a_file_takes_columns_and_weight(tmp_path):
    path, options = tmp_path / "roads.csv", {"columns": ("p", "q"), "weight": "km"}
    path.write_text("km,p,q\n5,a,b\n3,b,a\n2,b,c\n1,a,c\n")
    graph = ft.read(path, combine="max", **options)
    for tree, weights in [
        (ft.spanning_tree(graph, root_label="b"), [3, 2]),
        (ft.minimum_spanning_tree(graph, maximum=True), [5, 2]),
    ]:
        result = ft.restrict(path, tree, **options)
        assert (result.edges().tolist(), result.weights.tolist()) == ([[0, 1], [1, 2]], weights)
