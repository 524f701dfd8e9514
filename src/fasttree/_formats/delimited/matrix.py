"""Matrices as text: adjacency or two-mode, with or without names, whole or a triangle."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

import numpy as np

from fasttree._formats.delimited.matrix_rows import (
    first_rows,
    has_header,
    take_chunks,
    without_remarks,
)
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.text import numbered
from fasttree._formats.text.rows import Rows, read_rows
from fasttree._tables.columns import as_format_error
from fasttree._tables.matrices.edges import Matrix, to_edge_list
from fasttree._tables.matrices.layout import (
    BLANK,
    Layout,
    find_layout,
    value_of,
)
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

_BLANK = [cell.encode() for cell in BLANK]
_Cells = tuple[Array, Array, Array]


def read(source: Source, options: ReadOptions) -> EdgeList:
    weighted = numbered.is_weighted(options, "a matrix")
    chunks, delimiter, line = take_chunks(source, options.delimiter)

    def parts() -> Iterator[Rows]:
        return without_remarks(read_rows(chunks, delimiter, b"", source.max_line_length, line))

    # The number of rows tells names from values, so they are counted first.
    n_rows = sum(rows.size for rows in parts())
    if not n_rows:
        ends = np.zeros(0, np.int32)
        sides = {"side": np.zeros(0, np.int64)} if options.two_mode else {}
        return EdgeList(0, ends, ends, None, np.zeros(0) if weighted else None, sides)
    layout = find_layout(first_rows(parts()), n_rows, has_header(chunks[0], options.header))
    if layout.titles:
        warn("the text above the matrix was skipped")
    matrix = _take_cells(parts(), layout, source, bool(options.zero_is_edge))
    if layout.slope and matrix.height < layout.width - 1:
        raise FormatError("the rows differ in length, but are too few for a triangle")
    if layout.slope:
        matrix = _place_triangle(matrix, layout)
    source.check_declared(max(matrix.height, matrix.width), None)
    try:
        return to_edge_list(matrix, weighted, options.two_mode, options.zero_is_edge)
    except ValueError as error:
        raise as_format_error(error) from None


def _take_cells(parts: Iterable[Rows], layout: Layout, source: Source, zeros: bool) -> Matrix:
    """With `zeros`, these are listed too. The rows of an upper triangle end in the last column."""
    row_names: list[bytes] = []
    column_names = [name.encode("latin-1") for name in layout.names]
    found: list[_Cells] = [(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0))]
    height, n_zeros, n_above = 0, 0, layout.titles + layout.top
    start = layout.margin + layout.left
    for rows in parts:
        n_skipped = min(n_above, rows.size)
        rows, n_above = rows.between(n_skipped, rows.size), n_above - n_skipped
        if not rows.size:
            continue
        _check_widths(rows, layout, height)
        if layout.left:
            row_names += map(rows.field, rows.first[:-1] + layout.margin)
        row = np.repeat(np.arange(rows.size, dtype=np.int32), rows.widths)
        fields = np.arange(rows.first[0], rows.first[-1], dtype=np.int32)
        column = fields - rows.first[row] - start
        spans = rows.spans[rows.first[0] : rows.first[-1]]
        lengths = spans[:, 1] - spans[:, 0]
        is_filled = (lengths > 0) & (column >= 0 if layout.has_row_numbers else column != -1)
        if not zeros:
            is_zero = is_filled & (lengths == 1) & (rows.text[spans[:, 0]] == ord("0"))
            n_zeros += int(np.count_nonzero(is_zero))
            is_filled &= ~is_zero
        row, column, fields = row[is_filled], column[is_filled], fields[is_filled]
        is_inside = (column >= 0) & (column < layout.width)
        rows.require(is_inside, fields, "the cell {} lies outside the matrix's columns")
        values, is_kept = _values(rows, fields)
        if not zeros:
            n_zeros += int(np.count_nonzero(values == 0))
            is_kept &= values != 0
        if layout.slope < 0:
            column += layout.width + start - rows.widths[row]
        found.append((row[is_kept] + height, column[is_kept], values[is_kept]))
        height += rows.size
    names = source.decode(b"\0".join(row_names + column_names)).split("\0")
    names = names if row_names or column_names else []
    if "" in names:
        side = "row" if names.index("") < len(row_names) else "column"
        raise FormatError(f"a {side} of the matrix has no name, though others have")
    row, column, values = map(np.concatenate, zip(*found, strict=True))
    both = names[: len(row_names)], names[len(row_names) :]
    return Matrix(height, layout.width, row, column, values, *both, n_zeros)


def _check_widths(rows: Rows, layout: Layout, n_before: int) -> None:
    start = layout.margin + layout.left
    needed = np.full(rows.size, layout.width)
    if layout.slope:
        number = np.arange(n_before, n_before + rows.size)
        # A triangle may lack its diagonal.
        needed = np.maximum(number if layout.slope > 0 else layout.width - number - 1, 0)
    cause = (
        "the row that starts with {} has too few cells for the matrix; if each row is an edge, "
        "pass " + argument("format", "edgelist")
    )
    rows.require(rows.widths - start >= needed, rows.first[:-1], cause)


def _values(rows: Rows, fields: Array) -> tuple[Array, Array]:
    """The numbers, with NaN for a missing one, and which cells are not blank."""
    values, is_kept = rows.floats(fields), np.ones(len(fields), bool)
    known: dict[bytes, float | None] = {}
    unread = np.flatnonzero(np.isnan(values))
    text = rows.text.tobytes() if len(unread) else b""
    for i, (start, end) in zip(unread.tolist(), rows.spans[fields[unread]].tolist(), strict=True):
        if (cell := text[start:end]) not in known:
            known[cell] = value_of(cell.decode("latin-1"))
        if (value := known[cell]) is None:
            raise rows.error(int(fields[i]), "the matrix's cell {} is not a number")
        values[i], is_kept[i] = value, cell not in _BLANK
    commas = [cell for cell in known if b"," in cell]
    if commas and all(re.fullmatch(rb"-?[1-9]\d{0,2},\d{3}", cell) for cell in commas):
        warn("commas in the matrix were read as decimal commas, not as marks of thousands")
    return values, is_kept


def _place_triangle(matrix: Matrix, layout: Layout) -> Matrix:
    """Without row names, a triangle that lacks its diagonal also lacks a row."""
    height, width = matrix.height, matrix.width
    if layout.left:
        if layout.top or width != height - 1:
            return matrix
        return matrix._replace(width=height, columns=matrix.columns + (layout.slope < 0))
    if not layout.top and height >= width:
        diagonal = matrix.values[matrix.rows == matrix.columns]
        if not diagonal.any():
            return matrix
        if len(diagonal) == height and (diagonal == 1).all() and (matrix.values % 1).any():
            return matrix
        warn("the triangle was read as one without its diagonal; names in a header would settle it")
        width += 1
        matrix = matrix._replace(columns=matrix.columns + (layout.slope < 0))
    if height == width - 1:
        matrix = matrix._replace(rows=matrix.rows + (layout.slope > 0), height=width, width=width)
    return matrix
