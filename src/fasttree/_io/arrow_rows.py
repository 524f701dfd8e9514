"""Between the typed columns of Arrow and cells of text."""

from __future__ import annotations

import re
from collections import Counter
from contextlib import suppress
from itertools import zip_longest
from typing import Any

import pyarrow as pa

from fasttree._formats.delimited.cell_table import names_of, unescaped, warn_of_lost_sides
from fasttree._formats.own_rows import Cells
from fasttree._util.arguments import show

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


def to_cells(table: Any, ends: tuple[int, int]) -> Cells:
    rows = [list(row) for row in zip(*map(_as_text, table.columns), strict=True)]
    return Cells(table.column_names, rows, ends)


def _as_text(column: Any) -> list[str]:
    try:
        values = column.cast(pa.large_string()).to_pylist()
    except pa.ArrowException:
        values = column.to_pylist()
    return ["" if value is None else str(value) for value in values]


def from_cells(cells: Cells) -> Any:
    """Weights become numbers. Another column does only if they print as its cells again."""
    warn_of_lost_sides(cells)
    cells = unescaped(cells)
    names = names_of(cells)
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise ValueError(f"Parquet cannot hold two columns named {show(repeated[0])}; write a CSV")
    columns = [x[1:] for x in zip_longest(names, *cells.rows, fillvalue="")]
    arrays = list(map(_as_array, columns))
    if cells.weight is not None and cells.rows and arrays[cells.weight].type == pa.large_string():
        with suppress(ValueError):
            arrays[cells.weight] = pa.array(
                [float(x.replace(",", ".")) for x in columns[cells.weight]]
            )
    if not all(pa.types.is_integer(arrays[end].type) for end in cells.ends):
        for end in cells.ends:
            arrays[end] = pa.array(columns[end], pa.large_string())
    return pa.table(arrays, names=names)


def _as_array(cells: tuple[str, ...]) -> Any:
    filled = list(filter(None, cells))
    for kind, fits in ((int, _INTEGER.fullmatch), (float, _is_float)):
        if filled and all(map(fits, filled)):
            return pa.array([kind(cell) if cell else None for cell in cells])
    return pa.array(cells, pa.large_string())


def _is_float(cell: str) -> bool:
    try:
        return repr(float(cell)) in (cell, cell + ".0")
    except ValueError:
        return False
