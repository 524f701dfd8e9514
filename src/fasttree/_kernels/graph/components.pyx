# Connected components, by disjoint sets over the edges in storage order.

from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of
from fasttree._kernels.base.disjoint_sets cimport make_sets, unite
from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np


cdef int unite_edges(const Csr* graph, int32_t* link) except -1 nogil:
    cdef Py_ssize_t u, i, steps = 0
    for u in range(graph.n):
        for i in range(graph.indptr[u], graph.indptr[u + 1]):
            if graph.indices[i] > u:
                break
            unite(link, <int32_t>u, graph.indices[i])
        count_steps(&steps, degree_of(graph, u))
    return 0


cdef void number_sets(int32_t* link, Py_ssize_t n) noexcept nogil:
    """Replace links by set numbers. A node's link is lower, so it has its number already."""
    cdef Py_ssize_t v
    cdef int32_t count = 0
    for v in range(n):
        if link[v] == v:
            link[v] = count
            count += 1
        else:
            link[v] = link[link[v]]


def label_components(const int32_t[::1] indptr, const int32_t[::1] indices):
    cdef Csr graph = as_csr(indptr, indices)
    result = np.empty(graph.n, np.int32)
    cdef int32_t[::1] link = result
    if graph.n:
        with nogil:
            make_sets(&link[0], graph.n)
            unite_edges(&graph, &link[0])
            number_sets(&link[0], graph.n)
    return result
