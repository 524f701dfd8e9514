"""Text as rows of fields, a chunk at a time, for every line-based format."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from fasttree._kernels.text import numerals, tokenizer
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, FloatArray, Int32Array
from fasttree._util.errors import FormatError, collect_warnings, warn
from fasttree._util.messages import Message, argument
from fasttree._util.workers import as_workers, map_in_order

_Result = TypeVar("_Result")

BLANKS = " "
# A file of no more chunks than this is read before threads would pay.
_CHUNKS_ALONE = 8
# The `start` of rows that were cut before the lines above them were counted.
_UNCOUNTED = -1


class _LineUnknown(Exception):
    """A message needs a line number, so its chunk must wait for its turn."""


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

    def table(self, count: int) -> list[list[bytes]]:
        """The fields of the first `count` rows, of which there must be so many."""
        first = self.first[: count + 1].tolist()
        spans, text = self.spans[first[0] : first[-1]].tolist(), self.text.data
        fields = [text[start:end].tobytes() for start, end in spans]
        return [fields[a - first[0] : b - first[0]] for a, b in pairwise(first)]

    def line_of(self, field: int) -> int:
        if self.start == _UNCOUNTED:
            raise _LineUnknown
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


class _Done(NamedTuple, Generic[_Result]):
    """What came of a text: `work`'s result unless it has no rows, and what they take up."""

    results: list[_Result]
    n_bytes: int
    n_lines: int


def read_rows(
    chunks: Iterable[bytes],
    delimiter: str,
    comments: bytes,
    max_length: int,
    line: int = 1,
    mend: Callable[[bytes, int], bytes] | None = None,
) -> Generator[Rows, None, None]:
    """Cut `chunks`, which start at `line`, into rows. Blank lines and comments give none.

    `mend` is given the text from an unclosed quote's line on, and that line, for a second try.
    Threads run until the generator ends or is closed.
    """
    results = map_rows(lambda rows: rows, chunks, delimiter, comments, max_length, line, mend)
    with closing(results):
        for rows, start in results:
            yield rows._replace(start=start)


def map_rows(
    work: Callable[[Rows], _Result],
    chunks: Iterable[bytes],
    delimiter: str,
    comments: bytes,
    max_length: int,
    line: int = 1,
    mend: Callable[[bytes, int], bytes] | None = None,
) -> Generator[tuple[_Result, int], None, None]:
    """As `read_rows`, but yield ``work(rows)`` and the line at which the rows' chunk starts.

    Threads work ahead, on the guess that a chunk does not start inside quotes. The chunk is done
    again in its turn if that was wrong, or if `work` called `Rows.line_of`, as every error does.
    So `work` may change nothing before that call. Its warnings come in the order of the file.
    """
    rest = b""

    def take(text: bytes, start: int) -> _Done[_Result]:
        rows, n_bytes, n_lines = split(text, delimiter, comments, start)
        return _Done([work(rows)] if rows.size else [], n_bytes, n_lines)

    def guess(chunk: bytes) -> tuple[bytes, _Done[_Result] | None, list[UserWarning]]:
        try:
            with collect_warnings() as warnings:
                return chunk, take(chunk, _UNCOUNTED), warnings
        except _LineUnknown:
            return chunk, None, []

    def accept(done: _Done[_Result]) -> Generator[tuple[_Result, int], None, None]:
        nonlocal rest, line
        for result in done.results:
            yield result, line
        rest, line = rest[done.n_bytes :], line + done.n_lines

    try:
        with closing(map_in_order(guess, chunks, as_workers(None), _CHUNKS_ALONE)) as guesses:
            for chunk, done, warnings in guesses:
                is_open = bool(rest)
                rest += chunk
                if done and not is_open:
                    for warning in warnings:
                        warn(warning.args[0], type(warning), getattr(warning, "_topic", None))
                    yield from accept(done)
                # An open field cannot close without a quote.
                elif not is_open or b'"' in chunk:
                    yield from accept(take(rest, line))
                if rest and mend:
                    rest = mend(rest, line)
                    yield from accept(take(rest, line))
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
