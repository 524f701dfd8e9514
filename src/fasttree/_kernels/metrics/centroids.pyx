# The distance histogram and the harmonic sums of a forest, by centroid decomposition.
#
# A piece of a tree is cut at its centroid into branches of at most half its size, and each branch
# is cut in turn, so a node is in at most log2(n) pieces. Two nodes in different branches are as far
# apart as their distances from the centroid add up to. It is therefore enough to count the nodes at
# each distance from it: convolve the piece's counts with themselves, then take off each branch's
# own. Short counts are convolved directly and long ones by FFT, which gives O(n log^2 n) in all.
#
# The nodes lie in one array, in preorder, and a piece is a run of it whose first entry holds its
# size. A cut moves the centroid's subtree to the end of the run, which leaves each branch a run in
# preorder again. So every pass is sequential, and no stack of pieces is needed.

from libc.stdint cimport int32_t, int64_t
from libc.string cimport memcpy, memmove, memset

from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch, address

import numpy as np

from fasttree._kernels.metrics.convolution import exact_square, reciprocal_sums

cdef enum:
    # The longest counts convolved directly. On long paths it beat 768 and 1536.
    DIRECT = 384

# 1/d, and 0 for a node's distance from itself.
cdef const double[::1] RECIPROCALS = np.append(0, 1 / np.arange(1, 2 * DIRECT))

cdef struct Entry:
    int32_t node
    # In the whole tree.
    int32_t depth
    # Of its subtree, within its piece.
    int32_t size
    # From the centroid of the last cut.
    int32_t distance


cdef void lay_out(
    const int32_t[::1] parent, const int32_t[::1] order, Entry* entries, Entry* placed
) noexcept nogil:
    """Fill `entries` in preorder. placed[v] has v's depth, size and (as `node`) next free slot."""
    cdef Py_ssize_t i
    cdef int32_t v, slot, depth, next_root = 0
    for i in range(order.shape[0]):
        placed[i].size = 1
    for i in range(order.shape[0] - 1, -1, -1):
        v = order[i]
        if parent[v] >= 0:
            placed[parent[v]].size += placed[v].size
    for i in range(order.shape[0]):
        v = order[i]
        if parent[v] < 0:
            slot, depth = next_root, 0
            next_root += placed[v].size
        else:
            slot, depth = placed[parent[v]].node, placed[parent[v]].depth + 1
            placed[parent[v]].node += placed[v].size
        placed[v].node, placed[v].depth = slot + 1, depth
        entries[slot] = Entry(v, depth, placed[v].size, 0)


cdef Py_ssize_t find_centroid(const Entry* piece) noexcept nogil:
    """The deepest node whose subtree holds more than half of the piece."""
    cdef Py_ssize_t centroid = 0, i = 1
    cdef int32_t half = piece.size // 2
    while i < centroid + piece[centroid].size:
        if piece[i].size > half:
            centroid = i
            i += 1
        else:
            i += piece[i].size
    return centroid


cdef void cut(Entry* piece, Entry* spare) noexcept nogil:
    """Set each node's distance from the centroid, and make the centroid and each branch a piece.

    Going away from the centroid in preorder, the least depth met tells where the path to it turns.
    """
    cdef Py_ssize_t i, centroid = find_centroid(piece)
    cdef int32_t size = piece[centroid].size, depth = piece[centroid].depth, turn = depth
    cdef Py_ssize_t end = centroid + size, n_after = piece.size - end
    for i in range(centroid - 1, -1, -1):
        turn = min(turn, piece[i + 1].depth - 1)
        piece[i].distance = (piece[i].depth - turn) + (depth - turn)
        # Only the centroid's ancestors lie at their own turn.
        piece[i].size -= size * (piece[i].depth == turn)
    for i in range(centroid, end):
        piece[i].distance = piece[i].depth - depth
    turn = depth
    for i in range(end, end + n_after):
        turn = min(turn, piece[i].depth - 1)
        piece[i].distance = (piece[i].depth - turn) + (depth - turn)
    piece[centroid].size = 1
    if n_after:
        memcpy(spare, piece + end, n_after * sizeof(Entry))
        memmove(piece + centroid + n_after, piece + centroid, size * sizeof(Entry))
        memcpy(piece + centroid, spare, n_after * sizeof(Entry))


cdef class Tally:
    """A sum over the pairs of nodes in a forest."""

    cdef Py_ssize_t n
    # Pointers into arrays, since a few memoryviews take longer to make than a small tree to count.
    cdef object count_array, result
    cdef int64_t* counts

    def __init__(self, Py_ssize_t n):
        self.n = n
        # No node is further from a centroid than half of its piece.
        self.count_array = np.zeros(n // 2 + 1, np.int64)
        self.counts = <int64_t*>address(self.count_array)

    cdef int add(self, const Entry* run, int32_t size, Py_ssize_t length, int sign) except -1 nogil:
        """Add or take off the run's pairs, as if each path went through the centroid.

        The first `length` of `counts` are the numbers of its nodes at each distance.
        """
        return 0

    cdef int count(self, const Entry* run, Py_ssize_t size, int sign) except -1 nogil:
        cdef int64_t* counts = self.counts
        cdef Py_ssize_t i
        cdef int32_t furthest = 0
        for i in range(size):
            counts[run[i].distance] += 1
            furthest = max(furthest, run[i].distance)
        self.add(run, size, furthest + 1, sign)
        memset(counts, 0, (furthest + 1) * sizeof(int64_t))
        return 0

    cdef int decompose(self, Entry* entries, Entry* spare) except -1 nogil:
        cdef Py_ssize_t first, branch, size, steps = 0
        for first in range(self.n):
            while entries[first].size > 1:
                size = entries[first].size
                cut(entries + first, spare)
                self.count(entries + first, size, 1)
                branch = first
                while branch < first + size:
                    if entries[branch].distance:
                        self.count(entries + branch, entries[branch].size, -1)
                    branch += entries[branch].size
                count_steps(&steps, size)
        return 0

    cdef int gather(self, const int32_t[::1] parent, const int32_t[::1] order) except -1:
        cdef Scratch scratch = Scratch(2 * self.n * sizeof(Entry))
        cdef Entry* entries = <Entry*>scratch.take(self.n, sizeof(Entry))
        cdef Entry* spare = <Entry*>scratch.take(self.n, sizeof(Entry))
        with nogil:
            lay_out(parent, order, entries, spare)
            self.decompose(entries, spare)
        return 0


cdef class Histogram(Tally):
    # Ordered pairs at each distance. A node's pair with itself cancels, except a centroid's, at 0.
    cdef int64_t* pairs

    cdef int add(self, const Entry* run, int32_t size, Py_ssize_t length, int sign) except -1 nogil:
        cdef const int64_t* counts = self.counts
        cdef int64_t* pairs = self.pairs
        cdef Py_ssize_t i, j
        cdef int64_t factor
        if length > DIRECT:
            with gil:
                square = exact_square(self.count_array[:length])
                self.result[:2 * length - 1] += sign * square
            return 0
        for i in range(length):
            factor = sign * counts[i]
            pairs[2 * i] += factor * counts[i]
            for j in range(i + 1, length):
                pairs[i + j] += 2 * factor * counts[j]
        return 0


cdef class Harmonic(Tally):
    cdef double* sums
    # What the run adds to a node at each distance from the centroid.
    cdef object share_array
    cdef double* shares

    cdef int add(self, const Entry* run, int32_t size, Py_ssize_t length, int sign) except -1 nogil:
        cdef const double* reciprocals = &RECIPROCALS[0]
        cdef double* shares = self.shares
        cdef double* sums = self.sums
        cdef Py_ssize_t i, j
        cdef double count
        if length > DIRECT:
            with gil:
                self.share_array[:length] = reciprocal_sums(self.count_array[:length])
        else:
            memset(shares, 0, length * sizeof(double))
            for j in range(length):
                count = self.counts[j]
                for i in range(length):
                    shares[i] += count * reciprocals[i + j]
        for i in range(size):
            sums[run[i].node] += sign * shares[run[i].distance]
        return 0


def pair_counts(const int32_t[::1] parent, const int32_t[::1] order):
    """The unordered pairs at each distance from 0 to n."""
    cdef Histogram tally = Histogram(parent.shape[0])
    tally.result = pairs = np.zeros(tally.n + 1, np.int64)
    tally.pairs = <int64_t*>address(pairs)
    tally.gather(parent, order)
    pairs[0] = 0
    return pairs // 2


def harmonic_sums(const int32_t[::1] parent, const int32_t[::1] order):
    """For each node, 1/distance summed over the others in its tree."""
    cdef Harmonic tally = Harmonic(parent.shape[0])
    sums, tally.share_array = np.zeros(tally.n), np.empty(len(tally.count_array))
    tally.sums, tally.shares = <double*>address(sums), <double*>address(tally.share_array)
    tally.gather(parent, order)
    return sums
