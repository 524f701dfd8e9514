# The triangles at each node, by Chiba and Nishizeki's ordering (SIAM J. Comput. 1985).
#
# Each edge points to its end of higher degree, or of higher position on a tie, so no node has more
# than sqrt(2m) arcs out. A triangle is then found once, from its lowest corner u: as an arc v -> w
# between two of u's targets. Those targets are marked with a 1, and marks are added, not tested.

from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch, address

import numpy as np

cdef object empty = np.empty


cdef inline int64_t rank_of(const Csr* graph, Py_ssize_t v) noexcept nogil:
    return <int64_t>degree_of(graph, v) << 32 | v


cdef int keep_upward(const Csr* graph, int32_t* starts, int32_t* targets) except -1 nogil:
    cdef Py_ssize_t u, i, count = 0, steps = 0
    cdef int64_t rank
    cdef int32_t v
    for u in range(graph.n):
        rank = rank_of(graph, u)
        for i in range(graph.indptr[u], graph.indptr[u + 1]):
            v = graph.indices[i]
            targets[count] = v
            count += rank_of(graph, v) > rank
        starts[u + 1] = <int32_t>count
        count_steps(&steps, degree_of(graph, u))
    return 0


def orient(const int32_t[::1] indptr, const int32_t[::1] indices):
    """Return the arcs, as compressed rows with one spare entry at the end."""
    cdef Csr graph = as_csr(indptr, indices)
    result = np.zeros(graph.n + 1, np.int32), np.zeros(indices.shape[0] // 2 + 1, np.int32)
    cdef int32_t[::1] starts = result[0], targets = result[1]
    with nogil:
        keep_upward(&graph, &starts[0], &targets[0])
    return result


cdef inline Py_ssize_t close_wedges(
    const Csr* arcs, Py_ssize_t u, uint8_t* marked, int64_t* triangles
) noexcept nogil:
    """Count the triangles whose lowest corner is u, and return the steps that it took."""
    cdef const int32_t* targets = arcs.indices
    cdef Py_ssize_t i, j, v, w, first = arcs.indptr[u], last = arcs.indptr[u + 1], steps = 0
    cdef int64_t hit, at_v, at_u = 0
    for i in range(first, last):
        marked[targets[i]] = 1
    for i in range(first, last):
        v = targets[i]
        at_v = 0
        steps += 1 + degree_of(arcs, v)
        for j in range(arcs.indptr[v], arcs.indptr[v + 1]):
            w = targets[j]
            hit = marked[w]
            triangles[w] += hit
            at_v += hit
        triangles[v] += at_v
        at_u += at_v
    triangles[u] += at_u
    for i in range(first, last):
        marked[targets[i]] = 0
    return steps


def add_triangles(
    const int32_t[::1] starts, const int32_t[::1] targets, Py_ssize_t first, Py_ssize_t last,
    uint8_t[::1] marked, int64_t[::1] triangles,
):
    """Add the triangles whose lowest corner is in first..last-1. `marked` is, and stays, zero."""
    cdef Csr arcs = as_csr(starts, targets)
    cdef Py_ssize_t u, steps = 0
    with nogil:
        for u in range(first, last):
            if degree_of(&arcs, u) > 1:
                count_steps(&steps, close_wedges(&arcs, u, &marked[0], &triangles[0]))


cdef inline double closed_fraction(int64_t triangles, int64_t degree) noexcept nogil:
    return <double>(2 * triangles) / max(degree * (degree - 1), 1)


def closed_fractions(const int32_t[::1] indptr, const int64_t[::1] triangles):
    """Each node's triangles over its pairs of neighbours, or 0 if it has no such pair."""
    result = np.empty(triangles.shape[0])
    cdef double[::1] fraction = result
    cdef Py_ssize_t v
    with nogil:
        for v in range(triangles.shape[0]):
            fraction[v] = closed_fraction(triangles[v], indptr[v + 1] - indptr[v])
    return result


def small_clustering(indptr, indices):
    """All of the above in one call and on one thread. The arrays are a canonical CSR's."""
    cdef Py_ssize_t u, n = len(indptr) - 1, m = len(indices) // 2, steps = 0
    cdef Csr graph = Csr(n, <int32_t*>address(indptr), <int32_t*>address(indices))
    cdef Scratch scratch = Scratch(13 * n + 4 * m)
    cdef int32_t* starts = <int32_t*>scratch.take(n + 1, sizeof(int32_t))
    cdef int32_t* targets = <int32_t*>scratch.take(m + 1, sizeof(int32_t))
    cdef uint8_t* marked = <uint8_t*>scratch.take(n + 1, sizeof(uint8_t))
    cdef int64_t* triangles = <int64_t*>scratch.take(n + 1, sizeof(int64_t))
    cdef Csr arcs = Csr(n, starts, targets)
    result = empty(n)
    cdef double* fraction = <double*>address(result)
    with nogil:
        starts[0] = 0
        memset(marked, 0, n)
        memset(triangles, 0, n * sizeof(int64_t))
        keep_upward(&graph, starts, targets)
        for u in range(n):
            if degree_of(&arcs, u) > 1:
                count_steps(&steps, close_wedges(&arcs, u, marked, triangles))
        for u in range(n):
            fraction[u] = closed_fraction(triangles[u], degree_of(&graph, u))
    return result
