# Types and intrinsics that every kernel shares.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

cdef enum:
    # Past this, an int32 per node fills half of a common last-level cache, and it pays to read a
    # row twice in order to prefetch what it points to.
    CACHED_NODES = 1 << 22

ctypedef fused integer:
    int32_t
    int64_t

# A simple undirected graph: v's neighbours are indices[indptr[v]:indptr[v + 1]], ascending.
cdef struct Csr:
    Py_ssize_t n
    const int32_t* indptr
    const int32_t* indices

cdef struct Edge:
    int32_t u
    int32_t v

cdef extern from "intrinsics.h" nogil:
    # A hint only: the address need not be valid.
    void prefetch "ft_prefetch"(const void* address)
    # Undefined for 0.
    int trailing_zeros "ft_trailing_zeros"(uint64_t word)


cdef inline Csr as_csr(const int32_t[::1] indptr, const int32_t[::1] indices) noexcept nogil:
    cdef Csr graph
    graph.n = indptr.shape[0] - 1
    graph.indptr = &indptr[0]
    graph.indices = &indices[0] if indices.shape[0] else &indptr[0]
    return graph


cdef inline int32_t degree_of(const Csr* graph, Py_ssize_t v) noexcept nogil:
    return graph.indptr[v + 1] - graph.indptr[v]


cdef inline uint64_t load_word(const uint8_t* p) noexcept nogil:
    """Eight bytes, the first lowest on every processor. Compilers make this one load."""
    return (
        <uint64_t>p[0] | <uint64_t>p[1] << 8 | <uint64_t>p[2] << 16 | <uint64_t>p[3] << 24
        | <uint64_t>p[4] << 32 | <uint64_t>p[5] << 40 | <uint64_t>p[6] << 48 | <uint64_t>p[7] << 56
    )
