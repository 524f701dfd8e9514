"""A long array that arrives in pieces, and is put together on threads."""

from __future__ import annotations

import threading
from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np

from fasttree._util.arrays import Array
from fasttree._util.workers import in_parallel, slices, workers_for

# A thread pays for itself in a pass over about this many items.
ITEMS_PER_WORKER = 2**19
# NumPy asks for huge pages from 4 MiB, but only whole aligned pages of 2 MiB can be had.
_SLAB_BYTES = 2**24


class Slabs(threading.local):
    """Room for many pieces. Each thread fills long arrays, which take far fewer page faults."""

    def __init__(self) -> None:
        self._room: Array = np.empty(0, np.uint8)
        self._n_bytes = 0

    def copy(self, piece: Array) -> Array:
        size = piece.nbytes
        self._n_bytes += size
        # A short run of pieces would leave most of a slab unused.
        if self._n_bytes < _SLAB_BYTES // 2:
            return piece.copy()
        if len(self._room) < size:
            self._room = np.empty(max(size, _SLAB_BYTES), np.uint8)
        kept, self._room = self._room[:size].view(piece.dtype), self._room[size + -size % 8 :]
        kept[:] = piece
        return kept


def join(pieces: list[Array], dtype: Any, then: Callable[[Array], object] | None = None) -> Array:
    """Concatenate the pieces, and empty the list on the way, so that memory holds little twice.

    `then` may change each piece's part of the result, while that is still in the cache.
    """
    if len(pieces) == 1 and pieces[0].dtype == dtype and pieces[0].flags.owndata:
        if then:
            then(pieces[0])
        return pieces.pop()
    starts = [0, *accumulate(map(len, pieces))]
    whole, nothing = np.empty(starts[-1], dtype), np.empty(0)

    def move(run: slice) -> None:
        for i in range(run.start, run.stop):
            part = whole[starts[i] : starts[i + 1]]
            part[:], pieces[i] = pieces[i], nothing
            if then:
                then(part)

    workers = workers_for(len(whole), ITEMS_PER_WORKER)
    in_parallel(move, slices(len(pieces), workers), workers)
    pieces.clear()
    return whole
