# Brandes' dependencies (J. Math. Sociol. 2001), where a node stands for several.
#
# Node v is a class of copies[v] twins, at which weight[v] ends of paths lie in all. Path counts and
# scores are those of one twin. A search lists the arcs that lead one level down, with no branch on
# what it finds, from the rows of the level or of the unvisited nodes, whichever are shorter. Two
# flat passes over that list then do the arithmetic: forwards to count the shortest paths, and
# backwards to sum, over the targets t beyond v, weight[t] times the paths from v to t over the
# paths from the source to t. That sum times v's own count is its dependency.
#
# From a sample of sources, the nodes next to one would get far too much. Linear scaling (Geisberger
# et al., ALENEX 2008) counts a path from s to t at v by 2 d(s, v) / d(s, t) instead of 1. The two
# directions of a path still add up to 2.

from libc.stdint cimport INT32_MAX, int32_t

from fasttree._kernels.base.common cimport Csr, Edge, as_csr, degree_of
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch, address
from fasttree._kernels.graph.peeling cimport peel_leaves

import numpy as np

cdef object empty = np.empty

# Only ratios of counts matter, so they start low to use both halves of the exponent's range. It
# leaves room for 2^31 / ONE_PATH.
cdef double ONE_PATH = 2.0 ** -960

# Arcs that a pull must save to repay its unpredictable branches. From graphs of 25 nodes.
cdef enum:
    LEAST_SAVING = 32

cdef struct Node:
    double paths
    double copies
    # Its weight over its paths, and with linear scaling over its level too.
    double share
    double beyond

cdef struct Sweep:
    # INT32_MAX between searches.
    int32_t* level
    int32_t* queue
    Edge* arcs
    Node* nodes
    # A search reaches no node outside low..high-1.
    Py_ssize_t low
    Py_ssize_t high
    bint is_scaled
    Py_ssize_t n_reached
    Py_ssize_t n_arcs


cdef inline Py_ssize_t push_arcs(
    const Csr* graph, const Sweep* sweep, Py_ssize_t head, Py_ssize_t tail, int32_t depth,
    Edge* arcs,
) noexcept nogil:
    """List the arcs down from the level at `depth` by reading its rows, and return their number."""
    cdef const int32_t* indices = graph.indices
    cdef const int32_t* level = sweep.level
    cdef Py_ssize_t i, j, count = 0
    cdef int32_t v, w
    for j in range(head, tail):
        v = sweep.queue[j]
        for i in range(graph.indptr[v], graph.indptr[v + 1]):
            w = indices[i]
            arcs[count].u, arcs[count].v = v, w
            count += level[w] > depth
    return count


cdef inline Py_ssize_t pull_arcs(
    const Csr* graph, const Sweep* sweep, int32_t depth, Edge* arcs
) noexcept nogil:
    """The same, by reading the rows of the unvisited nodes."""
    cdef const int32_t* indices = graph.indices
    cdef const int32_t* level = sweep.level
    cdef Py_ssize_t i, w, count = 0
    cdef int32_t v
    for w in range(sweep.low, sweep.high):
        if level[w] > depth:
            for i in range(graph.indptr[w], graph.indptr[w + 1]):
                v = indices[i]
                arcs[count].u, arcs[count].v = v, <int32_t>w
                count += level[v] == depth
    return count


cdef int list_arcs(
    const Csr* graph, Sweep* sweep, int32_t source, Py_ssize_t* steps
) except -1 nogil:
    cdef int32_t* level = sweep.level
    cdef int32_t* queue = sweep.queue
    cdef Edge* arcs = sweep.arcs
    cdef Py_ssize_t i, head = 0, tail = 1, n_arcs = 0, first_arc, volume
    cdef Py_ssize_t pull_cost = (
        sweep.high - sweep.low + graph.indptr[sweep.high] - graph.indptr[sweep.low]
    )
    cdef int32_t w, depth = 0
    queue[0], level[source] = source, 0
    while head < tail:
        first_arc, volume = n_arcs, 0
        for i in range(head, tail):
            volume += degree_of(graph, queue[i])
        pull_cost -= volume
        if pull_cost + LEAST_SAVING < volume:
            n_arcs += pull_arcs(graph, sweep, depth, arcs + n_arcs)
        else:
            n_arcs += push_arcs(graph, sweep, head, tail, depth, arcs + n_arcs)
        head, depth = tail, depth + 1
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
    cdef bint is_scaled = sweep.is_scaled
    cdef int32_t v = sweep.queue[0]
    # Paths start from one twin of the source, and pass through no other.
    cdef double copies = nodes[v].copies
    nodes[v].paths, nodes[v].copies = ONE_PATH, 1
    for i in range(sweep.n_arcs):
        arc = sweep.arcs[i]
        nodes[arc.v].paths += nodes[arc.u].paths * nodes[arc.u].copies
    nodes[v].copies = copies
    for i in range(1, sweep.n_reached):
        v = sweep.queue[i]
        nodes[v].share = (weight[v] / sweep.level[v] if is_scaled else weight[v]) / nodes[v].paths


cdef void gather_shares(Sweep* sweep) noexcept nogil:
    cdef Node* nodes = sweep.nodes
    cdef Py_ssize_t i
    cdef Edge arc
    for i in range(sweep.n_arcs - 1, -1, -1):
        arc = sweep.arcs[i]
        nodes[arc.u].beyond += nodes[arc.v].share + nodes[arc.v].copies * nodes[arc.v].beyond


cdef void score_and_clear(Sweep* sweep, double source_weight, double* score) noexcept nogil:
    """`score` starts at the node `low`."""
    cdef Node* nodes = sweep.nodes
    cdef Py_ssize_t i, v
    cdef double factor
    nodes[sweep.queue[0]].beyond = 0
    for i in range(sweep.n_reached):
        v = sweep.queue[i]
        factor = 2 * source_weight * sweep.level[v] if sweep.is_scaled else source_weight
        score[v - sweep.low] += factor * (nodes[v].paths * nodes[v].beyond)
        nodes[v].paths = nodes[v].beyond = 0
        sweep.level[v] = INT32_MAX


cdef class Dependencies:
    """One thread's working memory. Paths end at v by `weight`, and start there by `as_source`."""

    cdef const int32_t[::1] indptr, indices
    cdef const double[::1] weight, as_source
    cdef bint is_scaled
    cdef int32_t[::1] level, queue, arcs
    cdef double[:, ::1] nodes

    def __init__(self, indptr, indices, weight, copies, as_source, is_scaled):
        self.as_source, self.is_scaled = as_source, is_scaled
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
            &self.level[0], &self.queue[0], <Edge*>&self.arcs[0], <Node*>&self.nodes[0, 0],
            low, high, self.is_scaled, 0, 0,
        )
        cdef Py_ssize_t steps = 0
        cdef int32_t source
        with nogil:
            for source in range(first, last):
                if self.as_source[source] == 0:
                    continue
                list_arcs(&graph, &sweep, source, &steps)
                count_paths(&sweep, &self.weight[0])
                gather_shares(&sweep)
                score_and_clear(&sweep, self.as_source[source], &score[0])
        return result


# A small graph in one call. Its hanging trees are peeled into the weights of the nodes that they
# hang from, and what is left, the 2-core, is searched whole.

cdef struct Peeling:
    # As `peel_leaves` gives them.
    int32_t* degree
    int32_t* parent
    int32_t* order
    Py_ssize_t count
    # A node and all that hangs from it.
    double* weight


cdef int weigh_hanging_trees(const Csr* graph, Peeling* trees, double* pairs) except -1 nogil:
    """Count in `pairs` those that lie in two different trees that hang from a node."""
    cdef Py_ssize_t i, v, w
    for v in range(graph.n):
        trees.degree[v], trees.weight[v], pairs[v] = degree_of(graph, v), 1, 0
    trees.count = peel_leaves(graph, trees.degree, trees.parent, trees.order)
    for i in range(trees.count):
        v = trees.order[i]
        w = trees.parent[v]
        if w >= 0:
            pairs[w] += (trees.weight[w] - 1) * trees.weight[v]
            trees.weight[w] += trees.weight[v]
    return 0


cdef Py_ssize_t keep_core(
    const Csr* graph, const int32_t* degree, int32_t* indptr, int32_t* indices
) noexcept nogil:
    """Nodes keep their numbers, and a peeled one has an empty row. Return the core's size."""
    cdef Py_ssize_t v, i, size = 0
    cdef int32_t count = 0
    indptr[0] = 0
    for v in range(graph.n):
        if degree[v] > 0:
            size += 1
            for i in range(graph.indptr[v], graph.indptr[v + 1]):
                indices[count] = graph.indices[i]
                count += degree[graph.indices[i]] > 0
        indptr[v + 1] = count
    return size


cdef int search_core(
    const Csr* core, Sweep* sweep, const double* weight, double* size, double* pairs
) except -1 nogil:
    """Add the pairs whose paths cross the core, and give unpeeled nodes their components' sizes."""
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v
    cdef double total
    for v in range(core.n):
        sweep.level[v], sweep.nodes[v], size[v] = INT32_MAX, Node(0, 1, 0, 0), 0
    for v in range(core.n):
        if degree_of(core, v) == 0:
            size[v] = weight[v]
            continue
        list_arcs(core, sweep, v, &steps)
        count_paths(sweep, weight)
        gather_shares(sweep)
        # Each pair is met from both of its ends.
        score_and_clear(sweep, weight[v] / 2, pairs)
        if size[v] == 0:
            total = 0
            for i in range(sweep.n_reached):
                total += weight[sweep.queue[i]]
            for i in range(sweep.n_reached):
                size[sweep.queue[i]] = total
    return 0


cdef void add_leaving_pairs(
    Py_ssize_t n, const Peeling* trees, double* size, double* pairs
) noexcept nogil:
    """Add the pairs of one node that hangs from v and one elsewhere in v's component."""
    cdef Py_ssize_t i, v
    for i in range(trees.count - 1, -1, -1):
        v = trees.order[i]
        if trees.parent[v] >= 0:
            size[v] = size[trees.parent[v]]
    for v in range(n):
        pairs[v] += (trees.weight[v] - 1) * (size[v] - trees.weight[v])


def small_pairs_through(indptr, indices, Py_ssize_t most_steps, double divisor):
    """Each node's pairs over `divisor`, or None if the searches would take over `most_steps`.

    The arrays are a canonical CSR's. Up to 2^24 steps, no count of paths can overflow.
    """
    cdef Py_ssize_t v, n = len(indptr) - 1, n_arcs = len(indices)
    # Peeling takes about eight steps' time for a node or an arc.
    if 8 * (n + n_arcs) > most_steps:
        return None
    cdef Csr graph = Csr(n, <int32_t*>address(indptr), <int32_t*>address(indices))
    cdef Scratch scratch = Scratch(72 * n + 8 * n_arcs)
    cdef Peeling trees
    trees.degree = <int32_t*>scratch.take(n + 1, sizeof(int32_t))
    trees.order = <int32_t*>scratch.take(n + 1, sizeof(int32_t))
    trees.parent = <int32_t*>scratch.take(n + 1, sizeof(int32_t))
    trees.weight = <double*>scratch.take(n + 1, sizeof(double))
    cdef int32_t* core_indptr = <int32_t*>scratch.take(n + 1, sizeof(int32_t))
    cdef int32_t* core_indices = <int32_t*>scratch.take(n_arcs + 1, sizeof(int32_t))
    cdef Csr core = Csr(n, core_indptr, core_indices)
    result = empty(n)
    cdef double* pairs = <double*>address(result)
    weigh_hanging_trees(&graph, &trees, pairs)
    cdef Py_ssize_t n_core = keep_core(&graph, trees.degree, core_indptr, core_indices)
    if n_core * (n_core + core_indptr[n]) > most_steps:
        return None
    cdef double* size = <double*>scratch.take(n + 1, sizeof(double))
    cdef Sweep sweep
    sweep.low, sweep.high, sweep.is_scaled = 0, n, False
    sweep.level = <int32_t*>scratch.take(n + 1, sizeof(int32_t))
    sweep.queue = <int32_t*>scratch.take(n + 1, sizeof(int32_t))
    sweep.arcs = <Edge*>scratch.take(n_arcs // 2 + 1, sizeof(Edge))
    sweep.nodes = <Node*>scratch.take(n + 1, sizeof(Node))
    with nogil:
        search_core(&core, &sweep, trees.weight, size, pairs)
        add_leaving_pairs(n, &trees, size, pairs)
        for v in range(n):
            pairs[v] /= divisor
    return result
