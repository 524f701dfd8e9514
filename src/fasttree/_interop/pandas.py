"""pandas' data frames, a row an edge."""

from __future__ import annotations

import sys
from collections.abc import Hashable
from typing import Any

import numpy as np

from fasttree._interop import common
from fasttree._tables.index import Index
from fasttree._tables.labels import check_present, from_codes, from_ids
from fasttree._util.arguments import as_label_array
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn
from fasttree._util.extras import require
from fasttree._util.messages import argument


def has_index(obj: object) -> bool:
    pd = sys.modules.get("pandas")
    return pd is not None and isinstance(obj, pd.Series | pd.DataFrame)


def has_default_index(obj: Any) -> bool:
    """Whether the index is the one that pandas makes when it is given none."""
    import pandas as pd

    index = obj.index
    is_range = isinstance(index, pd.RangeIndex) and index.name is None
    return is_range and range(index.start, index.stop, index.step) == range(len(index))


def index_labels(obj: Any) -> Array:
    """The levels of a ``MultiIndex`` make tuples, and times stay pandas' own."""
    index = obj.index.get_level_values(0) if obj.index.nlevels == 1 else obj.index
    is_plain = isinstance(index.dtype, np.dtype) and index.dtype.kind in "iu"
    return as_label_array(index if is_plain else index.tolist())


def with_index_of(obj: Any, values: Array) -> Any:
    import pandas as pd

    return pd.Series(values, obj.index)


def is_grouped(obj: Any) -> bool:
    """Whether it is a Series of numbers under levels, as from ``groupby`` or ``stack``."""
    is_series = has_index(obj) and obj.ndim == 1 and obj.dtype.kind in "biuf"
    return is_series and (len(_levels(obj)) > 1 or obj.index.names == [None, None])


def _own_names(table: Any) -> list[Hashable]:
    if table.ndim == 2:
        return list(table.columns.tolist())
    return ["value" if table.name is None or table.name in table.index.names else table.name]


def _levels(table: Any) -> list[int]:
    """The index's named levels, but for those that are columns already."""
    named = [(i, name) for i, name in enumerate(table.index.names) if name is not None]
    own = _own_names(table) if named else ()
    return [i for i, name in named if name not in own]


def column_names(table: Any) -> list[Hashable]:
    return _own_names(table) + [table.index.names[level] for level in _levels(table)]


def index_of(table: Any) -> Index:
    if not (count := len(_levels(table))):
        return Index()
    width, empty = len(_own_names(table)), table.iloc[:0]
    kinds = [series_of(empty, i).dtype.kind.replace("U", "O") for i in range(width + count)]
    return Index(range(width, width + count), kinds)


def series_of(table: Any, column: int) -> Any:
    import pandas as pd

    width = table.shape[1] if table.ndim == 2 else 1
    if column < width:
        return _own_column(table, column) if table.ndim == 2 else table
    return pd.Series(table.index.get_level_values(_levels(table)[column - width]))


def _own_column(table: Any, column: int) -> Any:
    """By its name where that is safe, which takes half the time."""
    name = table.columns[column]
    return table[name] if type(name) is str and table.columns.is_unique else table.iloc[:, column]


def warn_of_unnamed_levels(table: Any) -> None:
    """For a frame whose ends have no known names. ``from_dict`` and ``stack`` name no levels."""
    if table.index.names == [None, None]:
        warn(
            "the two levels of the index have no names, and were not read; if they are the ends, "
            "pass table.rename_axis(['source', 'target']), and if not, set " + argument("columns")
        )


def to_edge_list(table: Any, source: int, target: int) -> EdgeList:
    import pandas as pd

    first, second = series_of(table, source), series_of(table, target)
    names = first.name, second.name
    if not all(_is_text(column.dtype) for column in (first, second)):
        return from_ids(_values(first), _values(second), names)
    codes, values = pd.concat([first, second], ignore_index=True).array.factorize()
    check_present(codes[: len(table)] < 0, names[0])
    check_present(codes[len(table) :] < 0, names[1])
    return from_codes(np.asarray(values, object), codes, names)


def _is_text(dtype: Any) -> bool:
    """Whether pandas can number the values without making a Python object of each."""
    import pandas as pd

    if isinstance(dtype, pd.CategoricalDtype):
        return bool(dtype.categories.inferred_type == "string")
    return isinstance(dtype, pd.StringDtype)


def column_values(table: Any, column: int) -> Array:
    return _values(series_of(table, column))


def _values(series: Any) -> Array:
    if not (isinstance(series.dtype, np.dtype) and series.dtype.kind in "biu"):
        check_present(np.asarray(series.array.isna()), series.name)
    values = np.asarray(series.to_numpy())
    # As pandas' own timestamps, which is how the user will look them up.
    return as_label_array(series.tolist()) if values.dtype.kind in "mM" else values


def column_items(table: Any, column: int) -> list[Any]:
    return list(series_of(table, column).tolist())


def keep_rows(table: Any, rows: Array) -> Any:
    return table.take(rows)


def from_edge_list(edges: EdgeList) -> Any:
    pd = require("pandas", "to_pandas")
    if repeats := common.count_repeats(edges):
        warn(f"a table cannot tell apart nodes whose labels repeat, here {repeats:,}")
    labels = common.labels_of(edges)
    columns = {"source": labels[edges.source], "target": labels[edges.target]}
    if edges.weights is not None:
        columns["weight"] = edges.weights
    try:
        return pd.DataFrame(columns, copy=True)
    except UnicodeEncodeError:
        # pandas keeps text as UTF-8, which has no lone surrogates.
        return pd.DataFrame({name: pd.Series(x, dtype=x.dtype) for name, x in columns.items()})
