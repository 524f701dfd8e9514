"""Whether a matrix is symmetric, be it an object or the entries that a file lists."""

from __future__ import annotations

import os
from bisect import bisect_left
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from fasttree._kernels.graph import mirrored
from fasttree._tables import pieces
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.limits import MAX_NODES
from fasttree._util.workers import in_parallel, slices, workers_for

# Fewer entries are sorted in less time than it takes to see whether they need it.
_FEWEST_TO_PROBE = 2**12
_PROBES = 4


class Run(NamedTuple):
    """The `part` of a list of entries that should hold the rows from `first` up to `end`."""

    part: slice
    rows: Array
    columns: Array
    first: int
    end: int


def is_symmetric(entries: EdgeList) -> bool:
    """Whether each entry has a mirror image of equal weight."""
    return _upper_half(entries) is not None


def without_mirror_images(entries: EdgeList) -> EdgeList:
    """Halve a symmetric list, so that ``combine="sum"`` does not double its weights."""
    if entries.weights is None:
        return entries
    if half := _halve_sorted(entries, entries.weights):
        return half
    if (upper := _upper_half(entries)) is None:
        return entries
    return entries._replace(
        source=entries.source[upper], target=entries.target[upper], weights=entries.weights[upper]
    )


def sorted_runs(source: Array, target: Array, n: int, workers: int) -> list[Run]:
    """Cut entries between rows, if a few probes find them sorted and mirrored; else give no runs.

    Entries sorted by columns are transposed. The probes prove nothing: the kernels check it all.
    """
    size = len(source)
    if not _FEWEST_TO_PROBE <= size <= MAX_NODES or n > MAX_NODES:
        return []
    for rows, columns in (source, target), (target, source):
        if all(_finds_mirror(rows, columns, size * i // _PROBES) for i in range(_PROBES)):
            marks = (int(rows[part.start]) for part in slices(size, workers))
            firsts = sorted({0, *(row for row in marks if 0 < row < n)})
            starts = sorted([0, *(bisect_left(rows, row) for row in firsts[1:])])
            parts = [slice(*ends) for ends in pairwise([*starts, size])]
            return [
                Run(part, rows[part], columns[part], *ends)
                for part, ends in zip(parts, pairwise([*firsts, n]), strict=True)
            ]
    return []


def new_secret() -> int:
    """A key for hashes, never 0, so that no input can be made to fool them."""
    return int.from_bytes(os.urandom(8), "little") | 1


def counts_if_balanced(results: list[tuple[int, int] | None]) -> list[int] | None:
    """The runs' counts, if all the runs are in order and their hashes cancel."""
    found = [result for result in results if result]
    if len(found) < len(results) or sum(balance for _, balance in found) % 2**64:
        return None
    return [count for count, _ in found]


def _finds_mirror(rows: Array, columns: Array, i: int) -> bool:
    mirror = columns[i], rows[i]
    at = bisect_left(range(len(rows)), mirror, key=lambda j: (rows[j], columns[j]))
    return at < len(rows) and (rows[at], columns[at]) == mirror


def _halve_sorted(entries: EdgeList, weights: Array) -> EdgeList | None:
    """The upper half without a sort, or None unless the entries are sorted and symmetric."""
    source, target = entries.source, entries.target
    if weights.dtype != np.float64 or source.dtype != target.dtype:
        return None
    workers = workers_for(len(weights), pieces.ITEMS_PER_WORKER)
    if not (runs := sorted_runs(source, target, entries.n_nodes, workers)):
        return None
    secret = new_secret()

    def weigh(run: Run) -> tuple[int, int] | None:
        return mirrored.weigh(run.rows, run.columns, weights[run.part], run.first, run.end, secret)

    if (counts := counts_if_balanced(in_parallel(weigh, runs, workers))) is None:
        return None
    starts = [0, *accumulate(counts)]
    rows, columns = np.zeros((2, starts[-1]), np.int32)
    values = np.zeros(starts[-1])

    def copy(i: int) -> None:
        run, to = runs[i], slice(starts[i], starts[i + 1])
        mirrored.copy_upper(
            run.rows, run.columns, weights[run.part], rows[to], columns[to], values[to]
        )

    in_parallel(copy, range(len(runs)), workers)
    return entries._replace(source=rows, target=columns, weights=values)


def _upper_half(entries: EdgeList) -> Array | None:
    """The entries above the diagonal in row-major order, or None unless those below mirror them.

    Repeated entries are paired off in the order in which they are listed.
    """
    source, target, weights = entries.source, entries.target, entries.weights
    is_upper, is_lower = source < target, source > target
    if np.count_nonzero(is_upper) != np.count_nonzero(is_lower):
        return None
    upper, lower = np.flatnonzero(is_upper), np.flatnonzero(is_lower)
    upper, above = _sort_entries(upper, source, target, entries.n_nodes)
    lower, below = _sort_entries(lower, target, source, entries.n_nodes)
    if not np.array_equal(above, below):
        return None
    return upper if weights is None or np.array_equal(weights[upper], weights[lower]) else None


def _sort_entries(chosen: Array, rows: Array, columns: Array, n: int) -> tuple[Array, Array]:
    """The chosen entries in row-major order, and their offsets in a dense n x n matrix."""
    offsets = rows[chosen].astype(np.int64) * n + columns[chosen]
    order = np.argsort(offsets, kind="stable")
    return chosen[order], offsets[order]
