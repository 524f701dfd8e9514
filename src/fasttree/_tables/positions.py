"""From ids to positions: integers in ascending order, and others in order of first appearance."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

import numpy as np

from fasttree._kernels.graph import renumber
from fasttree._tables import pieces
from fasttree._tables.hashing import number_distinct
from fasttree._util.arguments import as_label_array, fits_int64, is_number, is_whole
from fasttree._util.arrays import Array, Int32Array, distinct
from fasttree._util.limits import MAX_NODES, check_size
from fasttree._util.workers import in_parallel, slices, workers_for

# Up to this many entries per id, a table of ranks takes less time and memory than a sort.
_TABLE_PER_ID = 4


def as_integer_ids(ids: Array) -> Array | None:
    """The ids as integers if all are whole numbers: as Python's own, if one is past int64."""
    if (narrow := as_machine_integers(ids)) is not None:
        return narrow
    if all(is_number(value) and is_whole(value) for value in ids):
        return as_label_array(map(int, ids))
    return None


def as_machine_integers(ids: Array) -> Array | None:
    """A numeric array as integers that fit int64, if it can be that without loss."""
    kind = ids.dtype.kind
    if kind == "i" or (kind == "u" and ids.itemsize < 8):
        return ids
    if kind == "u" and int(ids.max(initial=0)) < 2**63:
        return ids.astype(np.int64)
    if kind == "f" and fits_int64(ids).all():
        return ids.astype(np.int64)
    return None


def to_positions(ids: Array) -> tuple[Array, Array]:
    """Return the labels, and each id's position. The ids must be hashable."""
    if (integers := as_integer_ids(ids)) is not None:
        return rank(integers)
    labels, codes = number_distinct(ids.tolist())
    return as_label_array(labels), np.array(codes, np.int64)


def invert(order: Array) -> Int32Array:
    """Each number's place in `order`, which is a permutation."""
    position = np.empty(len(order), np.int32)
    position[order] = np.arange(len(order), dtype=np.int32)
    return position


def rank(ids: Array) -> tuple[Array, Array]:
    """Return the distinct integers, ascending, and each id's place among them."""
    low, high = (int(ids.min()), int(ids.max())) if len(ids) else (0, 0)
    if ids.dtype == object or high >= 2**63:
        labels, places = np.unique(ids, return_inverse=True)
        return as_label_array(labels), places.astype(np.int64, copy=False)
    if high - low >= min(_TABLE_PER_ID * len(ids), MAX_NODES):
        labels = distinct(ids.astype(np.int64))
        check_size(len(labels))
        return labels, renumber.locate(labels, np.require(ids, np.int64, "A"))
    offsets = np.empty(len(ids), np.int32)
    np.subtract(ids, low, out=offsets, dtype=np.int64, casting="unsafe")
    return rank_in_place(offsets, high - low + 1) + low, offsets


def rank_distinct(ids: Array) -> tuple[Array, Int32Array]:
    """As `rank`, in less memory, for ids of which no two are equal."""
    order = np.argsort(ids)
    position = invert(order)
    return ids[order], position


def rank_in_place(ids: Int32Array, size: int) -> Array:
    """Replace ids, which lie in 0..size-1, by their ranks, and return the distinct ones."""
    workers = workers_for(len(ids), pieces.ITEMS_PER_WORKER)
    parts = [ids[part] for part in slices(len(ids), workers)]
    labels, to_ranks = _find_ranks(parts, size)
    if to_ranks:
        in_parallel(to_ranks, parts, workers)
    return labels


def rank_pieces(parts: list[Int32Array], size: int) -> tuple[Int32Array, Array]:
    """Return the ranks of ids in 0..size-1 as one array, and the distinct ids. Empties `parts`."""
    labels, to_ranks = _find_ranks(parts, size)
    return pieces.join(parts, np.int32, to_ranks), labels


def _find_ranks(
    parts: list[Int32Array], size: int
) -> tuple[Array, Callable[[Int32Array], object] | None]:
    """The distinct ids, and what turns ids into ranks in place, unless they are ranks already."""
    count = sum(map(len, parts))
    # Each thread marks a table of its own. Together they take at most a byte for each id.
    workers = min(workers_for(count, pieces.ITEMS_PER_WORKER), max(count // max(size, 1), 1))

    def mark(first: int) -> Array:
        used = np.zeros(size, np.uint8)
        for part in parts[first::workers]:
            renumber.mark(part, used)
        return used

    tables = in_parallel(mark, range(workers), workers)
    used = reduce(np.bitwise_or, tables).view(bool)
    del tables
    lowest = size - int(np.count_nonzero(used))
    if used[lowest:].all():
        # With no gap, as in ids that count from 1, no table is needed.
        labels = np.arange(lowest, size, dtype=np.int64)
        return labels, (lambda ids: np.subtract(ids, lowest, out=ids)) if lowest and count else None
    labels = np.flatnonzero(used).astype(np.int64, copy=False)
    ranks = np.empty(size, np.int32)
    ranks[labels] = np.arange(len(labels), dtype=np.int32)
    return labels, lambda ids: renumber.replace(ids, ranks)
