# Dijkstra's shortest-path forest, for lengths from zero to infinity.
#
# Nodes leave the heap by distance, and then by their number of edges from the root. That pair grows
# along every edge, even one of length zero or one that rounding swallows. So all of a node's best
# parents have left the heap before it does, and it keeps the lowest of them.
#
# A node of degree one has no choice of parent and leads nowhere, so it skips the heap.

from libc.math cimport INFINITY
from libc.stdint cimport UINT64_MAX, int32_t, uint64_t
from libc.string cimport memcpy, memset

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of, prefetch, trailing_zeros
from fasttree._kernels.base.heap cimport (
    HEAP_BYTES_PER_NODE,
    STEPS_PER_POP,
    Heap,
    HeapEntry,
    decrease,
    key_of_length,
    length_of_key,
    pop,
    push,
    start_heap,
)
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch, address
from fasttree._kernels.spanning.growth cimport Forest, attach, grow_forest, start_forest

import numpy as np

cdef enum:
    # Neighbours that are sifted at a time, with a bit each in one word.
    BLOCK = 64
    CACHE_LINE = 64
    # Entries of the next node's row that are fetched early. The processor follows a longer row.
    FETCHED = 32

cdef struct Search:
    Heap heap
    # By entry of `indices`.
    double* lengths
    # By node: the key of its distance so far, or UINT64_MAX; and its edge to its parent.
    uint64_t* distance
    double* weight
    bint overflowed


cdef inline void fetch(const void* start, Py_ssize_t first_line, Py_ssize_t n_bytes) noexcept nogil:
    cdef Py_ssize_t line
    for line in range(first_line, first_line + n_bytes // CACHE_LINE):
        prefetch(<const void*>(<size_t>start + CACHE_LINE * line))


cdef int spread_lengths(
    Forest* forest, const double* weights, double* lengths, int32_t* cursor
) except -1 nogil:
    """Give both entries of each edge its weight. Mirror images come up in ascending order."""
    cdef Csr graph = forest.graph
    cdef Py_ssize_t u, i, at, start, end
    memcpy(cursor, graph.indptr, graph.n * sizeof(int32_t))
    for u in range(graph.n):
        start, end = cursor[u], graph.indptr[u + 1]
        for i in range(start, end):
            at = cursor[graph.indices[i]]
            cursor[graph.indices[i]] = at + 1
            lengths[i] = lengths[at] = weights[i - start]
            # By the time that row has filled this cache line, the next is there.
            fetch(lengths + at, 1, CACHE_LINE)
        weights += end - start
        count_steps(&forest.steps, 1 + degree_of(&graph, u))
    return 0


cdef inline void offer(
    Forest* forest, Search* search, HeapEntry offered, int32_t u, double length
) noexcept nogil:
    """Let u be the parent of the entry's node, unless that has a better one."""
    cdef int32_t edges, v = offered.node
    cdef uint64_t known = search.distance[v]
    if known == UINT64_MAX:
        if degree_of(&forest.graph, v) == 1 and offered.key < key_of_length(INFINITY):
            attach(forest, v, u)
        else:
            push(&search.heap, offered)
    else:
        if offered.key == known:
            if not forest.unvisited[v]:
                return
            edges = search.heap.entries[search.heap.place[v]].tie
            if offered.tie > edges or (offered.tie == edges and u > forest.parent[v]):
                return
        decrease(&search.heap, offered)
    search.distance[v], search.weight[v], forest.parent[v] = offered.key, length, u


cdef inline void relax_edges(Forest* forest, Search* search, HeapEntry settled) noexcept nogil:
    """Sift the edges that are worth an offer first, since a branch on each would be a coin toss."""
    cdef const int32_t* indices = forest.graph.indices
    cdef const double* lengths = search.lengths
    cdef int32_t u = settled.node
    cdef Py_ssize_t i, start = forest.graph.indptr[u], end = forest.graph.indptr[u + 1]
    cdef double distance = length_of_key(settled.key)
    cdef uint64_t is_worth, sifted
    cdef HeapEntry offered
    while start < end:
        sifted = 0
        for i in range(start, min(start + BLOCK, end)):
            is_worth = key_of_length(distance + lengths[i]) <= search.distance[indices[i]]
            sifted |= is_worth << (i - start)
        while sifted:
            i = start + trailing_zeros(sifted)
            sifted &= sifted - 1
            offered = HeapEntry(key_of_length(distance + lengths[i]), settled.tie + 1, indices[i])
            offer(forest, search, offered, u, lengths[i])
        start += BLOCK


cdef bint has_finite_path(const Csr* graph, const Search* search, int32_t v) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(graph.indptr[v], graph.indptr[v + 1]):
        if search.distance[graph.indices[i]] < key_of_length(INFINITY):
            if search.lengths[i] < INFINITY:
                return True
    return False


cdef int grow(Forest* forest, void* state, int32_t root) except -1 nogil:
    cdef Search* search = <Search*>state
    cdef HeapEntry settled = HeapEntry(0, 0, root)
    cdef Py_ssize_t row
    search.distance[root] = 0
    while True:
        relax_edges(forest, search, settled)
        count_steps(&forest.steps, STEPS_PER_POP + degree_of(&forest.graph, settled.node))
        if search.heap.size == 0:
            return 0
        settled = pop(&search.heap)
        if search.heap.size:
            # Most often this node is the next, and its row arrives in the meantime.
            row = forest.graph.indptr[search.heap.entries[0].node]
            fetch(forest.graph.indices + row, 0, FETCHED * sizeof(int32_t))
            fetch(search.lengths + row, 0, FETCHED * sizeof(double))
        attach(forest, settled.node, forest.parent[settled.node])
        if settled.key == key_of_length(INFINITY):
            search.overflowed |= has_finite_path(&forest.graph, search, settled.node)


cdef Py_ssize_t close_gaps(const Forest* forest, double* weight) noexcept nogil:
    """Drop the roots' places, and return the number of edges."""
    cdef Py_ssize_t v, count = 0
    for v in range(forest.graph.n):
        if forest.parent[v] >= 0:
            weight[count] = weight[v]
            count += 1
    return count


def dijkstra(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const double[::1] weights,
    Py_ssize_t root,
    rng,
):
    """Return (parent, order, weights), or None if a finite distance does not fit in a float.

    No weight may be negative. A negative `root` is drawn.
    """
    cdef Csr graph = as_csr(indptr, indices)
    cdef Scratch scratch = Scratch(graph.n * (HEAP_BYTES_PER_NODE + 9) + 8 * indices.shape[0])
    cdef Forest forest
    cdef Search search
    cdef Py_ssize_t n_edges
    parent, order = start_forest(&forest, graph, scratch)
    weight = np.empty(graph.n)
    start_heap(&search.heap, graph.n, scratch)
    search.lengths = <double*>scratch.take(indices.shape[0], sizeof(double))
    search.distance = <uint64_t*>scratch.take(graph.n, sizeof(uint64_t))
    search.weight, search.overflowed = <double*>address(weight), False
    with nogil:
        memset(search.distance, 0xFF, graph.n * sizeof(uint64_t))
        if weights.shape[0]:
            spread_lengths(&forest, &weights[0], search.lengths, search.heap.place)
    grow_forest(&forest, grow, &search, root, rng, False)
    with nogil:
        n_edges = close_gaps(&forest, search.weight)
    return None if search.overflowed else (parent, order, weight[:n_edges])
