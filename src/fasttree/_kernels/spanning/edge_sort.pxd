from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport Edge
from fasttree._kernels.base.scratch cimport Scratch

cdef struct KeyedEdge:
    uint64_t key
    Edge edge

cdef struct Sorter:
    KeyedEdge* spare
    Py_ssize_t* counts
    Py_ssize_t steps

cdef Py_ssize_t sorter_bytes(Py_ssize_t count) noexcept
cdef int start_sorter(Sorter* sorter, Py_ssize_t count, Scratch scratch) except -1
cdef int sort_edges(Sorter* sorter, KeyedEdge* items, Py_ssize_t count) except -1 nogil


cdef inline uint64_t key_of(double weight) noexcept nogil:
    """An integer that sorts as the weight does, and is never all ones."""
    cdef uint64_t bits = 0
    # Adding zero turns -0.0 into 0.0.
    weight += 0.0
    memcpy(&bits, &weight, 8)
    return bits ^ (<uint64_t>(<int64_t>bits >> 63) | 1ULL << 63)


cdef inline double weight_of(uint64_t key) noexcept nogil:
    cdef uint64_t bits = key ^ (<uint64_t>(<int64_t>~key >> 63) | 1ULL << 63)
    cdef double weight = 0
    memcpy(&weight, &bits, 8)
    return weight
