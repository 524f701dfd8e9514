# The distance measures of a small graph, each in one call, on the graph as it is stored.
#
# Breadth-first searches run 64 at a time, one bit of a word each (Then et al., VLDB 2014). A level
# pushes only from the nodes that gained bits in the last one, so it never reads more than plain
# searches would, and components need no special care. Distances are symmetric, so a node's sums are
# taken where the searches arrive.
#
# The work depends on the shape as much as on the size. So each function has a budget of steps
# (nodes and row entries read), and returns None as soon as it is on course to exceed it.

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Csr, degree_of
from fasttree._kernels.base.disjoint_sets cimport make_sets, unite
from fasttree._kernels.base.scratch cimport Scratch, address

import numpy as np

cdef enum:
    LANES = 64
    # Words cleared in the time of one step.
    WORDS_PER_STEP = 8

cdef object empty = np.empty, INT64 = np.dtype(np.int64)

# A node's distances to the others that it reaches: their number, sum, and sum of inverses.
cdef struct Reach:
    int32_t count
    int32_t total
    double inverses

cdef struct Searches:
    Csr graph
    bint is_forest
    # For each node, the sources that have reached it, and those that arrive in this level.
    uint64_t* seen
    uint64_t* arriving
    # The nodes that gained sources in the last level and, entry for entry, those sources.
    int32_t* frontier
    uint64_t* gained
    int32_t* touched
    Reach* reach
    # Ordered pairs at each distance from 0 to `diameter`.
    int64_t* pairs
    Py_ssize_t diameter
    Py_ssize_t steps


cdef inline int32_t count_bits(uint64_t word) noexcept nogil:
    """By halves, since baseline x86-64 has no instruction for it."""
    word -= word >> 1 & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + (word >> 2 & 0x3333333333333333ULL)
    return ((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56


cdef bint has_cycle(const Csr* graph, int32_t* link) noexcept nogil:
    cdef Py_ssize_t v, i
    if graph.indptr[graph.n] >= 2 * graph.n:
        return True
    make_sets(link, graph.n)
    for v in range(graph.n):
        for i in range(graph.indptr[v], graph.indptr[v + 1]):
            if graph.indices[i] > v:
                break
            if not unite(link, v, graph.indices[i]):
                return True
    return False


cdef inline Py_ssize_t push(Searches* searches, Py_ssize_t n_frontier) noexcept nogil:
    """Hand the frontier's sources to its neighbours. List those in `touched`, and count them."""
    cdef Py_ssize_t i, j, u, v, n_touched = 0
    cdef uint64_t sources, before
    for i in range(n_frontier):
        u, sources = searches.frontier[i], searches.gained[i]
        searches.steps += 1 + degree_of(&searches.graph, u)
        for j in range(searches.graph.indptr[u], searches.graph.indptr[u + 1]):
            v = searches.graph.indices[j]
            before = searches.arriving[v]
            searches.arriving[v] = before | sources
            searches.touched[n_touched] = v
            n_touched += before == 0
    return n_touched


cdef inline Py_ssize_t advance(Searches* searches, Py_ssize_t n_touched) noexcept nogil:
    """Make a frontier of the touched nodes that have new sources, and return its length."""
    cdef Py_ssize_t i, v, n_frontier = 0
    cdef uint64_t sources
    for i in range(n_touched):
        v = searches.touched[i]
        sources = searches.arriving[v] & ~searches.seen[v]
        searches.arriving[v] = 0
        searches.seen[v] |= sources
        searches.frontier[n_frontier], searches.gained[n_frontier] = v, sources
        n_frontier += sources != 0
    return n_frontier


cdef inline Py_ssize_t tally(
    Searches* searches, Py_ssize_t n_frontier, int32_t distance
) noexcept nogil:
    """Add the frontier's pairs to the sums, and return their number."""
    cdef Py_ssize_t i, pairs = 0
    cdef double inverse = 1.0 / distance
    cdef int32_t count
    cdef Reach* reach
    for i in range(n_frontier):
        count, reach = count_bits(searches.gained[i]), searches.reach + searches.frontier[i]
        reach.count += count
        reach.total += count * distance
        reach.inverses += count * inverse
        pairs += count
    searches.pairs[distance] += pairs
    searches.diameter = max(searches.diameter, distance)
    return pairs


cdef bint search_batch(Searches* shared, Py_ssize_t first, int64_t limit) noexcept nogil:
    """Search from up to 64 nodes, starting at `first`. Give up once the steps pass `limit`."""
    # A copy stays in registers, where a store to a mask cannot be taken to change it.
    cdef Searches searches = shared[0]
    cdef Py_ssize_t i, n = searches.graph.n, n_frontier = min(LANES, n - first)
    cdef Py_ssize_t pairs_left = n_frontier * (n - 1)
    cdef int32_t distance = 0
    memset(searches.seen, 0, n * sizeof(uint64_t))
    searches.steps += n // WORDS_PER_STEP
    for i in range(n_frontier):
        searches.frontier[i] = first + i
        searches.gained[i] = searches.seen[first + i] = 1ULL << i
    while pairs_left:
        if searches.steps > limit:
            return False
        n_frontier = advance(&searches, push(&searches, n_frontier))
        if not n_frontier:
            break
        distance += 1
        pairs_left -= tally(&searches, n_frontier, distance)
    shared[0] = searches
    return True


cdef bint search_all(Searches* searches, int64_t budget, int64_t forest_budget) noexcept nogil:
    cdef Py_ssize_t batch, n = searches.graph.n, n_batches = (n + LANES - 1) // LANES
    searches.is_forest = not has_cycle(&searches.graph, searches.touched)
    if searches.is_forest:
        budget = forest_budget
    searches.diameter = searches.steps = 0
    memset(searches.arriving, 0, n * sizeof(uint64_t))
    memset(searches.reach, 0, n * sizeof(Reach))
    memset(searches.pairs, 0, n * sizeof(int64_t))
    for batch in range(n_batches):
        # A batch may run one share ahead, since they are uneven.
        if not search_batch(searches, LANES * batch, budget * (batch + 2) // (n_batches + 1)):
            return False
    return True


cdef Scratch search(Searches* searches, indptr, indices, int64_t budget, int64_t forest_budget):
    """Fill in `searches` and return its memory; None if over budget, or under two nodes."""
    cdef int64_t n = len(indptr) - 1
    if n < 2 or n * n // (LANES * WORDS_PER_STEP) + len(indices) >= budget:
        return None
    cdef Scratch scratch = Scratch(n * (40 + sizeof(Reach)))
    cdef bint finished
    # Two memoryviews would take as long as the search of ten nodes.
    searches.graph = Csr(n, <int32_t*>address(indptr), <int32_t*>address(indices))
    searches.seen = <uint64_t*>scratch.take(n, sizeof(uint64_t))
    searches.arriving = <uint64_t*>scratch.take(n, sizeof(uint64_t))
    searches.frontier = <int32_t*>scratch.take(n, sizeof(int32_t))
    searches.gained = <uint64_t*>scratch.take(n, sizeof(uint64_t))
    searches.touched = <int32_t*>scratch.take(n + 1, sizeof(int32_t))
    searches.reach = <Reach*>scratch.take(n, sizeof(Reach))
    searches.pairs = <int64_t*>scratch.take(n, sizeof(int64_t))
    with nogil:
        finished = search_all(searches, budget, forest_budget)
    return scratch if finished else None


def distance_sums(indptr, indices, int64_t budget, int64_t forest_budget):
    """Return the connected pairs' number, summed distances, summed squares and largest distance."""
    cdef Searches searches
    cdef int64_t d, pairs = 0, wiener = 0, squares = 0
    memory = search(&searches, indptr, indices, budget, forest_budget)
    if memory is None:
        return None
    for d in range(searches.diameter + 1):
        pairs += searches.pairs[d]
        wiener += searches.pairs[d] * d
        squares += searches.pairs[d] * d * d
    return pairs // 2, wiener // 2, squares // 2, searches.diameter


def histogram(indptr, indices, int64_t budget, int64_t forest_budget):
    """The unordered pairs at each distance from 0 to the diameter."""
    cdef Searches searches
    cdef Py_ssize_t d
    memory = search(&searches, indptr, indices, budget, forest_budget)
    if memory is None:
        return None
    result = empty(searches.diameter + 1, INT64)
    cdef int64_t* pairs = <int64_t*>address(result)
    for d in range(searches.diameter + 1):
        pairs[d] = searches.pairs[d] // 2
    return result


def closeness(indptr, indices, int64_t budget, int64_t forest_budget):
    """For a node that reaches r others, r over their summed distances, times r / (n - 1)."""
    cdef Searches searches
    cdef Py_ssize_t v
    memory = search(&searches, indptr, indices, budget, forest_budget)
    if memory is None:
        return None
    result = empty(searches.graph.n)
    cdef double* score = <double*>address(result)
    cdef double reached, total, others = searches.graph.n - 1
    for v in range(searches.graph.n):
        reached, total = searches.reach[v].count, max(searches.reach[v].total, 1)
        # Each rounds as the code for a large forest or a large graph does.
        if searches.is_forest:
            score[v] = reached * reached / (total * others)
        else:
            score[v] = reached / total * (reached / others)
    return result


def harmonic(indptr, indices, int64_t budget, int64_t forest_budget):
    """Each node's mean inverse distance to the n - 1 others."""
    cdef Searches searches
    cdef Py_ssize_t v
    memory = search(&searches, indptr, indices, budget, forest_budget)
    if memory is None:
        return None
    result = empty(searches.graph.n)
    cdef double* score = <double*>address(result)
    for v in range(searches.graph.n):
        score[v] = searches.reach[v].inverses / (searches.graph.n - 1)
    return result
