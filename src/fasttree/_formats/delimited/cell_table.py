"""Write a table's own cells as text. Formulas are escaped as in `edge_table`, in any column."""

from __future__ import annotations

import re
from itertools import zip_longest
from typing import BinaryIO

from fasttree._formats.delimited.edge_table import FORMULA, quote, warn_of_formulas
from fasttree._formats.own_rows import Cells
from fasttree._formats.text.rows import BLANKS
from fasttree._tables.names import ESCAPED
from fasttree._util.errors import warn
from fasttree._util.messages import argument

# Beside the ends, a signed number in any notation stays a number, and a dash stays a dash.
_HARMLESS = re.compile(r"(?i)\s*[-+]([\d.,]+(e[-+]?\d+)?%?|inf(inity)?|-*)\s*")
_OF_SPREADSHEETS = (",", ";")


def write_cells(cells: Cells, out: BinaryIO, format: str, escapes: bool) -> None:
    """An edge list keeps the table's delimiter, and so does a CSV its semicolons."""
    delimiter = cells.delimiter
    if format == "tsv":
        delimiter = "\t"
    elif format == "csv" and delimiter not in _OF_SPREADSHEETS:
        delimiter = ","
    plain = unescaped(cells)
    is_for_spreadsheets = format != "edgelist" or delimiter in _OF_SPREADSHEETS
    written = _escaped(plain) if escapes and is_for_spreadsheets else plain
    lines = cells.lines if delimiter == cells.delimiter else None
    if is_for_spreadsheets:
        warn_of_lost_sides(cells)
    elif cells.remark:
        out.write(f"{cells.remark}\n".encode())
    if written.names:
        out.write(f"{_join(written.names, delimiter)}\n".encode())
    for i, (row, own) in enumerate(zip(written.rows, cells.rows, strict=True)):
        out.write(f"{lines[i] if lines and row == own else _join(row, delimiter)}\n".encode())


def warn_of_lost_sides(cells: Cells) -> None:
    if cells.remark.lstrip("% \t").startswith("bip"):
        warn(
            "only an edge list can say that the ends are two kinds of node; read this file with "
            + argument("two_mode", True)
        )


def _join(row: list[str], delimiter: str) -> str:
    empty = '""' if delimiter == BLANKS else ""
    return delimiter.join([quote(cell, delimiter) or empty for cell in row])


def names_of(cells: Cells) -> list[str]:
    """A name for every column, made up for those that have none."""
    width = max(map(len, cells.rows), default=max(cells.ends) + 1)
    made_up = [f"column {number}" for number in range(width)]
    made_up[cells.ends[0]], made_up[cells.ends[1]] = "source", "target"
    return cells.names + made_up[len(cells.names) :]


def unescaped(cells: Cells) -> Cells:
    """Without the marks and apostrophes that an earlier writing added."""
    marked = {column for column, name in enumerate(cells.names) if name.endswith(ESCAPED)}
    if not marked:
        return cells
    names, *rows = (
        [cell.removeprefix("'") if column in marked else cell for column, cell in enumerate(row)]
        for row in [cells.names, *cells.rows]
    )
    return cells._replace(names=[name.removesuffix(ESCAPED) for name in names], rows=rows)


def _escaped(cells: Cells) -> Cells:
    def is_formula(cell: str, column: int) -> bool:
        return bool(FORMULA.match(cell)) and (column in cells.ends or not _HARMLESS.fullmatch(cell))

    marked, formulas = set(), {}
    for column, values in enumerate(zip_longest(cells.names, *cells.rows, fillvalue="")):
        if found := [cell for cell in filter(FORMULA.match, values) if is_formula(cell, column)]:
            marked.add(column)
            formulas.update(dict.fromkeys(found))
    if not marked:
        return cells
    warn_of_formulas(list(formulas), "cells")
    names, *rows = (
        [
            f"'{cell}"
            if column in marked and (cell[:1] == "'" or is_formula(cell, column))
            else cell
            for column, cell in enumerate(row)
        ]
        for row in [names_of(cells), *cells.rows]
    )
    names = [name + ESCAPED if column in marked else name for column, name in enumerate(names)]
    return cells._replace(names=names, rows=rows)
