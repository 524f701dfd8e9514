from libc.stdint cimport int32_t, uint32_t

from fasttree._kernels.base.common cimport Edge
from fasttree._kernels.base.scratch cimport Scratch

cdef struct Row:
    uint32_t start
    uint32_t degree

cdef struct Arc:
    uint32_t to
    # An edge's index in the graph's `indices`, or minus a chain's number.
    int32_t link

# Its edges are listed[start:start + length].
cdef struct Chain:
    uint32_t start
    uint32_t length

cdef struct Listed:
    Edge ends
    # Its index in the graph's `indices`.
    int32_t entry

cdef struct Contracted:
    # Junctions from `n_free` on start their blocks' trees.
    Py_ssize_t n_free
    Py_ssize_t n_junctions
    int32_t* node
    Row* rows
    Arc* arcs
    # Chains count from 1. Number 0 has length 1, and stands for any single edge.
    Py_ssize_t n_chains
    Chain* chains
    # The bridges, and the edges of the chains.
    Py_ssize_t n_listed
    Listed* listed


cdef class Contraction:
    cdef readonly object indptr, indices
    cdef Contracted graph
    cdef Scratch scratch
