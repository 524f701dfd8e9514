# What the phases of parallel_search.pyx share.

from libc.stdint cimport int32_t, uint8_t

from fasttree._kernels.base.common cimport Edge, load_word, prefetch
from fasttree._kernels.spanning.growth cimport Forest
from fasttree._kernels.spanning.search cimport Row, Search, WideSteps

cdef enum:
    # How far ahead a node's entries are fetched.
    NODES_AHEAD = 32

cdef struct Part:
    # In a push, its run of the queue.
    Py_ssize_t head
    Py_ssize_t tail
    # The nodes `v` that it found. `u` is the parent in a push, and the parent's place in a pull.
    Edge* found
    Py_ssize_t n_found
    # In a push, a bit for each node: first whether it is unvisited, then whether this part won it.
    uint8_t* bits
    # How many nodes it attached, and their degrees summed.
    Py_ssize_t n_attached
    Py_ssize_t volume

cdef struct Team:
    Forest forest
    Search search
    WideSteps wide
    Py_ssize_t n_parts
    Part* parts
    # Room for n edges, which the parts divide.
    Edge* found
    # The forest's `unvisited` as bits, as it was when the forest had `packed_size` nodes.
    uint8_t* unvisited
    Py_ssize_t packed_size
    Py_ssize_t n_words
    # n_won[p * n_parts + q] is how many nodes part p won in the range of part q.
    Py_ssize_t* n_won


cdef inline Py_ssize_t cut(const Team* team, Py_ssize_t length, Py_ssize_t p) noexcept nogil:
    """Where part p's share of a range starts."""
    return length * p // team.n_parts


cdef inline uint8_t pack_8(const uint8_t* flags) noexcept nogil:
    """Eight flags as one byte, the first in the lowest bit."""
    return load_word(flags) * 0x0102040810204080ULL >> 56


cdef inline void queue_attached(
    Team* team, Py_ssize_t p, Py_ssize_t first, Py_ssize_t count
) noexcept nogil:
    """Write the rows of part p's nodes, which come after `first` others of this step."""
    cdef const int32_t* indptr = team.forest.graph.indptr
    cdef const int32_t* order = team.forest.order + team.forest.size + first
    cdef Row* rows = team.search.queue + team.search.tail + first
    cdef Py_ssize_t i, v, volume = 0
    for i in range(count):
        if i + NODES_AHEAD < count:
            prefetch(indptr + order[i + NODES_AHEAD])
        v = order[i]
        volume += indptr[v + 1] - indptr[v]
        rows[i] = Row(v, indptr[v], indptr[v + 1])
    team.parts[p].n_attached, team.parts[p].volume = count, volume
