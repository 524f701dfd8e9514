# Prim's minimum spanning forest, in the order of edges that minimum.pyx defines.
#
# The heap holds one bid per node beside the tree: the key and row of its lightest edge to the tree.

from libc.stdint cimport int32_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport Csr, Edge, as_csr, degree_of
from fasttree._kernels.base.heap cimport (
    HEAP_BYTES_PER_NODE,
    STEPS_PER_POP,
    Heap,
    HeapEntry,
    decrease,
    pop,
    precedes,
    push,
    start_heap,
)
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.edge_sort cimport KeyedEdge
from fasttree._kernels.spanning.minimum cimport Problem, finish, key_at, offer_keyed, start_problem

cdef enum:
    # In the heap's `place`, for a node that has no bid there.
    UNVISITED = -1
    JOINED = -2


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


cdef int join(
    Problem* problem, Heap* heap, int32_t* source, const int32_t* rows, int32_t u
) except -1 nogil:
    """Put u in the tree, and let its edges bid. `source` holds the tree's end of each bid."""
    cdef Py_ssize_t i, at
    cdef int32_t v
    cdef HeapEntry bid
    heap.place[u] = JOINED
    for i in range(problem.graph.indptr[u], problem.graph.indptr[u + 1]):
        v = problem.graph.indices[i]
        at = heap.place[v]
        if at == JOINED:
            continue
        bid = HeapEntry(key_at(problem, rows[i]), rows[i], v)
        if at == UNVISITED:
            push(heap, bid)
        elif precedes(bid, heap.entries[at]):
            decrease(heap, bid)
        else:
            continue
        source[v] = u
    return count_steps(&problem.merger.steps, STEPS_PER_POP + degree_of(&problem.graph, u))


cdef int grow_by_key(
    Problem* problem, Heap* heap, int32_t* source, const int32_t* rows
) except -1 nogil:
    cdef int32_t start
    cdef HeapEntry bid
    for start in range(problem.graph.n):
        heap.place[start] = UNVISITED
    for start in range(problem.graph.n):
        if heap.place[start] == UNVISITED:
            join(problem, heap, source, rows, start)
        while heap.size:
            bid = pop(heap)
            offer_keyed(problem, KeyedEdge(bid.key, Edge(source[bid.node], bid.node)))
            join(problem, heap, source, rows, bid.node)
    return 0


def prim(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const double[::1] weights,
    bint maximum,
    Py_ssize_t root,
):
    cdef Csr graph = as_csr(indptr, indices)
    cdef Py_ssize_t n_bytes = graph.n * HEAP_BYTES_PER_NODE + (graph.n + indices.shape[0]) * 4
    cdef Problem problem
    cdef Scratch scratch = start_problem(&problem, graph, weights, maximum, n_bytes)
    cdef int32_t* rows = <int32_t*>scratch.take(indices.shape[0], sizeof(int32_t))
    cdef int32_t* source = <int32_t*>scratch.take(graph.n, sizeof(int32_t))
    cdef Heap heap
    start_heap(&heap, graph.n, scratch)
    with nogil:
        number_entries(&problem, rows, heap.place)
        grow_by_key(&problem, &heap, source, rows)
    return finish(&problem, root, scratch)
