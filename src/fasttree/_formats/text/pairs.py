"""The short cut for lines that start with two integers: chunks are parsed apart, on threads.

The caller's thread reads and unpacks the file, and takes the results in order. A chunk that is
not plain goes to the tokenizer, which alone finds faults, so no message depends on the threads.
"""

from __future__ import annotations

import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import NamedTuple

from fasttree._formats.files.source import Source
from fasttree._formats.text.rows import BLANKS, Rows, read_rows
from fasttree._kernels.text import integer_pairs
from fasttree._tables.pieces import Slabs
from fasttree._util.arrays import FloatArray, Int32Array
from fasttree._util.errors import FormatError
from fasttree._util.workers import as_workers, map_in_order

# These take about a millisecond, which is too little to pay for threads.
_CHUNKS_ALONE = 6
_IN_NUMBERS = "0123456789.eE+-"


class Pairs(NamedTuple):
    """A chunk's rows: two `ids` each, and a value if one is kept. `n_rows` counts dropped ones."""

    ids: Int32Array
    values: FloatArray | None
    n_rows: int
    n_lines: int
    highest_source: int
    highest_target: int

    def fits(self, height: int, width: int) -> bool:
        return self.highest_source < height and self.highest_target < width


class Layout(NamedTuple):
    """A row is an optional letter of `tags`, two ids, any value, and up to `max_extra` fields.

    Ids count from `base`.
    """

    delimiter: str = BLANKS
    comments: bytes = b""
    tags: bytes = b""
    has_values: bool = False
    max_extra: int = sys.maxsize
    base: int = 0
    keeps_values: bool = True
    keeps_zeros: bool = True

    def parse(self, slabs: Slabs, chunk: bytes) -> Pairs | None:
        """None if the chunk needs the tokenizer."""
        if self.delimiter in _IN_NUMBERS:
            return None
        form = (
            self.comments,
            self.tags,
            self.has_values,
            self.keeps_values,
            self.max_extra,
            self.base,
        )
        if (parsed := integer_pairs.parse(chunk, ord(self.delimiter), *form)) is None:
            return None
        ids, values, *counts = parsed
        n_rows = len(ids) // 2
        if values is not None and not (self.keeps_zeros or values.all()):
            ids, values = ids[(values != 0).repeat(2)], values[values != 0]
        # Copies give back the room that the rows did not fill.
        values = slabs.copy(values) if values is not None and self.keeps_values else None
        return Pairs(slabs.copy(ids), values, n_rows, *counts)


def take_leading_pairs(
    chunks: Iterator[bytes], layout: Layout, line: int
) -> tuple[list[Pairs], Iterator[bytes] | None, int]:
    """Return the pairs up to a chunk that is not plain, any chunks left, and their line."""
    taken: list[Pairs] = []
    ahead: deque[bytes] = deque()
    faults: list[Exception] = []

    def draw() -> Iterator[bytes]:
        try:
            for chunk in chunks:
                ahead.append(chunk)
                yield chunk
        except Exception as error:
            faults.append(error)

    def give_back() -> Iterator[bytes]:
        while ahead:
            yield ahead.popleft()
        if faults:
            raise faults.pop()
        yield from chunks

    parse = partial(layout.parse, Slabs())
    with closing(map_in_order(parse, draw(), as_workers(None), _CHUNKS_ALONE)) as results:
        for pairs in results:
            if pairs is None:
                break
            ahead.popleft()
            taken.append(pairs)
            line += pairs.n_lines
    return taken, give_back() if ahead or faults else None, line


def rows_not_taken(
    source: Source,
    layout: Layout,
    take: Callable[[Pairs], bool],
    mend: Callable[[bytes, int], bytes] | None = None,
) -> Iterator[Rows]:
    """Offer each plain chunk to `take` in its turn, and yield the rows of all that it leaves.

    Fields must be parted by blanks, so that no quote runs from one chunk into the next. The first
    chunk holds a header, and is not offered.
    """
    slabs = Slabs()

    def parse(task: tuple[int, bytes]) -> tuple[bytes, Pairs | None, int]:
        number, chunk = task
        pairs = layout.parse(slabs, chunk) if number else None
        return chunk, pairs, pairs.n_lines if pairs else integer_pairs.count_lines(chunk)

    line, limit = 1, source.max_line_length
    results = map_in_order(parse, enumerate(source.chunks()), as_workers(None), _CHUNKS_ALONE)
    source.on_close(results.close)
    try:
        for chunk, pairs, n_lines in results:
            if not (pairs and take(pairs)):
                yield from read_rows([chunk], BLANKS, layout.comments, limit, line, mend)
            line += n_lines
    except FormatError as error:
        raise error._at(line=line) from None
