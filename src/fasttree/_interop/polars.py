"""Polars' data frames, a row an edge. PyArrow is not needed."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from fasttree._tables.index import Index
from fasttree._tables.labels import check_present, from_codes, from_ids
from fasttree._tables.times import restore_nanoseconds
from fasttree._util.arguments import as_label_array
from fasttree._util.arrays import Array, EdgeList


def column_names(table: Any) -> list[Hashable]:
    # A lazy frame may give its rows in another order each time that it is run.
    if hasattr(table, "collect"):
        raise TypeError("a LazyFrame has no rows yet; pass frame.collect()")
    return list(table.columns)


def index_of(table: Any) -> Index:
    return Index()


def to_edge_list(table: Any, source: int, target: int) -> EdgeList:
    import polars as pl

    first, second = _series(table, source), _series(table, target)
    names = first.name, second.name
    if not all(column.dtype in (pl.String, pl.Categorical, pl.Enum) for column in (first, second)):
        return from_ids(_to_numpy(first), _to_numpy(second), names)
    ids = pl.concat([first.cast(pl.String), second.cast(pl.String)])
    values = ids.unique()
    codes = ids.cast(pl.Enum(values)).to_physical()
    return from_codes(values.to_numpy(), codes.to_numpy(), names)


def column_values(table: Any, column: int) -> Array:
    return _to_numpy(_series(table, column))


def _to_numpy(series: Any) -> Array:
    # NumPy has no 128-bit integers, lists or time zones.
    kind = series.dtype
    if kind.is_float() or (kind.is_integer() and "128" not in str(kind)):
        return np.asarray(series.to_numpy())
    items = series.to_list()
    if getattr(kind, "time_unit", None) == "ns" or str(kind) == "Time":
        restore_nanoseconds(items, series.to_physical().to_numpy())
    return as_label_array(items)


def _series(table: Any, column: int) -> Any:
    series = table.to_series(column)
    if series.null_count():
        check_present(series.is_null().to_numpy(), series.name)
    return series


def column_items(table: Any, column: int) -> list[Any]:
    return list(table.to_series(column).to_list())


def keep_rows(table: Any, rows: Array) -> Any:
    return table[rows]
