from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport Edge
from fasttree._kernels.base.disjoint_sets cimport unite
from fasttree._kernels.base.random cimport Random
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.builder cimport Builder, Request

# Trees that merge edge by edge, as in Kruskal's and Borůvka's algorithms.
cdef struct Merger:
    Py_ssize_t n
    int32_t* link
    # The edges taken so far, in room for n.
    Edge* taken
    Py_ssize_t n_taken
    Py_ssize_t steps

cdef enum:
    MERGER_BYTES_PER_NODE = 20


cdef class MergingBuilder(Builder):
    cdef Merger merger
    cdef Random random
    cdef bint draws, is_clear
    cdef void* adjacency

    cdef int start(self, indptr, indices, bint draws, Py_ssize_t n_bytes) except -1
    cdef int merge(self) except -1 nogil
    cdef int merge_anew(self) except -1 nogil


cdef int start_merger(Merger* merger, Py_ssize_t n, Scratch scratch) except -1
cdef int offer_edges(Merger* merger, const Edge* edges, Py_ssize_t count) except -1 nogil
cdef Py_ssize_t drop_inner_edges(
    Merger* merger, const Edge* edges, Py_ssize_t count, Edge* out
) noexcept nogil
cdef tuple orient(Merger* merger, Py_ssize_t root, Scratch scratch)


cdef inline bint offer(Merger* merger, Edge edge) noexcept nogil:
    """Take the edge if it joins two trees, and say whether it did."""
    cdef bint joins = unite(merger.link, edge.u, edge.v)
    merger.taken[merger.n_taken] = edge
    merger.n_taken += joins
    return joins
