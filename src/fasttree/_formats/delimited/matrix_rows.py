"""A matrix's text as rows of cells: its opening, delimiter and remarks."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterable, Iterator

import numpy as np

from fasttree._formats.delimited.delimiters import DECLARED_DELIMITER
from fasttree._formats.files.source import Source
from fasttree._formats.text.rows import BLANKS, Rows
from fasttree._tables.matrices.layout import (
    SAMPLE_ROWS,
    Table,
    sample_size,
    value_of,
)
from fasttree._util.errors import FormatError

_OPENING = re.compile(rb"(?:[ \t]*+(?:[#%][^\r\n]*+)?(?:\r\n?|\n))*+")
# Those that cells hold least often come first.
DELIMITERS = "\t;|,"
# Each cell of the first rows becomes an object, and this many take about a second.
_WIDEST = 2**20
# R quotes names, even those that are numbers, and no values.
_QUOTED_NAMES = re.compile(rb'(?:"\d++"[ \t;,]){2,}+"\d++"\r?\n[^"\n]++\n')


def skip_opening(text: bytes, delimiter: str | None) -> tuple[bytes, str | None, int]:
    """Return the text after comments and Excel's ``sep=``, the delimiter, and the text's line."""
    text = text.removeprefix(codecs.BOM_UTF8)
    opening = _OPENING.match(text)
    assert opening
    end = opening.end()
    if (declared := DECLARED_DELIMITER.match(text, end)) and declared[1] != b'"':
        delimiter, end = delimiter or declared[1].decode(), declared.end()
    return text[end:], delimiter, len(text[:end].splitlines()) + 1


def has_header(text: bytes, header: bool | None) -> bool | None:
    """The caller's `header`, or else True if quotes show one."""
    return True if header is None and _QUOTED_NAMES.match(text) else header


def find_delimiter(lines: list[bytes]) -> str | None:
    """The one that gives the most numbers in a few rows. A comma may be a decimal comma."""
    text = re.sub(rb'(?<![^\s;,|])"((?:[^"]|"")*+)"', _unquote, b"\n".join(lines))
    lines = [line for line in text.split(b"\n") if line.strip(b" \t,;|")]
    picked = {*lines[1:3], *lines[len(lines) // 2 :][:1], *lines[-2:]}
    texts = [line[:2000].decode("latin-1") for line in picked]

    def count(delimiter: str) -> int:
        rows = (text.split(None if delimiter == BLANKS else delimiter) for text in texts)
        cells = [cell.strip() for row in rows if len(row) > 1 for cell in row]
        return sum(value_of(cell) is not None for cell in cells if cell)

    counts = {d: count(d) for d in DELIMITERS + BLANKS if any(d in text for text in texts)}
    # Names may hold commas and numbers, but hardly one of these in every row.
    for delimiter in DELIMITERS[:3]:
        if delimiter in counts and all(delimiter.encode() in line for line in lines[1:]):
            return delimiter if counts[delimiter] else None
    best = max(counts, key=counts.__getitem__, default=None)
    if best == BLANKS and "," in counts and all(b",," in line for line in picked):
        return ","
    return best if best and counts[best] else None


def _unquote(match: re.Match[bytes]) -> bytes:
    return b"q" if value_of(match[1].decode("latin-1")) is None else b"0"


def mark_empty_rows(chunks: list[bytes], delimiter: str) -> list[bytes]:
    """The tokenizer skips a row of empty cells. Without names, a square matrix needs it."""
    first = chunks[0].partition(b"\n")[0].partition(b"\r")[0].decode("latin-1").split(delimiter)
    if delimiter == BLANKS or len(first) < 3:
        return chunks
    code = re.escape(delimiter.encode())
    empty = re.compile(rb"(?m)^(?=%s{%d}\r?$)" % (code, len(first) - 1))
    if not any(delimiter.encode() * (len(first) - 1) in chunk for chunk in chunks):
        return chunks
    n_lines = sum(len(chunk.splitlines()) for chunk in chunks)
    has_names = all(value_of(cell) is None for cell in first)
    is_named = not has_names and any(re.search(rb"(?i)[b-dg-mo-z]", chunk) for chunk in chunks)
    if is_named or n_lines != len(first) + has_names:
        return chunks
    return [empty.sub(b"-", chunk) for chunk in chunks]


def without_remarks(chunks: Iterable[Rows]) -> Iterator[Rows]:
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


def first_rows(chunks: Iterable[Rows]) -> Table:
    table: Table = []
    for rows in chunks:
        cause = f"the row that starts with {{}} has over {_WIDEST:,} cells, too many for a matrix"
        rows.require(rows.widths <= _WIDEST, rows.first, cause)
        for row in range(rows.size):
            table.append([field.decode("latin-1") for field in rows.fields(row)])
            if len(table) >= sample_size(len(table[-1])):
                return table
    return table


def take_chunks(source: Source, delimiter: str | None) -> tuple[list[bytes], str, int]:
    chunks: list[bytes] = []
    line = 1
    try:
        for chunk in source.chunks():
            if not chunks:
                chunk, delimiter, first = skip_opening(chunk, delimiter)
                line += first - 1
            if chunk:
                chunks.append(chunk)
    except FormatError as error:
        raise error._at(line=line + sum(len(chunk.splitlines()) for chunk in chunks)) from None
    if not chunks:
        return [], BLANKS, line
    if not delimiter:
        lines = b"".join(chunks[:4]).splitlines()[:SAMPLE_ROWS]
        found = (d for d in DELIMITERS if any(d.encode() in text for text in lines))
        delimiter = find_delimiter(lines) or next(found, BLANKS)
    return mark_empty_rows(chunks, delimiter), delimiter, line
