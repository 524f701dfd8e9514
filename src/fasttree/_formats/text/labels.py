"""From the names in a file to positions and labels."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing

import numpy as np

from fasttree._kernels.graph import renumber
from fasttree._kernels.text import numerals
from fasttree._kernels.text.interner import Interner, Lookup
from fasttree._tables.positions import rank_distinct, rank_in_place
from fasttree._util.arrays import Array, Int32Array
from fasttree._util.workers import in_parallel, map_in_order, slices, workers_for

# Ids are ranked through a table while it has at most this many entries per mention. That is
# faster than hashing, and no larger than the mentions themselves.
_TABLE_PER_MENTION = 1
_SMALL_TABLE = 2**20
# The interner makes room for a whole batch being new.
_BATCH = 2**16
# Mentions for which a thread pays.
_LEAST_EACH = 2**19

# Small integers, a look-up, or the text and spans of fields that came before any interner.
Found = Int32Array | Lookup | tuple[Array, Int32Array]


class Mentions:
    """Collects fields that name nodes, at four bytes each.

    They are kept as their own values while all are small integers, and as the interner's codes
    from then on. A ``bytearray`` grows in place, so the peak stays near the final size.
    """

    def __init__(self) -> None:
        self._ids = bytearray()
        self._interner: Interner | None = None

    def add(self, text: Array, spans: Int32Array) -> None:
        self.add_found(self.find(text, spans))

    def find(self, text: Array, spans: Int32Array) -> Found:
        """The bulk of `add`. It changes nothing, so any thread may do it, and ahead of its turn."""
        if self._interner:
            return self._interner.find_fields(text, spans)
        ids = np.empty(len(spans), np.int32)
        return ids if numerals.small_integers(text, spans, ids) else (text, spans)

    def add_found(self, found: Found) -> None:
        if isinstance(found, tuple):
            found = self._intern().find_fields(*found)
        if isinstance(found, Lookup):
            self._ids += self._intern().add(found).data
        else:
            self.add_integers(found)

    def add_integers(self, ids: Int32Array) -> None:
        """Add ids that are not negative. The array may be overwritten."""
        if self._interner:
            self._interner.add(self._interner.find_integers(ids))
        self._ids += ids.data

    def _intern(self) -> Interner:
        if self._interner is None:
            self._interner = interner = Interner()
            ids = np.frombuffer(self._ids, np.int32)
            batches = (ids[start : start + _BATCH] for start in range(0, len(ids), _BATCH))
            workers = workers_for(len(ids), _LEAST_EACH)
            with closing(map_in_order(interner.find_integers, batches, workers)) as lookups:
                for lookup in lookups:
                    interner.add(lookup)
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
            texts = decode(self._intern().texts()).split("\0")
            return ids, np.fromiter(texts, object, len(texts) - 1)
        labels, position = rank_distinct(labels)
        workers = workers_for(len(ids), _LEAST_EACH)
        parts = slices(len(ids), workers)
        in_parallel(lambda part: renumber.replace(ids[part], position), parts, workers)
        return ids, labels
