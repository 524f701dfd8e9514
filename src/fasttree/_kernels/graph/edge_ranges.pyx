# List the edges (u, v), u < v, of a range of nodes u, so that threads can share a graph.

from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport Csr, as_csr
from fasttree._kernels.graph.edges cimport lower_bound


def count(const int32_t[::1] indptr, const int32_t[::1] indices, int32_t start, int32_t stop):
    cdef Csr graph = as_csr(indptr, indices)
    cdef Py_ssize_t total = 0
    cdef int32_t u
    with nogil:
        for u in range(start, stop):
            total += indptr[u + 1] - lower_bound(&graph, u, u)
    return total


def fill(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    int32_t start,
    int32_t stop,
    int32_t[::1] source,
    int32_t[::1] target,
):
    """`source` and `target` have the length that `count` gave."""
    cdef Py_ssize_t i, front = source.shape[0]
    cdef int32_t u
    with nogil:
        for u in range(stop - 1, start - 1, -1):
            i = indptr[u + 1] - 1
            while i >= indptr[u] and indices[i] > u:
                front -= 1
                source[front], target[front] = u, indices[i]
                i -= 1
