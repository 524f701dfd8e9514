"""A table in memory for ``node_data=``, and node data with gaps."""

import io
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import fasttree as ft

PEOPLE = pd.DataFrame({"id": [3, 1, 2], "age": [2, 3, 1], "town": ["Ayr", None, "Oban"]})
EXPECTED = {"age": [3, 1, 2], "town": [None, "Oban", "Ayr"]}


def data(table, edges="1 2\n2 3\n"):
    graph = ft.read(io.StringIO(edges), node_data=table)
    return {name: values.tolist() for name, values in graph.node_data.items()}


@pytest.mark.parametrize(
    "table",
    [
        PEOPLE,
        PEOPLE[["age", "town", "id"]].sort_values("age"),
        PEOPLE.astype({"id": str}),
        PEOPLE.astype({"id": float}),
        PEOPLE.convert_dtypes(),
        PEOPLE.rename(columns={"id": "person"}),
        PEOPLE.set_index("id").rename_axis("person"),
        pl.from_pandas(PEOPLE),
        pa.Table.from_pandas(PEOPLE.set_index("id")),
    ],
)
def test_rows_go_by_label(table):
    assert data(table) == EXPECTED


def test_an_index_without_a_name():
    table = PEOPLE.set_index("id").rename_axis(None)
    assert data(table[["town"]]) == {"town": EXPECTED["town"]}
    with pytest.warns(ft.InputWarning, match=r"set_index\('age'\)"):
        assert data(table) == EXPECTED
    assert data(table.set_index("age")) == {"town": ["Oban", "Ayr", None]}
    assert data(pd.DataFrame({"age": [7, 7, 1]})) == {"age": [7, 7, 1]}


def test_rows_that_do_not_fit():
    np.testing.assert_equal(data(PEOPLE, "1 2\n3 4\n")["age"], [3, 1, 2, np.nan])
    with pytest.raises(ValueError, match="several rows for the label '1'"):
        data(PEOPLE.assign(id=[1, 1, 2]))
    with pytest.raises(ValueError, match=r"no column holds the labels.*'a'"):
        data(PEOPLE, "a b\nb c\n")


def gappy():
    source = nx.path_graph("abc")
    source.nodes["b"].update(age=4, town="Ayr", member=False, code=2**60 + 1)
    source.nodes["c"].update(age=5.5)
    return source


GAPS = {
    "age": [np.nan, 4, 5.5],
    "town": [None, "Ayr", None],
    "member": [None, False, None],
    "code": [None, 2**60 + 1, None],
}


@pytest.mark.parametrize("way", ["pickle", "networkx", "igraph", "graphml", "npz", "gml"])
def test_an_attribute_that_some_nodes_lack_survives(way, tmp_path):
    graph, expected = ft.as_graph(gappy()), GAPS
    if way == "pickle":
        graph = pickle.loads(pickle.dumps(graph))
    elif way in ("networkx", "igraph"):
        graph = ft.as_graph(getattr(graph, f"to_{way}")())
    else:
        if way == "gml":  # It has neither booleans nor wide integers.
            expected = {name: GAPS[name] for name in ("age", "town")}
            graph = ft.as_graph(nx.path_graph("abc")).with_node_data(**expected)
        ft.write(graph, tmp_path / f"x.{way}")
        graph = ft.read(tmp_path / f"x.{way}")
    np.testing.assert_equal({name: x.tolist() for name, x in graph.node_data.items()}, expected)


def test_networkx_can_write_what_we_export():
    exported = ft.as_graph(gappy()).to_networkx()
    assert "town" not in exported.nodes["a"]
    nx.write_graphml(exported, io.BytesIO())


def test_a_name_for_each_node_does_not_take_quadratic_memory():
    source = nx.Graph()
    source.add_nodes_from((i, {f"x{i}": 1, "all": i}) for i in range(500))
    with pytest.warns(ft.InputWarning, match="500 attributes"):
        assert list(ft.as_graph(source).node_data) == ["all"]
