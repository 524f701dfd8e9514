"""Adjacency matrices, dense or SciPy's. SciPy is imported only to make one of its own."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from fasttree._tables.symmetry import without_mirror_images
from fasttree._util.arguments import as_weights
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn


def is_sparse(obj: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(obj))


def check_matrix(matrix: Any) -> None:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"an adjacency matrix must be square, not of shape {matrix.shape}; for a two-mode "
            "matrix B, pass scipy.sparse.bmat([[None, B], [B.T, None]])"
        )
    if matrix.dtype.kind not in "biufc":
        raise TypeError(f"an adjacency matrix must hold numbers, not dtype {matrix.dtype}")


def positive_pattern(matrix: Any) -> tuple[Array, Array] | None:
    """The matrix's own (indptr, indices), unchecked, if every stored entry is surely an edge.

    Direction is dropped anyway, so columns serve as well as rows.
    """
    if matrix.format not in ("csr", "csc") or matrix.dtype.kind == "c":
        return None
    if len(matrix.indptr) != matrix.shape[0] + 1:
        raise ValueError(f"indptr has {len(matrix.indptr)} entries for shape {matrix.shape}")
    stored = matrix.indptr[-1]
    data = matrix.data[:stored]
    # A NaN makes the minimum NaN, so one pass rules out zeros, NaNs and entries that cancel.
    if len(data) != stored or (len(data) and not data.min() > 0):
        return None
    return matrix.indptr, matrix.indices[:stored]


def to_edge_list(matrix: Any, weighted: bool) -> EdgeList:
    """One edge per non-zero entry; an entry and its equal mirror image are one edge."""
    rows, columns, values = entries(matrix)
    n = matrix.shape[0]
    if not weighted:
        return EdgeList(n, rows, columns)
    if values.dtype.kind == "c":
        raise TypeError(f"weights must be real numbers, not dtype {values.dtype}")
    edges = without_mirror_images(EdgeList(n, rows, columns, weights=values))
    return edges._replace(weights=as_weights(edges.weights, len(edges.source)))


def entries(matrix: Any) -> tuple[Array, Array, Array]:
    """The rows, columns and values of the entries that are not zero, in row-major order."""
    if not is_sparse(matrix):
        rows, columns = np.nonzero(matrix)
        values = matrix[rows, columns]
    else:
        rows, columns, values = _nonzero_entries(matrix)
    if values.dtype.kind in "fc" and (missing := np.isnan(values)).any():
        i = missing.argmax()
        raise ValueError(f"the matrix has NaN at ({rows[i]}, {columns[i]}); use 0 for no edge")
    return rows, columns, values


def with_entries(matrix: Any, rows: Array, columns: Array, values: Array) -> Any:
    """A matrix of the same class, shape and dtype that has only these entries."""
    if not is_sparse(matrix):
        result = np.zeros_like(matrix)
        result[rows, columns] = values
        return result
    from scipy import sparse

    listed = sparse.coo_array((values, (rows, columns)), shape=matrix.shape, dtype=matrix.dtype)
    if matrix.format == "bsr":
        return type(matrix)(listed.tobsr(matrix.blocksize))
    return type(matrix)(listed)


def from_edge_list(edges: EdgeList) -> Any:
    from scipy import sparse

    weights = np.ones(len(edges.source)) if edges.weights is None else edges.weights
    if zeros := len(weights) - np.count_nonzero(weights):
        warn(f"a zero in a matrix is no edge, and {zeros:,} of the weights are zero")
    ends = np.append(edges.target, edges.source), np.append(edges.source, edges.target)
    return sparse.csr_array((np.tile(weights, 2), ends), shape=(edges.n_nodes, edges.n_nodes))


def _nonzero_entries(matrix: Any) -> tuple[Array, Array, Array]:
    """In row-major order, with repeated entries summed as SciPy defines them."""
    # SciPy's compiled loops trust the arrays, and its methods tidy a matrix in place.
    matrix = _checked_copy(matrix).tocsr()
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    listed = matrix.tocoo(copy=False)
    return listed.row, listed.col, listed.data


def _checked_copy(matrix: Any) -> Any:
    try:
        # SciPy skips this check if indptr ends at zero or below.
        if hasattr(matrix, "indptr") and (matrix.indptr[1:] < matrix.indptr[:-1]).any():
            raise ValueError("indptr must not decrease")
        matrix = matrix.copy()
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)
    except ValueError as error:
        raise ValueError(f"the sparse matrix is damaged: {error}") from None
    return matrix
