"""A long array that arrives in pieces, and is put together on threads."""

from __future__ import annotations

from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np

from fasttree._util.arrays import Array
from fasttree._util.workers import in_parallel, slices, workers_for

# A thread pays for itself in a pass over about this many items.
ITEMS_PER_WORKER = 2**19


def join(pieces: list[Array], dtype: Any, then: Callable[[Array], object] | None = None) -> Array:
    """Concatenate the pieces, and empty the list on the way, so that memory holds little twice.

    `then` may change each piece's part of the result, while that is still in the cache.
    """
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
