"""Tables of pandas, Polars and Arrow."""

from datetime import datetime

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import fasttree as ft

FRAMES = [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch]


def in_pandas(dtype):
    return lambda data: pd.DataFrame({k: pd.Series(v, dtype=dtype) for k, v in data.items()})


def in_polars(dtype):
    return lambda data: pl.DataFrame(data).cast(dtype)


def in_arrow(dtype):
    return lambda data: pa.table({name: pa.array(ids, dtype) for name, ids in data.items()})


TEXT = [
    *map(in_pandas, [object, "string[python]", "string[pyarrow]", "category"]),
    in_pandas(pd.ArrowDtype(pa.string())),
    in_pandas(pd.CategoricalDtype(["unused", "007", "7", "NA"])),
    *map(in_polars, [pl.String, pl.Categorical, pl.Enum(["unused", "007", "7", "NA"])]),
    *map(in_arrow, [pa.string(), pa.large_string(), pa.string_view()]),
    in_arrow(pa.dictionary(pa.int8(), pa.string())),
    lambda data: in_polars(pl.Categorical)(data).to_arrow(compat_level=pl.CompatLevel.newest()),
]
INTEGERS = [
    *map(in_pandas, [object, float, "Int64", "UInt64", "Float64", "category", "int64[pyarrow]"]),
    *map(in_polars, [pl.Int64, pl.UInt64, pl.Int128, pl.Float64]),
    *map(in_arrow, [pa.int64(), pa.uint64(), pa.float64()]),
]


@pytest.mark.parametrize(
    ("make", "ids", "labels"),
    [(make, ["NA", "7", "007"], ["NA", "7", "007"]) for make in TEXT]
    + [(make, [5_000_000_000, 7, 8], [7, 8, 5_000_000_000]) for make in INTEGERS],
)
def test_ids_of_every_dtype(make, ids, labels):
    a, b, c = ids
    table = make({"u": [a, c, b], "v": [b, a, a]})
    graph = ft.as_graph(table)
    assert list(map(repr, graph.labels.tolist())) == list(map(repr, labels))
    assert graph.has_edge(graph.index([a, a, b]), graph.index([b, c, c])).tolist() == [1, 1, 0]
    kept = ft.restrict(table, ft.spanning_tree(graph))
    assert type(kept) is type(table)
    assert kept.equals(table[:2])
    assert ft.as_graph(table[:0]).n_nodes == 0
    with pytest.raises(ValueError, match="column 'v' has a missing value in row 1"):
        ft.as_graph(make({"u": [a, c], "v": [b, None]}))


@pytest.mark.parametrize("make", FRAMES)
def test_columns_and_weights(make):
    table = make({"read": [1, 2], "To": ["a", "b"], "From": ["b", "c"], "Weight": [0.0, 4.0]})
    graph = ft.as_graph(table, weight=True)
    assert (graph.labels.tolist(), graph.weights.tolist()) == (["b", "a", "c"], [0, 4])
    assert ft.as_graph(table).weights is None
    for weight in ("read", 0):
        assert ft.as_graph(table, weight=weight).weights.tolist() == [1, 2]
    assert ft.as_graph(table, columns=("read", 1)).labels.tolist() == [1, "a", 2, "b"]
    with pytest.raises(ValueError, match="root_label=0"):
        ft.spanning_tree(table, root=0)

    table = make({"a": [1, 2], "b": [2, 3], "gap": [1.0, None], "text": ["1", "2"]})
    with pytest.warns(UserWarning, match="set columns="):
        assert ft.as_graph(table).labels.tolist() == [1, 2, 3]
    with pytest.raises(ValueError, match="'gap' has a missing value in row 1"):
        ft.as_graph(table, columns=["a", "b"], weight="gap")
    with pytest.raises(ValueError, match="'text': weights must be real"):
        ft.as_graph(table, columns=(0, 1), weight="text")
    with pytest.raises(ValueError, match="needs two columns"):
        ft.as_graph(make({"a": [1]}))
    for ids in ([[1], [2]], [True, False]):
        with pytest.raises(ValueError, match="hold no labels"):
            ft.as_graph(make({"a": ids, "b": ids}))


@pytest.mark.parametrize("make", FRAMES)
def test_a_column_in_place_of_its_name_is_refused(make):
    table = make({"a": [1, 2], "b": [2, 3], "km": [0.5, 4.0]})
    with pytest.raises(TypeError, match="weight: a column goes by its name or number"):
        ft.as_graph(table, columns=("a", "b"), weight=table["km"])
    with pytest.raises(TypeError, match="columns: a column goes by its name or number"):
        ft.as_graph(table, columns=(table["a"], table["b"]))


@pytest.mark.parametrize("make", FRAMES)
def test_times_are_labels(make):
    days = [datetime(2020, 1, day) for day in (2, 1)]
    assert ft.as_graph(make({"a": days[:1], "b": days[1:]})).index(days).tolist() == [0, 1]


def test_an_adjacency_frame_is_a_matrix():
    for table in (pd.DataFrame(1, ["a", "b"], ["a", "b"]), pd.DataFrame(1, range(5), range(5))):
        assert ft.as_graph(table).labels.tolist() == list(table)
        assert ft.as_graph(table, columns=(0, 1)).n_nodes == 1
    # This could as well be four loops, each with a weight and a time.
    with pytest.raises(ValueError, match="adjacency matrix"):
        ft.as_graph(pd.DataFrame(1, range(4), range(4)))
    assert ft.as_graph(pd.DataFrame([(5, 6), (6, 7)])).n_edges == 2


def test_restrict_keeps_columns_that_arrow_cannot_take():
    frame = pl.DataFrame({"from": [1, 2, 2], "to": [2, 1, 3], "tags": [["x"], [], ["y", "z"]]})
    table = frame.to_arrow(compat_level=pl.CompatLevel.newest())
    for source in (table, table.to_batches()[0]):
        kept = ft.restrict(source, ft.spanning_tree(source))
        assert (type(kept), kept.schema) == (type(source), source.schema)
        assert kept["tags"].to_pylist() == [["x"], ["y", "z"]]


def test_a_lazy_frame_is_refused():
    with pytest.raises(TypeError, match="collect"):
        ft.as_graph(pl.LazyFrame({"a": [1], "b": [2]}))


def test_to_pandas():
    graph = ft.Graph.from_edges([("a", "b"), ("b", "c")], weights=[1, 2])
    table = graph.to_pandas()
    assert table.to_dict("list") == {"source": ["a", "b"], "target": ["b", "c"], "weight": [1, 2]}
    table.loc[0, "weight"] = 9
    assert graph.weights.tolist() == [1, 2]
    tree = ft.spanning_tree(graph, root_label="c")
    assert tree.to_pandas().to_dict("list") == {"source": ["b", "c"], "target": ["a", "b"]}
