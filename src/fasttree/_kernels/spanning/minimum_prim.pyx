# Prim's minimum spanning forest, in the order of edges that minimum.pyx defines.
#
# A binary heap holds one bid per node beside the tree: its lightest edge to the tree.

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport Csr, Edge, as_csr, degree_of
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.edge_sort cimport KeyedEdge
from fasttree._kernels.spanning.minimum cimport Problem, finish, key_at, offer_keyed, start_problem

cdef enum:
    # In the heap's `place`, for a node that has no bid there.
    UNVISITED = -1
    JOINED = -2
    # For Ctrl-C: taking a node from a large heap costs about one step for each of its levels.
    STEPS_PER_POP = 20

cdef struct Bid:
    uint64_t key
    int32_t row
    int32_t node

cdef struct Heap:
    Bid* bids
    Py_ssize_t size
    # By node: where its bid is, and the tree node at that edge's other end.
    int32_t* place
    int32_t* source


cdef int number_entries(Problem* problem, int32_t* rows, int32_t* cursor) except -1 nogil:
    """Give each entry of `indices` its edge's row. Mirror images come up in ascending order."""
    cdef const Csr* graph = &problem.graph
    cdef Py_ssize_t u, i
    cdef int32_t row = 0
    memcpy(cursor, graph.indptr, graph.n * sizeof(int32_t))
    for u in range(graph.n):
        for i in range(cursor[u], graph.indptr[u + 1]):
            rows[i] = rows[cursor[graph.indices[i]]] = row
            cursor[graph.indices[i]] += 1
            row += 1
        count_steps(&problem.merger.steps, degree_of(graph, u))
    return 0


cdef inline bint precedes(Bid a, Bid b) noexcept nogil:
    return (a.key < b.key) | ((a.key == b.key) & (a.row < b.row))


cdef inline void put(Heap* heap, Py_ssize_t at, Bid bid) noexcept nogil:
    heap.bids[at] = bid
    heap.place[bid.node] = <int32_t>at


cdef inline void sift_up(Heap* heap, Py_ssize_t at, Bid bid) noexcept nogil:
    while at and precedes(bid, heap.bids[(at - 1) >> 1]):
        put(heap, at, heap.bids[(at - 1) >> 1])
        at = (at - 1) >> 1
    put(heap, at, bid)


cdef inline Bid pop(Heap* heap) noexcept nogil:
    """The gap sinks to a leaf, and the last bid rises from there: it seldom has far to go."""
    cdef Bid first = heap.bids[0]
    cdef Py_ssize_t at = 0, child = 1
    heap.size -= 1
    while child < heap.size:
        child += precedes(heap.bids[child + 1], heap.bids[child])
        put(heap, at, heap.bids[child])
        at, child = child, 2 * child + 1
    if at < heap.size:
        sift_up(heap, at, heap.bids[heap.size])
    return first


cdef int join(Problem* problem, Heap* heap, const int32_t* rows, int32_t u) except -1 nogil:
    """Put u in the tree, and let its edges bid."""
    cdef Py_ssize_t i, at
    cdef int32_t v
    cdef Bid bid
    heap.place[u] = JOINED
    for i in range(problem.graph.indptr[u], problem.graph.indptr[u + 1]):
        v = problem.graph.indices[i]
        at = heap.place[v]
        if at == JOINED:
            continue
        bid = Bid(key_at(problem, rows[i]), rows[i], v)
        if at == UNVISITED:
            at = heap.size
            heap.size += 1
        elif not precedes(bid, heap.bids[at]):
            continue
        heap.source[v] = u
        sift_up(heap, at, bid)
    return count_steps(&problem.merger.steps, STEPS_PER_POP + degree_of(&problem.graph, u))


cdef int grow_by_key(Problem* problem, Heap* heap, const int32_t* rows) except -1 nogil:
    cdef int32_t start
    cdef Bid bid
    for start in range(problem.graph.n):
        heap.place[start] = UNVISITED
    for start in range(problem.graph.n):
        if heap.place[start] == UNVISITED:
            join(problem, heap, rows, start)
        while heap.size:
            bid = pop(heap)
            offer_keyed(problem, KeyedEdge(bid.key, Edge(heap.source[bid.node], bid.node)))
            join(problem, heap, rows, bid.node)
    return 0


def prim(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const double[::1] weights,
    bint maximum,
    Py_ssize_t root,
):
    cdef Csr graph = as_csr(indptr, indices)
    cdef Py_ssize_t n_bytes = graph.n * sizeof(Bid) + (2 * graph.n + indices.shape[0]) * 4
    cdef Problem problem
    cdef Scratch scratch = start_problem(&problem, graph, weights, maximum, n_bytes)
    cdef int32_t* rows = <int32_t*>scratch.take(indices.shape[0], sizeof(int32_t))
    cdef Heap heap
    heap.bids, heap.size = <Bid*>scratch.take(graph.n, sizeof(Bid)), 0
    heap.place = <int32_t*>scratch.take(graph.n, sizeof(int32_t))
    heap.source = <int32_t*>scratch.take(graph.n, sizeof(int32_t))
    with nogil:
        number_entries(&problem, rows, heap.place)
        grow_by_key(&problem, &heap, rows)
    return finish(&problem, root, scratch)
