"""From a matrix's cells and names to its network."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fasttree._tables import zeros
from fasttree._tables.matrices.layout import is_counting
from fasttree._tables.matrices.names import IF_TWO_MODE, Nodes, by_name, by_position, two_sides
from fasttree._tables.symmetry import is_symmetric, without_mirror_images
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn
from fasttree._util.messages import argument

# What crosstab, addmargins and a pivot table call their last row and column.
_TOTALS = ("all", "sum", "total", "totals", "grand total")


class Matrix(NamedTuple):
    """The cells that have a value, which is NaN if it is missing. A side may have no names.

    Zeros need be listed only if they are edges, and `n_zeros` counts those left out.
    """

    height: int
    width: int
    rows: Array
    columns: Array
    values: Array
    row_names: Sequence[Any] = ()
    column_names: Sequence[Any] = ()
    n_zeros: int = 0

    def keep(self, kept: Array) -> Matrix:
        rows, columns, values = self.rows[kept], self.columns[kept], self.values[kept]
        return self._replace(rows=rows, columns=columns, values=values)


def to_edge_list(
    matrix: Matrix, weighted: bool, two_mode: bool, zero_is_edge: bool | None
) -> EdgeList:
    """Faults are ``ValueError``."""
    matrix = _without_totals(matrix)
    is_missing = np.isnan(matrix.values)
    missing, matrix = matrix.keep(is_missing), matrix.keep(~is_missing)
    nodes = _find_nodes(matrix, two_mode)
    edges = _entries(matrix, nodes)
    _warn_of_missing(_entries(missing, nodes), edges)
    zeros.warn_of_infinity(edges, zeros.way_out_of_infinity(zero_is_edge, has_gaps=True))
    if zero_is_edge:
        edges = edges if nodes.is_two_mode else zeros.without_unused_triangle(edges)
    elif weighted and zero_is_edge is None and matrix.n_zeros and not nodes.is_two_mode:
        # Missing values are no zeros, but for a whole triangle, which is unused either way.
        gaps = _entries(missing, nodes)
        if not 0 < 2 * np.count_nonzero(gaps.source != gaps.target) < nodes.size * (nodes.size - 1):
            zeros.warn_of_lone_zeros(edges)
    if nodes.is_two_mode:
        edges = edges._replace(node_data={"side": np.repeat([0, 1], [matrix.height, matrix.width])})
    return without_mirror_images(edges) if weighted else edges._replace(weights=None)


def _entries(matrix: Matrix, nodes: Nodes) -> EdgeList:
    ends = nodes.of_rows[matrix.rows], nodes.of_columns[matrix.columns]
    return EdgeList(nodes.size, *ends, nodes.labels, matrix.values)


def _without_totals(matrix: Matrix) -> Matrix:
    """A last row or column is left out if it has such a name, and holds the sums of the others."""
    for _ in range(2):
        height, width, rows, columns, values, row_names, column_names, n_zeros = matrix
        if height > 2 and row_names and str(row_names[-1]).lower() in _TOTALS:
            is_last, known = rows == height - 1, np.nan_to_num(values, posinf=0, neginf=0)
            sums = (np.bincount(columns[x], known[x], width) for x in (is_last, ~is_last))
            if np.allclose(next(sums), next(sums)):
                warn(f"the matrix's sums, under {show(row_names[-1])}, were left out")
                height, row_names = height - 1, row_names[:-1]
                rows, columns, values = rows[~is_last], columns[~is_last], values[~is_last]
        matrix = Matrix(width, height, columns, rows, values, column_names, row_names, n_zeros)
    return matrix


def _find_nodes(matrix: Matrix, two_mode: bool) -> Nodes:
    height, width, rows, columns = *matrix[:2], matrix.row_names, matrix.column_names
    is_named = rows and columns and not (is_counting(rows) and is_counting(columns))
    if not two_mode and is_named and (nodes := by_name(rows, columns)):
        return nodes
    if two_mode or height != width:
        return two_sides(rows, columns, height, width)
    given = [names for names in (rows, columns) if names and not is_counting(names)]
    entries = _entries(matrix, by_position((), height))
    is_hollow = not matrix.values[entries.source == entries.target].any()
    if len(given) == 2 and not (height > 2 and is_hollow and is_symmetric(entries)):
        if is_hollow and height > 3:
            warn(
                "the matrix is square, but its rows and columns share no name, and were read as "
                "two kinds of node; name them alike, or pass " + argument("two_mode", True)
            )
        return two_sides(rows, columns, height, width)
    if len(given) == 2 or (given and not is_hollow and not is_symmetric(entries)):
        warn("the rows and the columns were read as the same nodes, in order; " + IF_TWO_MODE)
    return by_position(given[0] if given else rows or columns, height)


def _warn_of_missing(missing: EdgeList, present: EdgeList) -> None:
    """The diagonal may be left out without a word, and so may one triangle."""
    sides = set(np.sign(missing.source - missing.target).tolist()) - {0}
    if not sides:
        return
    count = np.count_nonzero(missing.source != missing.target)
    if len(sides) > 1 or count < present.n_nodes * (present.n_nodes - 1) // 2:
        warn(f"missing values in the matrix, such as NA, were read as no edge: {count:,}")


def from_dense(cells: Array, zero_is_edge: bool | None) -> Matrix:
    rows, columns = np.nonzero(np.ones(cells.shape, bool) if zero_is_edge else cells)
    values = cells[rows, columns].astype(np.float64)
    return Matrix(len(cells), cells.shape[1], rows, columns, values, n_zeros=cells.size - len(rows))
