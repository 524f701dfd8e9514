"""``node_data=`` as a table of pandas, Polars or Arrow, with a node a row."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, cast

import numpy as np

from fasttree._formats.node_data import KEY_NAMES
from fasttree._formats.text.pajek_text import add_unique
from fasttree._interop import TableLibrary, pandas, table_library
from fasttree._network.alignment import align, rows_by_label
from fasttree._network.nodes import Nodes
from fasttree._tables.attributes import as_column, take_with_gaps
from fasttree._tables.labels import is_missing
from fasttree._tables.names import name_key
from fasttree._util.arguments import as_label_array, show
from fasttree._util.arrays import Array
from fasttree._util.errors import warn


def read(table: Any, nodes: Nodes) -> dict[str, Array]:
    """Each column but that of the labels. As in a file, labels are compared as text."""
    library = cast("TableLibrary", table_library(table))
    names = list(library.column_names(table))
    if not names:
        return {}
    columns = [_with_none(library.column_items(table, i)) for i in range(len(names))]
    keys = list(map(_as_text, columns))
    declared = [i for i, name in enumerate(names) if name_key(name) in KEY_NAMES]
    declared += library.index_of(table).levels
    index = None
    if pandas.has_index(table) and not pandas.has_default_index(table):
        index = _as_text(pandas.index_labels(table).tolist())
    labels = _as_text(nodes.labels.tolist())

    key = _find_key(names, keys, declared, index, set(labels))
    if key is None and declared and nodes.count:
        raise ValueError(
            f"in node_data, no column holds the labels, such as {show(nodes.labels[0])}; "
            f"{show(names[declared[0]])} has {show(columns[declared[0]][:3])}"
        )
    if key is None:
        numbers: Any = np.arange(len(columns[0]))
        if pandas.has_index(table):
            numbers = pandas.with_index_of(table, numbers)
        rows = np.nan_to_num(align(nodes, numbers, "node_data"), nan=-1).astype(np.int32)
    else:
        found = index if key == len(names) and index is not None else keys[key]
        rows = rows_by_label(Nodes(nodes.count, labels), found, "node_data")
    data: dict[str, Array] = {}
    for i, name in enumerate(names):
        if i != key:
            values = as_column(columns[i], none_is_nan=True)
            add_unique(data, str(name), take_with_gaps(values, rows))
    return data


def _find_key(
    names: list[Hashable],
    keys: list[Array],
    declared: list[int],
    index: Array | None,
    labels: set[str],
) -> int | None:
    """The column of labels, or one past the last for the index. Counts can match by chance."""
    matches = [len(labels.intersection(column)) for column in keys]
    if any(matches[i] for i in declared):
        return max(declared, key=matches.__getitem__)
    half = min(len(labels), len(keys[0])) / 2
    distinct = [i for i, x in enumerate(keys) if matches[i] > half and len(set(x)) == len(x)]
    key = max(distinct, key=matches.__getitem__, default=None)
    if index is not None and labels <= set(index):
        if key is not None and matches[key] == len(labels) and list(keys[key]) != list(index):
            warn(
                "the index of node_data was taken for the labels; if the column "
                f"{show(names[key])} holds them, pass table.set_index({show(names[key])})"
            )
        return len(names)
    if key is not None and (key > 0 or 2 * half > matches[key]):
        warn(
            f"the column {show(names[key])} was taken for the labels of node_data; name the "
            "right one 'id'"
        )
    return key


def _with_none(items: list[Any]) -> list[Any]:
    return [None if not hasattr(x, "__len__") and is_missing(x) else x for x in items]


def _as_text(items: list[Any]) -> Array:
    """A column of integers turns into floats where one is missing."""
    return as_label_array(
        [str(x).removesuffix(".0") if isinstance(x, float) else str(x) for x in items]
    )
