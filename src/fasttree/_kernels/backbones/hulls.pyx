# Grow a convex set until it fills a block, and count the steps (Šubelj, J. R. Soc. Interface 2018).
#
# A set fails to be convex exactly when a shortest path between two members has all its inner nodes
# outside. So each new member starts one breadth-first search for such paths. A node is `open` if it
# is outside and the search has a shortest path to it through outside nodes alone. The search ends
# once a level has no open node or every member is reached, which is soon for most sets. From each
# member that an open node has reached, the open nodes on the way back join the set.
#
# All new members search two hops deep before any goes further. In a small world that takes in most
# of the hull at little cost, and leaves the full searches few open nodes.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Csr, degree_of
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below, random_bits
from fasttree._kernels.base.scratch cimport Scratch

import numpy as np

cdef struct Hull:
    # One block.
    Csr graph
    uint8_t* is_member
    # In the order in which they joined.
    int32_t* members
    Py_ssize_t size
    # The far ends of all edges that leave the set, and of some that no longer do.
    int32_t* leaving
    Py_ssize_t n_leaving
    # Of a search. Between searches every depth is -1, and `is_open` means nothing.
    int32_t* depth
    uint8_t* is_open
    int32_t* queue
    Py_ssize_t tail
    Py_ssize_t n_unreached
    # The members that were reached from open nodes, and then the nodes that join.
    int32_t* trail
    Py_ssize_t n_trail
    Py_ssize_t steps


cdef inline void join(Hull* hull, int32_t v) noexcept nogil:
    hull.is_member[v], hull.members[hull.size] = True, v
    hull.size += 1


cdef inline void list_leaving(Hull* hull, int32_t v) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(hull.graph.indptr[v], hull.graph.indptr[v + 1]):
        hull.leaving[hull.n_leaving] = hull.graph.indices[i]
        hull.n_leaving += not hull.is_member[hull.graph.indices[i]]


cdef inline int32_t draw_leaving(Hull* hull, Random* random) noexcept nogil:
    cdef Py_ssize_t i
    cdef int32_t v
    while True:
        i = random_below(random, <uint32_t>hull.n_leaving)
        hull.n_leaving -= 1
        v, hull.leaving[i] = hull.leaving[i], hull.leaving[hull.n_leaving]
        if not hull.is_member[v]:
            return v


cdef inline Py_ssize_t expand(
    Hull* hull, Py_ssize_t head, Py_ssize_t end, bint from_open
) except -1 nogil:
    """Search on from a level's open nodes, or from its others. Return how many nodes opened."""
    cdef Py_ssize_t i, j, n_opened = 0
    cdef int32_t u, v
    for i in range(head, end):
        u = hull.queue[i]
        if hull.is_open[u] != from_open:
            continue
        for j in range(hull.graph.indptr[u], hull.graph.indptr[u + 1]):
            v = hull.graph.indices[j]
            if hull.depth[v] < 0:
                hull.depth[v], hull.queue[hull.tail] = hull.depth[u] + 1, v
                hull.tail += 1
                hull.is_open[v] = from_open & (not hull.is_member[v])
                n_opened += hull.is_open[v]
                hull.n_unreached -= hull.is_member[v]
                hull.trail[hull.n_trail] = v
                hull.n_trail += from_open & hull.is_member[v] & (i > 0)
        count_steps(&hull.steps, degree_of(&hull.graph, u))
        if not hull.n_unreached:
            break
    return n_opened


cdef inline int join_trails(Hull* hull) except -1 nogil:
    cdef Py_ssize_t j
    cdef int32_t u, v
    while hull.n_trail:
        hull.n_trail -= 1
        u = hull.trail[hull.n_trail]
        for j in range(hull.graph.indptr[u], hull.graph.indptr[u + 1]):
            v = hull.graph.indices[j]
            if hull.depth[v] == hull.depth[u] - 1 and hull.is_open[v] and not hull.is_member[v]:
                join(hull, v)
                hull.trail[hull.n_trail] = v
                hull.n_trail += 1
        count_steps(&hull.steps, degree_of(&hull.graph, u))
    return 0


cdef inline int join_paths_from(Hull* hull, int32_t source, bint two_hops) except -1 nogil:
    cdef Py_ssize_t i, end, head = 0
    hull.queue[0], hull.depth[source], hull.is_open[source] = source, 0, True
    hull.tail, hull.n_unreached = 1, hull.size - 1
    while hull.n_unreached:
        end = hull.tail
        # Open nodes go first, so that what both kinds reach is open.
        if not expand(hull, head, end, True) or not hull.n_unreached:
            break
        if two_hops and head:
            break
        expand(hull, head, end, False)
        head = end
    join_trails(hull)
    for i in range(hull.tail):
        hull.depth[hull.queue[i]] = -1
    return 0


cdef Py_ssize_t fill_block(Hull* shared, int32_t start, Random* random) except -1 nogil:
    """Return the number of steps."""
    cdef Hull hull = shared[0]
    cdef Py_ssize_t i, n_searched, n_near, n_listed, n_steps = 0
    memset(hull.is_member, False, hull.graph.n)
    hull.size = hull.n_leaving = 0
    join(&hull, start)
    list_leaving(&hull, start)
    while hull.size < hull.graph.n:
        n_searched = n_near = n_listed = hull.size
        join(&hull, draw_leaving(&hull, random))
        n_steps += 1
        while n_searched < hull.size < hull.graph.n:
            if n_near < hull.size:
                join_paths_from(&hull, hull.members[n_near], True)
                n_near += 1
            else:
                join_paths_from(&hull, hull.members[n_searched], False)
                n_searched += 1
        for i in range(n_listed, n_searched):
            list_leaving(&hull, hull.members[i])
    shared.steps = hull.steps
    return n_steps


cdef class HullGrowth:
    """One thread's memory, for blocks that component_layout.pyx has laid end to end.

    A run enters a block at a node with a chance of its `weight` in `total`, each block's sum.
    """

    cdef const int32_t[::1] indptr, indices, starts, weight
    cdef uint32_t total
    cdef Scratch scratch
    cdef Hull hull

    def __cinit__(self, indptr, indices, starts, weight, total):
        self.indptr, self.indices, self.starts = indptr, indices, starts
        self.weight, self.total = weight, total
        cdef Py_ssize_t n = np.diff(starts).max(), m = np.diff(indptr[starts]).max() // 2
        self.scratch = Scratch(18 * n + 4 * m)
        self.hull.is_member = <uint8_t*>self.scratch.take(n, 1)
        self.hull.is_open = <uint8_t*>self.scratch.take(n, 1)
        self.hull.members = <int32_t*>self.scratch.take(n, sizeof(int32_t))
        self.hull.depth = <int32_t*>self.scratch.take(n, sizeof(int32_t))
        self.hull.queue = <int32_t*>self.scratch.take(n, sizeof(int32_t))
        self.hull.trail = <int32_t*>self.scratch.take(n, sizeof(int32_t))
        self.hull.leaving = <int32_t*>self.scratch.take(m + 1, sizeof(int32_t))
        memset(self.hull.depth, -1, n * sizeof(int32_t))

    def run(self, uint64_t seed, int64_t first, int64_t end):
        """The steps of the runs first..end - 1 in all blocks. A run depends on its number alone."""
        cdef int64_t number, n_steps = 0
        cdef Py_ssize_t block
        cdef Random random
        with nogil:
            for number in range(first, end):
                random = Random(seed + <uint64_t>number)
                random = Random(random_bits(&random))
                for block in range(self.starts.shape[0] - 1):
                    n_steps += self.fill(self.starts[block], self.starts[block + 1], &random)
        return n_steps

    cdef Py_ssize_t fill(self, Py_ssize_t first, Py_ssize_t end, Random* random) except -1 nogil:
        cdef int64_t left = random_below(random, self.total)
        cdef Py_ssize_t v = first
        while left >= self.weight[v]:
            left -= self.weight[v]
            v += 1
        self.hull.graph = Csr(end - first, &self.indptr[first], &self.indices[0])
        return fill_block(&self.hull, <int32_t>(v - first), random)
