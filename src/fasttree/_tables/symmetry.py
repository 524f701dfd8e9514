"""Whether a matrix is symmetric, be it an object or the entries that a file lists."""

from __future__ import annotations

import numpy as np

from fasttree._util.arrays import Array, EdgeList


def is_symmetric(entries: EdgeList) -> bool:
    """Whether each entry has a mirror image of equal weight."""
    return _upper_half(entries) is not None


def without_mirror_images(entries: EdgeList) -> EdgeList:
    """Halve a symmetric list, so that ``combine="sum"`` does not double its weights."""
    if entries.weights is None or (upper := _upper_half(entries)) is None:
        return entries
    return entries._replace(
        source=entries.source[upper], target=entries.target[upper], weights=entries.weights[upper]
    )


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
