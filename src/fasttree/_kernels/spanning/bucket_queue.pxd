# The queue of delta_stepping.pxd: a ring of buckets of distance, each a linked list of nodes.
#
# A node that improves gets a new link and leaves its old one behind, to be passed over.

from libc.math cimport ldexp
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Csr, degree_of, prefetch, trailing_zeros
from fasttree._kernels.base.heap cimport key_of_length
from fasttree._kernels.base.scratch cimport Scratch

cdef enum:
    # The lengths from which the width is chosen.
    SAMPLE = 512
    # How many edges shorter than the width a path should meet at a node. From 0.5 to 6 the times
    # on the benchmark networks differ little.
    SHORT_EDGES = 2
    # A float's exponent: where it starts, how many there are, and that of 1.
    EXPONENT_SHIFT = 52
    EXPONENTS = 2048
    BIAS = 1023
    # The ring stays in the level-2 cache, and a bucket's number fits in 16 bits.
    MOST_BUCKETS = 1 << 14
    # A frontier with more than one in so many nodes is sorted, so that rows are read in order.
    SORT_RATIO = 32
    # Links and steps beyond those in proportion to the graph, so that a small one is not refused.
    SPARE = 256

cdef struct Link:
    int32_t node
    int32_t next

cdef struct Buckets:
    # One over the width. Distance d is in bucket floor(d * scale), whose list starts at
    # heads[bucket & mask] and ends at link 0.
    double scale
    int32_t* heads
    int64_t mask
    int64_t nearest
    Link* links
    # Link 0 counts as made and as taken.
    Py_ssize_t n_links
    Py_ssize_t n_taken
    Py_ssize_t most_links
    # By node: whether it has improved since it was last taken.
    uint8_t* is_waiting
    int32_t* frontier
    # A bit for each node, zero except while a frontier is sorted.
    uint64_t* bits
    # The edges that may still be scanned and the empty buckets that may be passed, together.
    int64_t allowance


cdef inline Py_ssize_t most_links(const Csr* graph) noexcept nogil:
    """With random lengths a node improves about ln(degree) times."""
    return min(graph.indptr[graph.n], 8 * <int64_t>graph.n, 1 << 30) + SPARE


cdef inline Py_ssize_t bytes_of_buckets(const Csr* graph) noexcept nogil:
    return most_links(graph) * sizeof(Link) + 6 * graph.n + 4 * min(2 * graph.n, MOST_BUCKETS)


cdef inline double branching(const Csr* graph) noexcept nogil:
    """The mean degree at the end of an edge."""
    cdef int64_t v, squares = 1
    for v in range(graph.n):
        squares += <int64_t>degree_of(graph, v) * degree_of(graph, v)
    return <double>squares / (graph.indptr[graph.n] + 1.0)


cdef inline void size_ring(
    Buckets* buckets, const Csr* graph, const double* lengths
) noexcept nogil:
    """The width is a power of two, and the ring spans the longest length of a sample."""
    cdef Py_ssize_t i, n_entries = graph.indptr[graph.n], count = min(n_entries, SAMPLE)
    cdef Py_ssize_t exponent, low = EXPONENTS - 1, high = 1
    cdef double n_shorter = SHORT_EDGES * count / branching(graph)
    cdef int32_t[EXPONENTS] tally
    memset(tally, 0, sizeof(tally))
    for i in range(count):
        exponent = key_of_length(lengths[i * n_entries // count]) >> EXPONENT_SHIFT
        exponent &= EXPONENTS - 1
        # No width is narrow enough for a zero, and no ring wide enough for infinity.
        if 0 < exponent < EXPONENTS - 1:
            tally[exponent] += 1
            low, high = min(low, exponent), max(high, exponent)
    while low < high and tally[low] <= n_shorter:
        n_shorter -= tally[low]
        low += 1
    buckets.scale, buckets.mask = ldexp(1, BIAS - min(low, high)), 3
    while low <= high and buckets.mask < min(graph.n, MOST_BUCKETS - 1):
        buckets.mask, low = 2 * buckets.mask + 1, low + 1


cdef inline int start_buckets(
    Buckets* buckets, const Csr* graph, const double* lengths, Scratch scratch
) except -1:
    cdef Py_ssize_t n_words = graph.n // 64 + 1
    with nogil:
        size_ring(buckets, graph, lengths)
    buckets.most_links = most_links(graph)
    # Twice what a search without waste takes.
    buckets.allowance = 2 * (graph.n + <int64_t>graph.indptr[graph.n]) + SPARE
    buckets.heads = <int32_t*>scratch.take(buckets.mask + 1, sizeof(int32_t))
    buckets.is_waiting = <uint8_t*>scratch.take(graph.n, 1)
    buckets.frontier = <int32_t*>scratch.take(graph.n + 1, sizeof(int32_t))
    buckets.bits = <uint64_t*>scratch.take(n_words, sizeof(uint64_t))
    buckets.links = <Link*>scratch.take(buckets.most_links, sizeof(Link))
    memset(buckets.heads, 0, (buckets.mask + 1) * sizeof(int32_t))
    memset(buckets.bits, 0, n_words * sizeof(uint64_t))
    return 0


cdef inline void sort_frontier(Buckets* buckets, Py_ssize_t size) noexcept nogil:
    cdef uint64_t* bits = buckets.bits
    cdef int32_t* frontier = buckets.frontier
    cdef Py_ssize_t i, word = 0
    cdef uint64_t left
    for i in range(size):
        bits[frontier[i] >> 6] |= 1ULL << (frontier[i] & 63)
    i = 0
    while i < size:
        left, bits[word] = bits[word], 0
        while left:
            frontier[i], left = <int32_t>(64 * word + trailing_zeros(left)), left & (left - 1)
            i += 1
        word += 1


cdef inline Py_ssize_t take_nearest(
    Buckets* buckets, const Csr* graph, const uint64_t* keys
) noexcept nogil:
    """Move the first bucket that has a link to the frontier, and return the number of nodes."""
    cdef Py_ssize_t size = 0, n_taken = 0
    cdef int32_t v, link
    cdef Buckets ring = buckets[0]
    while not ring.heads[ring.nearest & ring.mask]:
        ring.nearest += 1
    link, ring.heads[ring.nearest & ring.mask] = ring.heads[ring.nearest & ring.mask], 0
    while link:
        v, link = ring.links[link].node, ring.links[link].next
        prefetch(graph.indptr + v)
        prefetch(keys + v)
        ring.frontier[size] = v
        size += ring.is_waiting[v]
        ring.is_waiting[v] = False
        n_taken += 1
    buckets.allowance -= ring.nearest - buckets.nearest
    buckets.nearest, buckets.n_taken = ring.nearest, ring.n_taken + n_taken
    if size > graph.n // SORT_RATIO:
        sort_frontier(buckets, size)
    return size
