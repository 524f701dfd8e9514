# The frame of a minimum spanning forest, which minimum_kruskal, _boruvka and _prim share.
#
# Edges are ordered by key (edge_sort.pxd) and then by row. No two tie in that order, so the forest
# is unique and all three find it. `sign` is 1, or -1 for the maximum. A list of edges is always in
# the order of its rows, so a stable sort, or a strict comparison, settles equal keys.

from libc.stdint cimport int32_t, uint64_t

from fasttree._kernels.base.common cimport Csr, Edge
from fasttree._kernels.base.scratch cimport Scratch, address
from fasttree._kernels.spanning.edge_sort cimport weight_of
from fasttree._kernels.spanning.merging cimport MERGER_BYTES_PER_NODE, orient, start_merger

import numpy as np


cdef Scratch start_problem(
    Problem* problem, Csr graph, const double[::1] weights, bint maximum, Py_ssize_t n_bytes
):
    """Return scratch memory that has `n_bytes` left."""
    cdef Scratch scratch = Scratch(graph.n * (MERGER_BYTES_PER_NODE + sizeof(uint64_t)) + n_bytes)
    problem.graph, problem.m = graph, graph.indptr[graph.n] // 2
    problem.weights = &weights[0] if weights is not None and problem.m else NULL
    problem.sign = -1 if maximum else 1
    problem.keys = <uint64_t*>scratch.take(graph.n, sizeof(uint64_t))
    start_merger(&problem.merger, graph.n, scratch)
    return scratch


cdef void list_weights(
    const Problem* problem, const int32_t* parent, double* weights
) noexcept nogil:
    """Put each weight at its edge's child, and then close the gaps at the roots."""
    cdef Py_ssize_t i, child, count = 0
    cdef Edge edge
    for i in range(problem.merger.n_taken):
        edge = problem.merger.taken[i]
        child = edge.v ^ ((edge.u ^ edge.v) & -<int32_t>(parent[edge.u] == edge.v))
        weights[child] = problem.sign * weight_of(problem.keys[i]) + 0.0
    for i in range(problem.graph.n):
        if parent[i] >= 0:
            weights[count] = weights[i]
            count += 1


cdef tuple finish(Problem* problem, Py_ssize_t root, Scratch scratch):
    """Return (parent, order, weights), with the weights by ascending child."""
    parent, order = orient(&problem.merger, root, scratch)
    result = np.empty(problem.graph.n)
    cdef const int32_t* parents = <int32_t*>address(parent)
    cdef double* weights = <double*>address(result)
    with nogil:
        list_weights(problem, parents, weights)
    return parent, order, result[:problem.merger.n_taken]
