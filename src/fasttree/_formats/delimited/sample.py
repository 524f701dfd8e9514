"""The first rows of a table, as lists of cells, and what can be counted in them."""

from __future__ import annotations

import io
from itertools import islice

from fasttree._formats.text.rows import Rows
from fasttree._tables.names import is_numeral
from fasttree._util.messages import argument

COMMENTS = b"#%"
SAMPLE_LINES = 100
# A header is looked for this far down, under rows that could be edges.
TITLE_ROWS = 10
# Four times the columns of a spreadsheet. The sample also ends once it has this many cells.
MAX_CELLS = 2**16


def data_lines(head: bytes) -> list[bytes]:
    """A sample of the lines that are neither blank nor comments, stripped."""
    lines = (line.strip() for line in io.BytesIO(head))
    return list(islice((line for line in lines if line and line[0] not in COMMENTS), SAMPLE_LINES))


def texts_of(fields: list[bytes]) -> list[str]:
    return [field.decode("utf-8", "replace") for field in fields]


def check_widths(rows: Rows, purpose: str) -> None:
    cause = f"the row that starts with {{}} has over {MAX_CELLS:,} cells, too many for " + purpose
    rows.require(rows.widths <= MAX_CELLS, rows.first, cause)


def cells_of(rows: Rows) -> list[list[str]]:
    """The first rows. Each cell becomes an object, so their number is bounded."""
    count = rows.size
    if rows.first[-1] > MAX_CELLS:
        check_widths(
            rows, "an edge; for lists of neighbours, pass " + argument("format", "adjlist")
        )
        count = min(count, max(int(rows.first.searchsorted(MAX_CELLS)), 2))
    return list(map(texts_of, rows.table(count)))


is_number = is_numeral


def words_of(table: list[list[str]]) -> set[str]:
    return {word for row in table for word in row}


def filled(row: list[str]) -> int:
    return sum(map(bool, row))


def used_columns(table: list[list[str]]) -> list[int]:
    return sorted({column for row in table for column, cell in enumerate(row) if cell})


def count_titles(table: list[list[str]]) -> int:
    """The opening rows of one cell, if wider ones follow."""
    return next((number for number, row in enumerate(table) if filled(row) > 1), 0)


def counts_rows(table: list[list[str]], starts: tuple[int, ...]) -> bool:
    firsts = [row[0] for row in table]
    return bool(table) and any(firsts == list(map(str, range(i, i + len(table)))) for i in starts)


def has_dicts(table: list[list[str]]) -> bool:
    return bool(table) and len(table[0]) > 2 and table[0][2].startswith("{")
