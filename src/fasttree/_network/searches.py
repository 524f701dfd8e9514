"""Searches between a graph's nodes: their memory, which outlives a call, and their threads."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from fasttree._kernels.graph.bidirectional import PairSearch
from fasttree._kernels.graph.pair_groups import group_pairs
from fasttree._util.arrays import Int32Array
from fasttree._util.workers import run_tasks, slices, workers_for

# In edges scanned: about a millisecond, which repays the start of a thread.
_WORK_EACH = 1 << 18
_NO_LIMIT = 1 << 62


class Searches:
    """Lends memory to one call at a time, so that a pair does not cost O(n).

    A list's ``pop`` and ``append`` are atomic, so threads need no lock. A call that fails gives
    nothing back. Positions must be in range.
    """

    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None:
        self._indptr, self._indices = indptr, indices
        self._idle: list[PairSearch] = []
        self._idle_counts: list[Int32Array] = []

    def _borrow(self) -> PairSearch:
        try:
            return self._idle.pop()
        except IndexError:
            return PairSearch(self._indptr, self._indices)

    def distance(self, u: int, v: int) -> int:
        search = self._borrow()
        distance = search.distance(u, v)
        self._idle.append(search)
        return distance

    def path(self, u: int, v: int) -> Int32Array:
        search = self._borrow()
        path = search.path(u, v)
        self._idle.append(search)
        return path

    def distances(self, u: Int32Array, v: Int32Array, out: Int32Array) -> None:
        """The first pairs show what the others will cost, and so how many threads they repay."""
        pairs, search = self._group(u, v), self._borrow()
        done, before = 0, search.work
        while done < len(pairs):
            work_left = (search.work - before) * (len(pairs) - done) // max(done, 1)
            if (workers := workers_for(work_left, _WORK_EACH)) > 1:
                self._on_threads(pairs[done:], out, workers)
                break
            done = search.distances(pairs, out, done, len(pairs), _WORK_EACH)
        self._idle.append(search)

    def _group(self, u: Int32Array, v: Int32Array) -> Int32Array:
        try:
            counts = self._idle_counts.pop()
        except IndexError:
            counts = np.zeros(len(self._indptr) - 1, np.int32)
        pairs = group_pairs(u, v, counts)
        self._idle_counts.append(counts)
        return pairs

    def _on_threads(self, pairs: Int32Array, out: Int32Array, workers: int) -> None:
        """The threads' memory is their own, so that the graph does not keep a copy for each."""

        def start_worker() -> Callable[[slice], int]:
            search = PairSearch(self._indptr, self._indices)
            return lambda rows: search.distances(pairs, out, rows.start, rows.stop, _NO_LIMIT)

        list(run_tasks(start_worker, slices(len(pairs), workers), workers))
