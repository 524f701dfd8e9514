"""The leading rows of an edge list, for as long as they are two integers and perhaps a weight."""

from __future__ import annotations

import sys
from collections.abc import Iterator

import numpy as np

from fasttree._formats.delimited.dialect import Dialect
from fasttree._formats.text.labels import Mentions
from fasttree._formats.text.pairs import Layout, take_leading_pairs
from fasttree._tables.pieces import join
from fasttree._tables.positions import rank_pieces
from fasttree._util.arrays import Array, FloatArray, Int32Array

# Ids are ranked through a table if it is this small, or no longer than the ids themselves.
_SMALL_TABLE = 2**20


class PlainRows:
    """Keeps each chunk's numbers as its thread left them, so that no thread copies them all."""

    def __init__(self, dialect: Dialect) -> None:
        self._layout = _layout_of(dialect)
        self._ids: list[Int32Array] = []
        self._weights: list[FloatArray] = []
        self._size, self.is_all = 0, False

    def take(self, chunks: Iterator[bytes], line: int) -> tuple[Iterator[bytes], int]:
        """Return the chunks that need the tokenizer, and the line at which they start."""
        if self._layout is None:
            return chunks, line
        taken, rest, line = take_leading_pairs(chunks, self._layout, line)
        self._ids = [pairs.ids for pairs in taken if pairs.n_rows]
        self._weights = [pairs.values for pairs in taken if pairs.values is not None]
        self._size = 1 + max((max(x.highest_source, x.highest_target) for x in taken), default=0)
        self.is_all = rest is None
        return rest or iter(()), line

    def can_rank(self) -> bool:
        return self.is_all and self._size <= max(_SMALL_TABLE, sum(map(len, self._ids)))

    def hand_over(self, mentions: Mentions) -> None:
        self._ids.reverse()
        while self._ids:
            mentions.add_integers(self._ids.pop())

    def rank(self) -> tuple[Int32Array, Array] | None:
        """Each end's position, and the labels; None if no ids were kept."""
        return rank_pieces(self._ids, self._size) if self._ids else None

    def weights_before(self, later: FloatArray) -> FloatArray:
        if not self._weights:
            return later
        self._weights.append(later)
        return join(self._weights, np.float64)


def _layout_of(dialect: Dialect) -> Layout | None:
    has_values = dialect.weight is not None
    max_extra = len(dialect.header) - 2 - has_values if dialect.has_fixed_width else sys.maxsize
    if dialect.ends != (0, 1) or dialect.weight not in (None, 2) or max_extra < 0:
        return None
    if not all(map(str.isdigit, dialect.table.cells(0)[:1])):
        return None
    return Layout(dialect.delimiter, dialect.comments, has_values=has_values, max_extra=max_extra)
