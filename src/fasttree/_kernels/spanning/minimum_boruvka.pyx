# Borůvka's minimum spanning forest, in the order of edges that minimum.pyx defines, or on random
# keys.
#
# In each round every tree takes its lightest edge, so the trees at least halve. A key of all ones,
# which no edge has, marks a tree that has no such edge yet.

from libc.stdint cimport UINT64_MAX, int32_t, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport CACHED_NODES, Csr, as_csr, prefetch
from fasttree._kernels.base.disjoint_sets cimport flatten
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_bits
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.edge_sort cimport KeyedEdge
from fasttree._kernels.spanning.merging cimport Merger, MergingBuilder
from fasttree._kernels.spanning.minimum cimport Problem, finish, gather, offer_keyed, start_problem

cdef enum:
    # Edges ahead of the one in hand whose trees are looked up, in a graph too large for the caches.
    LOOKAHEAD = 16


cdef Py_ssize_t choose_lightest(
    Merger* merger, KeyedEdge* items, Py_ssize_t count, KeyedEdge* lightest
) except -1 nogil:
    """Find each tree's lightest edge. Keep the edges that join two trees; return their number."""
    cdef const int32_t* link = merger.link
    cdef Py_ssize_t i, kept = 0, fetched = count - 2 * LOOKAHEAD if merger.n > CACHED_NODES else 0
    cdef int32_t a, b
    cdef KeyedEdge item
    for i in range(count):
        if i < fetched:
            prefetch(link + items[i + 2 * LOOKAHEAD].edge.v)
            prefetch(lightest + link[items[i + LOOKAHEAD].edge.v])
        item = items[i]
        a, b = link[item.edge.u], link[item.edge.v]
        if a != b:
            items[kept] = item
            kept += 1
            if item.key < lightest[a].key:
                lightest[a] = item
            if item.key < lightest[b].key:
                lightest[b] = item
        count_steps(&merger.steps, 1)
    return kept


cdef int merge_in_rounds(Problem* problem, KeyedEdge* items, KeyedEdge* lightest) except -1 nogil:
    cdef Py_ssize_t v, count = problem.m, n = problem.graph.n
    memset(lightest, 0xFF, n * sizeof(KeyedEdge))
    while count and problem.merger.n_taken < n - 1:
        count = choose_lightest(&problem.merger, items, count, lightest)
        for v in range(n):
            if lightest[v].key != UINT64_MAX:
                offer_keyed(problem, lightest[v])
                lightest[v].key = UINT64_MAX
        flatten(problem.merger.link, n)
    return 0


def boruvka(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const double[::1] weights,
    bint maximum,
    Py_ssize_t root,
):
    cdef Csr graph = as_csr(indptr, indices)
    cdef Py_ssize_t m = indices.shape[0] // 2
    cdef Problem problem
    cdef Scratch scratch = start_problem(
        &problem, graph, weights, maximum, (m + graph.n) * sizeof(KeyedEdge)
    )
    cdef KeyedEdge* items = <KeyedEdge*>scratch.take(m, sizeof(KeyedEdge))
    cdef KeyedEdge* lightest = <KeyedEdge*>scratch.take(graph.n, sizeof(KeyedEdge))
    with nogil:
        gather(&problem, items + m, UINT64_MAX, False)
        merge_in_rounds(&problem, items, lightest)
    return finish(&problem, root, scratch)


cdef class RandomBoruvka(MergingBuilder):
    cdef KeyedEdge* items
    cdef KeyedEdge* lightest
    cdef uint64_t* keys

    def __init__(self, indptr, indices):
        cdef Py_ssize_t n = len(indptr) - 1, m = len(indices) // 2
        self.start(indptr, indices, True, (m + n) * sizeof(KeyedEdge) + n * sizeof(uint64_t))
        self.items = <KeyedEdge*>self.scratch.take(m, sizeof(KeyedEdge))
        self.lightest = <KeyedEdge*>self.scratch.take(n, sizeof(KeyedEdge))
        self.keys = <uint64_t*>self.scratch.take(n, sizeof(uint64_t))

    cdef int merge(self) except -1 nogil:
        cdef Py_ssize_t i, m = self.graph.indptr[self.graph.n] // 2
        cdef Problem problem = Problem(self.graph, m, NULL, 1, self.merger, self.keys)
        cdef Random random = self.random
        gather(&problem, self.items + m, UINT64_MAX, False)
        for i in range(m):
            self.items[i].key = random_bits(&random) >> 1
        merge_in_rounds(&problem, self.items, self.lightest)
        self.merger = problem.merger
        return 0
