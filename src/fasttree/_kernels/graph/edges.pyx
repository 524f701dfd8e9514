# A graph's edges as rows (u, v), u < v, in ascending order: list them, and find a pair's row.

from libc.stdint cimport int32_t, int64_t

from fasttree._kernels.base.common cimport Csr, Edge, as_csr, prefetch
from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np

cdef enum:
    # Pairs ahead of the one in hand whose row is fetched: about one miss's time.
    LOOKAHEAD = 8


def list_edges(const int32_t[::1] indptr, const int32_t[::1] indices):
    cdef Csr graph = as_csr(indptr, indices)
    result = np.empty((indices.shape[0] // 2, 2), np.int32)
    cdef int32_t[:, ::1] edges = result
    if edges.shape[0]:
        with nogil:
            collect_edges(&graph, <Edge*>&edges[0, 0])
    return result


def count_lower_entries(const int32_t[::1] indptr, const int32_t[::1] indices):
    """For each node, what to subtract from the index of an entry above it to get the edge's row."""
    cdef Csr graph = as_csr(indptr, indices)
    result = np.empty(graph.n, np.int32)
    cdef int32_t[::1] skipped = result
    cdef Py_ssize_t u, total = 0
    with nogil:
        for u in range(graph.n):
            total += lower_bound(&graph, u, u) - graph.indptr[u]
            skipped[u] = total
    return result


def find_rows(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const int32_t[::1] skipped,
    const int32_t[:] source,
    const int32_t[:] target,
    int32_t[::1] rows,
):
    """Put in `rows` the row of each pair, in either direction, or -1 where it is no edge."""
    cdef Csr graph = as_csr(indptr, indices)
    cdef Py_ssize_t i, at, steps = 0
    cdef int32_t u, v
    with nogil:
        for i in range(source.shape[0]):
            if i + 2 * LOOKAHEAD < source.shape[0]:
                prefetch(graph.indptr + min(source[i + 2 * LOOKAHEAD], target[i + 2 * LOOKAHEAD]))
                u = min(source[i + LOOKAHEAD], target[i + LOOKAHEAD])
                if 0 <= u < graph.n:
                    prefetch(&skipped[u])
                    prefetch(graph.indices + graph.indptr[u])
                    prefetch(graph.indices + graph.indptr[u + 1])
            u, v = source[i], target[i]
            u, v = min(u, v), max(u, v)
            # The pairs may be a caller's, which another thread has changed since their check.
            if u < 0 or v >= graph.n:
                rows[i] = -1
                continue
            at = lower_bound(&graph, u, v)
            rows[i] = at - skipped[u] if at < indptr[u + 1] and indices[at] == v else -1
            count_steps(&steps, 1)


def sum_by_edge(const int32_t[::1] indptr, const int32_t[::1] indices, const int64_t[::1] values):
    """For each edge, the sum of the two `values` at its entries of `indices`."""
    cdef Csr graph = as_csr(indptr, indices)
    result = np.empty(indices.shape[0] // 2, np.int64)
    cdef int64_t[::1] sums = result
    # Nodes come in ascending order, so each is the next lower entry in its neighbour's row.
    cdef int32_t[::1] cursor = np.array(indptr)
    cdef Py_ssize_t u, i, row = 0, steps = 0
    with nogil:
        for u in range(graph.n):
            for i in range(cursor[u], graph.indptr[u + 1]):
                sums[row] = values[i] + values[cursor[graph.indices[i]]]
                cursor[graph.indices[i]] += 1
                row += 1
            count_steps(&steps, graph.indptr[u + 1] - cursor[u])
    return result


def rows_of_entries(const int32_t[::1] indptr, const int32_t[::1] indices):
    """For each entry of `indices`, the row of its edge."""
    cdef Csr graph = as_csr(indptr, indices)
    result = np.empty(indices.shape[0], np.int32)
    cdef int32_t[::1] rows = result, cursor = np.array(indptr)
    cdef Py_ssize_t u, i, row = 0, steps = 0
    with nogil:
        for u in range(graph.n):
            for i in range(cursor[u], graph.indptr[u + 1]):
                rows[i] = rows[cursor[graph.indices[i]]] = <int32_t>row
                cursor[graph.indices[i]] += 1
                row += 1
            count_steps(&steps, graph.indptr[u + 1] - cursor[u])
    return result
