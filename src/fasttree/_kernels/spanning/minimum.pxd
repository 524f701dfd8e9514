from libc.stdint cimport int32_t, uint64_t

from fasttree._kernels.base.common cimport Csr, Edge
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.edge_sort cimport KeyedEdge, key_of
from fasttree._kernels.spanning.merging cimport Merger, offer

cdef struct Problem:
    Csr graph
    Py_ssize_t m
    # One per row of the edges; NULL where the keys are drawn at random.
    const double* weights
    double sign
    Merger merger
    # The key of each edge that the merger has taken.
    uint64_t* keys

cdef Scratch start_problem(
    Problem* problem, Csr graph, const double[::1] weights, bint maximum, Py_ssize_t n_bytes
)
cdef tuple finish(Problem* problem, Py_ssize_t root, Scratch scratch)


cdef inline uint64_t key_at(const Problem* problem, Py_ssize_t row) noexcept nogil:
    return key_of(problem.sign * problem.weights[row])


cdef inline void offer_keyed(Problem* problem, KeyedEdge item) noexcept nogil:
    problem.keys[problem.merger.n_taken] = item.key
    offer(&problem.merger, item.edge)


cdef inline KeyedEdge* gather(
    Problem* shared, KeyedEdge* end, uint64_t limit, bint only_joining
) except NULL nogil:
    """List, up to `end`, the edges with keys up to `limit`, or those between two flattened trees.

    Return the list's start. It may write one item before that.
    """
    cdef Problem problem = shared[0]
    cdef const int32_t* indices = problem.graph.indices
    cdef const int32_t* link = problem.merger.link
    cdef Py_ssize_t u, i, start, row = problem.m
    cdef uint64_t key
    cdef int32_t own
    # Backwards, as in collect_edges, so that the lower part of a row is never read.
    for u in range(problem.graph.n - 1, -1, -1):
        start, i, own = problem.graph.indptr[u], problem.graph.indptr[u + 1] - 1, link[u]
        count_steps(&problem.merger.steps, 2 + i - start)
        while i >= start and indices[i] > u:
            row -= 1
            key = key_at(&problem, row) if problem.weights else 0
            (end - 1)[0] = KeyedEdge(key, Edge(<int32_t>u, indices[i]))
            end -= link[indices[i]] != own if only_joining else key <= limit
            i -= 1
    return end
