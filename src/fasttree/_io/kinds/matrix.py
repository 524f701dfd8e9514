"""An adjacency matrix: SciPy's, or a square NumPy array."""

from __future__ import annotations

from typing import Any

import numpy as np

from fasttree._interop import matrix
from fasttree._io.kinds.request import Request
from fasttree._io.selection import Selection
from fasttree._network.graph import Graph
from fasttree._tables.symmetry import is_symmetric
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


def is_rectangle(obj: object) -> bool:
    """Whether it is an array that could be a two-mode matrix. One of two columns lists edges."""
    return isinstance(obj, np.ndarray) and obj.ndim == 2 and obj.shape[1] != 2


def to_graph(adjacency: Any, request: Request) -> Graph:
    weighted, two_mode = bool(request.weight), request.two_mode
    adjacency = _checked(adjacency, two_mode)
    if not weighted and not two_mode and matrix.is_sparse(adjacency):
        pattern = matrix.positive_pattern(adjacency)
        if pattern is not None:
            return Graph.from_csr(*pattern)
    edges = matrix.to_edge_list(adjacency, weighted, two_mode, request.zero_is_edge)
    return Graph._from_edge_list(edges, request.combine)


def restrict(adjacency: Any, selection: Selection, columns: None) -> Any:
    tree, height = selection.tree, adjacency.shape[0]
    # The columns of a two-mode matrix are numbered on from its rows.
    has_sides = "side" in tree.node_data and tree.labels.dtype != object
    two_mode = has_sides and bool((tree.labels >= height).any())
    keeps_zeros = tree.weights is not None and not tree.weights.all()
    entries = matrix.entries(_checked(adjacency, two_mode), two_mode, keeps_zeros)
    values = np.asarray(entries.weights)
    # In a symmetric matrix, an entry and its mirror image are one edge.
    both = selection.parallel or is_symmetric(entries)
    rows = selection._replace(parallel=both).rows(entries, [values])
    u, v = entries.source[rows], entries.target[rows] - height * two_mode
    return matrix.with_entries(adjacency, u, v, values[rows])


def _checked(adjacency: Any, two_mode: bool) -> Any:
    """A subclass of NumPy's array, such as ``np.matrix``, becomes a plain one."""
    matrix.check_matrix(adjacency, two_mode)
    check_size(sum(adjacency.shape) if two_mode else adjacency.shape[0])
    return adjacency if matrix.is_sparse(adjacency) else np.asarray(adjacency)
