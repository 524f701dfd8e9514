from libc.stdint cimport int64_t, uint64_t

from fasttree._kernels.spanning.builder cimport Builder


cdef class CountingBuilder(Builder):
    cdef int tally(self, uint64_t seed, int64_t* counts) except -1 nogil
    cdef int tally_shared(self, Py_ssize_t count, int64_t* counts) except -1 nogil
