# Kruskal's minimum spanning forest, in the order of edges that minimum.pyx defines.
#
# It filters (Osipov, Sanders and Singler, ALENEX 2009): it merges along the lightest few edges per
# node, and then sorts only those that still join two trees. Most edges are never copied.

from libc.stdint cimport UINT64_MAX, int32_t, uint64_t

from fasttree._kernels.base.common cimport Edge, as_csr, prefetch
from fasttree._kernels.base.disjoint_sets cimport flatten
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.edge_sort cimport (
    KeyedEdge,
    Sorter,
    sort_edges,
    sorter_bytes,
    start_sorter,
)
from fasttree._kernels.spanning.minimum cimport (
    Problem,
    finish,
    gather,
    key_at,
    offer_keyed,
    start_problem,
)

cdef enum:
    # The size of the first batch, in edges per 4 nodes; chosen by the overall ratio in bench/.
    LIGHT_PER_4_NODES = 5
    # The weights drawn to find that batch's limit. They affect the time, never the result.
    SAMPLES = 512
    # Edges ahead of the one in hand whose ends are fetched: about one miss's time.
    LOOKAHEAD = 12


cdef uint64_t light_limit(
    const Problem* problem, Sorter* sorter, KeyedEdge* sample
) except? 0 nogil:
    """The key that ends the first batch. A sparse graph has no second one."""
    cdef Py_ssize_t i, wanted = problem.graph.n * LIGHT_PER_4_NODES // 4
    cdef Random random = Random(0)
    if problem.m < max(wanted + wanted // 2, SAMPLES):
        return UINT64_MAX
    for i in range(SAMPLES):
        sample[i] = KeyedEdge(key_at(problem, random_below(&random, problem.m)), Edge(0, 0))
    sort_edges(sorter, sample, SAMPLES)
    return sample[SAMPLES * wanted // problem.m].key


cdef int merge_by_key(
    Problem* shared, Sorter* sorter, KeyedEdge* items, KeyedEdge* end
) except -1 nogil:
    cdef Problem problem = shared[0]
    cdef Py_ssize_t i, count = end - items
    sort_edges(sorter, items, count)
    for i in range(count):
        if i + LOOKAHEAD < count:
            prefetch(problem.merger.link + items[i + LOOKAHEAD].edge.u)
            prefetch(problem.merger.link + items[i + LOOKAHEAD].edge.v)
        offer_keyed(&problem, items[i])
        count_steps(&problem.merger.steps, 1)
    shared[0] = problem
    return 0


def kruskal(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const double[::1] weights,
    bint maximum,
    Py_ssize_t root,
):
    cdef Py_ssize_t m = indices.shape[0] // 2
    cdef Problem problem
    cdef Sorter sorter
    cdef uint64_t limit
    cdef Scratch scratch = start_problem(
        &problem, as_csr(indptr, indices), weights, maximum, m * sizeof(KeyedEdge) + sorter_bytes(m)
    )
    cdef KeyedEdge* end = <KeyedEdge*>scratch.take(m + 1, sizeof(KeyedEdge)) + m + 1
    start_sorter(&sorter, m, scratch)
    with nogil:
        limit = light_limit(&problem, &sorter, end - min(m, SAMPLES))
        merge_by_key(&problem, &sorter, gather(&problem, end, limit, False), end)
        if limit != UINT64_MAX and problem.merger.n_taken < problem.graph.n - 1:
            flatten(problem.merger.link, problem.graph.n)
            merge_by_key(&problem, &sorter, gather(&problem, end, UINT64_MAX, True), end)
    return finish(&problem, root, scratch)
