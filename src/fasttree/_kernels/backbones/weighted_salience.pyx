# Count the roots from which each edge lies on a shortest path, by Dijkstra's search from each.
#
# An edge is judged once in a search, when its farther end is settled: it counts if the distance of
# the nearer end plus its length is no more than `slack` times the distance of the farther. A search
# touches only its own component, and clears only that.

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of
from fasttree._kernels.base.heap cimport (
    HEAP_BYTES_PER_NODE,
    STEPS_PER_POP,
    Heap,
    HeapEntry,
    decrease,
    key_of_length,
    pop,
    push,
    start_heap,
)
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch, address

import numpy as np

# Both are infinite at first.
cdef struct Label:
    double tentative
    double settled

cdef struct Search:
    Csr graph
    # By entry of `indices`.
    const double* lengths
    int64_t* counts
    double slack
    Label* labels
    int32_t* reached
    Heap heap
    Py_ssize_t steps


cdef inline void settle(Search* search, int32_t u) noexcept nogil:
    cdef double distance = search.labels[u].tentative, through, before
    cdef double longest = distance * search.slack
    cdef Py_ssize_t i
    cdef int32_t v
    search.labels[u].settled = distance
    for i in range(search.graph.indptr[u], search.graph.indptr[u + 1]):
        v = search.graph.indices[i]
        search.counts[i] += search.labels[v].settled + search.lengths[i] <= longest
        through, before = distance + search.lengths[i], search.labels[v].tentative
        if through < before:
            search.labels[v].tentative = through
            if before == INFINITY:
                push(&search.heap, HeapEntry(key_of_length(through), 0, v))
            else:
                decrease(&search.heap, HeapEntry(key_of_length(through), 0, v))


cdef int search_from(Search* shared, int32_t root) except -1 nogil:
    cdef Search search = shared[0]
    cdef Py_ssize_t i, n_reached = 0
    cdef int32_t u
    search.labels[root].tentative = 0
    push(&search.heap, HeapEntry(0, 0, root))
    while search.heap.size:
        u = search.reached[n_reached] = pop(&search.heap).node
        n_reached += 1
        settle(&search, u)
        count_steps(&search.steps, STEPS_PER_POP + degree_of(&search.graph, u))
    for i in range(n_reached):
        search.labels[search.reached[i]] = Label(INFINITY, INFINITY)
    shared.steps = search.steps
    return 0


cdef class SalienceSearch:
    """One thread's memory, for a graph with an edge. `lengths` and `counts` go by its entries.

    No length is negative, and twice their sum is finite.
    """

    cdef readonly object counts
    cdef object arrays
    cdef Scratch scratch
    cdef Search search

    def __cinit__(self, indptr, indices, const double[::1] lengths, double slack):
        cdef Py_ssize_t n = len(indptr) - 1
        labels = np.full((n, 2), np.inf)
        self.arrays, self.counts = (indptr, indices, lengths, labels), np.zeros(len(indices), "i8")
        self.scratch = Scratch(n * (HEAP_BYTES_PER_NODE + 4))
        self.search.graph, self.search.slack = as_csr(indptr, indices), slack
        self.search.lengths, self.search.counts = &lengths[0], <int64_t*>address(self.counts)
        self.search.labels = <Label*>address(labels)
        self.search.reached = <int32_t*>self.scratch.take(n, sizeof(int32_t))
        start_heap(&self.search.heap, n, self.scratch)

    def run(self, const int32_t[::1] roots):
        cdef Py_ssize_t i
        with nogil:
            for i in range(roots.shape[0]):
                search_from(&self.search, roots[i])
