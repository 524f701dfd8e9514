"""Whether a table is a matrix, or has an edge in each row."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from enum import IntEnum

import numpy as np

from fasttree._tables.columns import is_quantity, is_row_numbers
from fasttree._tables.matrices.layout import (
    Layout,
    Table,
    find_layout,
    is_binary,
    is_counting,
    value_of,
)
from fasttree._tables.matrices.names import match_key
from fasttree._tables.names import known_ends, name_key
from fasttree._util.arrays import Array

# Exports of edges, such as BioGRID's and STRING's, have fewer columns than this.
_WIDEST_TABLE = 50
# A table of edges is often square by chance, up to this size.
_SQUARE_BY_CHANCE = 4
# In so few edges, the node 0 may be a good part of the ends.
_FEW_ROWS = 12


class Likeness(IntEnum):
    """From `LIKELY` on, a table is read as a matrix. The two in the middle warn."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    PLAIN = 3


def judge(table: Table, n_rows: int | None, header: bool | None = None) -> Likeness:
    """`table` is the first rows, of `n_rows` in all if that is known."""
    if len(table) < 2 or is_simple_list(table):
        return Likeness.NONE
    layout = find_layout(table, n_rows, header)
    head = table[layout.titles] if layout.top else []
    body, row_names = layout.body(table), layout.row_names(table)
    if len(body) < 2 or layout.width < 2:
        return Likeness.NONE
    keys = set(map(match_key, row_names if head else ()))
    n_shared = len(keys & set(map(match_key, layout.names)))
    is_numbered = is_counting(row_names) or is_counting(layout.names)
    values = {cell: value_of(cell) for cell in set().union(*body)}
    words = {cell for cell, value in values.items() if value is None}
    # A stray word does not make a matrix a list. Its reader will name the cell.
    if n_shared == len(body) and not is_numbered and (n_shared > 2 or not words):
        return Likeness.PLAIN
    if words and not _are_strays(words, body):
        return Likeness.NONE
    cells = np.full((len(body), layout.width), np.nan)
    for i, row in enumerate(body):
        start = layout.width - len(row) if layout.slope < 0 else 0
        cells[i, start : start + len(row)] = [values[cell] for cell in row]

    if n_shared == len(body):
        # The names may match by chance, so the values decide, with the columns in the rows' order.
        place = {match_key(name): i for i, name in enumerate(row_names)}
        order = [place.get(match_key(name), len(body)) for name in layout.names]
        cells = cells[:, np.argsort(order, kind="stable")]
    if names_ends(head) or len(set(row_names)) < len(row_names) * 0.9:
        return Likeness.NONE
    has_names = any(value_of(name) is None for name in row_names)
    # In two rows of numbers, one may match the first row by chance.
    if layout.slope and (len(body) > 2 or n_shared >= (1 if has_names else 2)):
        return _judge_triangle(cells, layout, has_names)
    widths = {len(row) for row in table[layout.titles + layout.top :]}
    if len(widths) > 1 or len(body[0]) < layout.width:
        return Likeness.NONE
    if n_shared > 1 and 2 * n_shared >= min(cells.shape) and not is_numbered:
        return Likeness.PLAIN if has_names else Likeness.LIKELY

    # Edges between the nodes 0 and 1, with a weight and perhaps a time.
    if layout.width in (3, 4) and not (head or layout.left) and (cells[:, 2:] > 0).all():
        return Likeness.NONE
    height, are_binary = layout.height, is_binary([list(values.keys() - words)])
    is_square = layout.width == height if height else layout.width > max(len(body), _WIDEST_TABLE)
    # Three edges of four cells, whose first ends happen to differ.
    if height == 3 and layout.left and not (has_names or head) and cells.diagonal().any():
        is_square = False
    as_square = _judge_square(cells, are_binary, bool(head)) if is_square else Likeness.NONE
    has_corner = bool(layout.left and head) and _lacks_name(head, layout)
    as_two_mode = _judge_two_mode(cells, are_binary, layout, has_names, has_corner)
    return max(as_square, as_two_mode)


def names_ends(names: Sequence[Hashable]) -> bool:
    """``id1`` and ``id2`` are the names of ends, unless ``id3`` shows that they start a series."""
    if (ends := known_ends(names)) is None:
        return False
    second = name_key(names[ends[1]])
    third = second[:-1] + {"2": "3", "b": "c"}.get(second[-1], "?")
    return third not in map(name_key, names)


def is_simple_list(table: Table) -> bool:
    """Two cells a row, or a weight too but no loop and no pair twice, as ``write`` gives them."""
    widths = set(map(len, table))
    if widths != {3}:
        return widths == {2}
    if value_of(table[0][2]) is None and known_ends(table[0][:2]) and names_ends(table[0]):
        table = table[1:]
    pairs = {frozenset(row[:2]) - {""} for row in table}
    if len(pairs) < len(table) or any(len(pair) < 2 for pair in pairs):
        return False
    return all(value_of(cell) is not None for row in table for cell in row[2:])


def _are_strays(words: set[str], body: Table) -> bool:
    """Whether at most one row in ten has any, or a single row."""
    n_rows = sum(not words.isdisjoint(row) for row in body)
    return min(len(body), len(body[-1])) > _SQUARE_BY_CHANCE and n_rows <= max(len(body) // 10, 1)


def _lacks_name(head: list[str], layout: Layout) -> bool:
    """Whether the column of row names has no name of its own."""
    return head[layout.margin] == layout.names[0] or is_row_numbers(head[layout.margin])


def _has_fractions(cells: Array) -> bool:
    return bool((np.nan_to_num(cells, posinf=0.5, neginf=0.5) % 1).any())


def _judge_triangle(cells: Array, layout: Layout, has_names: bool) -> Likeness:
    """Lists of neighbours can have this shape, but do not repeat an id or hold fractions."""
    if layout.slope < 0 and (layout.height or 0) not in (0, layout.width, layout.width - 1):
        return Likeness.NONE
    if layout.top or _has_fractions(cells) or ((cells == 0).sum(1) > 1).any():
        return Likeness.PLAIN
    return Likeness.LIKELY if has_names or (cells.diagonal() == 0).all() else Likeness.NONE


def _judge_square(cells: Array, are_binary: bool, has_header: bool) -> Likeness:
    n = cells.shape[1]
    if n < 3:
        return Likeness.NONE
    corner, is_empty = cells[:, : len(cells)], np.nan_to_num(cells) == 0
    is_hollow = is_empty.diagonal().all()
    is_symmetric = ((corner == corner.T) | np.isnan(corner) | np.isnan(corner.T)).all()
    if are_binary or (is_symmetric and _has_fractions(cells)):
        return Likeness.PLAIN
    if n == 3:
        is_likely = is_hollow and (is_symmetric or has_header or is_empty.mean() > 0.5)
        return Likeness.LIKELY if is_likely else Likeness.NONE
    if is_hollow or (is_symmetric and n > _SQUARE_BY_CHANCE):
        return Likeness.PLAIN
    lacks_ends = is_empty.mean() >= 1 / 3 and is_empty[:, :2].mean(0).min() >= 0.5
    if is_symmetric or lacks_ends or len(cells) == n > _FEW_ROWS or _has_fractions(cells[:, :2]):
        return Likeness.LIKELY
    return Likeness.POSSIBLE if n > _SQUARE_BY_CHANCE or is_empty.mean() > 0.5 else Likeness.NONE


def _judge_two_mode(
    cells: Array, are_binary: bool, layout: Layout, has_names: bool, has_corner: bool
) -> Likeness:
    """The first two columns of values are no ends if they are largely empty, or only 0 and 1."""
    is_named = layout.top and layout.left
    if layout.width < 3:
        return Likeness.PLAIN if are_binary and is_named and has_names else Likeness.NONE
    is_empty = np.nan_to_num(cells) == 0
    if are_binary:
        # A star's rows are all alike, but for the id of a leaf.
        if not has_names and (is_empty == is_empty[0]).all():
            return Likeness.NONE
        return Likeness.PLAIN if is_named else Likeness.LIKELY
    if is_empty.mean() >= 1 / 3:
        in_ends = is_empty[:, :2].mean(0).min()
        if is_named and has_names and in_ends >= 1 / 4:
            return Likeness.PLAIN
        if in_ends >= (1 / 4 if len(cells) > _FEW_ROWS else 1 / 2):
            return Likeness.LIKELY
    if is_named and has_names and (has_corner or _has_fractions(cells[:, 0])):
        return Likeness.LIKELY
    # Ids are seldom fractions, and the columns of edges are not named by years or other numbers.
    is_numbered = is_named and all(map(str.isdigit, layout.names))
    if all(map(_has_fractions, cells.T[:3])) or (is_numbered and not is_counting(layout.names)):
        return Likeness.LIKELY
    # An end cannot be missing, but most cells of a pivot table are.
    if is_named and np.isnan(cells[:, 0]).any() and np.isnan(cells).mean() >= 1 / 2:
        return Likeness.LIKELY
    if not is_named:
        return Likeness.NONE
    is_sparse = is_empty.mean() >= 1 / 3 and layout.width > _SQUARE_BY_CHANCE
    may_be = (is_sparse and is_empty[:, 0].any()) or _may_be_counts(cells, layout.names, has_names)
    return Likeness.POSSIBLE if may_be else Likeness.NONE


def _may_be_counts(cells: Array, names: list[str], has_row_names: bool) -> bool:
    """Counts are whole in every column, and no column is named for a quantity as a weight is."""
    is_labelled = has_row_names or names[:1] == ["1"]
    return is_labelled and not _has_fractions(cells) and not any(map(is_quantity, names))
