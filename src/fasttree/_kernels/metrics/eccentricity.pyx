# The exact diameter, by bounding eccentricities (after Takes and Kosters, CIKM 2011).
#
# `best` is the longest distance seen, in any component. A node is open while it may be an end of a
# longer one, so both ends of such a path are open. After a search from s, no open node is further
# from v than d(s, v) + the largest d(s, open node); v closes once that is at most `best`. Searches
# alternate between the open node with the highest such bound, which may raise `best`, and the node
# that seems most central, which closes many. The distances from the most central source so far are
# kept, since their bound tightens as far nodes close (as in iFUB: Crescenzi et al., TCS 2013).
#
# These searches need no parents, so one that pulls stops at a node's first reached neighbour.
#
# In a random graph a search closes little but its own source. Once a component's searches have cost
# what multi-source searches from all its open nodes would, those nodes are left to the caller.

from libc.stdint cimport INT32_MAX, int32_t, int64_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.metrics.multi_source_bfs cimport LANES

import numpy as np

cdef enum:
    # A level pulls if its edges, times this, outnumber the nodes and edges not yet reached.
    # It allows for a pull's stopping early in most rows.
    PULL_GAIN = 4
    # In plain searches, as measured on random graphs: a multi-source search's cost per hop of the
    # diameter, and the cost of preparing for the first.
    MULTI_SOURCE_HOP = 2
    MULTI_SOURCE_START = 64

cdef struct Bounds:
    Csr graph
    # From the last source; INT32_MAX where it has not reached.
    int32_t* distance
    int32_t* queue
    # The component: its nodes, and their degrees summed. Until it is known, the whole graph stands
    # in for the first component, and a `size` of 0, which rules out pulling, for any other.
    int32_t* members
    Py_ssize_t size
    Py_ssize_t volume
    int32_t* open_nodes
    Py_ssize_t n_open
    # By node: the bound above; a lower bound on its eccentricity, or INT32_MAX once it has been a
    # source; and the distance from the centre.
    int32_t* upper
    int32_t* lower
    int32_t* from_centre
    int32_t radius
    int32_t best
    # The open nodes of components that are left to multi-source searches.
    int32_t* left
    Py_ssize_t n_left
    Py_ssize_t steps


cdef inline Py_ssize_t push(
    Bounds* bounds, Py_ssize_t head, Py_ssize_t tail, int32_t depth
) noexcept nogil:
    cdef const int32_t* indptr = bounds.graph.indptr
    cdef const int32_t* indices = bounds.graph.indices
    cdef int32_t* distance = bounds.distance
    cdef int32_t* queue = bounds.queue
    cdef Py_ssize_t i, j, end = tail
    cdef int32_t w, known
    for i in range(head, end):
        for j in range(indptr[queue[i]], indptr[queue[i] + 1]):
            w = indices[j]
            known = distance[w]
            queue[tail] = w
            tail += known > depth
            distance[w] = min(known, depth)
    return tail


cdef inline Py_ssize_t pull(Bounds* bounds, Py_ssize_t tail, int32_t depth) noexcept nogil:
    cdef int32_t* distance = bounds.distance
    cdef Py_ssize_t i, j
    cdef int32_t v
    for i in range(bounds.size):
        v = bounds.members[i]
        if distance[v] == INT32_MAX:
            for j in range(bounds.graph.indptr[v], bounds.graph.indptr[v + 1]):
                if distance[bounds.graph.indices[j]] < depth:
                    distance[v] = depth
                    bounds.queue[tail] = v
                    tail += 1
                    break
    return tail


cdef Py_ssize_t search(Bounds* bounds, int32_t source) except -1 nogil:
    """Fill in the distances and the queue, raise `best`, and return the number of nodes reached."""
    cdef Py_ssize_t i, head = 0, tail = 1, end, volume, unreached = bounds.volume
    cdef int32_t depth = 0
    for i in range(bounds.size):
        bounds.distance[bounds.members[i]] = INT32_MAX
    bounds.queue[0], bounds.distance[source] = source, 0
    while head < tail and tail != bounds.size:
        end, volume = tail, 0
        depth += 1
        for i in range(head, end):
            volume += degree_of(&bounds.graph, bounds.queue[i])
        unreached -= volume
        if bounds.size and PULL_GAIN * volume > unreached + bounds.size:
            tail = pull(bounds, tail, depth)
        else:
            tail = push(bounds, head, tail, depth)
        count_steps(&bounds.steps, volume + tail - head)
        head = end
    bounds.best = max(bounds.best, bounds.distance[bounds.queue[tail - 1]])
    return tail


cdef int32_t raise_lower_bounds(Bounds* bounds) noexcept nogil:
    """Take in the last search, and return the most central node that has not been a source."""
    cdef int32_t v, d, central = bounds.queue[0]
    cdef int32_t eccentricity = bounds.distance[bounds.queue[bounds.size - 1]]
    cdef bint is_centre = eccentricity < bounds.radius
    cdef int64_t key, least = <int64_t>INT32_MAX << 32
    cdef Py_ssize_t i
    bounds.radius = min(bounds.radius, eccentricity)
    bounds.lower[central] = INT32_MAX
    for i in range(bounds.size):
        v = bounds.members[i]
        d = bounds.distance[v]
        if is_centre:
            bounds.from_centre[v] = d
        bounds.lower[v] = max(bounds.lower[v], d, eccentricity - d)
        key = (<int64_t>bounds.lower[v] << 32) - degree_of(&bounds.graph, v)
        if key < least:
            least, central = key, v
    return central


cdef void close_nodes(Bounds* bounds, const int32_t* distance) noexcept nogil:
    cdef Py_ssize_t i, kept = 0
    cdef int64_t furthest = 0
    cdef int32_t v
    for i in range(bounds.n_open):
        v = bounds.open_nodes[i]
        if bounds.upper[v] > bounds.best:
            furthest = max(furthest, distance[v])
    for i in range(bounds.n_open):
        v = bounds.open_nodes[i]
        bounds.upper[v] = <int32_t>min(<int64_t>bounds.upper[v], distance[v] + furthest)
        bounds.open_nodes[kept] = v
        kept += bounds.upper[v] > bounds.best
    bounds.n_open = kept


cdef int32_t most_remote(const Bounds* bounds) noexcept nogil:
    cdef Py_ssize_t i
    cdef int32_t v, remote = -1
    cdef int64_t key, most = -1
    for i in range(bounds.n_open):
        v = bounds.open_nodes[i]
        key = (<int64_t>bounds.upper[v] << 32) - degree_of(&bounds.graph, v)
        if key > most:
            most, remote = key, v
    return remote


cdef bint open_component(Bounds* bounds) noexcept nogil:
    """Start from the component's first search. Return False if its shape settles the matter."""
    cdef Py_ssize_t i
    cdef int32_t v, most = 0
    memcpy(bounds.members, bounds.queue, bounds.size * sizeof(int32_t))
    memcpy(bounds.open_nodes, bounds.queue, bounds.size * sizeof(int32_t))
    bounds.n_open, bounds.volume, bounds.radius = bounds.size, 0, INT32_MAX
    for i in range(bounds.size):
        v = bounds.members[i]
        bounds.upper[v], bounds.lower[v] = <int32_t>bounds.size - 1, 0
        bounds.volume += degree_of(&bounds.graph, v)
        most = max(most, degree_of(&bounds.graph, v))
    # In a cycle or a clique all eccentricities are equal, which bounds are slowest to prove.
    return bounds.volume != most * bounds.size or 2 < most < bounds.size - 1


cdef inline bint multi_source_pays(const Bounds* bounds, Py_ssize_t n_searches) noexcept nogil:
    cdef int64_t batch_cost = MULTI_SOURCE_HOP * <int64_t>bounds.best
    cdef int64_t total = MULTI_SOURCE_START + batch_cost * bounds.n_open // LANES
    return 2 * batch_cost < LANES and n_searches > total


cdef int measure_component(Bounds* bounds, int32_t start) except -1 nogil:
    cdef int32_t central
    cdef Py_ssize_t n_searches = 1
    bounds.size = search(bounds, start)
    if bounds.size - 1 <= bounds.best or not open_component(bounds):
        return 0
    while True:
        central = raise_lower_bounds(bounds)
        bounds.upper[bounds.queue[0]] = 0
        close_nodes(bounds, bounds.distance)
        close_nodes(bounds, bounds.from_centre)
        if bounds.n_open < 2:
            return 0
        if multi_source_pays(bounds, n_searches):
            memcpy(bounds.left + bounds.n_left, bounds.open_nodes, bounds.n_open * sizeof(int32_t))
            bounds.n_left += bounds.n_open
            return 0
        search(bounds, most_remote(bounds) if n_searches % 2 else central)
        n_searches += 1


def bound_diameter(const int32_t[::1] indptr, const int32_t[::1] indices):
    """Return the longest distance found, and the nodes at which a longer one may still end."""
    cdef Bounds bounds
    bounds.graph = as_csr(indptr, indices)
    if not indices.shape[0]:
        return 0, np.empty(0, np.int32)
    # A push writes one entry past the end of the queue.
    arrays = np.empty((8, bounds.graph.n + 1), np.int32)
    arrays[2] = np.arange(bounds.graph.n + 1, dtype=np.int32)
    cdef int32_t[:, ::1] rows = arrays
    bounds.distance, bounds.queue, bounds.members = &rows[0, 0], &rows[1, 0], &rows[2, 0]
    bounds.open_nodes, bounds.upper, bounds.lower = &rows[3, 0], &rows[4, 0], &rows[5, 0]
    bounds.from_centre, bounds.left = &rows[6, 0], &rows[7, 0]
    bounds.size, bounds.volume = bounds.graph.n, indices.shape[0]
    bounds.best = bounds.n_left = bounds.steps = 0
    # A hub is likely to be central, and in the component that lets most others be skipped.
    cdef int32_t v, hub = np.diff(indptr).argmax()
    with nogil:
        measure_component(&bounds, hub)
        for v in range(bounds.graph.n):
            if bounds.distance[v] == INT32_MAX:
                bounds.size = 0
                measure_component(&bounds, v)
    return bounds.best, arrays[7, :bounds.n_left].copy()
