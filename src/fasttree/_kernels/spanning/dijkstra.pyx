# The forest of shortest paths, for lengths from zero to infinity: by buckets (delta_stepping.pxd)
# for as long as they do well, and then by Dijkstra's heap. Both give the labels of paths.pxd.
#
# Nodes leave the heap by distance, and then by their number of edges from the root. That pair grows
# along every edge, even one of length zero or one that rounding swallows. So all of a node's best
# parents have left the heap before it does.
#
# A node of degree one has no choice of parent and leads nowhere, so it enters neither queue.

from libc.math cimport INFINITY
from libc.stdint cimport UINT64_MAX, int32_t, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of, trailing_zeros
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
from fasttree._kernels.spanning.bucket_queue cimport Buckets, bytes_of_buckets, start_buckets
from fasttree._kernels.spanning.delta_stepping cimport search_by_buckets
from fasttree._kernels.spanning.growth cimport Forest, grow_forest, start_forest
from fasttree._kernels.spanning.paths cimport (
    BLOCK,
    Label,
    Paths,
    fetch_row,
    hops_of,
    parent_of,
    rank_of,
    spread_lengths,
    start_at,
)

import numpy as np

cdef struct Search:
    Paths paths
    Buckets buckets
    Heap heap
    bint needs_heap
    bint overflowed


cdef inline void offer(
    Forest* forest, Search* search, int32_t v, uint64_t key, Label label
) noexcept nogil:
    """Give v the path, which is no longer than its own, unless its own is better."""
    cdef HeapEntry entry = HeapEntry(key, hops_of(label.rank), v)
    if search.paths.keys[v] == UINT64_MAX:
        forest.order[forest.size] = v
        forest.size += 1
        if degree_of(&forest.graph, v) > 1 or key == key_of_length(INFINITY):
            push(&search.heap, entry)
    elif key < search.paths.keys[v] or label.rank < search.paths.labels[v].rank:
        decrease(&search.heap, entry)
    else:
        return
    search.paths.keys[v], search.paths.labels[v] = key, label


cdef inline void relax_edges(Forest* forest, Search* search, HeapEntry settled) noexcept nogil:
    """Sift the edges that are worth an offer first, since a branch on each would be a coin toss."""
    cdef const int32_t* indices = forest.graph.indices
    cdef const double* lengths = search.paths.lengths
    cdef int32_t u = settled.node
    cdef Py_ssize_t i, start = forest.graph.indptr[u], end = forest.graph.indptr[u + 1]
    cdef double distance = length_of_key(settled.key)
    cdef uint64_t key, is_worth, sifted, rank = rank_of(settled.tie + 1, u)
    while start < end:
        sifted = 0
        for i in range(start, min(start + BLOCK, end)):
            is_worth = key_of_length(distance + lengths[i]) <= search.paths.keys[indices[i]]
            sifted |= is_worth << (i - start)
        while sifted:
            i = start + trailing_zeros(sifted)
            sifted &= sifted - 1
            key = key_of_length(distance + lengths[i])
            offer(forest, search, indices[i], key, Label(rank, lengths[i]))
        start += BLOCK


cdef bint has_finite_path(const Csr* graph, const Paths* paths, int32_t v) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(graph.indptr[v], graph.indptr[v + 1]):
        if paths.keys[graph.indices[i]] < key_of_length(INFINITY) and paths.lengths[i] < INFINITY:
            return True
    return False


cdef int search_by_heap(Forest* forest, Search* search, int32_t root) except -1 nogil:
    cdef HeapEntry settled = HeapEntry(0, 0, root)
    start_at(&search.paths, root)
    while True:
        relax_edges(forest, search, settled)
        count_steps(&forest.steps, STEPS_PER_POP + degree_of(&forest.graph, settled.node))
        if search.heap.size == 0:
            return 0
        settled = pop(&search.heap)
        if search.heap.size:
            # Most often this node is the next, and its row arrives in the meantime.
            fetch_row(&forest.graph, search.paths.lengths, search.heap.entries[0].node)
        if settled.key == key_of_length(INFINITY):
            search.overflowed |= has_finite_path(&forest.graph, &search.paths, settled.node)


cdef int grow(Forest* forest, void* state, int32_t root) except -1 nogil:
    """List the component in the forest's order, but not from the top down, and set no parent."""
    cdef Search* search = <Search*>state
    cdef Py_ssize_t i, start = forest.size
    if search.needs_heap or not search_by_buckets(forest, search.paths, &search.buckets, root):
        for i in range(start, forest.size):
            search.paths.keys[forest.order[i]] = UINT64_MAX
        forest.size, search.needs_heap = start, True
        search_by_heap(forest, search, root)
    # Only the search for other roots reads these flags.
    if forest.size - start < forest.graph.n - 1:
        for i in range(start, forest.size):
            forest.unvisited[forest.order[i]] = False
    return 0


cdef Py_ssize_t read_labels(Forest* forest, const Paths* paths, double* weights) noexcept nogil:
    """Write each parent and each edge's weight, and return the number of edges."""
    cdef Py_ssize_t v, count = 0
    for v in range(forest.graph.n):
        # No search starts from an isolated node, unless it is the first root.
        if degree_of(&forest.graph, v):
            forest.parent[v] = parent_of(paths.labels[v].rank)
            weights[count] = paths.labels[v].length
            count += forest.parent[v] >= 0
    return count


def dijkstra(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const double[::1] weights,
    Py_ssize_t root,
    rng,
):
    """Return (parent, first root, weights), or None if a finite distance does not fit in a float.

    No weight may be negative. A negative `root` is drawn.
    """
    cdef Csr graph = as_csr(indptr, indices)
    cdef Scratch scratch = Scratch(
        graph.n * (HEAP_BYTES_PER_NODE + 29) + 8 * indices.shape[0] + bytes_of_buckets(&graph)
    )
    cdef Forest forest
    cdef Search search
    cdef Py_ssize_t n_edges
    parent, _ = start_forest(&forest, graph, scratch)
    # With a spare place, for the write that follows the last node.
    forest.order = <int32_t*>scratch.take(graph.n + 1, sizeof(int32_t))
    kept = np.empty(graph.n)
    cdef double* kept_weights = <double*>address(kept)
    search.paths.lengths = <double*>scratch.take(indices.shape[0], sizeof(double))
    search.paths.keys = <uint64_t*>scratch.take(graph.n, sizeof(uint64_t))
    search.paths.labels = <Label*>scratch.take(graph.n, sizeof(Label))
    search.needs_heap = search.overflowed = False
    with nogil:
        memset(search.paths.keys, 0xFF, graph.n * sizeof(uint64_t))
        if weights.shape[0]:
            spread_lengths(graph, &weights[0], search.paths.lengths, forest.order)
    start_buckets(&search.buckets, &graph, search.paths.lengths, scratch)
    start_heap(&search.heap, graph.n, scratch)
    grow_forest(&forest, grow, &search, root, rng, False)
    with nogil:
        n_edges = read_labels(&forest, &search.paths, kept_weights)
    if search.overflowed:
        return None
    return parent, forest.order[0] if graph.n else -1, kept[:n_edges]
