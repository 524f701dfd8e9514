# Brandes' dependencies (J. Math. Sociol. 2001), where a node stands for several.
#
# Node v is a class of copies[v] twins, at which weight[v] ends of paths lie in all. Path counts and
# scores are those of one twin. A search lists the arcs that lead one level down, with no branch on
# what it finds. Two flat passes over that list then do the arithmetic: forwards to count the
# shortest paths, and backwards to sum, over the targets t beyond v, weight[t] times the paths from
# v to t over the paths from the source to t. That sum times v's own count is its dependency.

from libc.stdint cimport INT32_MAX, int32_t

from fasttree._kernels.base.common cimport Csr, Edge, as_csr
from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np

# Only ratios of counts matter, so they start low to use both halves of the exponent's range. It
# leaves room for 2^31 / ONE_PATH.
cdef double ONE_PATH = 2.0 ** -960

cdef struct Node:
    double paths
    double copies
    # Its weight over its paths.
    double share
    double beyond

cdef struct Sweep:
    # INT32_MAX between searches.
    int32_t* level
    int32_t* queue
    Edge* arcs
    Node* nodes
    Py_ssize_t n_reached
    Py_ssize_t n_arcs


cdef int list_arcs(
    const Csr* graph, Sweep* sweep, int32_t source, Py_ssize_t* steps
) except -1 nogil:
    cdef const int32_t* indptr = graph.indptr
    cdef const int32_t* indices = graph.indices
    cdef int32_t* level = sweep.level
    cdef int32_t* queue = sweep.queue
    cdef Edge* arcs = sweep.arcs
    cdef Py_ssize_t i, head = 0, tail = 1, n_arcs = 0, end, first_arc, volume
    cdef int32_t v, w, depth = 0
    queue[0], level[source] = source, 0
    while head < tail:
        first_arc, end, volume = n_arcs, tail, 0
        while head < end:
            v = queue[head]
            head += 1
            volume += indptr[v + 1] - indptr[v]
            for i in range(indptr[v], indptr[v + 1]):
                w = indices[i]
                arcs[n_arcs].u, arcs[n_arcs].v = v, w
                n_arcs += level[w] > depth
        depth += 1
        for i in range(first_arc, n_arcs):
            w = arcs[i].v
            queue[tail] = w
            tail += level[w] > depth
            level[w] = depth
        count_steps(steps, volume)
    sweep.n_reached, sweep.n_arcs = tail, n_arcs
    return 0


cdef void count_paths(Sweep* sweep, const double* weight) noexcept nogil:
    cdef Node* nodes = sweep.nodes
    cdef Py_ssize_t i
    cdef Edge arc
    cdef int32_t v = sweep.queue[0]
    # Paths start from one twin of the source, and pass through no other.
    cdef double copies = nodes[v].copies
    nodes[v].paths, nodes[v].copies = ONE_PATH, 1
    for i in range(sweep.n_arcs):
        arc = sweep.arcs[i]
        nodes[arc.v].paths += nodes[arc.u].paths * nodes[arc.u].copies
    nodes[v].copies = copies
    for i in range(sweep.n_reached):
        v = sweep.queue[i]
        nodes[v].share = weight[v] / nodes[v].paths


cdef void gather_shares(Sweep* sweep) noexcept nogil:
    cdef Node* nodes = sweep.nodes
    cdef Py_ssize_t i
    cdef Edge arc
    for i in range(sweep.n_arcs - 1, -1, -1):
        arc = sweep.arcs[i]
        nodes[arc.u].beyond += nodes[arc.v].share + nodes[arc.v].copies * nodes[arc.v].beyond


cdef void score_and_clear(
    Sweep* sweep, double source_weight, double* score, Py_ssize_t offset
) noexcept nogil:
    cdef Node* nodes = sweep.nodes
    cdef Py_ssize_t i, v
    nodes[sweep.queue[0]].beyond = 0
    for i in range(sweep.n_reached):
        v = sweep.queue[i]
        score[v - offset] += source_weight * (nodes[v].paths * nodes[v].beyond)
        nodes[v].paths = nodes[v].beyond = 0
        sweep.level[v] = INT32_MAX


cdef class Dependencies:
    """One thread's working memory."""

    cdef const int32_t[::1] indptr, indices
    cdef const double[::1] weight
    cdef int32_t[::1] level, queue, arcs
    cdef double[:, ::1] nodes

    def __init__(self, indptr, indices, weight, copies):
        self.indptr, self.indices, self.weight = indptr, indices, weight
        self.level = np.full(len(weight), INT32_MAX, np.int32)
        # Each list is written one entry past its end.
        self.queue = np.empty(len(weight) + 1, np.int32)
        self.arcs = np.empty(len(indices) + 2, np.int32)
        nodes = np.zeros((len(weight), 4))
        nodes[:, 1] = copies
        self.nodes = nodes

    def total(self, int32_t first, int32_t last, Py_ssize_t low, Py_ssize_t high):
        """Sum over the sources first..last-1, for the nodes low..high-1: all that they reach.

        A count of paths that overflows leaves a score that is not finite.
        """
        result = np.zeros(high - low)
        cdef double[::1] score = result
        cdef Csr graph = as_csr(self.indptr, self.indices)
        cdef Sweep sweep = Sweep(
            &self.level[0], &self.queue[0], <Edge*>&self.arcs[0], <Node*>&self.nodes[0, 0], 0, 0
        )
        cdef Py_ssize_t steps = 0
        cdef int32_t source
        with nogil:
            for source in range(first, last):
                list_arcs(&graph, &sweep, source, &steps)
                count_paths(&sweep, &self.weight[0])
                gather_shares(&sweep)
                score_and_clear(&sweep, self.weight[source], &score[0], low)
        return result
