"""An adjacency matrix: SciPy's, or a square NumPy array."""

from __future__ import annotations

from typing import Any

import numpy as np

from fasttree._interop import matrix
from fasttree._io.kinds.request import Request
from fasttree._io.selection import Selection
from fasttree._network.graph import Graph
from fasttree._tables.symmetry import is_symmetric
from fasttree._util.arrays import EdgeList
from fasttree._util.limits import check_size


def recognise(obj: object) -> bool:
    if not isinstance(obj, np.ndarray):
        return matrix.is_sparse(obj)
    if obj.shape == (2, 2):
        raise ValueError(
            "a 2 x 2 array could be two edges or an adjacency matrix; call "
            "Graph.from_edges(array) or as_graph(scipy.sparse.csr_array(array))"
        )
    return obj.ndim == 2 and obj.shape[0] == obj.shape[1]


def to_graph(adjacency: Any, request: Request) -> Graph:
    adjacency = _checked(adjacency)
    if not request.weight and matrix.is_sparse(adjacency):
        pattern = matrix.positive_pattern(adjacency)
        if pattern is not None:
            return Graph.from_csr(*pattern)
    return Graph._from_edge_list(
        matrix.to_edge_list(adjacency, bool(request.weight)), request.combine
    )


def restrict(adjacency: Any, selection: Selection, columns: None) -> Any:
    u, v, values = matrix.entries(_checked(adjacency))
    entries = EdgeList(adjacency.shape[0], u, v, weights=values)
    # In a symmetric matrix, an entry and its mirror image are one edge.
    both = selection.parallel or is_symmetric(entries)
    rows = selection._replace(parallel=both).rows(entries, [values])
    return matrix.with_entries(adjacency, u[rows], v[rows], values[rows])


def _checked(adjacency: Any) -> Any:
    """A subclass of NumPy's array, such as ``np.matrix``, becomes a plain one."""
    matrix.check_matrix(adjacency)
    check_size(adjacency.shape[0])
    return adjacency if matrix.is_sparse(adjacency) else np.asarray(adjacency)
