"""Where a matrix's names and values lie, judged from its first rows as text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from math import isnan, nan
from typing import NamedTuple

from fasttree._tables.columns import is_row_numbers

Table = list[list[str]]

# No more rows than this are looked at, and fewer of a wide matrix.
SAMPLE_ROWS = 100
_SAMPLE_CELLS = 2**14
_FEWEST_ROWS = 8
BLANK = ("", "-", ".")
_MISSING = ("na", "nan", "n/a", "#n/a", "<na>", "null", "none")
_WORDS = dict.fromkeys(BLANK + _MISSING, nan) | {"true": 1.0, "false": 0.0}
_NUMBER = re.compile(r"[-+]?((\d++[.,]?\d*+|\.\d++)(e[-+]?\d++)?|inf(inity)?)", re.ASCII)


class Layout(NamedTuple):
    """Counts of what precedes the values: `titles` and `top` in rows, `margin` and `left` in cells.

    `top` and `left` are 1 for names, and `names` are the columns'. `slope` is 1 if each row is a
    cell longer than the last, as in a lower triangle, -1 if shorter, and else 0. The margin is
    blank, unless it `has_row_numbers`.
    """

    titles: int
    top: int
    margin: int
    left: int
    names: list[str]
    height: int | None
    width: int
    slope: int
    has_row_numbers: bool

    def body(self, table: Table) -> Table:
        start = self.margin + self.left
        return [row[start : start + self.width] for row in table[self.titles + self.top :]]

    def row_names(self, table: Table) -> list[str]:
        rows = table[self.titles + self.top :] if self.left else []
        return ["".join(row[self.margin : self.margin + 1]) for row in rows]


def sample_size(width: int) -> int:
    return min(max(_SAMPLE_CELLS // max(width, 1), _FEWEST_ROWS), SAMPLE_ROWS)


def value_of(cell: str) -> float | None:
    """NaN for an empty or a missing value, and None for other text."""
    cell = cell.lower()
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else _WORDS.get(cell)


def is_counting(names: Sequence[object]) -> bool:
    """Whether these are the names that pandas, R or Polars give where the user gave none."""
    match = re.fullmatch(r"(|V|X|column_)([01])", str(names[0])) if len(names) else None
    return match is not None and all(
        str(name) == f"{match[1]}{i}" for i, name in enumerate(names, int(match[2]))
    )


def find_layout(table: Table, n_rows: int | None, header: bool | None = None) -> Layout:
    """`table` has a row or more, of `n_rows` in all if that is known."""
    titles = _count_titles(table)
    table = table[titles:]
    n_rows = None if n_rows is None else n_rows - titles
    # Without names, an empty first column may be part of a triangle.
    margin = min(map(_count_leading_blanks, table)) if any(map(_has_text, table[:3])) else 0
    is_numbered = header is not False and not margin and _has_row_numbers(table)
    margin += is_numbered
    table = [row[margin:] or [""] for row in table]
    if not any(row[-1] for row in table) and n_rows != len(table[0]):
        widest = max(len(row) - _count_leading_blanks(row[::-1]) for row in table)
        table = [row[: max(widest, 1)] for row in table]
    first, *rest = table
    top = _is_header(first, rest, n_rows) if header is None else header
    rows = rest if top else table
    height = None if n_rows is None else n_rows - top
    slope = _slope(rows)
    width = max(map(len, rows), default=len(first))
    if slope > 0:
        width = len(first) if top and height is None else len(rows[0]) + (height or len(rows)) - 1
    # R leaves the corner out.
    has_corner = top and len(first) >= width
    left = (top and not has_corner) or _has_row_names(first if top else [], rows, height, slope)
    if top and slope and left and first[0] == rows[0][0]:
        has_corner = False
    names = first[left and has_corner :] if top else []
    return Layout(
        titles, top, margin, left, names, height, len(names) or width - left, slope, is_numbered
    )


def _has_row_numbers(table: Table) -> bool:
    """A frame with its names in a column is saved with row numbers before them."""
    first, *rest = table
    if len(first) < 5 or not rest or any(len(row) != len(first) for row in rest):
        return False
    are_names = all(value_of(row[1]) is None for row in table)
    return are_names and not first[0].isdigit() and _are_ids([row[0] for row in rest])


def _count_leading_blanks(row: list[str]) -> int:
    return next((i for i, cell in enumerate(row) if cell), len(row))


def _has_text(cells: list[str]) -> bool:
    return any(value_of(cell) is None for cell in set(cells))


def _count_titles(table: Table) -> int:
    """Opening rows of one cell above wider rows: words, or the number of nodes."""
    filled = (list(filter(None, row)) for row in table)
    count = next((i for i, cells in enumerate(filled) if len(cells) > 1), 0)
    if not count or (len(table) > 2 and _slope(table) > 0):
        return 0
    words = [cell for row in table[:count] for cell in row if cell]
    is_size = len(table[0]) == 1 and table[0][0].isdigit() and len(table[count]) > 2
    is_triangle = len(table[0]) > 1 and not _has_text(table[count][1:])
    return count if is_size or (_has_text(words) and not is_triangle) else 0


def _slope(rows: Table) -> int:
    steps = {len(rows[i + 1]) - len(rows[i]) for i in range(len(rows) - 1)}
    return steps.pop() if steps in ({1}, {-1}) else 0


def is_binary(rows: Table) -> bool:
    values = map(value_of, {cell for row in rows for cell in row})
    return all(x is not None and (x in (0, 1) or isnan(x)) for x in values)


def _is_hollow(rows: Table) -> bool:
    return all(len(row) > i and value_of(row[i]) == 0 for i, row in enumerate(rows))


def _are_ids(cells: list[str]) -> bool:
    return all(map(str.isdigit, cells)) and len(set(cells)) == len(cells)


def _count_up(ids: list[str]) -> bool:
    return all(len(a) < 19 and a.isascii() and str(int(a) + 1) == b for a, b in pairwise(ids))


def _is_header(first: list[str], rest: Table, n_rows: int | None) -> bool:
    corner, names = first[0], first[1:]
    if _has_text(names) or not rest:
        return _has_text(first)
    if not _are_ids(names) or not names:
        return False
    heads, values = [row[0] for row in rest], [row[1:] for row in rest]
    if len(rest[0]) == len(first) + 1:
        return _are_ids(first)
    stands_out = is_binary(values) and not is_binary([names])
    if not corner:
        # Or this is the first cell of an empty diagonal, which ends in the last row.
        is_hollow = not any("".join(row[i : i + 1]) for i, row in enumerate(rest, 1))
        is_hollow &= heads == names[: len(heads)] or not any(heads)
        is_ordered = len(names) > 3 and sorted(names, key=lambda x: (len(x), x)) == names
        return stands_out or is_counting(names) or not is_hollow or is_ordered or _has_text(heads)
    if value_of(corner) is None:
        # Or these are the first row's values, which would hardly count up as years do.
        counts_up = len(names) > 2 and _count_up(names) and n_rows != len(names)
        return stands_out or counts_up or not _has_text(heads)
    if not _are_ids(first) or len(first) < 3 or n_rows == len(first):
        return False
    if n_rows is None:
        return stands_out or _is_hollow(rest)
    return (stands_out and is_binary([heads])) or n_rows == len(first) + 1


def _has_row_names(header: list[str], rows: Table, height: int | None, slope: int) -> bool:
    heads, values = [row[0] for row in rows], [row[1:] for row in rows]
    if _has_text(heads) or (header and is_row_numbers(header[0])):
        return True
    if not heads or not _are_ids(heads):
        return False
    if header and set(heads) <= set(header[1:]) and header[0] not in heads:
        return True
    if len(header) > 2 and _has_text(header[:1]) and _are_ids(header[1:]):
        return True
    if is_binary([heads]):
        return False
    if is_binary(values):
        return True
    if slope:
        return False
    # Whole numbers that never repeat, beside fractions.
    if height != len(rows[0]) > 3 and all("." in "".join(row[:1]) for row in values):
        return not header or height != len(header)
    if height is None:
        return _is_hollow(values)
    return height == len(values[0]) or (bool(header) and height != len(header))
