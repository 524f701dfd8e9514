"""How a table of edges is laid out, judged from its first lines: delimiter, header, columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from fasttree._formats.delimited.ambiguities import ends_around_relation, warn_of_ambiguities
from fasttree._formats.delimited.delimiters import find_delimiter
from fasttree._formats.delimited.header import are_titles, find_header
from fasttree._formats.delimited.sample import (
    COMMENTS,
    MAX_CELLS,
    cells_of,
    count_titles,
    counts_rows,
    has_dicts,
    texts_of,
    used_columns,
)
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.rows import BLANKS, Rows, split
from fasttree._tables.ambiguities.table import Table
from fasttree._tables.columns import Sample, as_format_error, choose_ends, choose_weight
from fasttree._tables.meanings import weight_to_read
from fasttree._tables.names import ESCAPED, known_ends
from fasttree._util.errors import warn
from fasttree._util.messages import argument

_IF_HEADER = (
    "if it names the columns, pass "
    + argument("header", True)
    + ", and if not, "
    + argument("header", False)
)


class Dialect(NamedTuple):
    """`n_skipped` lines of titles and header precede the data. `weight` may be a dict's key."""

    delimiter: str
    comments: bytes
    n_skipped: int
    ends: tuple[int, int]
    weight: int | str | None
    width: int
    table: Table
    escaped: tuple[bool, ...] = ()
    first_line: int = 1
    header: Sequence[str] = ()

    @property
    def has_fixed_width(self) -> bool:
        """Whether the header bounds a row's cells. Between blanks, free text may follow them."""
        return bool(self.header) and self.delimiter != BLANKS

    def without_remarks(self, rows: Rows) -> Iterator[Rows]:
        """After a header ``#ai,#ml`` is an edge, but a ``#`` line of one field is a remark."""
        start = 0
        if not self.comments:
            for row in (rows.widths == 1).nonzero()[0].tolist():
                if rows.field(rows.first[row])[0] in COMMENTS:
                    if row > start:
                        yield rows.between(start, row)
                    start = row + 1
        if start < rows.size:
            yield rows.between(start, rows.size)


def sniff(
    lines: list[bytes],
    last_comment: bytes,
    options: ReadOptions,
    start: int,
    likely: str | None = None,
) -> Dialect:
    """`lines` are the first after the opening comments, and begin at line `start`."""
    delimiter = options.delimiter or find_delimiter(lines, likely)
    rows = split(b"\n".join(lines), delimiter, COMMENTS, start)[0]
    table = cells_of(rows)
    names = _commented_names(last_comment, delimiter, len(table[0])) if table else []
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
    is_bare = not (names or options.columns or options.two_mode) and (
        options.weight is None or len(used_columns(table)) > 3
    )
    if is_bare and (around := ends_around_relation(table)):
        options = replace(options, columns=around)
    marked = [column for column, name in enumerate(names) if name.endswith(ESCAPED)]
    sample = Sample(used_columns(table), len(table), header is not None)
    weight: int | str | None = weight_to_read(
        options.weight, options.zero_is_edge, len(sample.filled) > 2
    )
    try:
        ends = choose_ends(names, options.columns, sample=sample)
        if has_dicts(table) and (weight is True or isinstance(weight, str)):
            weight = "weight" if weight is True else weight
        else:
            weight = choose_weight(names, ends, weight, sample=sample)
    except ValueError as error:
        raise as_format_error(error, start + max(n_skipped - 1, 0)) from None
    is_ambiguous = warn_of_ambiguities(table, delimiter, header is not None, options)
    is_named = header is not None or known_ends(names) is not None
    is_open = not is_named and options.header is None and not is_ambiguous
    found = Table(
        names if is_named else (),
        max(sample.filled, default=1) + 1,
        ends,
        lambda column: [row[column] if column < len(row) else "" for row in table],
        ends if is_ambiguous else options.columns,
        options.two_mode,
        options.zero_is_edge,
        _IF_HEADER if is_open else None,
        is_text=True,
    )
    escaped = tuple(end in marked for end in ends)
    return Dialect(
        delimiter,
        comments,
        n_skipped,
        ends,
        weight,
        width,
        found,
        escaped,
        start,
        () if header is None else names,
    )


def _commented_names(comment: bytes, delimiter: str, width: int) -> list[str]:
    """The comment above the edges may name their columns."""
    if not comment:
        return []
    rows = split(comment[:MAX_CELLS].lstrip(COMMENTS + b" \t"), delimiter, b"")[0]
    names = texts_of(rows.fields(0)) if rows.size else []
    return names if len(names) == width else []
