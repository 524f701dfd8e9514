"""Text as rows of fields, a chunk at a time, for every line-based format."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from fasttree._kernels.text import numerals, tokenizer
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, FloatArray, Int32Array
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import Message, argument

BLANKS = " "


class Rows(NamedTuple):
    """Row ``r`` has the fields ``first[r]:first[r + 1]`` and is on line ``start + line[r]``.

    Field ``f`` is ``text[spans[f, 0]:spans[f, 1]]``. Methods take arrays of field numbers.
    """

    text: Array
    spans: Int32Array
    first: Int32Array
    line: Int32Array
    start: int

    @property
    def size(self) -> int:
        return len(self.line)

    @property
    def widths(self) -> Int32Array:
        return self.first[1:] - self.first[:-1]

    @property
    def initials(self) -> Array:
        """Each row's first byte."""
        return self.text.take(self.spans[:, 0].take(self.first[:-1]))

    def between(self, start: int, stop: int) -> Rows:
        return self._replace(first=self.first[start : stop + 1], line=self.line[start:stop])

    def field(self, number: int) -> bytes:
        start, end = self.spans[number]
        return self.text[start:end].tobytes()

    def fields(self, row: int) -> list[bytes]:
        spans, text = self.spans[self.first[row] : self.first[row + 1]].tolist(), self.text.data
        return [text[start:end].tobytes() for start, end in spans]

    def line_of(self, field: int) -> int:
        return self.start + int(self.line[np.searchsorted(self.first, field, "right") - 1])

    def error(self, field: int, cause: str, kind: type[FormatError] = FormatError) -> FormatError:
        """`cause` has ``{}`` where the field's text goes."""
        text = show(self.field(field).decode(errors="replace"))
        return kind(Message(cause).fill(text), line=self.line_of(field))

    def require(
        self, holds: Array, fields: Array, cause: str, kind: type[FormatError] = FormatError
    ) -> None:
        if not holds.all():
            raise self.error(int(fields[holds.argmin()]), cause, kind)

    def spans_of(self, fields: Array) -> Int32Array:
        return self.spans.take(fields, axis=0)

    def floats(self, fields: Array) -> FloatArray:
        """NaN where a field is not a number."""
        return numerals.floats(self.text, self.spans_of(fields))

    def weights(self, fields: Array, noun: str = "weight") -> FloatArray:
        """Numbers with a decimal point or a decimal comma. Anything else is an error."""
        values = self.floats(fields)
        unread = np.isnan(values)
        if unread.any():
            text = np.where(self.text == ord(","), np.uint8(ord(".")), self.text)
            spans = self.spans_of(fields[unread])
            values[unread] = numerals.floats(text, spans)
            self.require(~np.isnan(values), fields, f"the {noun} {{}} is not a number")
            if (self.text[np.maximum(spans[:, 1] - 4, spans[:, 0])] == ord(",")).all():
                warn("commas in weights were read as decimal commas, not as marks of thousands")
        return values

    def positions(self, fields: Array, n_nodes: int) -> Int32Array:
        """Ids that run from 1 to `n_nodes`, as positions."""
        ids = np.empty(len(fields), np.int32)
        is_plain = numerals.small_integers(self.text, self.spans_of(fields), ids)
        if not (is_plain and ids.min(initial=1) >= 1 and ids.max(initial=0) <= n_nodes):
            values = self.floats(fields)
            self.require(values == np.floor(values), fields, "{} is not a node's number")
            in_range = (values >= 1) & (values <= n_nodes)
            self.require(in_range, fields, f"node {{}} is out of range: ids are 1 to {n_nodes}")
            ids[:] = values
        ids -= 1
        return ids


def split(lines: bytes, delimiter: str, comments: bytes, start: int = 1) -> tuple[Rows, int, int]:
    """Return the rows, and the bytes and lines that they take up before any unclosed quote."""
    code = 0 if delimiter == BLANKS else ord(delimiter)
    text, spans, first, line, n_bytes, n_lines = tokenizer.split(lines, code, comments)
    return Rows(text, spans, first, line, start), n_bytes, n_lines


def _take_rows(
    text: bytes, delimiter: str, comments: bytes, line: int
) -> Generator[Rows, None, tuple[bytes, int]]:
    rows, n_bytes, n_lines = split(text, delimiter, comments, line)
    if rows.size:
        yield rows
    return text[n_bytes:], line + n_lines


def read_rows(
    chunks: Iterable[bytes],
    delimiter: str,
    comments: bytes,
    max_length: int,
    line: int = 1,
    mend: Callable[[bytes, int], bytes] | None = None,
) -> Iterator[Rows]:
    """Cut `chunks`, which start at `line`, into rows. Blank lines and comments give none.

    `mend` is given the text from an unclosed quote's line on, and that line, for a second try.
    """
    rest = b""
    try:
        for chunk in chunks:
            rest += chunk
            # An open field cannot close without a quote.
            if len(rest) == len(chunk) or b'"' in chunk:
                rest, line = yield from _take_rows(rest, delimiter, comments, line)
            if rest and mend:
                rest, line = yield from _take_rows(mend(rest, line), delimiter, comments, line)
            if rest and delimiter == BLANKS:
                break
            if len(rest) > max_length:
                raise FormatError(
                    f"a quote is not closed within {max_length:,} bytes; "
                    "close it, or raise " + argument("max_line_length")
                )
    except FormatError as error:
        raise error._at(line=line) from None
    if rest:
        raise FormatError("a quote is not closed", line=line)
