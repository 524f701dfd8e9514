"""The entries of a matrix that may not mean what they were read as: 0 and inf."""

from __future__ import annotations

import numpy as np

from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn
from fasttree._util.messages import argument, show

# Enough pairs to tell points at one place from nodes that are alike by chance.
_PAIRS_COMPARED = 8


def _either_way(call: str) -> str:
    """`call` follows the argument, as in " to as_graph"."""
    return (
        "if they are weights, pass "
        + argument("zero_is_edge", True)
        + call
        + ", and if not, "
        + argument("zero_is_edge", False)
    )


def without_stored_zeros(entries: EdgeList, warns: bool, call: str = "") -> EdgeList:
    """The diagonal often holds some, and means nothing."""
    if entries.weights is None or entries.weights.all():
        return entries
    is_kept = entries.weights != 0
    if warns and (count := np.count_nonzero(entries.source[~is_kept] != entries.target[~is_kept])):
        warn(
            f"the matrix's stored zeros, {count:,} in all, were read as no edge, unlike in SciPy; "
            + _either_way(call)
        )
    return _keep(entries, is_kept)


def warn_of_lone_zeros(entries: EdgeList, call: str = "") -> None:
    """Among distances, a zero is two points at one place. `entries` are the other cells."""
    n, rows, columns, labels, values, _ = entries
    if values is None or n < 3 or 4 * len(rows) < n * (n - 1):
        return
    if np.count_nonzero(rows != columns) == n * (n - 1) or (values == 1).all():
        return
    cells, is_zero = np.zeros((n, n)), ~np.eye(n, dtype=bool)
    cells[rows, columns], is_zero[rows, columns] = values, False
    if (rows <= columns).all() or (rows >= columns).all():
        cells, is_zero = cells + cells.T, is_zero & is_zero.T
    count = np.count_nonzero(is_zero)
    is_few = count <= min(n, n * (n - 1) // 5)
    if count and (is_few or (2 * count <= n * (n - 1) and _are_twins(cells, is_zero))):
        ends = list(divmod(int(is_zero.argmax()), n))
        place = show(tuple(ends if labels is None else labels[ends].tolist()))
        warn(
            f"the matrix is full but for zeros, as at {place}, which were read as no edge; "
            + _either_way(call)
        )


def _are_twins(cells: Array, is_zero: Array) -> bool:
    """Whether the two nodes of a zero are equally far from all others."""
    rows = np.flatnonzero(is_zero.any(axis=1))[:_PAIRS_COMPARED]
    return bool(np.allclose(cells[rows], cells[is_zero[rows].argmax(axis=1)], atol=0))


def warn_of_infinity(entries: EdgeList, way_out: str) -> None:
    values = entries.weights
    if values is None or values.dtype.kind != "f" or not (is_infinite := np.isinf(values)).any():
        return
    if (entries.source[is_infinite] != entries.target[is_infinite]).any():
        warn("inf in the matrix was read as an edge; if it means no edge, " + way_out)


def way_out_of_infinity(keeps_zeros: bool | None, has_gaps: bool = False) -> str:
    """`has_gaps` says that a cell of the matrix may be missing."""
    if not keeps_zeros:
        return "replace it with 0"
    return "replace it with NaN" if has_gaps else "leave it out of a sparse matrix"


def without_unused_triangle(cells: EdgeList) -> EdgeList:
    """Of all the cells of a dense matrix, a triangle of nothing but zeros holds no weights."""
    if cells.weights is None:
        return cells
    above, below = cells.source < cells.target, cells.source > cells.target
    uses_above, uses_below = cells.weights[above].any(), cells.weights[below].any()
    return cells if uses_above == uses_below else _keep(cells, above if uses_above else below)


def _keep(entries: EdgeList, kept: Array) -> EdgeList:
    weights = None if entries.weights is None else entries.weights[kept]
    return entries._replace(
        source=entries.source[kept], target=entries.target[kept], weights=weights
    )
