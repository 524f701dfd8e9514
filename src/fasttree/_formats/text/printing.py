"""Columns as lines of text, for every line-based format."""

from __future__ import annotations

from collections.abc import Sequence
from typing import BinaryIO, NamedTuple

import numpy as np

from fasttree._kernels.text import printer
from fasttree._util.arrays import Array, EdgeList, FloatArray
from fasttree._util.errors import warn

# The lines of a batch stay in the level-2 cache.
_BATCH = 2**14


class Column(NamedTuple):
    """Integers to print, or with `text`, the numbers of its pieces ``offset[i]:offset[i + 1]``."""

    values: Array
    text: bytes | None = None
    offset: Array | None = None


def text_column(texts: Sequence[str]) -> Column:
    """The texts in order. Replace `values` to pick among them."""
    joined = "".join(texts)
    sizes = map(len, texts if joined.isascii() else map(str.encode, texts))
    offset = np.zeros(len(texts) + 1, np.int64)
    np.cumsum(np.fromiter(sizes, np.int64, len(texts)), out=offset[1:])
    return Column(np.arange(len(texts)), joined.encode(), offset)


def weight_columns(weights: FloatArray | None) -> list[Column]:
    """No column, or one with the shortest text that reads back as each weight."""
    if weights is None:
        return []
    if (np.abs(weights) < 2**53).all() and (weights == np.floor(weights)).all():
        return [Column(weights)]
    return [text_column(list(map(repr, weights.tolist())))]


def write_lines(out: BinaryIO, columns: Sequence[Column], delimiter: str) -> None:
    for start in range(0, len(columns[0].values), _BATCH):
        batch = [
            (np.ascontiguousarray(values[start : start + _BATCH], np.int64), text, offset)
            for values, text, offset in columns
        ]
        out.write(printer.join(batch, ord(delimiter)))


def warn_of_node_data(edges: EdgeList, format_name: str) -> None:
    if edges.node_data:
        warn(f"{format_name} holds no node data; left out: {', '.join(edges.node_data)}")
