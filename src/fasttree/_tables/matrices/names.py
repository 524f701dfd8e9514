"""Which node each row and each column of a matrix stands for."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fasttree._tables.hashing import number_distinct
from fasttree._util.arguments import as_label_array, show
from fasttree._util.arrays import Array
from fasttree._util.errors import warn
from fasttree._util.messages import argument

IF_TWO_MODE = "if they are two kinds of node, pass " + argument("two_mode", True)


class Nodes(NamedTuple):
    """The position of each row's node, and of each column's. Labels are None without names."""

    size: int
    labels: Array | None
    of_rows: Array
    of_columns: Array
    is_two_mode: bool = False


def match_key(name: object) -> str:
    """A name without what R and pandas change in a header: ``X1`` is 1, and ``a.b`` is ``a b``."""
    text = re.sub(r"^X(?=[\d\W_])|(?<=\d)\.0$", "", str(name))
    return re.sub(r"\W", ".", text).casefold()


def as_labels(names: Sequence[Any]) -> Array:
    """Text becomes integers if all of it is plain integers, as in a list of edges."""
    is_plain = re.compile(r"0|-?[1-9][0-9]{0,18}").fullmatch
    if all(type(name) is int or (isinstance(name, str) and is_plain(name)) for name in names):
        return as_label_array(list(map(int, names)))
    return as_label_array(list(names))


def two_sides(rows: Sequence[Any], columns: Sequence[Any], height: int, width: int) -> Nodes:
    """The rows, and then the columns. A side without names is numbered from 0."""
    names = [*(rows or range(height)), *(columns or range(width))]
    labels = as_labels(names) if rows or columns else None
    return Nodes(height + width, labels, np.arange(height), np.arange(height, len(names)), True)


def by_position(names: Sequence[Any], size: int) -> Nodes:
    return Nodes(size, as_labels(names) if names else None, np.arange(size), np.arange(size))


def by_name(rows: Sequence[Any], columns: Sequence[Any]) -> Nodes | None:
    """One node for each name, in the order of the rows. None if the sides share no name."""
    height, width = len(rows), len(columns)
    if list(map(str, rows)) == list(map(str, columns)):
        return by_position(rows, height)
    keys = [*map(str, rows), *map(str, columns)]
    loose = list(map(match_key, keys))
    if all(len(set(loose[x])) == len(set(keys[x])) for x in (slice(height), slice(height, None))):
        # Only if that matches a whole side, since chance may match a name or two.
        keys = loose if len(set(loose)) <= max(height, width) + 1 else keys
    distinct, codes = number_distinct(keys)
    of_rows, of_columns = np.array(codes[:height]), np.array(codes[height:])
    shared = np.intersect1d(of_rows, of_columns)
    if not len(shared):
        return None
    for side, names, nodes in ("rows", rows, of_rows), ("columns", columns, of_columns):
        if (repeated := np.bincount(nodes)[nodes] > 1).any():
            raise ValueError(
                f"several {side} are named {show(names[repeated.argmax()])}, so rows cannot be "
                "matched to columns; " + IF_TWO_MODE
            )
    names = [*rows, *columns]
    # R prints a triangle without its first row and its last column.
    if len(shared) < len(distinct) and keys[: height - 1] != keys[height + 1 :]:
        alone = names[np.isin(codes, shared).argmin()]
        warn(
            f"rows and columns of one name were read as one node, though {show(alone)} is on one "
            "side only; " + IF_TWO_MODE
        )
    firsts = np.unique(codes, return_index=True)[1]
    return Nodes(len(distinct), as_labels([names[i] for i in firsts]), of_rows, of_columns)
