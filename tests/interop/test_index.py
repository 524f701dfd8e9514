"""The named levels of a pandas index are columns, wherever the frame goes."""

import io

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import fasttree as ft

TABLE = pd.DataFrame(
    {"source": [2, 4, 6, 8], "target": [4, 6, 2, 2], "weight": [5, 7, 6, 1], "year": [1, 2, 3, 9]}
)
INDEXED = {
    "grouped": TABLE.groupby(["source", "target"]).sum(),
    "one end": TABLE.set_index("target"),
    "range": TABLE.drop(columns="source").set_axis(pd.RangeIndex(2, 10, 2, name="source")),
    "everything": TABLE.set_index(["year", "source", "target", "weight"]),
    "kept": TABLE.set_index(["source", "target"], drop=False),
    "row id": TABLE.rename_axis("row"),
}


def parquet(frame):
    file = io.BytesIO()
    pq.write_table(pa.Table.from_pandas(frame), file)
    return io.BytesIO(file.getvalue())


forms = pytest.mark.parametrize("form", [pd.DataFrame, pa.Table.from_pandas, parquet])


def rows(x, **options):
    return ft.as_graph(x, **options).to_pandas().to_numpy().tolist()


@forms
@pytest.mark.parametrize("frame", INDEXED.values(), ids=INDEXED)
def test_levels_are_columns(form, frame):
    assert rows(form(frame)) == rows(TABLE)
    assert rows(form(frame), weight="weight") == rows(TABLE, weight=True)
    assert rows(form(frame), weight=True) == rows(TABLE, weight=True)
    assert rows(form(frame), columns=("source", "year")) == rows(TABLE[["source", "year"]])
    tree = ft.minimum_spanning_tree(TABLE)
    assert rows(ft.restrict(form(frame), tree), weight=True) == rows(tree)


@forms
@pytest.mark.parametrize("levels", [["a", "b"], ["a"], ["day"], ["day", "a", "b"], ["row"]])
def test_unknown_names_warn_and_the_advice_works(form, levels):
    table = TABLE.set_axis(["a", "b", "km", "row"], axis=1).assign(day=list("wxyz"))
    frame = table.set_index(levels)
    with pytest.warns(ft.InputWarning, match=r"\['a', 'b'\] were taken for the ends; set columns="):
        assert rows(form(frame)) == rows(TABLE)
    assert rows(form(frame), columns=("a", "b")) == rows(TABLE)


@forms
def test_an_index_moves_no_number_of_a_column(form):
    frame = TABLE.iloc[:, :3].rename(columns={"weight": "n"}).rename_axis("row")
    assert rows(form(frame), columns=(0, 1), weight=2) == rows(TABLE, weight=True)
    assert rows(form(frame), weight=True) == rows(TABLE, weight=True)


def test_a_grouped_series():
    sums = TABLE.groupby(["source", "target"])["weight"].sum()
    tree = ft.minimum_spanning_tree(sums)
    assert ft.restrict(sums, tree).to_dict() == {(2, 4): 5, (6, 2): 6, (8, 2): 1}
    assert rows(TABLE.value_counts(["source", "target"])) == rows(TABLE)


def test_levels_without_names_warn_and_the_advice_works():
    frame = INDEXED["grouped"].rename_axis([None, None])
    with pytest.warns(ft.InputWarning, match=r"rename_axis\(\['source', 'target'\]\)"):
        ft.as_graph(frame)
    assert rows(frame.rename_axis(["source", "target"])) == rows(TABLE)


@pytest.mark.parametrize(
    "metadata", ["{", "[]", '{"index_columns": 3}', '{"index_columns": [{"step": 0}]}']
)
def test_damaged_metadata_is_passed_over(metadata):
    table = pa.Table.from_pandas(TABLE).replace_schema_metadata({"pandas": metadata})
    assert rows(table) == rows(TABLE)


@pytest.mark.parametrize(
    "kind", [pl.Datetime("ns"), pl.Datetime("ns", "Europe/Paris"), pl.Duration("ns"), pl.Time]
)
def test_nanoseconds_tell_ids_apart(kind):
    frame = pl.DataFrame({"a": [1000, 1001, 1002], "b": [1001, 1002, 2000]}).cast(kind)
    graph = ft.as_graph(frame)
    assert graph.edges().tolist() == [[0, 1], [1, 2], [2, 3]]
    assert graph.labels.tolist() == ft.as_graph(frame.to_arrow()).labels.tolist()
    assert ft.restrict(frame, ft.spanning_tree(frame[1:])).equals(frame[1:])
