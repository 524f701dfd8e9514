"""Tables and matrices in JSON. They are spelled as CSV, so that they meet the very same rules."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.sheets.cells import read_cells
from fasttree._tables.names import known_ends
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import FormatError
from fasttree._util.messages import argument

_SCALARS = {str, int, float, bool, type(None)}


class _Table(NamedTuple):
    """`format` is None if the cells are to decide it."""

    rows: list[list[Any]]
    has_header: bool | None = None
    format: str | None = None


def read(value: Any, source: Source, options: ReadOptions) -> EdgeList:
    if isinstance(value, dict) and isinstance(value.get("data"), list) and "columns" not in value:
        # pandas's "table" form, or a service's reply.
        value = value["data"] if all(isinstance(x, list | dict) for x in value["data"]) else value
    table = None
    if isinstance(value, list):
        table = _from_list(value, source)
    elif isinstance(value, dict) and value:
        table = _from_split(value) or _from_dicts(value) or _from_lists(value, options)
    if table is None:
        keys = f"; its keys are {show(list(value))}" if isinstance(value, dict) else ""
        raise FormatError("the JSON has no nodes with links, no table and no matrix" + keys)
    return _read_table(table, options)


def is_matrix(value: Any, must_be_square: bool) -> bool:
    if not (isinstance(value, list) and value and all(isinstance(row, list) for row in value)):
        return False
    is_square = all(len(row) == len(value) for row in value)
    return (is_square or not must_be_square) and all(map(_are_scalars, value))


def read_matrix(rows: list[list[Any]], names: list[Any], options: ReadOptions) -> EdgeList:
    if not names:
        return _read_table(_Table(rows, False, "matrix"), options)
    if any(len(row) != len(names) for row in [rows, *rows]):
        raise FormatError(f"the matrix needs a row and a column for each of {len(names):,} nodes")
    return _read_table(_with_sides(names, names, rows)._replace(format="matrix"), options)


def _are_scalars(values: Any) -> bool:
    return set(map(type, values)) <= _SCALARS


def _with_sides(index: Any, columns: Any, rows: Any) -> _Table:
    """As pandas saves a data frame."""
    named = ([name, *row] for name, row in zip(index, rows, strict=True))
    return _Table([[None, *columns], *named], True)


def _from_list(rows: list[Any], source: Source) -> _Table | None:
    if rows and all(isinstance(x, list) and len(x) == 3 and isinstance(x[2], dict) for x in rows):
        # NetworkX's edges(data=True).
        rows = [{**data, "source": u, "target": v} for u, v, data in rows]
    if all(isinstance(row, list) for row in rows):
        return _Table(rows) if all(map(_are_scalars, rows)) else None
    if not all(isinstance(row, dict) for row in rows):
        return None
    names = list(dict.fromkeys(name for row in rows for name in row))
    # A key that one row has costs a cell in every row.
    source.check_expansion("JSON", 8 * len(names) * len(rows))
    return _Table([names, *([row.get(name) for name in names] for row in rows)], True)


def _from_split(value: dict[str, Any]) -> _Table | None:
    columns, index, rows = map(value.get, ("columns", "index", "data"))
    if not (isinstance(columns, list) and isinstance(rows, list)):
        return None
    if not all(isinstance(row, list) and len(row) == len(columns) for row in rows):
        raise FormatError(f'each row of "data" needs {len(columns):,} cells, as in "columns"')
    if isinstance(index, list) and len(index) == len(rows):
        return _with_sides(index, columns, rows)
    return _Table([columns, *rows], True)


def _from_dicts(value: dict[str, Any]) -> _Table | None:
    """pandas's default has the columns outside, and its form "index" the rows."""
    inner = list(value.values())
    if not all(isinstance(x, dict) and x.keys() == inner[0].keys() for x in inner):
        return None
    keys = list(inner[0])
    cells = [[x[key] for key in keys] for x in inner]
    if known_ends(keys) and not known_ends(list(value)):
        return _with_sides(value, keys, cells)
    return _with_sides(keys, value, zip(*cells, strict=True)) if len(inner) > 1 else None


def _from_lists(value: dict[str, Any], options: ReadOptions) -> _Table | None:
    """Named columns, or each node's neighbours."""
    lists = list(value.values())
    if not all(isinstance(x, list) and _are_scalars(x) for x in lists):
        return None
    neighbours = _Table([[name, *row] for name, row in value.items()], None, "adjlist")
    if options.format == "adjlist":
        return neighbours
    are_nodes = [str(item) in value for row in lists for item in row]
    if len(set(map(len, lists))) > 1:
        return neighbours if any(are_nodes) else None
    if options.columns or options.format == "matrix" or known_ends(list(value)):
        are_nodes = [False]
    if all(are_nodes) and all(len(set(map(str, row))) == len(row) < len(lists) for row in lists):
        return neighbours
    if any(are_nodes):
        raise FormatError(
            "if the JSON's lists are neighbours, pass "
            + argument("format", "adjlist")
            + "; if they are columns, "
            + argument("columns")
            + " or "
            + argument("format", "matrix")
        )
    return _Table([list(value), *map(list, zip(*lists, strict=True))], True)


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"' if value else ""
    if isinstance(value, float) and value.is_integer() and abs(value) <= 2**53:
        return str(int(value))
    return str(value) if isinstance(value, int | float) else ""


def _read_table(table: _Table, options: ReadOptions) -> EdgeList:
    text = "".join(",".join(map(_cell, row)) + "\n" for row in table.rows)
    format = table.format if options.format in (None, "json", "cyjs") else options.format
    header = table.has_header if options.header is None else options.header
    header = None if format == "adjlist" else header
    try:
        return read_cells(
            text.encode(), replace(options, format=format, header=header, progress=False)
        )
    except UnicodeEncodeError:
        raise FormatError("the JSON holds a lone surrogate, which is not text") from None
    except FormatError as error:
        if error.line is None:
            raise
        row = error.line - 1 - bool(table.has_header)
        place = f"row {row} (from 0)" if row >= 0 else "the keys"
        raise type(error)(f"in {place} of the JSON's table, " + error.cause) from None
