# Breadth-first search from 512 sources at once, one bit each (Then et al., VLDB 2014).
#
# After level d, a node's mask holds the sources within d hops: the OR of its own mask and its
# neighbours' masks of the level before. The bits that it gains are its pairs at distance d. Lanes
# without a source start as ones, so a node is done when its mask is full.
#
# A level either pushes from the nodes that gained bits in the last one, or pulls into all that are
# not done, whichever reads less. The first keeps long, thin graphs cheap.
#
# `next` never holds a bit too early, but may lag behind `masks`. A pull ends by swapping the two,
# so the mask of a done node may lag as well. That does no harm: its neighbours are done one level
# after it, and have read the full mask by then.
#
# An edge lies on a shortest path from a source exactly when its ends differ in depth, and as they
# differ by one at most, when one depth is odd and the other even. So one more mask a node, of the
# sources at an odd distance, gives an edge's number of such sources by an XOR and a count.
#
# The code is inline, because each multi_source_bfs_*.pyx compiles it for other registers.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint64_t
from libc.string cimport memcpy, memset

from fasttree._kernels.base.common cimport Csr, Edge, degree_of
from fasttree._kernels.base.interrupt cimport count_steps

cdef extern from "lanes.h" nogil:
    ctypedef struct Lanes "ft_lanes":
        pass
    Lanes load "ft_load"(const uint64_t* words)
    void store "ft_store"(uint64_t* words, Lanes lanes)
    Lanes either "ft_either"(Lanes a, Lanes b)
    Lanes differing "ft_differing"(Lanes a, Lanes b)
    bint is_full "ft_is_full"(Lanes lanes)
    int count_stored "ft_count_stored"(const uint64_t* words)

cdef enum:
    WORDS = 8
    LANES = 512
    # Costs, in masks read by a pull: of a mask pushed, and of a node's turn. From bench/.
    PUSH_COST = 3
    NODE_COST = 4
    # Masks that a pull gathers before it counts their bits, so that its cache misses overlap.
    PULL_BATCH = 128

# What the searches add up. Distances are symmetric, so a node's score is summed where searches
# arrive, and is whole once every node has been a source.
cdef struct Totals:
    # Ordered pairs by distance, and the largest distance so far.
    int64_t* pairs
    Py_ssize_t farthest
    # NULL, or for each node the sum of its distances, or of their inverses.
    double* score
    bint inverse
    # NULL, or for each source the sum of its distances.
    int64_t* by_source
    # NULL, or for each of the component's `edges` the sources that it leads away from.
    int32_t* by_edge
    const Edge* edges

# Counts by lane, in bytes: byte b of counts[s][w] stands for bit 8b + s of word w.
cdef struct Tally:
    uint64_t[8][WORDS] counts
    Py_ssize_t load

cdef struct Searches:
    # One component.
    Csr graph
    uint64_t* masks
    uint64_t* next
    # The sources at an odd distance; only for `by_edge`.
    uint64_t* odd
    # The bits set in each node's mask.
    uint16_t* n_bits
    # The nodes that gained bits in the last level, and the cost of their turns.
    int32_t* changed
    Py_ssize_t n_changed
    Py_ssize_t changed_cost
    # A list that holds all nodes that are not done, and the cost of pulling into those.
    int32_t* open
    Py_ssize_t n_open
    Py_ssize_t open_cost
    # The nodes that a push has reached, and a flag at each other node.
    int32_t* touched
    uint8_t* untouched
    Py_ssize_t steps

# One level's own sums, which stay in registers.
cdef struct Level:
    Py_ssize_t distance
    double weight
    int64_t pairs
    Py_ssize_t n_changed
    Py_ssize_t changed_cost
    Py_ssize_t open_cost

ctypedef int (*MultiSourceBfs)(Searches*, const int32_t*, Py_ssize_t, Totals*) except -1 nogil


cdef inline double weigh(const Totals* totals, Py_ssize_t distance) noexcept nogil:
    return 1.0 / distance if totals.inverse else <double>distance


cdef inline void empty_tally(Tally* tally, Py_ssize_t distance, int64_t* by_source) noexcept nogil:
    cdef Py_ssize_t lane
    cdef uint8_t count
    for lane in range(LANES):
        count = tally.counts[lane & 7][lane >> 6] >> (lane & 56)
        if count:
            by_source[lane] += distance * count
    memset(tally, 0, sizeof(Tally))


cdef inline void add_to_tally(
    Tally* tally, const uint64_t* mask, const uint64_t* before
) noexcept nogil:
    cdef uint64_t[WORDS] gained
    cdef Py_ssize_t shift, w
    for w in range(WORDS):
        gained[w] = mask[w] & ~before[w]
    for shift in range(8):
        for w in range(WORDS):
            tally.counts[shift][w] += gained[w] >> shift & 0x0101010101010101ULL
    tally.load += 1


cdef inline void settle(
    const Searches* searches, Py_ssize_t v, Level* level, const Totals* totals, Tally* tally
) noexcept nogil:
    """Count what v has gained. Its new mask is in `next` and its old one in `masks`."""
    cdef Py_ssize_t n_bits = count_stored(searches.next + WORDS * v)
    cdef Py_ssize_t gained = n_bits - searches.n_bits[v]
    cdef Py_ssize_t cost = (degree_of(&searches.graph, v) + NODE_COST) * (gained > 0)
    cdef Lanes mask
    searches.n_bits[v] = n_bits
    searches.changed[level.n_changed] = v
    level.n_changed += gained > 0
    level.changed_cost += cost
    level.open_cost -= cost * (n_bits == LANES)
    level.pairs += gained
    if totals.score:
        totals.score[v] += gained * level.weight
    if totals.by_edge and level.distance & 1 and gained:
        mask = differing(load(searches.next + WORDS * v), load(searches.masks + WORDS * v))
        store(searches.odd + WORDS * v, either(mask, load(searches.odd + WORDS * v)))
    if totals.by_source and gained:
        add_to_tally(tally, searches.next + WORDS * v, searches.masks + WORDS * v)
        if tally.load == 255:
            empty_tally(tally, level.distance, totals.by_source)


cdef inline Lanes gather(const uint64_t* masks, const Csr* graph, Py_ssize_t v) noexcept nogil:
    """The OR of the masks of v and its neighbours. Hubs come first in a row, and soon fill it."""
    cdef const int32_t* row = graph.indices + graph.indptr[v]
    cdef Py_ssize_t i, left = degree_of(graph, v)
    cdef Lanes mask = load(masks + WORDS * v)
    while left >= 8:
        for i in range(8):
            mask = either(mask, load(masks + WORDS * <Py_ssize_t>row[i]))
        if is_full(mask):
            return mask
        row, left = row + 8, left - 8
    for i in range(left):
        mask = either(mask, load(masks + WORDS * <Py_ssize_t>row[i]))
    return mask


cdef inline int pull(
    Searches* searches, Level* level, const Totals* totals, Tally* tally
) except -1 nogil:
    cdef Py_ssize_t i, v, first, volume, end = 0, n_open = 0
    for i in range(searches.n_open):
        v = searches.open[n_open] = searches.open[i]
        n_open += searches.n_bits[v] < LANES
    while end < n_open:
        first, end, volume = end, min(end + PULL_BATCH, n_open), 0
        for i in range(first, end):
            v = searches.open[i]
            store(searches.next + WORDS * v, gather(searches.masks, &searches.graph, v))
            volume += degree_of(&searches.graph, v)
        for i in range(first, end):
            settle(searches, searches.open[i], level, totals, tally)
        count_steps(&searches.steps, volume)
    searches.n_open = n_open
    searches.masks, searches.next = searches.next, searches.masks
    return 0


cdef inline int push(
    Searches* searches, Level* level, const Totals* totals, Tally* tally
) except -1 nogil:
    cdef Py_ssize_t i, j, v, n_touched = 0
    cdef Lanes mask
    for i in range(searches.n_changed):
        v = searches.changed[i]
        mask = load(searches.masks + WORDS * v)
        count_steps(&searches.steps, degree_of(&searches.graph, v))
        for j in range(searches.graph.indptr[v], searches.graph.indptr[v + 1]):
            v = searches.touched[n_touched] = searches.graph.indices[j]
            store(searches.next + WORDS * v, either(mask, load(searches.next + WORDS * v)))
            n_touched += searches.untouched[v]
            searches.untouched[v] = False
    for i in range(n_touched):
        v = searches.touched[i]
        searches.untouched[v] = True
        mask = either(load(searches.masks + WORDS * v), load(searches.next + WORDS * v))
        store(searches.next + WORDS * v, mask)
        settle(searches, v, level, totals, tally)
        store(searches.masks + WORDS * v, mask)
    return 0


cdef inline void start_searches(
    Searches* searches, const int32_t* sources, Py_ssize_t count
) noexcept nogil:
    cdef uint64_t[WORDS] unused
    cdef Py_ssize_t v, lane, n = searches.graph.n
    memset(unused, 0, sizeof(unused))
    for lane in range(count, LANES):
        unused[lane >> 6] |= 1ULL << (lane & 63)
    for v in range(n):
        memcpy(searches.masks + WORDS * v, unused, sizeof(unused))
        searches.n_bits[v], searches.open[v] = LANES - count, v
    memset(searches.next, 0, n * sizeof(unused))
    memset(searches.untouched, True, n)
    searches.n_open, searches.n_changed, searches.changed_cost = n, count, 0
    searches.open_cost = searches.graph.indptr[n] - searches.graph.indptr[0] + NODE_COST * n
    for lane in range(count):
        v = searches.changed[lane] = sources[lane]
        searches.masks[WORDS * v + (lane >> 6)] |= 1ULL << (lane & 63)
        searches.n_bits[v] += 1
        searches.changed_cost += degree_of(&searches.graph, v) + NODE_COST


cdef inline Py_ssize_t count_edges(const Csr* graph) noexcept nogil:
    return (graph.indptr[graph.n] - graph.indptr[0]) // 2


cdef inline int add_to_edges(Searches* searches, const Totals* totals) except -1 nogil:
    cdef uint64_t[WORDS] words
    cdef Py_ssize_t i, u, v
    for i in range(count_edges(&searches.graph)):
        u, v = totals.edges[i].u, totals.edges[i].v
        store(words, differing(load(searches.odd + WORDS * u), load(searches.odd + WORDS * v)))
        totals.by_edge[i] += count_stored(words)
        count_steps(&searches.steps, 1)
    return 0


cdef inline int multi_source_bfs(
    Searches* shared, const int32_t* sources, Py_ssize_t count, Totals* shared_totals
) except -1 nogil:
    """Search from 2 to 512 distinct sources."""
    # Copies stay in registers, where a store to a mask cannot be taken to change them.
    cdef Searches searches = shared[0]
    cdef Totals totals = shared_totals[0]
    cdef Py_ssize_t distance = 0
    cdef Level level
    cdef Tally tally
    memset(&tally, 0, sizeof(Tally))
    start_searches(&searches, sources, count)
    if totals.by_edge:
        memset(searches.odd, 0, searches.graph.n * WORDS * sizeof(uint64_t))
    while searches.open_cost:
        distance += 1
        level = Level(distance, weigh(&totals, distance), 0, 0, 0, searches.open_cost)
        if PUSH_COST * searches.changed_cost < searches.open_cost:
            push(&searches, &level, &totals, &tally)
        else:
            pull(&searches, &level, &totals, &tally)
        if tally.load:
            empty_tally(&tally, distance, totals.by_source)
        totals.pairs[distance] += level.pairs
        searches.n_changed, searches.changed_cost = level.n_changed, level.changed_cost
        searches.open_cost = level.open_cost
    if totals.by_edge:
        add_to_edges(&searches, &totals)
    shared.steps = searches.steps
    shared_totals.farthest = max(totals.farthest, distance)
    return 0
