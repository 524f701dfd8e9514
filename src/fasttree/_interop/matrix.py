"""Adjacency matrices, dense or SciPy's. SciPy is imported only to make one of its own."""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

from fasttree._tables import zeros
from fasttree._tables.symmetry import without_mirror_images
from fasttree._util.arguments import as_weights
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn
from fasttree._util.messages import argument

# Other functions take a matrix too, but not the options that say how to read it.
_TO_AS_GRAPH = " to as_graph"
# Values that stay in the cache from one pass over them to the next.
_BLOCK = 2**16


def is_sparse(obj: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(obj))


def check_matrix(matrix: Any, two_mode: bool) -> None:
    if matrix.ndim != 2 or (matrix.shape[0] != matrix.shape[1] and not two_mode):
        raise ValueError(
            f"an adjacency matrix must be square, not of shape {matrix.shape}; for a two-mode "
            "matrix, pass " + argument("two_mode", True) + _TO_AS_GRAPH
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
    if len(data) != stored or not _are_positive(data):
        return None
    return matrix.indptr, matrix.indices[:stored]


def _are_positive(data: Array) -> bool:
    """Rules out zeros, entries that cancel, inf, and NaN, which makes the minimum NaN."""
    if data.dtype.kind != "f":
        return not len(data) or bool(data.min() > 0)
    blocks = (data[start : start + _BLOCK] for start in range(0, len(data), _BLOCK))
    return all(block.min() > 0 and block.max() < np.inf for block in blocks)


def to_edge_list(
    matrix: Any, weighted: bool, two_mode: bool, zero_is_edge: bool | None
) -> EdgeList:
    """One edge per entry that is not zero; an entry and its equal mirror image are one edge."""
    listed = entries(matrix, two_mode, bool(zero_is_edge), warns=weighted and zero_is_edge is None)
    if weighted and listed.weights is not None and listed.weights.dtype.kind == "c":
        raise TypeError(f"weights must be real numbers, not dtype {listed.weights.dtype}")
    zeros.warn_of_infinity(listed, _way_out_of_infinity(matrix, zero_is_edge))
    if not weighted:
        return listed._replace(weights=None)
    if zero_is_edge is None and not two_mode:
        if not is_sparse(matrix):
            zeros.warn_of_lone_zeros(listed, _TO_AS_GRAPH)
        elif matrix.nnz == len(listed.source):
            # It stores none of its zeros, so the option alone would not find them.
            zeros.warn_of_lone_zeros(listed, " and matrix.toarray()" + _TO_AS_GRAPH)
    edges = without_mirror_images(listed)
    return edges._replace(weights=as_weights(edges.weights, len(edges.source)))


def _way_out_of_infinity(matrix: Any, zero_is_edge: bool | None) -> str:
    if is_sparse(matrix) or not zero_is_edge:
        return zeros.way_out_of_infinity(zero_is_edge)
    return "pass scipy.sparse.csgraph.csgraph_from_dense(matrix, null_value=np.inf)"


def entries(matrix: Any, two_mode: bool, keeps_zeros: bool, *, warns: bool = False) -> EdgeList:
    """In row-major order, with the values as they are. With `two_mode`, columns follow the rows."""
    height, width = matrix.shape
    if is_sparse(matrix):
        rows, columns, values = _stored_entries(matrix)
    else:
        rows, columns = np.nonzero(np.ones(matrix.shape, bool) if keeps_zeros else matrix)
        values = matrix[rows, columns]
    if values.dtype.kind in "fc" and (missing := np.isnan(values)).any():
        i = missing.argmax()
        raise ValueError(f"the matrix has NaN at ({rows[i]}, {columns[i]}); use 0 for no edge")
    listed = EdgeList(height, rows, columns, weights=values)
    if two_mode:
        side = np.repeat([0, 1], [height, width])
        listed = EdgeList(height + width, rows, columns + height, None, values, {"side": side})
    if not keeps_zeros:
        return zeros.without_stored_zeros(listed, warns, _TO_AS_GRAPH)
    return listed if is_sparse(matrix) else zeros.without_unused_triangle(listed)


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
    if count := len(weights) - np.count_nonzero(weights):
        warn(
            f"a zero in a matrix is no edge, and {count:,} of the weights are zero; they are "
            "stored, and " + argument("zero_is_edge", True) + " reads them back"
        )
    ends = np.append(edges.target, edges.source), np.append(edges.source, edges.target)
    return sparse.csr_array((np.tile(weights, 2), ends), shape=(edges.n_nodes, edges.n_nodes))


def _stored_entries(matrix: Any) -> tuple[Array, Array, Array]:
    """In row-major order, with repeated entries summed as SciPy defines them."""
    # SciPy's compiled loops trust the arrays, and its methods tidy a matrix in place.
    matrix = _checked_copy(matrix).tocsr()
    matrix.sum_duplicates()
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
