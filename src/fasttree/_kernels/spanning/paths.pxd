# The best path so far to each node, as both searches for shortest paths keep it.
#
# A path is better if it is shorter, then if it has fewer edges, and then if its last parent is the
# lower. So it is judged by two integers: the key of its length, and then its rank.

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport Csr, degree_of, prefetch
from fasttree._kernels.base.interrupt cimport count_steps

cdef enum:
    # Edges that are sifted at a time, with a bit each in one word.
    BLOCK = 64
    # Entries of `lengths` in a cache line.
    LINE = 8
    # Entries of a row that are fetched early. The processor follows a longer row by itself.
    FETCHED = 128

cdef struct Label:
    uint64_t rank
    # Of the edge to the parent.
    double length

cdef struct Paths:
    # By entry of `indices`.
    double* lengths
    # By node. Until it is reached, its key is UINT64_MAX and its label means nothing.
    uint64_t* keys
    Label* labels


cdef inline uint64_t rank_of(uint64_t hops, int32_t parent) noexcept nogil:
    return hops << 32 | <uint64_t>(parent + 1)


cdef inline int32_t hops_of(uint64_t rank) noexcept nogil:
    return <int32_t>(rank >> 32)


cdef inline int32_t parent_of(uint64_t rank) noexcept nogil:
    return <int32_t>(rank & 0x7FFFFFFF) - 1


cdef inline void start_at(const Paths* paths, int32_t root) noexcept nogil:
    paths.keys[root], paths.labels[root] = 0, Label(rank_of(0, -1), 0)


cdef inline int spread_lengths(
    Csr graph, const double* weights, double* lengths, int32_t* cursor
) except -1 nogil:
    """Give both entries of each edge its weight. Mirror images come up in ascending order."""
    cdef Py_ssize_t u, i, at, start, end, steps = 0
    memcpy(cursor, graph.indptr, graph.n * sizeof(int32_t))
    for u in range(graph.n):
        start, end = cursor[u], graph.indptr[u + 1]
        for i in range(start, end):
            at = cursor[graph.indices[i]]
            cursor[graph.indices[i]] = at + 1
            lengths[i] = lengths[at] = weights[i - start]
            # By the time that row has filled this cache line, the next is there.
            prefetch(<const void*>(<size_t>(lengths + at) + LINE * sizeof(double)))
        weights += end - start
        count_steps(&steps, 1 + degree_of(&graph, u))
    return 0


cdef inline void fetch_row(const Csr* graph, const double* lengths, int32_t v) noexcept nogil:
    cdef Py_ssize_t at = graph.indptr[v], last = min(graph.indptr[v + 1], at + FETCHED)
    prefetch(graph.indices + at)
    prefetch(graph.indices + last)
    prefetch(lengths + at)
    prefetch(lengths + last)
    while at + 2 * LINE < last:
        at += 2 * LINE
        prefetch(graph.indices + at)
        prefetch(lengths + at - LINE)
        prefetch(lengths + at)
