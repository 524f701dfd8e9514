# A pull of parallel_search.pyx: the unvisited nodes look for a parent among the waiting ones.
#
# 1. By ranges of the queue, the waiting nodes note their places.
# 2. By ranges of nodes, each unvisited one finds its earliest waiting neighbour.
# 3. By ranges of the queue, a stable counting sort attaches and queues the children.

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Edge, prefetch, trailing_zeros
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.spanning.growth cimport Forest
from fasttree._kernels.spanning.parallel_parts cimport (
    NODES_AHEAD,
    Team,
    cut,
    pack_8,
    queue_attached,
)
from fasttree._kernels.spanning.search cimport Row, lowest_place

cdef enum:
    # How far ahead a row is fetched, and the places that it points to.
    PULL_AHEAD = 8
    ROWS_AHEAD = 4


cdef int clear_places(Team* team, Py_ssize_t p) except -1 nogil:
    cdef Py_ssize_t n = team.forest.graph.n, first = cut(team, n, p)
    memset(team.search.place + first, 0x7F, (cut(team, n, p + 1) - first) * sizeof(int32_t))
    return 0


cdef int note_places(Team* team, Py_ssize_t p) except -1 nogil:
    cdef const Row* waiting = team.search.queue + team.search.head
    cdef int32_t* place = team.search.place
    cdef Py_ssize_t i, n_waiting = team.search.tail - team.search.head
    for i in range(cut(team, n_waiting, p), cut(team, n_waiting, p + 1)):
        if i + NODES_AHEAD < n_waiting:
            prefetch(place + waiting[i + NODES_AHEAD].node)
        place[waiting[i].node] = i
    return 0


cdef Py_ssize_t list_range(
    const uint8_t* unvisited, Py_ssize_t first, Py_ssize_t stop, Edge* found
) noexcept nogil:
    """List the unvisited nodes from 64 * first up to 64 * stop, and return their number."""
    cdef Py_ssize_t i, word, count = 0
    cdef uint64_t mask
    for word in range(first, stop):
        mask = 0
        for i in range(8):
            mask |= <uint64_t>pack_8(unvisited + 64 * word + 8 * i) << 8 * i
        while mask:
            found[count].v = 64 * word + trailing_zeros(mask)
            count += 1
            mask &= mask - 1
    return count


cdef int find_parents(Team* team, Py_ssize_t p) except -1 nogil:
    cdef const int32_t* indptr = team.forest.graph.indptr
    cdef const int32_t* indices = team.forest.graph.indices
    cdef const int32_t* place = team.search.place
    cdef Py_ssize_t first = cut(team, team.n_words, p), stop = cut(team, team.n_words, p + 1)
    cdef Edge* found = team.found + 64 * first
    cdef Py_ssize_t i, j, v, degree, kept = 0, steps = 0
    cdef Py_ssize_t count = list_range(team.forest.unvisited, first, stop, found)
    cdef int32_t none = team.search.tail - team.search.head
    cdef Edge edge
    for i in range(count):
        if i + PULL_AHEAD < count:
            prefetch(indices + indptr[found[i + PULL_AHEAD].v])
            v = found[i + ROWS_AHEAD].v
            for j in range(indptr[v], indptr[v + 1]):
                prefetch(place + indices[j])
        v = found[i].v
        degree = indptr[v + 1] - indptr[v]
        found[i].u = lowest_place(indices + indptr[v], degree, place, none) if degree else none
        count_steps(&steps, degree)
    for i in range(count):
        edge = found[i]
        found[kept] = edge
        kept += edge.u != none
    team.parts[p].found, team.parts[p].n_found = found, kept
    return 0


cdef int attach_children(Team* team, Py_ssize_t p) except -1 nogil:
    """A waiting row has had its turn, so `start` can count its children."""
    cdef Row* waiting = team.search.queue + team.search.head
    cdef Py_ssize_t n_waiting = team.search.tail - team.search.head
    cdef Py_ssize_t low = cut(team, n_waiting, p), high = cut(team, n_waiting, p + 1)
    cdef Forest forest = team.forest
    cdef const Edge* found
    cdef Row* row
    cdef Py_ssize_t q, i, first = 0
    for i in range(low, high):
        waiting[i].start = 0
    for q in range(team.n_parts):
        found = team.parts[q].found
        for i in range(team.parts[q].n_found):
            first += found[i].u < low
            if low <= found[i].u < high:
                waiting[found[i].u].start += 1
    cdef int32_t size = forest.size + first
    for i in range(low, high):
        waiting[i].start, size = size, size + waiting[i].start
    for q in range(team.n_parts):
        found = team.parts[q].found
        for i in range(team.parts[q].n_found):
            if low <= found[i].u < high:
                row = waiting + found[i].u
                forest.unvisited[found[i].v], forest.parent[found[i].v] = False, row.node
                forest.order[row.start] = found[i].v
                row.start += 1
    queue_attached(team, p, first, size - forest.size - first)
    return 0
