# Edges with integer keys, and a stable radix sort of them from the highest digit down.
#
# Each level cuts the range that its keys really span into about one bucket per item, so weights
# that are tiny, clustered or all equal cost no wasted passes. Crowded buckets are sorted in the
# same way, and one pass of insertion finishes the rest. The calls nest by digit, not by input:
# each uses up at least MIN_BITS of the 64.

from libc.stdint cimport UINT64_MAX, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch

cdef enum:
    # With more buckets, the places being written no longer fit the cache.
    MAX_BITS = 11
    # Under 2^MIN_BITS items, insertion is quicker than counting.
    MIN_BITS = 4
    # The buckets of all open levels: at most five of full width, and smaller ones in between.
    N_COUNTS = (64 // MAX_BITS + 2) << MAX_BITS


cdef Py_ssize_t sorter_bytes(Py_ssize_t count) noexcept:
    return count * sizeof(KeyedEdge) + N_COUNTS * sizeof(Py_ssize_t)


cdef int start_sorter(Sorter* sorter, Py_ssize_t count, Scratch scratch) except -1:
    sorter.counts = <Py_ssize_t*>scratch.take(N_COUNTS, sizeof(Py_ssize_t))
    sorter.spare = <KeyedEdge*>scratch.take(count, sizeof(KeyedEdge))
    sorter.steps = 0
    return 0


cdef inline int bit_length(uint64_t value) noexcept nogil:
    cdef int half, length = 0
    for half in range(5, -1, -1):
        length += (value >> length >> (1 << half) != 0) << half
    return length + (value != 0)


cdef void insert_all(const KeyedEdge* source, KeyedEdge* target, Py_ssize_t count) noexcept nogil:
    """Insertion sort. The two arrays may be one."""
    cdef Py_ssize_t i, at
    cdef KeyedEdge item
    for i in range(count):
        item, at = source[i], i
        while at and target[at - 1].key > item.key:
            target[at] = target[at - 1]
            at -= 1
        target[at] = item


cdef int sort_level(
    KeyedEdge* items, KeyedEdge* spare, Py_ssize_t count, Py_ssize_t* ends, Py_ssize_t* steps
) except -1 nogil:
    cdef uint64_t low = UINT64_MAX, high = 0
    cdef Py_ssize_t i, bucket, start = 0
    for i in range(count):
        low, high = min(low, items[i].key), max(high, items[i].key)
    if low >= high:
        return 0
    cdef int shift = max(bit_length(high - low) - min(bit_length(count) + 1, <int>MAX_BITS), 0)
    cdef Py_ssize_t n_buckets = ((high - low) >> shift) + 1
    memset(ends, 0, n_buckets * sizeof(Py_ssize_t))
    for i in range(count):
        ends[(items[i].key - low) >> shift] += 1
    for bucket in range(n_buckets):
        ends[bucket], start = start, start + ends[bucket]
    for i in range(count):
        bucket = (items[i].key - low) >> shift
        spare[ends[bucket]] = items[i]
        ends[bucket] += 1
        count_steps(steps, 1)
    start = 0
    for bucket in range(n_buckets):
        if (ends[bucket] - start) >> MIN_BITS:
            sort_level(spare + start, items + start, ends[bucket] - start, ends + n_buckets, steps)
        start = ends[bucket]
    insert_all(spare, items, count)
    return 0


cdef int sort_edges(Sorter* sorter, KeyedEdge* items, Py_ssize_t count) except -1 nogil:
    """Sort by key. Items with equal keys keep their order."""
    return sort_level(items, sorter.spare, count, sorter.counts, &sorter.steps)
