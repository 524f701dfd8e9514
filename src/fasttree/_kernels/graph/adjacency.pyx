# Whether pairs of nodes are edges of a graph, by a binary search of the shorter of the two rows.
#
# Positions must be in range. `out` is the memory of a NumPy array of bool.

from libc.stdint cimport int32_t, uint8_t

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of
from fasttree._kernels.graph.edges cimport lower_bound


cdef inline bint is_edge(const Csr* graph, int32_t u, int32_t v) noexcept nogil:
    if degree_of(graph, u) > degree_of(graph, v):
        u, v = v, u
    cdef Py_ssize_t at = lower_bound(graph, u, v)
    return at < graph.indptr[u + 1] and graph.indices[at] == v


def mark_edges(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const int32_t[::1] u,
    const int32_t[::1] v,
    uint8_t[::1] out,
):
    cdef Csr graph = as_csr(indptr, indices)
    cdef Py_ssize_t i
    with nogil:
        for i in range(out.shape[0]):
            out[i] = is_edge(&graph, u[i], v[i])
