"""From a Dask table or array to checked partitions, and the labels of all their nodes."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from fasttree._interop import pandas
from fasttree._tables.index import choose_indexed_ends
from fasttree._tables.labels import check_present
from fasttree._tables.positions import (
    rank,
)
from fasttree._util.arguments import as_array, as_integers, show
from fasttree._util.arrays import Array, Int32Array, distinct
from fasttree._util.messages import message_of
from fasttree.distributed._tasks import batches, run_each

# Its distinct ids, ascending, and each edge's ends as indices into them, in shape (2, m).
Partition = tuple[Array, Int32Array]


def plan_partitions(edges: Any) -> Callable[[], list[Any]]:
    """Check what can be known without reading. The result makes a ``Delayed`` of each partition."""
    from dask import delayed

    if _is_instance(edges, "dask.dataframe", "DataFrame") or _is_grouped(edges):
        table, read = select_ends(edges), delayed(_from_table, pure=False)
        return lambda: [read(rows, i) for i, rows in enumerate(table.to_delayed())]
    if _is_instance(edges, "dask.array", "Array"):
        if edges.ndim != 2 or edges.shape[1] != 2:
            advice = "; pass edges.T" if edges.ndim == 2 and edges.shape[0] == 2 else ""
            raise ValueError(f"edges must have shape (m, 2), not {edges.shape}{advice}")
        array, read = edges.rechunk({1: 2}), delayed(_from_array, pure=False)
        return lambda: [read(rows, i) for i, rows in enumerate(array.to_delayed().ravel())]
    raise TypeError(
        f"edges must be a Dask DataFrame or array, not a {type(edges).__name__}; "
        "for a network in memory, use fasttree.spanning_tree"
    )


def select_ends(table: Any, columns: Any = None, advice: str | None = None) -> Any:
    """A Dask table of the two ends alone, which may have been levels of the index."""
    meta = table._meta
    names, index = pandas.column_names(meta), pandas.index_of(meta)
    flat = "edges.reset_index()" if index.levels else "edges"
    advice = advice or f"to choose others, pass {flat}[[source, target]]"
    ends = choose_indexed_ends(names, index, columns, advice)
    if table.ndim == 2 and len(set(names)) == len(names):
        # Dask then reads no other column.
        table = table[[names[end] for end in ends if end not in index.levels]]
        if not index.levels:
            return table
        narrow = pandas.column_names(table._meta)
        ends = narrow.index(names[ends[0]]), narrow.index(names[ends[1]])
    return table.map_partitions(_two_columns, ends, meta=_two_columns(table._meta, ends))


def _two_columns(table: Any, ends: tuple[int, int]) -> Any:
    import pandas as pd

    return pd.concat([pandas.series_of(table, end).reset_index(drop=True) for end in ends], axis=1)


def _is_grouped(edges: Any) -> bool:
    return _is_instance(edges, "dask.dataframe", "Series") and pandas.is_grouped(edges._meta)


def _is_instance(value: object, module: str, name: str) -> bool:
    """Without importing the module: an array needs no pandas."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def _from_table(table: Any, number: int) -> Partition:
    columns = [table.iloc[:, end] for end in (0, 1)]
    for column in columns:
        _check_present(column.isna().to_numpy(), column.name, number)
    return as_partition(*(as_integers(f"column {show(c.name)}", c.to_numpy()) for c in columns))


def _from_array(rows: Any, number: int) -> Partition:
    rows = as_array("edges", rows)
    if rows.dtype.kind == "f":
        for end in (0, 1):
            _check_present(np.isnan(rows[:, end]), end, number)
    return as_partition(*as_integers("edges", rows).T)


def _check_present(missing: Array, name: Hashable, number: int) -> None:
    try:
        check_present(missing, name)
    except ValueError as error:
        raise ValueError(f"in partition {number}, " + message_of(error)) from None


def as_partition(source: Array, target: Array) -> Partition:
    ids, ends = rank(np.concatenate([source, target]))
    return ids, ends.astype(np.int32, copy=False).reshape(2, len(source))


def collect_labels(client: Any, parts: list[Any]) -> Any:
    """A future of all the ids, ascending. The workers merge them in pairs: each list may have n."""
    lists = run_each(client, _ids, zip(parts), soon=True)
    while len(lists) > 1:
        lists = run_each(client, _merge, batches(lists, 2), soon=True)
    return lists[0]


def _merge(lists: list[Array]) -> Array:
    # The stable sort finds the two runs, and merges them in one pass.
    return distinct(np.concatenate(lists), "stable")


def _ids(part: Partition) -> Array:
    return part[0]
