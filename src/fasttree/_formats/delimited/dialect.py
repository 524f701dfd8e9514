"""How a table of edges is laid out, judged from its first lines: delimiter, header, columns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from fasttree._formats.delimited.ambiguities import warn_of_ambiguities
from fasttree._formats.delimited.delimiters import find_delimiter
from fasttree._formats.delimited.header import are_titles, find_header
from fasttree._formats.delimited.sample import (
    COMMENTS,
    count_titles,
    counts_rows,
    has_dicts,
    texts_of,
    used_columns,
)
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.rows import BLANKS, split
from fasttree._tables.columns import ESCAPED, WEIGHT_NAMES, known_ends, name_key, named
from fasttree._util.arguments import show
from fasttree._util.errors import FormatError, warn


class Dialect(NamedTuple):
    """`n_skipped` lines of titles and header precede the data. `weight` may be a dict's key."""

    delimiter: str
    comments: bytes
    n_skipped: int
    ends: tuple[int, int]
    weight: int | str | None
    width: int
    escaped: tuple[bool, ...] = ()
    first_line: int = 1
    header: Sequence[str] = ()

    @property
    def has_fixed_width(self) -> bool:
        """Whether the header bounds a row's cells. Between blanks, free text may follow them."""
        return bool(self.header) and self.delimiter != BLANKS


def sniff(
    lines: list[bytes],
    last_comment: bytes,
    options: ReadOptions,
    start: int,
    likely: str | None = None,
) -> Dialect:
    """`lines` are the first after the opening comments, and begin at line `start`."""
    delimiter = options.delimiter or find_delimiter(lines, likely)
    rows = split(b"\n".join(lines), delimiter, COMMENTS)[0]
    table = [texts_of(rows.fields(row)) for row in range(rows.size)]
    commented = split(last_comment.lstrip(COMMENTS + b" \t"), delimiter, b"")[0]
    names = texts_of(commented.fields(0)) if commented.size else []
    if not table or len(names) != len(table[0]):
        names = []

    header = find_header(table, names, options)
    n_skipped, comments = 0, COMMENTS
    if header is not None:
        names, table = table[header], table[header + 1 :]
        n_skipped = int(rows.line[header]) + 1
        comments = COMMENTS if delimiter == BLANKS else b""
        if header:
            warn(f"the text above the header in line {start + n_skipped - 1} was skipped")
    elif (top := count_titles(table)) and are_titles(table[:top], table[top:]):
        table, n_skipped = table[top:], int(rows.line[top])
        warn(f"the text above the edges in line {start + n_skipped} was skipped")
    width = len(table[0]) if table else len(names)
    # R leaves the column of row names out of the header.
    # pandas counts from 0, and leaves a blank in its place.
    # A separator at the end of each row also makes it one wider, but with an empty last cell.
    if header is not None and width == len(names) + 1 and width - 1 in used_columns(table):
        starts = (0, 1) if lines[n_skipped - 1].startswith(b" ") else (1,)
        names = ["", *names] if counts_rows(table, starts) else names
    marked = [column for column, name in enumerate(names) if name.endswith(ESCAPED)]
    try:
        ends = _find_ends(names, header is not None, table, options)
        weight = _find_weight(names, ends, table, options.weight)
    except FormatError as error:
        raise error._at(line=start + max(n_skipped - 1, 0)) from None
    warn_of_ambiguities(table, delimiter, header is not None, ends, options)
    escaped = tuple(end in marked for end in ends)
    return Dialect(
        delimiter,
        comments,
        n_skipped,
        ends,
        weight,
        width,
        escaped,
        start,
        () if header is None else names,
    )


def _column(names: list[str], column: int | str) -> int:
    if isinstance(column, int):
        return column
    found = named(names, column)
    if len(found) > 1:
        raise FormatError(f"several columns are named {show(column)}; give its number")
    if found:
        return found[0]
    known = f"the header has {show(names)}" if names else "there is no header"
    raise FormatError(f"no column is named {show(column)}: {known}")


def _find_ends(
    names: list[str], has_header: bool, table: list[list[str]], options: ReadOptions
) -> tuple[int, int]:
    if options.columns:
        source, target = (_column(names, column) for column in options.columns)
        if source == target:
            raise FormatError(f"columns={show(options.columns)} names one column twice")
        return source, target
    if ends := known_ends(names):
        return ends
    named = used_columns([names]) if has_header else []
    used = used_columns(table)
    if len(named) < 2:
        # In a single row, an empty cell is more likely a missing end.
        if len(used) < 2 or len(table) < 2:
            return 0, 1
        if used[1] > used[0] + 1:
            warn(f"column {used[0] + 1} is empty, so {used[1]} was taken for an end; set columns=")
        return used[0], used[1]
    if len({*named, *used}) > 2:
        taken = [names[column] for column in named[:2]]
        warn(f"the columns {show(taken)} were taken for the ends; set columns=")
    return named[0], named[1]


def _find_weight(
    names: list[str], ends: tuple[int, int], table: list[list[str]], weight: bool | int | str | None
) -> int | str | None:
    if weight is None:
        return None
    if has_dicts(table) and (weight is True or isinstance(weight, str)):
        return "weight" if weight is True else weight
    if weight is not True:
        if (column := _column(names, weight)) in ends:
            raise FormatError(f"weight={show(weight)} names a column that holds the edges' ends")
        return column
    keys = ["" if i in ends else name_key(name) for i, name in enumerate(names)]
    for name in WEIGHT_NAMES:
        if name in keys:
            return keys.index(name)
    column = next((i for i in used_columns(table) if i > max(ends)), max(ends) + 1)
    if any(names[column + 1 :]):
        warn(f"the column {show(names[column])} was taken for the weights; name one with weight=")
    return column
