"""Values by position and by label, wherever a value is given for each node."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import fasttree as ft

LABELS = {
    "text": ["c", "a", "d", "b"],
    "from 1": [1, 2, 3, 4],
    "positions": [0, 1, 2, 3],
    "permuted": [2, 0, 3, 1],
    "tuples": [(1, 0), (0, 0), (1, 1), (0, 1)],
    "times": list(pd.date_range("2020-01-01", periods=4, tz="UTC")),
}
VALUES = [10, 20, 30, 40]


def path(labels):
    return ft.as_graph(nx.path_graph(labels))


def aligned(labels, values):
    return path(labels).with_node_data(x=values).node_data["x"].tolist()


def drawn(graph, **options):
    nodes = ft.plot(graph, **options).collections[-1]
    return np.asarray(nodes.get_offsets()).tolist(), nodes.get_facecolors().tolist()


@pytest.mark.parametrize("labels", LABELS.values(), ids=LABELS)
def test_a_series_or_a_dict_goes_by_label(labels):
    series = pd.Series(VALUES, index=pd.Index(labels)).iloc[[1, 3, 0, 2]]
    graph = path(labels)
    for values in (series, series.to_dict()):
        assert aligned(labels, values) == VALUES
        assert aligned(labels[:3], values) == VALUES[:3]
        assert drawn(graph, color=values) == drawn(graph, color=VALUES)


@pytest.mark.parametrize("kind", ["text", "from 1", "positions", "tuples"])
def test_a_default_index_goes_by_position(kind):
    assert aligned(LABELS[kind], pd.Series(VALUES)) == VALUES


def test_a_default_index_that_could_be_labels_warns_and_both_ways_out_work():
    labels, series = LABELS["permuted"], pd.Series(VALUES)
    with pytest.warns(ft.InputWarning, match=r"to_numpy\(\).*to_dict\(\)"):
        assert aligned(labels, series) == VALUES
    assert aligned(labels, series.to_numpy()) == VALUES
    assert aligned(labels, series.to_dict()) == [30, 10, 40, 20]
    assert aligned(labels, series.rename_axis("id")) == [30, 10, 40, 20]


def test_row_numbers_left_by_a_sort_are_not_taken_for_labels():
    series = pd.Series(VALUES, index=[3, 1, 0, 2])
    with pytest.raises(ValueError, match="only some of the labels"):
        aligned(LABELS["from 1"], series)
    with pytest.warns(ft.InputWarning, match="matched by position"):
        assert aligned(LABELS["text"], series) == VALUES
    with pytest.raises(ValueError, match="default index and 4 rows for 2 nodes"):
        aligned([1, 2], pd.Series(VALUES))
    assert aligned([1, 2], pd.Series(VALUES).to_dict()) == [20, 30]


@pytest.mark.parametrize(
    ("value", "gap"), [(3, np.nan), (0.5, np.nan), ("x", None), (True, None), (2**60 + 1, None)]
)
def test_a_node_that_is_left_out_gets_a_gap(value, gap):
    for values in ({"b": value}, pd.Series({"b": value})):
        np.testing.assert_equal(aligned(["a", "b"], values), [gap, value])


def test_pandas_own_missing_value_becomes_none():
    assert aligned(["a", "b"], pd.Series([None, True], ["b", "a"], "boolean")) == [True, None]


def test_keys_that_do_not_fit():
    with pytest.warns(ft.InputWarning, match=r"such as 'b'.*no labels, such as 'B'"):
        assert aligned(["a", "b"], pd.Series({"B": "y", "a": "x"})) == ["x", None]
    with pytest.raises(ValueError, match=r"none of the labels, such as 1, .* such as '1'"):
        aligned([1, 2], {"1": 5, "2": 6})
    with pytest.raises(ValueError, match="several rows for the label 'a'"):
        aligned(["a", "b"], pd.Series([1, 2, 3], index=["a", "b", "a"]))


def test_repeated_labels_share_a_value_unless_the_index_is_the_labels():
    graph = ft.Graph.from_edges([(0, 1), (1, 2)], labels=["a", "b", "a"])
    data = graph.with_node_data(x={"b": 1, "a": 2}, y=pd.Series([1, 2, 3], graph.labels)).node_data
    assert (data["x"].tolist(), data["y"].tolist()) == ([2, 1, 2], [1, 2, 3])


def test_coordinates_by_label():
    graph = path(LABELS["text"])
    places = nx.circular_layout("abcde")
    expected = drawn(graph, layout=[places[label] for label in graph.labels])
    assert drawn(graph, layout=places) == expected
    assert drawn(graph, layout=pd.DataFrame(places).T) == expected
    with pytest.raises(ValueError, match="layout has no value for 3 of the nodes, such as 'c'"):
        ft.plot(graph, layout={"a": (0, 0)})
