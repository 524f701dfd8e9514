# Borůvka's minimum spanning forest, in the order of edges that minimum.pyx defines, or on random
# keys.
#
# In each round every tree takes its lightest edge, so the trees at least halve. A key of all ones,
# which no edge has, marks a tree that has no such edge yet.

from libc.stdint cimport UINT64_MAX, int32_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport CACHED_NODES, Csr, as_csr, prefetch
from fasttree._kernels.base.disjoint_sets cimport flatten
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_bits
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.edge_sort cimport KeyedEdge
from fasttree._kernels.spanning.merging cimport Merger, orient
from fasttree._kernels.spanning.minimum cimport Problem, finish, gather, offer_keyed, start_problem

from fasttree._util.arguments import draw_seed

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


cdef Scratch run_boruvka(
    Problem* problem, Csr graph, const double[::1] weights, bint maximum, Random random
):
    """Without weights, the keys come from `random`."""
    cdef Py_ssize_t i, m = graph.indptr[graph.n] // 2
    cdef Scratch scratch = start_problem(
        problem, graph, weights, maximum, (m + graph.n) * sizeof(KeyedEdge)
    )
    cdef KeyedEdge* items = <KeyedEdge*>scratch.take(m, sizeof(KeyedEdge))
    cdef KeyedEdge* lightest = <KeyedEdge*>scratch.take(graph.n, sizeof(KeyedEdge))
    with nogil:
        gather(problem, items + m, UINT64_MAX, False)
        if not problem.weights:
            for i in range(m):
                items[i].key = random_bits(&random) >> 1
        merge_in_rounds(problem, items, lightest)
    return scratch


def boruvka(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const double[::1] weights,
    bint maximum,
    Py_ssize_t root,
):
    cdef Problem problem
    scratch = run_boruvka(&problem, as_csr(indptr, indices), weights, maximum, Random(0))
    return finish(&problem, root, scratch)


def random_boruvka(const int32_t[::1] indptr, const int32_t[::1] indices, Py_ssize_t root, rng):
    cdef Problem problem
    scratch = run_boruvka(&problem, as_csr(indptr, indices), None, False, Random(draw_seed(rng)))
    return orient(&problem.merger, root, scratch)
