"""From a weighted source to its minimum or maximum spanning tree, and back."""

import io

import igraph as ig
import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft

NODE = st.integers(0, 5)
ROWS = st.lists(st.tuples(NODE, NODE, st.integers(-2, 3)), min_size=1, max_size=20)


def kept_rows(rows, maximum):
    """For each kind of source, the numbers of the rows that `restrict` keeps."""

    def backbone(source):
        return ft.restrict(source, ft.minimum_spanning_tree(source, maximum=maximum))

    u, v, weight = map(list, zip(*rows, strict=True))
    numbers = list(range(len(rows)))
    columns = {"from": u, "to": v, "row": numbers, "weight": weight}
    for kind in (nx.MultiGraph, nx.MultiDiGraph):
        graph = nx.from_pandas_edgelist(pd.DataFrame(columns), "from", "to", True, kind)
        yield [row for _, _, row in backbone(graph).edges(data="row")]
    graph = ig.Graph([row[:2] for row in rows], edge_attrs={"row": numbers, "weight": weight})
    yield backbone(graph).es["row"]
    yield backbone(pd.DataFrame(columns))["row"].tolist()
    yield backbone(pl.DataFrame(columns))["row"].to_list()
    yield backbone(pa.table(columns))["row"].to_pylist()


@given(ROWS, st.booleans())
def test_restrict_keeps_the_parallel_edge_that_won(rows, maximum):
    graph = nx.MultiGraph()
    graph.add_weighted_edges_from(rows)
    best = (nx.maximum_spanning_tree if maximum else nx.minimum_spanning_tree)(graph)
    expected = sorted(weight for _, _, weight in best.edges(data="weight"))
    for kept in kept_rows(rows, maximum):
        assert sorted(rows[row][2] for row in kept) == expected
        assert not kept or nx.is_forest(nx.MultiGraph([rows[row][:2] for row in kept]))


@pytest.mark.parametrize(
    "source",
    [
        nx.path_graph(3),
        ig.Graph.Ring(3),
        pd.DataFrame({"from": [1], "to": [2]}),
        "*Vertices 2\n*Edges\n1 2 c Red\n",
        "p edge 2 1\ne 1 2\n",
        "3 3\n2 3\n1 3\n1 2\n",
        "0 1 {}\n",
        "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]",
    ],
)
def test_a_source_without_weights_points_to_spanning_tree(source):
    with pytest.raises(ValueError, match="use spanning_tree"):
        ft.minimum_spanning_tree(io.StringIO(source) if isinstance(source, str) else source)


@pytest.mark.parametrize(
    ("name", "line"), [("a.csv", 2), ("a.graphml", 6), ("a.net", None), ("a.parquet", None)]
)
def test_the_advice_keeps_the_file_and_line(name, line, tmp_path):
    ft.write([("a", "b")], tmp_path / name)
    with pytest.raises(ft.FormatError, match="use spanning_tree") as caught:
        ft.minimum_spanning_tree(tmp_path / name)
    assert (caught.value.file, caught.value.line) == (str(tmp_path / name), line)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2 1 1\n2\n1 5\n", "neighbour '2' has no weight"),
        ("2 1 1 2\n2 5\n1 5\n", "ncon is 2, but fmt has no node weights"),
    ],
)
def test_a_damaged_file_does_not_point_to_spanning_tree(text, cause, tmp_path):
    (tmp_path / "a.metis").write_text(text)
    with pytest.raises(ft.FormatError, match=f"{cause}$"):
        ft.minimum_spanning_tree(tmp_path / "a.metis")
