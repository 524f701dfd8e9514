"""Warnings for the entries of a matrix that may not mean what they were read as: 0 and inf."""

from __future__ import annotations

import numpy as np

from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn
from fasttree._util.messages import argument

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


def warn_of_stored_zeros(count: int, call: str = "") -> None:
    """`count` leaves out the diagonal."""
    if count:
        warn(
            f"the matrix's stored zeros, {count:,} in all, were read as no edge, unlike in SciPy; "
            + _either_way(call)
        )


def warn_of_lone_zeros(entries: EdgeList, call: str = "") -> None:
    """Among distances, a zero is two points at one place. `entries` are the other cells."""
    n, rows, columns, _, values, _ = entries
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
        place = divmod(int(is_zero.argmax()), n)
        warn(
            f"the matrix is full but for zeros, as at {place}, which were read as no edge; "
            + _either_way(call)
        )


def _are_twins(cells: Array, is_zero: Array) -> bool:
    """Whether the two nodes of a zero are equally far from all others."""
    rows = np.flatnonzero(is_zero.any(axis=1))[:_PAIRS_COMPARED]
    return bool(np.allclose(cells[rows], cells[is_zero[rows].argmax(axis=1)], atol=0))


def warn_of_infinity(entries: EdgeList, way_out: str = "replace it with 0") -> None:
    values = entries.weights
    if values is None or values.dtype.kind != "f" or not (is_infinite := np.isinf(values)).any():
        return
    if (entries.source[is_infinite] != entries.target[is_infinite]).any():
        warn("inf in the matrix was read as an edge; if it means no edge, " + way_out)


def listed_cells(cells: Array, is_two_mode: bool) -> Array:
    """Which cells of a dense matrix are edges if zeros are: all, but for an unused triangle."""
    is_listed = np.ones(cells.shape, bool)
    if not is_two_mode:
        above, below = np.triu(cells, 1).any(), np.tril(cells, -1).any()
        if above != below:
            return np.triu(is_listed) if above else np.tril(is_listed)
    return is_listed
