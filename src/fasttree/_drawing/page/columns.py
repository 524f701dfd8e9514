"""Node data as the page holds it: the values to show, and how they colour the nodes."""

from __future__ import annotations

from typing import Any

import numpy as np

from fasttree._drawing.colors import Classes, Coloring, Numbers, as_coloring
from fasttree._drawing.page.parts import Part, pack_numbers, pack_texts
from fasttree._drawing.values import NETWORK_DEGREE, as_names
from fasttree._network.base import Network
from fasttree._util.arguments import show
from fasttree._util.arrays import Array

# Up to here a script's numbers hold every integer.
_LARGEST_EXACT = 2**53


def coloring_of(network: Network, color: Any, categorical: bool | None = None) -> Coloring:
    """As `as_coloring`, which would take a few different degrees in node data for classes."""
    is_degree = isinstance(color, str) and color == NETWORK_DEGREE
    return as_coloring(network, color, bool(categorical) if is_degree else categorical)


def named_column(network: Network, name: str, order: Array) -> dict[str, Any]:
    """Node data or a measure, for the nodes in `order`."""
    try:
        coloring = coloring_of(network, name)
    except (TypeError, ValueError, OverflowError):
        # Such as a list for each node, which can be shown but gives no colour.
        coloring = None
    return column(network, name, coloring, order)


def column(network: Network, source: Any, coloring: Coloring, order: Array) -> dict[str, Any]:
    """`source` is as ``color=``."""
    name = source if isinstance(source, str) else getattr(source, "name", None)
    packed: dict[str, Any] = {
        "name": name if isinstance(name, str) else "colour",
        "values": _values(network, source, order),
    }
    if isinstance(coloring, Classes):
        packed["classes"] = pack_texts(list(zip(coloring.names, coloring.colors, strict=True)))
        packed["codes"] = pack_numbers(coloring.codes[order])
    # Otherwise the script reads the numbers from `values`, even if they are text.
    packed["isScale"] = isinstance(coloring, Numbers)
    return packed


def _values(network: Network, source: Any, order: Array) -> Part:
    """Numbers if the script can hold them exactly, and text otherwise."""
    array = source
    if isinstance(source, str):
        array = (
            network.node_data[source] if source in network.node_data else getattr(network, source)
        )
    if isinstance(array, np.ndarray) and not np.ma.is_masked(array):
        if array.ndim > 1 or (array.dtype == object and np.ndarray in set(map(type, array))):
            return pack_values(array[order])
        if array.dtype.kind in "iuf" and not (np.abs(array.astype(float)) >= _LARGEST_EXACT).any():
            return pack_numbers(array[order])
    return pack_values(as_names(network, source)[order])


def pack_values(values: Array) -> Part:
    """As text, in which an integer of any size keeps its digits. None stays None."""
    return pack_texts([None if value is None else as_text(value) for value in values.tolist()])


def as_text(value: object) -> str:
    try:
        return str(value)
    except ValueError:  # Python prints no integer of over 4,300 digits.
        return show(value)
