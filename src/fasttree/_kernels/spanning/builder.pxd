from libc.stdint cimport int32_t, uint64_t

from fasttree._kernels.base.common cimport Csr
from fasttree._kernels.base.scratch cimport Scratch

# One forest to build.
cdef struct Request:
    # One node of each component.
    const int32_t* roots
    Py_ssize_t n_roots
    uint64_t seed
    int32_t* parent


cdef class Builder:
    cdef readonly object indptr, indices
    cdef Csr graph
    cdef Scratch scratch
    # How many forests `span_many` is best given at once.
    cdef Py_ssize_t width

    cdef int take_graph(self, indptr, indices) except -1
    cdef int span(self, Request request) except -1 nogil
    cdef int span_many(self, const Request* requests, Py_ssize_t count) except -1 nogil


cdef inline void turn_to_root(int32_t* parent, int32_t root) noexcept nogil:
    """Reverse the path from `root` to the root of its tree."""
    cdef int32_t above, below = -1
    while root >= 0:
        above, parent[root] = parent[root], below
        below, root = root, above
