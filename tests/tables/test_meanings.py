"""``two_mode=`` and ``zero_is_edge=``, for lists of edges."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft

RATINGS = "source,target,weight\n1,1,4\n1,2,0\n2,1,5\n"
PAIRS = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1, max_size=12)


def sided(graph):
    nodes = list(zip(graph.node_data["side"].tolist(), graph.labels.tolist(), strict=True))
    return {tuple(sorted((nodes[u], nodes[v]))) for u, v in graph.edges().tolist()}


def test_two_mode_keeps_the_labels_and_tells_the_sides(load_table):
    graph = load_table(RATINGS, two_mode=True, weight=True)
    assert graph.labels.tolist() == [1, 2, 1, 2]
    assert graph.node_data["side"].tolist() == [0, 0, 1, 1]
    assert graph.edges().tolist() == [[0, 2], [0, 3], [1, 2]]
    assert graph.weights.tolist() == [4, 0, 5]


def test_each_side_has_text_in_its_own_order(load_table):
    graph = load_table("from,to\nb,a\nc,b\na,b\n", two_mode=True)
    assert graph.labels.tolist() == ["b", "c", "a", "a", "b"]


@pytest.mark.parametrize("weight", [None, True, "weight"])
def test_zeros_go_and_their_nodes_stay(load_table, weight):
    graph = load_table(RATINGS, two_mode=True, zero_is_edge=False, weight=weight)
    assert (graph.n_nodes, graph.edges().tolist()) == (4, [[0, 2], [1, 2]])
    assert graph.weights is None if weight is None else graph.weights.tolist() == [4, 5]


def test_a_list_without_values_has_no_zeros(load_table):
    assert load_table("from,to\n0,1\n", zero_is_edge=False).n_edges == 1


@pytest.mark.parametrize("format", ["pajek", "gml", "graphml", "mtx", "npz", "edgelist"])
def test_other_formats_leave_out_their_zeros(format):
    file = io.BytesIO()
    ft.write(
        ft.Graph.from_edges([(1, 2), (2, 3)], weights=[0, 2], relabel=True), file, format=format
    )
    for zero_is_edge, m in ((None, 2), (True, 2), (False, 1)):
        graph = ft.read(io.BytesIO(file.getvalue()), zero_is_edge=zero_is_edge)
        assert (graph.n_nodes, graph.n_edges, graph.weights) == (3, m, None)


@pytest.mark.parametrize(
    "body", ["coordinate real general\n2 2 1\n1 2 0", "array real general\n2 2\n0\n0\n0\n0"]
)
def test_a_zero_in_matrix_market_is_an_edge_on_request(body):
    text = "%%MatrixMarket matrix " + body
    assert ft.read(io.StringIO(text)).n_edges == 0
    assert ft.read(io.StringIO(text), zero_is_edge=True).n_edges == 1


def test_graphs_leave_out_their_zeros():
    pytest.importorskip("networkx")
    graph = ft.Graph.from_edges([(0, 1), (1, 2)], weights=[0, 2])
    for source in (graph, graph.to_networkx()):
        assert ft.as_graph(source, zero_is_edge=False).edges().tolist() == [[1, 2]]


def test_what_cannot_obey_refuses():
    pajek = "*Vertices 2\n*Edges\n1 2\n"
    with pytest.raises(ValueError, match="two_mode=True does not apply"):
        ft.read(io.StringIO(pajek), two_mode=True)
    with pytest.raises(ValueError, match="zero_is_edge=False needs the edges' values"):
        ft.read(io.StringIO(pajek), zero_is_edge=False)
    with pytest.raises(ValueError, match="two_mode=True does not apply"):
        ft.as_graph(ft.Graph.from_edges([(0, 1)]), two_mode=True)
    with pytest.raises(TypeError, match="two_mode must be"):
        ft.as_graph([(0, 1)], two_mode="yes")


@pytest.mark.parametrize(("format", "text"), [("adjlist", "1 1 2\n2 1"), ("sif", "1 r 1 2\n2 r 1")])
def test_lists_of_neighbours_have_two_modes(format, text):
    graph = ft.read(io.StringIO(text), format=format, two_mode=True)
    assert (graph.n_nodes, graph.n_edges) == (4, 3)


@given(PAIRS, st.booleans())
def test_restrict_finds_a_two_mode_tree(pairs, is_largest):
    graph = ft.as_graph(pairs, two_mode=True)
    assert sided(graph) == {((0, u), (1, v)) for u, v in pairs}
    tree = ft.spanning_tree(graph.largest_component() if is_largest else graph, rng=0)
    expected = sorted((u, v) for (_, u), (_, v) in sided(tree))
    assert sorted(ft.restrict(pairs, tree)) == expected
    text = "".join(f"{u} {v}\n" for u, v in pairs)
    kept = ft.restrict(io.StringIO("from to\n" + text), tree)
    assert (kept.n_nodes, sided(kept)) == (graph.n_nodes, sided(tree))
    frame = pytest.importorskip("pandas").DataFrame(np.array(pairs), columns=["from", "to"])
    assert sorted(map(tuple, ft.restrict(frame, tree).to_numpy().tolist())) == expected


def test_a_zero_in_a_matrix_of_pajek_is_an_edge_on_request():
    text = "*Vertices 2\n*Matrix\n0 0\n0 0\n"
    assert [ft.read(io.StringIO(text), zero_is_edge=x).n_edges for x in (None, True)] == [0, 1]
