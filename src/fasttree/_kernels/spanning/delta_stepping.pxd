# Shortest paths by buckets of distance (Meyer and Sanders, "Delta-stepping", J. Algorithms 2003).
#
# All nodes of the nearest bucket are scanned together, so their cache misses overlap and few
# branches depend on the data. An edge that is shorter than a bucket is wide may then improve a node
# that has been scanned, which is scanned again. Whatever the width, the labels end as Dijkstra's.
#
# The search gives up where a heap is faster or is needed: if it does too much twice, if its
# frontiers are thin, if a distance is infinite, or if rounding leaves a node with fewer edges from
# the root than its parent allows.

from libc.math cimport INFINITY
from libc.stdint cimport UINT64_MAX, int16_t, int32_t, int64_t, uint64_t

from fasttree._kernels.base.common cimport Csr, degree_of, prefetch, trailing_zeros
from fasttree._kernels.base.heap cimport key_of_length, length_of_key
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.spanning.bucket_queue cimport Buckets, Link, take_nearest
from fasttree._kernels.spanning.growth cimport Forest
from fasttree._kernels.spanning.paths cimport (
    BLOCK,
    Label,
    Paths,
    fetch_row,
    hops_of,
    parent_of,
    rank_of,
    start_at,
)

cdef enum:
    # Offers that are gathered before any is made. They stay in the level-1 cache.
    BATCH = 128
    # In nodes of a frontier: about one miss's time.
    ROWS_AHEAD = 6
    # After so many frontiers, their mean size must be this. On a path, a heap takes half the time.
    TRIAL = 256
    LEAST_FRONTIER = 4

cdef struct Arc:
    int32_t tail
    # Of `indices`.
    int32_t entry

cdef struct Offer:
    uint64_t key
    Label label
    int32_t node
    int16_t bucket
    # Whether the node has another edge.
    int16_t leads_on


cdef inline Py_ssize_t draft_offers(
    Csr graph, Paths paths, const Buckets* buckets, const Arc* arcs, uint64_t chosen, Offer* offers
) noexcept nogil:
    """Write an offer for each arc whose bit is set, and return their number."""
    # What lies beyond the ring goes into its last bucket, and is merely scanned too early.
    cdef double scale = buckets.scale, farthest = buckets.nearest + buckets.mask, distance, length
    cdef Py_ssize_t count = 0
    cdef int32_t v
    cdef Arc arc
    while chosen:
        arc, chosen = arcs[trailing_zeros(chosen)], chosen & (chosen - 1)
        v, length = graph.indices[arc.entry], paths.lengths[arc.entry]
        distance = length_of_key(paths.keys[arc.tail]) + length
        prefetch(paths.labels + v)
        offers[count] = Offer(
            key_of_length(distance),
            Label(rank_of(hops_of(paths.labels[arc.tail].rank) + 1, arc.tail), length),
            v,
            <int16_t>(<int64_t>min(distance * scale, farthest) & buckets.mask),
            degree_of(&graph, v) > 1,
        )
        count += 1
    return count


cdef inline bint make_offers(
    Forest* forest, Paths paths, Buckets* shared, const Offer* offers, Py_ssize_t count
) noexcept nogil:
    """Give each node the better of its own path and the offer. Return whether to go on."""
    cdef Buckets buckets = shared[0]
    cdef int32_t* reached = forest.order
    cdef Py_ssize_t i, size = forest.size
    cdef int32_t head
    cdef uint64_t known, held
    cdef Offer offer
    if buckets.n_links + count >= buckets.most_links:
        return False
    cdef bint is_sound = True
    for i in range(count):
        offer = offers[i]
        known = paths.keys[offer.node]
        if offer.key >= known:
            if offer.key > known:
                continue
            held = paths.labels[offer.node].rank
            if offer.label.rank > held:
                # Its parent came nearer by more edges, and rounding has hidden the gain.
                is_sound &= parent_of(held) != parent_of(offer.label.rank)
                continue
            if hops_of(offer.label.rank) == hops_of(held):
                paths.labels[offer.node] = offer.label
                continue
        # All is written, and the counts decide what stays: branches would be coin tosses.
        head = buckets.heads[offer.bucket]
        is_sound &= offer.key < key_of_length(INFINITY)
        paths.keys[offer.node], paths.labels[offer.node] = offer.key, offer.label
        reached[size], buckets.is_waiting[offer.node] = offer.node, offer.leads_on
        buckets.links[buckets.n_links] = Link(offer.node, head)
        buckets.heads[offer.bucket] = head ^ ((head ^ <int32_t>buckets.n_links) & -offer.leads_on)
        size += known == UINT64_MAX
        buckets.n_links += offer.leads_on
    forest.size, shared.n_links = size, buckets.n_links
    return is_sound


cdef inline bint scan_frontier(
    Forest* forest, Paths paths, Buckets* buckets, Py_ssize_t size
) except -1 nogil:
    """Sift its edges for those that are worth an offer. Return whether the search can go on."""
    cdef Csr graph = forest.graph
    cdef const int32_t* frontier = buckets.frontier
    cdef Arc[BLOCK] arcs
    cdef Offer[BATCH + BLOCK] offers
    cdef Py_ssize_t at, i, start, end, n_arcs = 0, n_offers = 0
    cdef int32_t u
    cdef double distance
    cdef uint64_t key, chosen = 0
    for at in range(min(ROWS_AHEAD, size)):
        fetch_row(&graph, paths.lengths, frontier[at])
    for at in range(size):
        if at + ROWS_AHEAD < size:
            fetch_row(&graph, paths.lengths, frontier[at + ROWS_AHEAD])
        u = frontier[at]
        start, end, distance = graph.indptr[u], graph.indptr[u + 1], length_of_key(paths.keys[u])
        prefetch(paths.labels + u)
        buckets.allowance -= end - start
        count_steps(&forest.steps, end - start)
        while start < end:
            if n_arcs + end - start > BLOCK:
                n_offers += draft_offers(graph, paths, buckets, arcs, chosen, offers + n_offers)
                n_arcs = chosen = 0
                if n_offers >= BATCH:
                    if not make_offers(forest, paths, buckets, offers, n_offers):
                        return False
                    n_offers = 0
            for i in range(start, min(start + BLOCK, end)):
                key = key_of_length(distance + paths.lengths[i])
                arcs[n_arcs] = Arc(u, <int32_t>i)
                chosen |= <uint64_t>(key <= paths.keys[graph.indices[i]]) << n_arcs
                n_arcs += 1
            start += BLOCK
    n_offers += draft_offers(graph, paths, buckets, arcs, chosen, offers + n_offers)
    return make_offers(forest, paths, buckets, offers, n_offers)


cdef inline bint search_by_buckets(
    Forest* forest, Paths paths, Buckets* buckets, int32_t root
) except -1 nogil:
    """Label the root's component and list it in the forest's order, or return False."""
    cdef Py_ssize_t size = 1, n_frontiers = 0
    start_at(&paths, root)
    buckets.frontier[0], buckets.nearest, buckets.n_links, buckets.n_taken = root, 0, 1, 1
    while buckets.allowance >= 0 and scan_frontier(forest, paths, buckets, size):
        if buckets.n_taken == buckets.n_links:
            return True
        size = take_nearest(buckets, &forest.graph, paths.keys)
        n_frontiers += 1
        if n_frontiers > TRIAL and buckets.n_links < LEAST_FRONTIER * (n_frontiers - TRIAL):
            break
    return False
