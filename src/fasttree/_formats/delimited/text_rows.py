"""The rows of a text table, as they stood in the file."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing

from fasttree._formats.delimited.dialect import Dialect
from fasttree._formats.delimited.sample import has_dicts
from fasttree._formats.files.source import Source
from fasttree._formats.own_rows import Cells
from fasttree._formats.text.rows import BLANKS, read_rows, split
from fasttree._util.arrays import Array


class TextRows:
    """Holds the text, and cuts it into cells only for the rows that are asked for."""

    def __init__(self, source: Source, dialect: Dialect, skipped: bytes, remark: bytes) -> None:
        """`skipped` is the titles and the header, and `remark` is as in `Cells`."""
        self._source, self._dialect, self._skipped = source, dialect, skipped
        self._remark = remark.strip().decode(errors="replace")
        self._chunks: list[bytes] = []

    def record(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            self._chunks.append(chunk)
            yield chunk

    def cells(self, rows: Array) -> Cells:
        dialect, lines = self._dialect, _Lines(self._chunks)
        # The text holds no zero byte, so that can part the cells, and one call decodes them all.
        found, widths = [], []
        for line, cells in self._pick(rows):
            joined = b"\0".join(cells)
            height = 1 + joined.count(b"\n") + joined.count(b"\r") - joined.count(b"\r\n")
            found += [lines.take(line, height), joined]
            widths.append(len(cells))
        header = self._header()
        texts = iter(self._source.decode(b"\0".join(header + found)).split("\0"))
        names = [next(texts) for _ in header]
        spelled, table = [], []
        for width in widths:
            spelled.append(next(texts))
            table.append([next(texts) for _ in range(width)])
        weight = dialect.weight if isinstance(dialect.weight, int) else None
        if dialect.delimiter == BLANKS and has_dicts(table):
            table, weight = [[*row[:2], " ".join(row[2:])] for row in table], None
        return Cells(names, table, dialect.ends, dialect.delimiter, spelled, weight, self._remark)

    def _header(self) -> list[bytes]:
        dialect = self._dialect
        if not dialect.header:
            # A comment may name the columns.
            return [str(name).encode() for name in dialect.table.names]
        names = split(self._skipped.splitlines()[-1], dialect.delimiter, b"")[0]
        if not names.size:
            return [name.encode() for name in dialect.header]
        # R gives the column of row names no name.
        return [b""] * (len(dialect.header) - int(names.widths[0])) + names.fields(0)

    def _pick(self, rows: Array) -> Iterator[tuple[int, list[bytes]]]:
        """Each row's first line, counted from 0, and its cells."""
        dialect, passed = self._dialect, 0
        limit = self._source.max_line_length
        chunks = read_rows(self._chunks, dialect.delimiter, dialect.comments, limit, 0)
        with closing(chunks):
            for part in (x for chunk in chunks for x in dialect.without_remarks(chunk)):
                low, high = rows.searchsorted([passed, passed + part.size])
                own = rows[low:high] - passed
                yield from zip(
                    (part.line[own] + part.start).tolist(),
                    map(part.fields, own.tolist()),
                    strict=True,
                )
                passed += part.size


class _Lines:
    """Gives lines by their numbers, which must ascend, and splits one chunk at a time."""

    def __init__(self, chunks: list[bytes]) -> None:
        self._chunks = iter(chunks)
        self._lines: list[bytes] = []
        self._first = 0

    def take(self, start: int, count: int) -> bytes:
        while self._first + len(self._lines) < start + count:
            passed = min(start - self._first, len(self._lines))
            self._lines = self._lines[passed:] + next(self._chunks).splitlines(keepends=True)
            self._first += passed
        start -= self._first
        text = b"".join(self._lines[start : start + count])
        return text.rstrip(b"\r\n").removeprefix(b"\xef\xbb\xbf")
