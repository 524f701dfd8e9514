from libc.stdint cimport int32_t

from fasttree._kernels.spanning.builder cimport Builder, Request


cdef class Reduced(Builder):
    cdef object reduction
    cdef Builder inner
    # By node: its parent in a hanging tree, its class or -1, and the next of its twins in a ring.
    cdef const int32_t* above
    cdef const int32_t* class_of
    cdef const int32_t* next_twin
    # The nodes that have a class, ascending.
    cdef const int32_t* members
    cdef Py_ssize_t n_members
    # By class: the twin that takes its children. At -1 it holds -1.
    cdef const int32_t* leader
    # A request in classes.
    cdef int32_t* roots
    cdef int32_t* parent

    cdef Request reduce(self, Request request) noexcept nogil
    cdef void restore_roots(self, Request request) noexcept nogil
