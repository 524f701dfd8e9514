"""Build a large CSR on threads, by the steps of ``_kernels/graph/buckets.pyx``.

Where every edge is listed in both directions, as in a symmetric matrix, each gives its own arc
alone, which halves the time and the memory. A 64-bit hash under a new secret shows that they are.
If they are also sorted, they are only copied.
"""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fasttree._kernels.graph import buckets, mirrored
from fasttree._tables.symmetry import counts_if_balanced, new_secret, sorted_runs
from fasttree._util.arrays import Array, Int32Array
from fasttree._util.limits import check_size
from fasttree._util.workers import in_parallel, slices

# A bucket's keys and the sort's two copies of them fit a level-2 cache of 512 KiB.
_BUCKET_ARCS = 2**15
# With more buckets, the lines that a scatter writes no longer stay in that cache.
_BUCKET_BITS = 12
# A key has 48 bits, and its target up to 31.
_MAX_SHIFT = 16
# The sort has room for this many mean buckets. A larger one is split first.
_ROOM = 3

CHANGED = "edges changed while the graph was being built; pass a copy"


class _Keys(NamedTuple):
    low: Int32Array
    high: Array | None
    shift: int
    bits: int
    # Where each bucket starts, and then the number of keys.
    starts: Array


def build(source: Array, target: Array, n: int, workers: int) -> tuple[Int32Array, Int32Array]:
    """Return (indptr, indices). Raise ``IndexError(i)`` if edge i has an end outside 0..n-1."""
    return _copy_sorted(source, target, n, workers) or _sort(source, target, n, workers)


def _copy_sorted(
    source: Array, target: Array, n: int, workers: int
) -> tuple[Int32Array, Int32Array] | None:
    """None unless the edges are a symmetric matrix's entries, by rows or by columns."""
    if not (runs := sorted_runs(source, target, n, workers)):
        return None
    indptr, indices, secret = (
        np.zeros(n + 1, np.int32),
        np.empty(len(source), np.int32),
        new_secret(),
    )
    ends = [indptr[1:][run.first : run.end] for run in runs]

    def copy(i: int) -> tuple[int, int] | None:
        run = runs[i]
        return mirrored.copy_rows(
            run.rows, run.columns, run.first, n, secret, indices[run.part], ends[i]
        )

    if (lengths := counts_if_balanced(in_parallel(copy, range(len(runs)), workers))) is None:
        return None
    _close_gaps(indices, [run.part.start for run in runs], lengths, ends, workers)
    indices.resize(sum(lengths), refcheck=False)
    return indptr, indices


def _sort(source: Array, target: Array, n: int, workers: int) -> tuple[Int32Array, Int32Array]:
    keys = _distribute(source, target, n, workers)
    indptr, indices, starts = np.zeros(n + 1, np.int32), keys.low, keys.starts
    sizes = np.diff(starts)
    capacity = min(sizes.max(), _ROOM * max(_BUCKET_ARCS, len(indices) // len(sizes)))
    marks = [part.start for part in slices(len(indices), workers)]
    runs = list(pairwise(sorted({*np.searchsorted(starts, marks).tolist(), len(sizes)})))
    ends = [indptr[1:][first << keys.shift : end << keys.shift] for first, end in runs]

    def pack(i: int) -> int:
        first, end = runs[i]
        return buckets.pack(
            *keys[:4], starts[first : end + 1], first << keys.shift, ends[i], capacity
        )

    lengths = in_parallel(pack, range(len(runs)), workers)
    check_size(n, sum(lengths) // 2)
    keys = keys._replace(high=None)
    _close_gaps(indices, [int(starts[first]) for first, _ in runs], lengths, ends, workers)
    indices.resize(sum(lengths), refcheck=False)
    return indptr, indices


def _choose_shift(n: int, n_arcs: int, bits: int) -> int:
    narrowest = max(bits - _BUCKET_BITS, 0)
    shift = max((_BUCKET_ARCS * n // max(n_arcs, 1)).bit_length() - 1, narrowest)
    # Smaller buckets cost less than keys of over 32 bits do.
    return min(shift, _MAX_SHIFT, bits, 32 - bits if 32 - bits >= narrowest else _MAX_SHIFT)


def _distribute(source: Array, target: Array, n: int, workers: int) -> _Keys:
    bits = max(n - 1, 1).bit_length()
    shift = _choose_shift(n, 2 * len(source), bits)
    parts = slices(len(source), workers)
    counts = np.zeros((len(parts), 2, (max(n - 1, 0) >> shift) + 1), np.int64)

    def count(i: int) -> tuple[int, int]:
        return buckets.count(source[parts[i]], target[parts[i]], n, shift, counts[i])

    def scatter(sizes: Array, secret: int) -> _Keys | None:
        # Within a bucket the parts keep their order, so sorted edges give sorted rows.
        stops = np.cumsum(sizes.T).reshape(sizes.T.shape).T
        cursors = np.ascontiguousarray(stops - sizes)
        low = np.empty(stops[-1, -1], np.int32)
        high = np.empty(len(low), np.uint16) if shift + bits > 32 else None

        def put(i: int) -> int:
            ends = source[parts[i]], target[parts[i]]
            return buckets.scatter(*ends, n, shift, bits, cursors[i], low, high, secret)

        balance = sum(in_parallel(put, range(len(parts)), workers))
        if not np.array_equal(cursors, stops):
            raise ValueError(CHANGED)
        return None if balance % 2**64 else _Keys(low, high, shift, bits, np.append(0, stops[-1]))

    counted = in_parallel(count, range(len(parts)), workers)
    for part, (bad, _) in zip(parts, counted, strict=True):
        if bad >= 0:
            raise IndexError(part.start + bad)
    keys = None
    if sum(drift for _, drift in counted) % 2**64 == 0:
        keys = scatter(counts[:, 0], new_secret())
    keys = keys or scatter(counts.sum(axis=1), 0)
    assert keys
    return keys


def _close_gaps(
    indices: Int32Array, starts: list[int], lengths: list[int], ends: list[Array], workers: int
) -> None:
    """Move the packed runs together, and count their rows' `ends` from the start of all."""
    places = np.cumsum([0, *lengths]).tolist()

    def save_tail(i: int) -> Int32Array:
        """What lies past a run's new end may be overwritten by the runs after it."""
        return indices[max(starts[i], places[i + 1]) : starts[i] + lengths[i]].copy()

    def move(i: int) -> None:
        head = lengths[i] - len(tails[i])
        if places[i] != starts[i]:
            indices[places[i] : places[i] + head] = indices[starts[i] : starts[i] + head]
            indices[places[i] + head : places[i + 1]] = tails[i]
        ends[i] += places[i]

    tails = in_parallel(save_tail, range(len(starts)), workers)
    in_parallel(move, range(len(starts)), workers)
