"""From a value for each node, by position or by label, to an array in the order of the nodes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from fasttree._interop import pandas
from fasttree._network.nodes import UNKNOWN, Nodes, same_labels
from fasttree._tables.attributes import as_column, take_with_gaps
from fasttree._util.arguments import as_array, as_label_array, show
from fasttree._util.arrays import Array, Int32Array
from fasttree._util.errors import warn

_BY_POSITION = "pass its .to_numpy() to match by position"
_EITHER_WAY = _BY_POSITION + ", or its .to_dict() to match by label"


def is_keyed(values: object) -> bool:
    """Whether `values` has keys or an index, which may be labels."""
    return isinstance(values, Mapping) or pandas.has_index(values)


def align(nodes: Nodes, values: Any, name: str, *, complete: bool = False) -> Array:
    """A new array with a row for each node, and with text as objects. `name` is for messages.

    An array or a list goes by position, and a dict by label. A Series or DataFrame of pandas goes
    by label too, unless its index is the default one. A node that is left out gets NaN among
    numbers and None among objects, or is a ``ValueError`` if the values must be `complete`.
    """
    rows: Int32Array | None
    if isinstance(values, Mapping):
        array = _from_items(list(values.values()), name)
        rows = rows_by_label(nodes, as_label_array(values.keys()), name)
    else:
        array = _from_array(values, name)
        rows = _rows_by_index(nodes, values, name) if pandas.has_index(values) else None
    if rows is None:
        if array.shape[:1] != (nodes.count,):
            raise ValueError(
                name + f" must have one row for each of {nodes.count} nodes, "
                f"not shape {array.shape}"
            )
        return array
    if complete and (is_absent := rows < 0).any():
        raise ValueError(name + f" has no value for {_show_nodes(nodes, is_absent)}")
    return take_with_gaps(array, rows)


def rows_by_label(nodes: Nodes, keys: Array, name: str) -> Int32Array:
    """Where each node's label is among `keys`, or -1. Nodes with one label share its row."""
    rows = Nodes(len(keys), keys).find(nodes.labels)
    if (is_repeated := rows < UNKNOWN).any():
        label = show(nodes.labels[is_repeated.argmax()])
        raise ValueError(name + f" has several rows for the label {label}; keep one of them")
    is_absent = rows < 0
    if is_absent.all() and nodes.count:
        raise ValueError(
            name
            + f" has none of the labels, such as {show(nodes.labels[0])}, among its keys"
            + (f", such as {show(keys[0])}" if len(keys) else "")
        )
    # Values for a part of the network, or for more than it, are common. Both suggest a misspelling.
    if is_absent.any() and (is_spare := nodes.find(keys) == UNKNOWN).any():
        warn(
            name + f" has no value for {_show_nodes(nodes, is_absent)}, "
            f"and has keys that are no labels, such as {show(keys[is_spare.argmax()])}"
        )
    return rows


def _rows_by_index(nodes: Nodes, values: Any, name: str) -> Int32Array | None:
    """As `rows_by_label`, or None if the rows go by position."""
    keys, n = pandas.index_labels(values), nodes.count
    is_default = pandas.has_default_index(values)
    if len(keys) != n:
        if is_default:
            raise ValueError(
                name + f" has a default index and {len(keys):,} rows for {n:,} nodes; index it by "
                "label, or pass its .to_dict() if the numbers of its rows are the labels"
            )
        return rows_by_label(nodes, keys, name)
    if same_labels(nodes.labels, keys):
        return None
    found = Nodes(n, keys).find(nodes.labels) != UNKNOWN
    if found.all() and is_default:
        warn(
            name + " has a default index and was matched by position, but the labels are the same "
            "numbers in another order; " + _EITHER_WAY
        )
        return None
    if found.all():
        return rows_by_label(nodes, keys, name)
    if Nodes(n, keys).labels_are_positions:
        return None
    example = f"{show(nodes.labels[found.argmin()])} is not among {show(keys[:9].tolist())}"
    if not found.any():
        warn(
            name + f" was matched by position, since its index holds no labels ({example}); "
            "index it by label, or " + _BY_POSITION
        )
        return None
    # Row numbers that outlived a sort or a filter can be labels by chance.
    if keys.dtype != object:
        raise ValueError(
            name + f" has an index that holds only some of the labels ({example}); " + _EITHER_WAY
        )
    return rows_by_label(nodes, keys, name)


def _show_nodes(nodes: Nodes, chosen: Array) -> str:
    first = show(nodes.labels[chosen.argmax()])
    return f"{np.count_nonzero(chosen):,} of the nodes, such as {first}"


def _from_array(values: Any, name: str) -> Array:
    array = np.array(as_array(name, values))
    if array.dtype.kind == "f" and array.ndim == 1 and hasattr(values, "to_list"):
        # A Series of integers comes as floats if one is missing, which rounds the largest.
        is_whole = not str(values.dtype).lower().startswith(("float", "double"))
        if is_whole and (np.abs(array) >= 2**53).any():
            exact = np.array(values.to_list(), object)
            exact[np.isnan(array)] = None
            return exact
    if array.dtype == object and pandas.has_index(values):
        # No other library knows pandas' NA.
        array[np.asarray(values.isna())] = None
    # From the original values, because NumPy turns [1, "a"] into text throughout.
    return np.array(values, object) if array.dtype.kind in "UT" else array


def _from_items(items: list[Any], name: str) -> Array:
    """Sequences of one length, such as coordinates, become the rows of a matrix."""
    if all(isinstance(item, tuple | list | np.ndarray) for item in items):
        try:
            return _from_array(items, name)
        except ValueError:
            pass
    return as_column(items, none_is_nan=True)
