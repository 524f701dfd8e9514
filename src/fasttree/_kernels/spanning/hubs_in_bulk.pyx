# "bfs-hub" from 64 roots at once, one bit each, on the 2-core (reduced.pyx).
#
# The rule for parents needs only depths. Those of two neighbours differ by at most 1, so two bits
# of each tell which is above. A multi-source search (Then et al., VLDB 2014) finds these bits: a
# level pushes from the nodes that gained roots in the last one, or pulls into all that lack some.
# In a deep graph the roots rarely reach a node together, and one plain search for each is faster.
#
# The core's rows list the best hub first. Each row is then walked once for all 64 roots,
# until each has found its first neighbour in the level above.

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memcpy, memset

from fasttree._kernels.base.common cimport Csr, degree_of, trailing_zeros
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.spanning.builder cimport Request
from fasttree._kernels.spanning.growth cimport Grower
from fasttree._kernels.spanning.reduced cimport Reduced

cdef enum:
    LANES = 64
    # Costs, in masks read by a pull: of a mask pushed, and of a node's turn. From bench/.
    PUSH_COST = 2
    NODE_COST = 4
    # Nodes whose parents are written together, so that all 64 rows of them stay in the cache.
    TILE = 1024

# Bits 0 and 1 of a node's depth, for each root.
cdef struct Depth:
    uint64_t low
    uint64_t high

cdef struct Searches:
    Csr graph
    Depth* depth
    # The roots that have reached each node, and those that a level offers it; 0 between levels.
    uint64_t* seen
    uint64_t* offered
    # The nodes that gained roots in the last level; and a list of all that may still lack some.
    int32_t* changed
    Py_ssize_t n_changed
    int32_t* open
    Py_ssize_t n_open
    int32_t* touched
    # The costs of a push and of a pull.
    Py_ssize_t changed_cost
    Py_ssize_t open_cost
    Py_ssize_t steps


cdef Py_ssize_t push(Searches searches) except -1 nogil:
    """Return how many nodes were offered roots."""
    cdef Py_ssize_t i, j, u, v, count = 0
    cdef uint64_t mask, before
    for i in range(searches.n_changed):
        u = searches.changed[i]
        mask = searches.seen[u]
        for j in range(searches.graph.indptr[u], searches.graph.indptr[u + 1]):
            v = searches.touched[count] = searches.graph.indices[j]
            before = searches.offered[v]
            searches.offered[v] = before | mask
            count += before == 0
        count_steps(&searches.steps, degree_of(&searches.graph, u))
    return count


cdef inline uint64_t gather(const Csr* graph, const uint64_t* seen, Py_ssize_t v) noexcept nogil:
    """Four neighbours at a time. Of the last one to four, some are read twice."""
    cdef const int32_t* row = graph.indices + graph.indptr[v]
    cdef Py_ssize_t left = degree_of(graph, v)
    cdef uint64_t mask = seen[v]
    while left > 4:
        mask |= seen[row[0]] | seen[row[1]] | seen[row[2]] | seen[row[3]]
        if ~mask == 0:
            return mask
        row, left = row + 4, left - 4
    mask |= seen[row[0]] | seen[row[left - 1]]
    return mask | seen[row[(left - 1) >> 1]] | seen[row[left >> 1]]


cdef Py_ssize_t pull(Searches searches) except -1 nogil:
    """Return how many nodes are still open."""
    cdef Py_ssize_t i, v, count = 0
    for i in range(searches.n_open):
        v = searches.open[count] = searches.open[i]
        count += ~searches.seen[v] != 0
    for i in range(count):
        v = searches.open[i]
        searches.offered[v] = gather(&searches.graph, searches.seen, v)
        count_steps(&searches.steps, degree_of(&searches.graph, v))
    return count


cdef void accept(
    Searches* shared, const int32_t* nodes, Py_ssize_t count, uint64_t level
) noexcept nogil:
    """Give these nodes the depth `level` from each new root that they were offered."""
    # A copy stays in registers, where a store to a mask cannot be taken to change it.
    cdef Searches searches = shared[0]
    cdef uint64_t gained, low = -(level & 1), high = -(level >> 1 & 1)
    cdef Py_ssize_t i, v, cost
    searches.n_changed = searches.changed_cost = 0
    for i in range(count):
        v = searches.changed[searches.n_changed] = nodes[i]
        gained, searches.offered[v] = searches.offered[v] & ~searches.seen[v], 0
        searches.seen[v] |= gained
        searches.depth[v].low |= gained & low
        searches.depth[v].high |= gained & high
        cost = (degree_of(&searches.graph, v) + NODE_COST) * (gained != 0)
        searches.n_changed += gained != 0
        searches.changed_cost += cost
        searches.open_cost -= cost * (~searches.seen[v] == 0)
    shared[0] = searches


cdef int search_levels(Searches* searches) except -1 nogil:
    cdef uint64_t level = 0
    while searches.open_cost:
        level += 1
        count_steps(&searches.steps, searches.changed_cost)
        if PUSH_COST * searches.changed_cost < searches.open_cost:
            accept(searches, searches.touched, push(searches[0]), level)
        else:
            searches.n_open = pull(searches[0])
            accept(searches, searches.open, searches.n_open, level)
    return 0


cdef inline uint64_t is_above(Depth upper, Depth lower) noexcept nogil:
    """The roots for which lower's depth is upper's plus 1, modulo 4."""
    return (upper.low ^ lower.low) & (upper.high ^ lower.high ^ lower.low)


cdef class HubsInBulk(Reduced):
    """`inner` is a breadth-first search. `usual` is each node's parent if its best hub is above."""

    cdef Searches searches
    cdef const int32_t[::1] usual
    cdef bint is_deep
    # For a plain search: the depths, modulo 256. At -1, the depth above a root.
    cdef uint8_t* levels

    def __init__(self, indptr, indices, reduction, Grower inner, usual, bint is_deep):
        Reduced.__init__(self, indptr, indices, reduction, inner)
        cdef Py_ssize_t n = inner.graph.n
        self.usual, self.is_deep, self.width = usual, is_deep, LANES
        self.searches.graph = inner.graph
        self.searches.depth = <Depth*>self.scratch.take(n, sizeof(Depth))
        if is_deep:
            self.levels = <uint8_t*>self.scratch.take(n + 1, 1) + 1
            return
        self.searches.seen = <uint64_t*>self.scratch.take(n, sizeof(uint64_t))
        self.searches.offered = <uint64_t*>self.scratch.take(n, sizeof(uint64_t))
        self.searches.changed = <int32_t*>self.scratch.take(n + 1, sizeof(int32_t))
        self.searches.open = <int32_t*>self.scratch.take(n, sizeof(int32_t))
        self.searches.touched = <int32_t*>self.scratch.take(n + 1, sizeof(int32_t))
        memset(self.searches.offered, 0, n * sizeof(uint64_t))

    cdef int search_together(self, const Request* requests, Py_ssize_t count) except -1 nogil:
        cdef Searches* searches = &self.searches
        cdef Py_ssize_t lane, i, v, n_touched = 0, n = searches.graph.n
        cdef Request request
        for v in range(n):
            # Lanes without a root have seen every node.
            searches.seen[v], searches.open[v] = ~1ULL << (count - 1), <int32_t>v
        searches.n_open, searches.open_cost = n, searches.graph.indptr[n] + NODE_COST * n
        for lane in range(count):
            request = self.reduce(requests[lane])
            for i in range(request.n_roots):
                v = searches.touched[n_touched] = request.roots[i]
                n_touched += searches.offered[v] == 0
                searches.offered[v] |= 1ULL << lane
        accept(searches, searches.touched, n_touched, 0)
        return search_levels(searches)

    cdef int search_alone(self, Request request, uint64_t lane) except -1 nogil:
        cdef const int32_t* parent = self.parent
        cdef uint8_t* levels = self.levels
        cdef Depth* depth = self.searches.depth
        cdef Py_ssize_t i, n = self.searches.graph.n
        self.inner.span(self.reduce(request))
        cdef const int32_t* order = (<Grower>self.inner).order
        (levels - 1)[0] = 255
        for i in range(n):
            levels[order[i]] = levels[parent[order[i]]] + 1
        for i in range(n):
            depth[i].low |= <uint64_t>(levels[i] & 1) << lane
            depth[i].high |= <uint64_t>(levels[i] >> 1 & 1) << lane
        return 0

    cdef Py_ssize_t write_parents(
        self, Py_ssize_t i, Py_ssize_t end, int32_t** parents, uint64_t lanes
    ) except -1 nogil:
        """Mend the usual parents from member i up to the node `end`. Return the next member."""
        cdef Csr graph = self.searches.graph
        cdef const Depth* depth = self.searches.depth
        cdef const int32_t* members = self.members
        cdef Py_ssize_t j, v, c, row_end
        cdef uint64_t lacking, found
        cdef Depth own
        cdef int32_t hub
        while i < self.n_members and members[i] < end:
            v, c = members[i], i
            own, j, row_end, i = depth[c], graph.indptr[c], graph.indptr[c + 1], i + 1
            lacking = lanes & ~is_above(depth[graph.indices[j]], own)
            while lacking and j + 1 < row_end:
                j += 1
                found = lacking & is_above(depth[graph.indices[j]], own)
                if found:
                    lacking, hub = lacking ^ found, members[graph.indices[j]]
                    while found:
                        parents[trailing_zeros(found)][v] = hub
                        found &= found - 1
            count_steps(&self.searches.steps, LANES + j - graph.indptr[c])
        return i

    cdef int span_many(self, const Request* requests, Py_ssize_t count) except -1 nogil:
        cdef int32_t* parents[LANES]
        cdef Py_ssize_t lane, end, start = 0, member = 0
        memset(self.searches.depth, 0, self.searches.graph.n * sizeof(Depth))
        for lane in range(count):
            parents[lane] = requests[lane].parent
            if self.is_deep:
                self.search_alone(requests[lane], lane)
        if not self.is_deep:
            self.search_together(requests, count)
        while start < self.graph.n:
            end = min(start + TILE, self.graph.n)
            for lane in range(count):
                memcpy(parents[lane] + start, &self.usual[start], (end - start) * sizeof(int32_t))
            member = self.write_parents(member, end, parents, ~(~1ULL << (count - 1)))
            start = end
        for lane in range(count):
            self.restore_roots(requests[lane])
        return 0
