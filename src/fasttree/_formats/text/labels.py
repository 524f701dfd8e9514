"""From the names in a file to positions and labels."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from fasttree._kernels.graph import renumber
from fasttree._kernels.text import numerals
from fasttree._kernels.text.interner import Interner
from fasttree._tables.positions import rank_distinct, rank_in_place
from fasttree._util.arrays import Array, Int32Array

# Ids are ranked through a table while it has at most this many entries per mention. That is
# faster than hashing, and no larger than the mentions themselves.
_TABLE_PER_MENTION = 1
_SMALL_TABLE = 2**20
# The interner makes room for a whole batch being new.
_BATCH = 2**16


class Mentions:
    """Collects fields that name nodes, at four bytes each.

    They are kept as their own values while all are small integers, and as the interner's codes
    from then on. A ``bytearray`` grows in place, so the peak stays near the final size.
    """

    def __init__(self) -> None:
        self._ids = bytearray()
        self._interner: Interner | None = None

    def add(self, text: Array, spans: Int32Array) -> None:
        ids = np.empty(len(spans), np.int32)
        if self._interner or not numerals.small_integers(text, spans, ids):
            self._intern().add_fields(text, spans, ids)
        self._ids += ids.data

    def add_integers(self, ids: Int32Array) -> None:
        """Add ids that are not negative. The array may be overwritten."""
        if self._interner:
            self._interner.add_integers(ids)
        self._ids += ids.data

    def _intern(self) -> Interner:
        if self._interner is None:
            self._interner = Interner()
            ids = np.frombuffer(self._ids, np.int32)
            for start in range(0, len(ids), _BATCH):
                self._interner.add_integers(ids[start : start + _BATCH])
        return self._interner

    def finish(self, decode: Callable[[bytes], str]) -> tuple[Int32Array, Array]:
        """Return each mention's position, and the labels: integers ascending, text as it came."""
        ids = np.frombuffer(self._ids, np.int32)
        if self._interner is None:
            size = int(ids.max(initial=-1)) + 1
            if size <= max(_SMALL_TABLE, _TABLE_PER_MENTION * len(ids)):
                return ids, rank_in_place(ids, size)
        labels = self._intern().integers()
        if labels is None:
            return ids, np.array(decode(self._intern().texts()).split("\0")[:-1], object)
        labels, position = rank_distinct(labels)
        renumber.replace(ids, position)
        return ids, labels
