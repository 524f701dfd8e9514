"""Matrices as text: adjacency or two-mode, with or without names, whole or a triangle."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator

import numpy as np

from fasttree._formats.delimited.delimiters import DECLARED_DELIMITER
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.text import numbered
from fasttree._formats.text.rows import BLANKS, Rows, read_rows, split
from fasttree._tables.columns import as_format_error
from fasttree._tables.matrices.edges import Matrix, to_edge_list
from fasttree._tables.matrices.layout import (
    BLANK,
    SAMPLE_ROWS,
    Layout,
    Table,
    find_layout,
    sample_size,
    value_of,
)
from fasttree._tables.matrices.likeness import Likeness, is_simple_list, judge, names_ends
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

_OPENING = re.compile(rb"(?:[ \t]*+(?:[#%][^\r\n]*+)?(?:\r\n?|\n))*+")
# Those that cells hold least often come first.
_DELIMITERS = "\t;|,"
# No table of edges has this many columns.
_FEWEST_IN_WIDE_ROW = 1000
_BLANK = [cell.encode() for cell in BLANK]
# Numbers that name the columns: after a corner that is no number, or in R's quotes.
_NUMBERED_HEADER = re.compile(rb'(?:\D[^\t;|,]*+)?(?:[\t;|,]"?\d++"?){3,}|"\d++"(?:\s"\d++"){2,}')
_Cells = tuple[Array, Array, Array]


def likeness(source: Source, options: ReadOptions) -> Likeness:
    """Judged from the head, which for a large matrix holds only some rows, or part of one."""
    text, delimiter, _ = _take_opening(source.head, options.delimiter)
    is_whole = source.is_all_in_head
    lines = text.split(b"\n", SAMPLE_ROWS + 1)
    if len(lines) > SAMPLE_ROWS or not is_whole:
        lines.pop()
    if _is_short_list(lines) if is_whole and len(lines) < 6 else _ends_in_edges(lines):
        return Likeness.NONE
    if len(lines) < 3 and not is_whole:
        return _judge_start(text, delimiter)
    delimiter = delimiter or _find_delimiter(lines)
    if not delimiter:
        return Likeness.NONE
    if not is_whole:
        text = text[: text.rfind(b"\n")]
    rows = split(_mark_empty_rows([text], delimiter)[0], delimiter, b"")[0]
    parts = list(_without_remarks([rows]))
    n_rows = sum(part.size for part in parts) if is_whole else None
    return judge(_sample(parts), n_rows, options.header)


def _is_short_list(lines: list[bytes]) -> bool:
    """A quick way out for a few rows that need no tokenizer."""
    text = b"\n".join(lines).decode("latin-1")
    delimiters = [d for d in _DELIMITERS + BLANKS if d in text]
    if len(delimiters) != 1 or '"' in text:
        return False
    table = [line.split(delimiters[0]) for line in text.split("\n") if line]
    return bool(table) and is_simple_list(table)


def _ends_in_edges(lines: list[bytes]) -> bool:
    """A quick way out for most lists: their last rows are two cells, or have an id second."""
    if len(lines) < 6 or _NUMBERED_HEADER.fullmatch(lines[0]):
        return False
    last = [line[:200].decode("latin-1") for line in lines[-5:] if line.strip()]
    return len(last) > 3 and all(_is_edge(line, len(lines)) for line in last)


def _is_edge(line: str, n_lines: int) -> bool:
    if '"' in line:
        line = re.sub(r'"[^"]*"', lambda x: "q" if value_of(x[0][1:-1]) is None else "0", line)
    delimiter = next((d for d in _DELIMITERS if d in line), None)
    cells = [cell.strip() for cell in line.split(delimiter)]
    if len(cells) < 2 or not cells[0] or (" " in cells[1] and not cells[1][0].isalpha()):
        return False
    if value_of(cells[1]) is None:
        # A row's number and its name may precede the values.
        if len(cells) > 4 and cells[0].isdigit() and None not in map(value_of, cells[2:4]):
            return False
        return '"' not in line and any(map(str.isalpha, cells[1]))
    is_id = cells[1].isdigit() and cells[1] not in ("0", "1") and " " not in cells[0]
    is_tall = len(cells) < (8 if cells[0].isdigit() else 4) and n_lines > 2 * len(cells) + 2
    return (len(cells) == 2 and " " not in cells[0]) or (is_id and is_tall)


def _judge_start(text: bytes, delimiter: str | None) -> Likeness:
    """Rows so long that the head holds no two of them."""
    lines = text.split(b"\n")[:2]
    delimiter = delimiter or max(_DELIMITERS + BLANKS, key=lambda d: lines[0].count(d.encode()))
    first, last = (line.decode("latin-1").split(delimiter) for line in (lines[0], lines[-1]))
    if len(first) < _FEWEST_IN_WIDE_ROW or names_ends(first[:_FEWEST_IN_WIDE_ROW]):
        return Likeness.NONE
    if sum(map(bool, first)) < _FEWEST_IN_WIDE_ROW:
        return Likeness.NONE
    are_values = all(value_of(cell.strip()) is not None for cell in set(last[1:-1]))
    are_names = len(lines) == 1 and len(set(first)) > _FEWEST_IN_WIDE_ROW
    return Likeness.LIKELY if are_values or are_names else Likeness.NONE


def _take_opening(text: bytes, delimiter: str | None) -> tuple[bytes, str | None, int]:
    """Return the text after comments and Excel's ``sep=``, the delimiter, and the text's line."""
    text = text.removeprefix(codecs.BOM_UTF8)
    opening = _OPENING.match(text)
    assert opening
    end = opening.end()
    if (declared := DECLARED_DELIMITER.match(text, end)) and declared[1] != b'"':
        delimiter, end = delimiter or declared[1].decode(), declared.end()
    return text[end:], delimiter, len(text[:end].splitlines()) + 1


def _find_delimiter(lines: list[bytes]) -> str | None:
    """The one that gives the most numbers in a few rows. A comma may be a decimal comma."""
    text = re.sub(rb'(?<![^\s;,|])"((?:[^"]|"")*+)"', _unquote, b"\n".join(lines))
    lines = [line for line in text.split(b"\n") if line.strip(b" \t,;|")]
    picked = {*lines[1:3], *lines[len(lines) // 2 :][:1], *lines[-2:]}
    texts = [line[:2000].decode("latin-1") for line in picked]

    def count(delimiter: str) -> int:
        rows = (text.split(None if delimiter == BLANKS else delimiter) for text in texts)
        cells = [cell.strip() for row in rows if len(row) > 1 for cell in row]
        return sum(value_of(cell) is not None for cell in cells if cell)

    counts = {d: count(d) for d in _DELIMITERS + BLANKS if any(d in text for text in texts)}
    # Names may hold commas and numbers, but hardly one of these in every row.
    for delimiter in _DELIMITERS[:3]:
        if delimiter in counts and all(delimiter.encode() in line for line in lines[1:]):
            return delimiter if counts[delimiter] else None
    best = max(counts, key=counts.__getitem__, default=None)
    if best == BLANKS and "," in counts and all(b",," in line for line in picked):
        return ","
    return best if best and counts[best] else None


def _unquote(match: re.Match[bytes]) -> bytes:
    return b"q" if value_of(match[1].decode("latin-1")) is None else b"0"


def _mark_empty_rows(chunks: list[bytes], delimiter: str) -> list[bytes]:
    """The tokenizer skips a row of empty cells. Without names, a square matrix needs it."""
    first = chunks[0].partition(b"\n")[0].partition(b"\r")[0].decode("latin-1").split(delimiter)
    if delimiter == BLANKS or len(first) < 3:
        return chunks
    code = re.escape(delimiter.encode())
    empty = re.compile(rb"(?m)^(?=%s{%d}\r?$)" % (code, len(first) - 1))
    if not any(delimiter.encode() * (len(first) - 1) in chunk for chunk in chunks):
        return chunks
    n_lines = sum(len(chunk.splitlines()) for chunk in chunks)
    has_header = all(value_of(cell) is None for cell in first)
    is_named = not has_header and any(re.search(rb"(?i)[b-dg-mo-z]", chunk) for chunk in chunks)
    if is_named or n_lines != len(first) + has_header:
        return chunks
    return [empty.sub(b"-", chunk) for chunk in chunks]


def _without_remarks(chunks: Iterable[Rows]) -> Iterator[Rows]:
    """A row may be named ``#ai``, but a ``#`` line that does not end in a value is a remark."""
    for rows in chunks:
        start, initials = 0, rows.initials
        for row in np.flatnonzero((initials == ord("#")) | (initials == ord("%"))).tolist():
            name, *cells = (field.decode("latin-1") for field in rows.fields(row))
            is_row = any(cells) and all(value_of(cell) is not None for cell in cells)
            if name[:1] in ("#", "%") and not is_row and (rows.start > 1 or rows.line[row]):
                if row > start:
                    yield rows.between(start, row)
                start = row + 1
        if start < rows.size:
            yield rows.between(start, rows.size)


def _sample(chunks: Iterable[Rows]) -> Table:
    table: Table = []
    for rows in chunks:
        for row in range(rows.size):
            table.append([field.decode("latin-1") for field in rows.fields(row)])
            if len(table) >= sample_size(len(table[-1])):
                return table
    return table


def read(source: Source, options: ReadOptions) -> EdgeList:
    weighted = numbered.is_weighted(options, "a matrix")
    chunks, delimiter, line = _take_chunks(source, options.delimiter)

    def parts() -> Iterator[Rows]:
        return _without_remarks(read_rows(chunks, delimiter, b"", source.max_line_length, line))

    # The number of rows tells names from values, so they are counted first.
    n_rows = sum(rows.size for rows in parts())
    if not n_rows:
        ends = np.zeros(0, np.int32)
        return EdgeList(0, ends, ends, weights=np.zeros(0) if weighted else None)
    layout = find_layout(_sample(parts()), n_rows, options.header)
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


def _take_chunks(source: Source, delimiter: str | None) -> tuple[list[bytes], str, int]:
    chunks: list[bytes] = []
    line = 1
    try:
        for chunk in source.chunks():
            if not chunks:
                chunk, delimiter, first = _take_opening(chunk, delimiter)
                line += first - 1
            if chunk:
                chunks.append(chunk)
    except FormatError as error:
        raise error._at(line=line + sum(len(chunk.splitlines()) for chunk in chunks)) from None
    if not chunks:
        return [], BLANKS, line
    if not delimiter:
        lines = b"".join(chunks[:4]).splitlines()[:SAMPLE_ROWS]
        found = (d for d in _DELIMITERS if any(d.encode() in text for text in lines))
        delimiter = _find_delimiter(lines) or next(found, BLANKS)
    return _mark_empty_rows(chunks, delimiter), delimiter, line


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
