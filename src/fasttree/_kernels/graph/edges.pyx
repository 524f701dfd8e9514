# A graph's edges as rows (u, v), u < v, in ascending order: list them, and find a pair's row.

from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport Csr, Edge, as_csr
from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np


def list_edges(const int32_t[::1] indptr, const int32_t[::1] indices):
    cdef Csr graph = as_csr(indptr, indices)
    result = np.empty((indices.shape[0] // 2, 2), np.int32)
    cdef int32_t[:, ::1] edges = result
    if edges.shape[0]:
        with nogil:
            collect_edges(&graph, <Edge*>&edges[0, 0])
    return result


cdef void count_lower_entries(const Csr* graph, int32_t[::1] skipped) noexcept nogil:
    """An upper entry of row u, less skipped[u], is its edge's row."""
    cdef Py_ssize_t u, total = 0
    for u in range(graph.n):
        total += lower_bound(graph, u, u) - graph.indptr[u]
        skipped[u] = total


def find_rows(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const int32_t[:] source,
    const int32_t[:] target,
):
    """The row of each pair of positions, in either direction, or -1 where it is no edge."""
    cdef Csr graph = as_csr(indptr, indices)
    result = np.empty(source.shape[0], np.int32)
    cdef int32_t[::1] rows = result, skipped = np.empty(graph.n, np.int32)
    cdef Py_ssize_t i, at, steps = 0
    cdef int32_t u, v
    with nogil:
        count_lower_entries(&graph, skipped)
        for i in range(source.shape[0]):
            u, v = min(source[i], target[i]), max(source[i], target[i])
            # The pairs may be a caller's, which another thread has changed since their check.
            if u < 0 or v >= graph.n:
                rows[i] = -1
                continue
            at = lower_bound(&graph, u, v)
            rows[i] = at - skipped[u] if at < indptr[u + 1] and indices[at] == v else -1
            count_steps(&steps, 1)
    return result
