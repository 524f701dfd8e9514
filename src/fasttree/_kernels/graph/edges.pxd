from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport Csr, Edge


cdef inline Py_ssize_t collect_edges(const Csr* graph, Edge* edges) noexcept nogil:
    """Write the m edges (u, v), u < v, in ascending order, and return m."""
    cdef Py_ssize_t u, i, start, m = graph.indptr[graph.n] // 2, front = m
    # Backwards, a row's upper part comes first and ends the loop: the lower part is never read.
    for u in range(graph.n - 1, -1, -1):
        start = graph.indptr[u]
        i = graph.indptr[u + 1] - 1
        while i >= start and graph.indices[i] > u:
            front -= 1
            edges[front].u = <int32_t>u
            edges[front].v = graph.indices[i]
            i -= 1
    return m


cdef inline Py_ssize_t lower_bound(const Csr* graph, Py_ssize_t u, int32_t v) noexcept nogil:
    """The index in `indices` of u's first neighbour that is at least v, or the end of u's row."""
    cdef Py_ssize_t low = graph.indptr[u], length = graph.indptr[u + 1] - low, half
    if length == 0:
        return low
    while length > 1:
        half = length >> 1
        low += half if graph.indices[low + half - 1] < v else 0
        length -= half
    return low + (graph.indices[low] < v)
