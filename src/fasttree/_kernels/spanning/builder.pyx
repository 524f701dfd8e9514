# What every method is: one thread's working memory, set up once for one graph.
#
# `tree` gives one forest as ``spanning_tree`` does. `span` writes one forest from given roots, and
# needs no GIL. It has the law of `tree`, but need not make the same draws.

from libc.stdint cimport int32_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport Csr
from fasttree._kernels.base.scratch cimport address


cdef class Builder:
    cdef int take_graph(self, indptr, indices) except -1:
        """The arrays are a canonical CSR's."""
        self.indptr, self.indices, self.width = indptr, indices, 1
        self.graph = Csr(len(indptr) - 1, <int32_t*>address(indptr), <int32_t*>address(indices))
        return 0

    def tree(self, Py_ssize_t root, rng):
        """Return (parent, order), as ``Tree._wrap`` takes them. A negative `root` is not given."""
        raise NotImplementedError(f"{type(self).__name__} builds only many forests")

    cdef int span(self, Request request) except -1 nogil:
        raise NotImplementedError("this builder gives only single forests")

    cdef int span_many(self, const Request* requests, Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t i
        for i in range(count):
            self.span(requests[i])
        return 0


cdef class Fixed(Builder):
    """For a method whose edges depend on neither the roots nor the seed: one forest, turned."""

    cdef const int32_t[::1] parent

    def __init__(self, indptr, indices, parent):
        self.take_graph(indptr, indices)
        self.parent = parent

    cdef int span(self, Request request) except -1 nogil:
        cdef Py_ssize_t i
        memcpy(request.parent, &self.parent[0], self.graph.n * sizeof(int32_t))
        for i in range(request.n_roots):
            turn_to_root(request.parent, request.roots[i])
        return 0
