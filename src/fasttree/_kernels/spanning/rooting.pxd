from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport CACHED_NODES, Edge
from fasttree._kernels.spanning.builder cimport Request

cdef enum:
    # How far ahead a loop that does little for each entry fetches, if the caches are too small.
    FAR_AHEAD = 48

cdef struct Adjacency:
    int32_t degree
    # The XOR of them all.
    int32_t neighbours

cdef void peel(Py_ssize_t n, Adjacency* adjacency, int32_t* parent, int32_t* leaves) noexcept nogil
cdef void root_forest(
    Request request, Py_ssize_t n, Adjacency* adjacency, int32_t* leaves
) noexcept nogil


cdef inline Py_ssize_t fetch_until(Py_ssize_t n, Py_ssize_t count) noexcept nogil:
    return count - FAR_AHEAD if n > CACHED_NODES else 0


cdef inline void change_edge(Adjacency* adjacency, Edge edge, int32_t change) noexcept nogil:
    """Add an edge (1) or remove it (-1)."""
    adjacency[edge.u].degree += change
    adjacency[edge.u].neighbours ^= edge.v
    adjacency[edge.v].degree += change
    adjacency[edge.v].neighbours ^= edge.u
