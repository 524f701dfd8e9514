# A builder whose edges do not depend on the roots, and which can count them with no forest built.
#
# `counts` lies beside the graph's `indices`, and an edge is counted at either of its two entries.

from libc.stdint cimport int64_t, uint64_t

from fasttree._kernels.spanning.builder cimport Builder


cdef class CountingBuilder(Builder):
    cdef int tally(self, uint64_t seed, int64_t* counts) except -1 nogil:
        """Add how the edges that `span` gives for this seed differ from the shared ones."""
        raise NotImplementedError

    cdef int tally_shared(self, Py_ssize_t count, int64_t* counts) except -1 nogil:
        """Add the shared edges `count` times."""
        raise NotImplementedError
