# Lowest common ancestors, distances and paths in a forest: O(1) a pair, after O(n) time and memory.
#
# A node's rank is its place in preorder, and the key at a rank is the rank of that node's parent,
# or -1 at a root. Take two nodes of ranks a < b. The ranks a + 1..b all lie strictly under their
# lowest common ancestor, and one of them is its child, so the least key there is the ancestor's
# rank. If the nodes are in different trees, a root lies in that range and the least key is -1.
#
# The keys are cut into segments. A range is the tail of one segment, the head of another, and whole
# segments between. Each node's entry holds the least keys of its head and tail, so a pair costs two
# cache misses. table[k, i] is the least key of the 2^k segments from segment i, and two such runs
# cover the segments between. A range within one segment is scanned.

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport prefetch
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch

import numpy as np

cdef enum:
    # 32 is the least power of two that keeps the table under n entries for every n < 2^31.
    SEGMENT_BITS = 5
    SEGMENT = 1 << SEGMENT_BITS
    # In pairs: about as many misses as a core can have in flight.
    LOOKAHEAD = 16

cdef struct Entry:
    int32_t rank
    int32_t depth
    # The least key in the node's segment: up to its rank, and after it.
    int32_t head
    int32_t tail

cdef struct Index:
    Py_ssize_t n
    Py_ssize_t n_segments
    # By node.
    Entry* entries
    # By rank.
    int32_t* keys
    int32_t* nodes
    int32_t* table
    # floor(log2(i)), for a count of segments.
    uint8_t* levels


cdef void rank_nodes(Index* index, const int32_t* parent, const int32_t* order) noexcept nogil:
    """Until `fold_segments`, an entry's tail is its subtree's size, and its head the next free rank
    in that subtree."""
    cdef Py_ssize_t i
    cdef int32_t v, next_root = 0
    cdef Entry* entry
    cdef Entry* above
    for i in range(index.n - 1, -1, -1):
        v = order[i]
        index.entries[v].tail += 1
        if parent[v] >= 0:
            index.entries[parent[v]].tail += index.entries[v].tail
    for i in range(index.n):
        v = order[i]
        entry = &index.entries[v]
        if parent[v] < 0:
            entry.rank = next_root
            next_root += entry.tail
            index.keys[entry.rank] = -1
        else:
            above = &index.entries[parent[v]]
            entry.rank = above.head
            above.head += entry.tail
            entry.depth = above.depth + 1
            index.keys[entry.rank] = above.rank
        entry.head = entry.rank + 1
        index.nodes[entry.rank] = v


cdef void fold_segments(Index* index) noexcept nogil:
    cdef Py_ssize_t segment, start, end, i
    cdef int32_t least
    for segment in range(index.n_segments):
        start = segment * SEGMENT
        end = min(start + SEGMENT, index.n)
        least = INT32_MAX
        for i in range(start, end):
            least = min(least, index.keys[i])
            index.entries[index.nodes[i]].head = least
        index.table[segment] = least
        least = INT32_MAX
        for i in range(end - 1, start - 1, -1):
            index.entries[index.nodes[i]].tail = least
            least = min(least, index.keys[i])


cdef void fill_table(Index* index) noexcept nogil:
    cdef Py_ssize_t i, half = 1, count = index.n_segments
    cdef int32_t* row = index.table
    for i in range(2, count):
        index.levels[i] = index.levels[i >> 1] + 1
    while 2 * half <= count:
        for i in range(count - 2 * half + 1):
            row[count + i] = min(row[i], row[i + half])
        row += count
        half *= 2


cdef Scratch start_index(Index* index, Py_ssize_t n):
    """Return the memory that the index lies in."""
    cdef Py_ssize_t n_segments = (n + SEGMENT - 1) // SEGMENT
    cdef Py_ssize_t n_table = (<object>n_segments).bit_length() * n_segments
    cdef Scratch scratch = Scratch(n * sizeof(Entry) + (2 * n + n_table) * 4 + n_segments)
    index.n, index.n_segments = n, n_segments
    index.entries = <Entry*>scratch.take(n, sizeof(Entry))
    index.keys = <int32_t*>scratch.take(n, sizeof(int32_t))
    index.nodes = <int32_t*>scratch.take(n, sizeof(int32_t))
    index.table = <int32_t*>scratch.take(n_table, sizeof(int32_t))
    index.levels = <uint8_t*>scratch.take(n_segments, sizeof(uint8_t))
    return scratch


cdef void fill_index(Index* index, const int32_t* parent, const int32_t* order) noexcept nogil:
    memset(index.entries, 0, index.n * sizeof(Entry))
    memset(index.levels, 0, index.n_segments)
    rank_nodes(index, parent, order)
    fold_segments(index)
    fill_table(index)


cdef inline int32_t ancestor_rank(const Index* index, int32_t u, int32_t v) noexcept nogil:
    # A swap by mask, since a branch on random pairs would be mispredicted half of the time.
    cdef int32_t swap = (u ^ v) & -<int32_t>(index.entries[u].rank > index.entries[v].rank)
    cdef const Entry* left = &index.entries[u ^ swap]
    cdef const Entry* right = &index.entries[v ^ swap]
    cdef Py_ssize_t i, level
    cdef Py_ssize_t first = (left.rank >> SEGMENT_BITS) + 1, end = right.rank >> SEGMENT_BITS
    cdef const int32_t* row
    cdef int32_t least
    if first > end:
        least = left.rank
        for i in range(left.rank + 1, right.rank + 1):
            least = min(least, index.keys[i])
        return least
    least = min(left.tail, right.head)
    if first == end:
        return least
    level = index.levels[end - first]
    row = index.table + level * index.n_segments
    return min(least, row[first], row[end - (<Py_ssize_t>1 << level)])


cdef inline int32_t ancestor(const Index* index, int32_t u, int32_t v) noexcept nogil:
    cdef int32_t rank = ancestor_rank(index, u, v)
    return index.nodes[rank] if rank >= 0 else -1


cdef inline int32_t distance(const Index* index, int32_t u, int32_t v) noexcept nogil:
    cdef int32_t top = ancestor(index, u, v)
    if top < 0:
        return -1
    return rise(index, u, top) + rise(index, v, top)


cdef inline int32_t rise(const Index* index, int32_t v, int32_t top) noexcept nogil:
    return index.entries[v].depth - index.entries[top].depth


cdef void answer_pairs(
    Index index,
    const int32_t[::1] u,
    const int32_t[::1] v,
    int32_t[::1] out,
    bint as_distance,
) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(out.shape[0]):
        # Not in a function of their own, which GCC would drop as having no effect.
        if i + LOOKAHEAD < out.shape[0]:
            prefetch(&index.entries[u[i + LOOKAHEAD]])
            prefetch(&index.entries[v[i + LOOKAHEAD]])
        out[i] = distance(&index, u[i], v[i]) if as_distance else ancestor(&index, u[i], v[i])


@cython.final
cdef class Ancestors:
    """Never written to once built, so threads may share it. Positions must be in range."""

    cdef Index index
    cdef Scratch memory
    cdef const int32_t[::1] parent

    def __cinit__(self, const int32_t[::1] parent, const int32_t[::1] order):
        self.parent = parent
        self.memory = start_index(&self.index, parent.shape[0])
        if self.index.n:
            with nogil:
                fill_index(&self.index, &parent[0], &order[0])

    def lca(self, const int32_t[::1] u, const int32_t[::1] v, int32_t[::1] out):
        with nogil:
            answer_pairs(self.index, u, v, out, as_distance=False)

    def distance(self, const int32_t[::1] u, const int32_t[::1] v, int32_t[::1] out):
        with nogil:
            answer_pairs(self.index, u, v, out, as_distance=True)

    def path(self, int32_t u, int32_t v):
        cdef int32_t top = ancestor(&self.index, u, v)
        if top < 0:
            return np.empty(0, np.int32)
        cdef Py_ssize_t i, up = rise(&self.index, u, top), down = rise(&self.index, v, top)
        result = np.empty(up + 1 + down, np.int32)
        cdef int32_t[::1] nodes = result
        with nogil:
            for i in range(up + 1):
                nodes[i] = u
                u = self.parent[u]
            for i in range(up + down, up, -1):
                nodes[i] = v
                v = self.parent[v]
        return result


def summed_distance(
    const int32_t[::1] parent, const int32_t[::1] order, const int32_t[::1] u, const int32_t[::1] v
):
    """Over at least one pair, each within a tree. The GIL is given up once, for index and pairs."""
    cdef Py_ssize_t i, steps = 0
    cdef int64_t total = 0
    cdef Index index
    cdef Scratch _memory = start_index(&index, parent.shape[0])
    with nogil:
        fill_index(&index, &parent[0], &order[0])
        for i in range(u.shape[0]):
            if i + LOOKAHEAD < u.shape[0]:
                prefetch(&index.entries[v[i + LOOKAHEAD]])
            total += distance(&index, u[i], v[i])
            count_steps(&steps, 1)
    return total
