"""pandas' data frames, a row an edge."""

from __future__ import annotations

import sys
from collections.abc import Hashable
from typing import Any

import numpy as np

from fasttree._interop import common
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


def column_names(table: Any) -> list[Hashable]:
    return list(table.columns)


def check_not_adjacency(table: Any) -> None:
    """Refuse a frame with the same names on both axes, as from ``to_pandas_adjacency``."""
    n = len(table.columns)
    if len(table) != n or set(table.index) != set(table.columns):
        return
    # Two or three edges with no header have the same names on both axes by chance.
    if n > 3 or list(table.columns) != list(range(n)):
        raise ValueError(
            "this table's rows and columns have the same names, as in an adjacency matrix; pass "
            "scipy.sparse.csr_array(table) if it is one, or "
            + argument("columns")
            + " if each row is an edge"
        )


def to_edge_list(table: Any, source: int, target: int) -> EdgeList:
    import pandas as pd

    names = table.columns[source], table.columns[target]
    first, second = table.iloc[:, source], table.iloc[:, target]
    if not all(_is_text(column.dtype) for column in (first, second)):
        return from_ids(column_values(table, source), column_values(table, target), names)
    codes, values = pd.concat([first, second], ignore_index=True).factorize()
    check_present(codes[: len(table)] < 0, names[0])
    check_present(codes[len(table) :] < 0, names[1])
    return from_codes(values.to_numpy(object), codes, names)


def _is_text(dtype: Any) -> bool:
    """Whether pandas can number the values without making a Python object of each."""
    import pandas as pd

    if isinstance(dtype, pd.CategoricalDtype):
        return bool(dtype.categories.inferred_type == "string")
    return isinstance(dtype, pd.StringDtype)


def column_values(table: Any, column: int) -> Array:
    series = table.iloc[:, column]
    check_present(series.isna().to_numpy(), table.columns[column])
    values = np.asarray(series.to_numpy())
    # As pandas' own timestamps, which is how the user will look them up.
    return as_label_array(series.tolist()) if values.dtype.kind in "mM" else values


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
