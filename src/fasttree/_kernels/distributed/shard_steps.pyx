# What a worker does with one shard of a graph that is spread over a cluster.
#
# A shard holds the whole rows of the nodes first, first + 1, ...: the neighbours of node
# first + i are indices[indptr[i]:indptr[i + 1]], ascending. Offsets are 64 bits wide.
#
# Each function changes none of its inputs, and returns pairs (a, b) packed as a << 32 | b, so that
# sorting them sorts by a and then by b. A node's place is its index in the search's queue.

from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint64_t

import numpy as np

cdef enum:
    # Two links a node join nearly all of a component: Sutton, Ben-Nun and Barak, IPDPS 2018.
    LINKS_PER_NODE = 2

# The place of a node that the search has not reached.
UNREACHED = INT32_MAX


cdef inline int64_t pack(int64_t a, int32_t b) noexcept nogil:
    return a << 32 | b


cdef inline bint add_new(int32_t* table, int bits, int32_t v) noexcept nogil:
    """Add v to a hash set of 2^bits slots, in which -1 is free. Return whether it was absent."""
    cdef uint64_t slot = <uint64_t>v * 0x9E3779B97F4A7C15ULL >> (64 - bits)
    while table[slot] >= 0:
        if table[slot] == v:
            return False
        slot = (slot + 1) & ((<uint64_t>1 << bits) - 1)
    table[slot] = v
    return True


def push(
    const int64_t[::1] indptr,
    const int32_t[::1] indices,
    Py_ssize_t first,
    const int64_t[::1] waiting,
    Py_ssize_t n,
):
    """Given ascending (place, node) of this shard, give (lowest place, v) for each neighbour v."""
    cdef Py_ssize_t i, j, row, volume = 0, count = 0
    with nogil:
        for i in range(waiting.shape[0]):
            row = (waiting[i] & INT32_MAX) - first
            volume += indptr[row + 1] - indptr[row]
    # A set, and not a flag for each of the n nodes, so that the cost follows the frontier.
    cdef int bits = int(min(volume, n)).bit_length() + 1
    cdef int32_t[::1] seen = np.full(<int64_t>1 << bits, -1, np.int32)
    result = np.empty(min(volume, n), np.int64)
    cdef int64_t[::1] pairs = result
    with nogil:
        for i in range(waiting.shape[0]):
            row = (waiting[i] & INT32_MAX) - first
            for j in range(indptr[row], indptr[row + 1]):
                if add_new(&seen[0], bits, indices[j]):
                    pairs[count] = pack(waiting[i] >> 32, indices[j])
                    count += 1
    return result[:count].copy()


def pull(
    const int64_t[::1] indptr,
    const int32_t[::1] indices,
    Py_ssize_t first,
    const int32_t[::1] place,
):
    """Give (lowest place of a neighbour, v) for each unreached v that has a reached neighbour."""
    cdef Py_ssize_t j, row, count = 0
    cdef int32_t lowest
    result = np.empty(indptr.shape[0] - 1, np.int64)
    cdef int64_t[::1] pairs = result
    with nogil:
        for row in range(indptr.shape[0] - 1):
            if place[first + row] != INT32_MAX:
                continue
            lowest = INT32_MAX
            for j in range(indptr[row], indptr[row + 1]):
                lowest = min(lowest, place[indices[j]])
            if lowest != INT32_MAX:
                pairs[count] = pack(lowest, <int32_t>(first + row))
                count += 1
    return result[:count].copy()


def find_links(
    const int64_t[::1] indptr,
    const int32_t[::1] indices,
    Py_ssize_t first,
    const int32_t[::1] group,
    int32_t skipped,
):
    """Give a few (own group, a neighbour's other group) for each node not of group `skipped`."""
    cdef Py_ssize_t j, row, limit, count = 0
    cdef int32_t own, other, last
    result = np.empty(LINKS_PER_NODE * (indptr.shape[0] - 1), np.int64)
    cdef int64_t[::1] pairs = result
    with nogil:
        for row in range(indptr.shape[0] - 1):
            own = last = group[first + row]
            if own == skipped:
                continue
            limit = count + LINKS_PER_NODE
            for j in range(indptr[row], indptr[row + 1]):
                other = group[indices[j]]
                if other != own and other != last:
                    pairs[count] = pack(own, other)
                    last = other
                    count += 1
                    if count == limit:
                        break
    return result[:count].copy()
