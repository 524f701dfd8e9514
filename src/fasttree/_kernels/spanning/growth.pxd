from libc.stdint cimport int32_t, uint8_t

from fasttree._kernels.base.common cimport Csr
from fasttree._kernels.base.random cimport Random
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.builder cimport Builder, Request

cdef struct Forest:
    Csr graph
    int32_t* parent
    int32_t* order
    # 1 until a tree reaches the node, and then 0. Zeros pad it to a multiple of 64.
    uint8_t* unvisited
    # The number of nodes in `order`.
    Py_ssize_t size
    Random random
    Py_ssize_t steps

# Span the component of `root`, which the forest holds already as its last node.
ctypedef int (*Grow)(Forest* forest, void* state, int32_t root) except -1 nogil


cdef class Grower(Builder):
    cdef Forest forest
    cdef Grow grow
    cdef void* state
    cdef bint draws
    # Where `span` lists the nodes.
    cdef int32_t* order

    cdef int start(self, indptr, indices, Grow grow, bint draws, Py_ssize_t n_bytes) except -1
    cdef void rewind(self) noexcept nogil


cdef tuple start_forest(Forest* forest, Csr graph, Scratch scratch)
cdef Py_ssize_t list_unvisited(const Forest* forest, int32_t* nodes) noexcept nogil
cdef int grow_forest(
    Forest* forest, Grow grow, void* state, Py_ssize_t root, rng, bint draws
) except -1


cdef inline void attach(Forest* forest, int32_t v, int32_t parent) noexcept nogil:
    forest.unvisited[v] = False
    forest.parent[v] = parent
    forest.order[forest.size] = v
    forest.size += 1
