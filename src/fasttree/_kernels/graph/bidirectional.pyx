# Exact distances and paths between pairs of nodes, by a breadth-first search from both ends.
#
# Each step adds a level to the side whose frontier has fewer edges. While the sides are apart, an
# edge from one frontier can reach the other side only at its frontier, so the first such edge lies
# on a shortest path.
#
# A node's mark is one byte, with a bit for each side. A side clears the marks of its own queue when
# it starts again, so a pair costs only what it visits.
#
# Pairs with one source keep its side from one target to the next. That side also grows out of turn,
# for as long as this costs less than the targets still to come are expected to.

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy, memset

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of, prefetch
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport address

import numpy as np

from fasttree._kernels.graph.components import label_components

cdef enum:
    SOURCE = 1
    TARGET = 2
    # In nodes of a frontier, and in pairs: how far ahead a row is fetched.
    ROWS_AHEAD = 8
    PAIRS_AHEAD = 2
    # Rows up to this length are pooled, since the end of each would be mispredicted.
    SHORT_ROW = 8
    POOL = 128
    # A frontier with up to so many edges is thin: its branches are cheaper than avoiding them.
    THIN = 16
    # Clearing all marks at once is quicker than clearing one in so many.
    WIPE_RATIO = 32

cdef struct Side:
    uint8_t bit
    # The frontier is queue[head:tail], at this depth.
    int32_t* queue
    Py_ssize_t head
    Py_ssize_t tail
    int32_t depth
    # Whether it writes to Search.depths.
    bint keeps_depths
    # The edges of the frontier's nodes before `counted`.
    Py_ssize_t counted
    Py_ssize_t volume

cdef struct Search:
    Csr graph
    uint8_t* marks
    int32_t* depths
    Side source
    Side target
    # The node at which one side reached the other, or -1.
    int32_t meeting
    # Edges scanned: in all, and since the last look for Ctrl-C.
    int64_t work
    Py_ssize_t steps

# What the pairs of one source have cost, in edges scanned.
cdef struct Sharing:
    Py_ssize_t started
    Py_ssize_t waiting
    # Search.work at the start, and the part since then that grew the source's side out of turn.
    int64_t start
    int64_t invested


cdef inline void cut_queue(Search* search, Side* side, Py_ssize_t length) noexcept nogil:
    cdef uint8_t* marks = search.marks
    cdef const int32_t* queue = side.queue
    cdef uint8_t kept = ~side.bit
    cdef Py_ssize_t i
    for i in range(length, side.tail):
        marks[queue[i]] &= kept
    side.tail = length


cdef inline void start_side(Search* search, Side* side, int32_t v) noexcept nogil:
    cut_queue(search, side, 0)
    side.queue[0], search.marks[v] = v, side.bit
    side.head, side.tail, side.depth = 0, 1, 0
    side.counted, side.volume = 1, degree_of(&search.graph, v)
    if side.keeps_depths:
        search.depths[v] = 0


cdef inline void start_source(Search* search, int32_t v) noexcept nogil:
    if search.source.tail + search.target.tail > search.graph.n // WIPE_RATIO:
        memset(search.marks, 0, search.graph.n)
        search.source.tail = search.target.tail = 0
    start_side(search, &search.source, v)


cdef inline bint is_source_lighter(Search* search) noexcept nogil:
    """Count edges only as far as the answer needs: the larger frontier may never be scanned."""
    cdef Side* source = &search.source
    cdef Side* target = &search.target
    while True:
        if source.volume <= target.volume:
            if source.counted == source.tail:
                return True
            count_edges(&search.graph, source, 2 * target.volume + 64)
        else:
            if target.counted == target.tail:
                return False
            count_edges(&search.graph, target, 2 * source.volume + 64)


cdef inline void count_edges(const Csr* graph, Side* side, int64_t limit) noexcept nogil:
    """Until the volume is whole, or over `limit`."""
    cdef Py_ssize_t i = side.counted, volume = side.volume
    while i < side.tail and volume <= limit:
        volume += degree_of(graph, side.queue[i])
        i += 1
    side.counted, side.volume = i, volume


cdef inline bint is_worth_sharing(Search* search, const Sharing* sharing) noexcept nogil:
    if sharing.waiting == 0:
        return False
    cdef int64_t spent = search.work - sharing.start - sharing.invested
    # At least what was spent, in case the near targets came first.
    cdef int64_t budget = max(spent // sharing.started * sharing.waiting, spent) - sharing.invested
    count_edges(&search.graph, &search.source, budget)
    return search.source.volume <= budget


cdef inline bint visit(
    Search* search, Side* side, bint finishes, const int32_t* nodes, Py_ssize_t count
) noexcept nogil:
    """Put the unvisited ones of some neighbours in the next level. Return whether to stop."""
    cdef uint8_t* marks = search.marks
    cdef int32_t* end = side.queue + side.tail
    cdef uint8_t mark, own = side.bit, other = own ^ (SOURCE | TARGET)
    cdef int32_t v
    cdef Py_ssize_t i
    for i in range(count):
        v = nodes[i]
        mark = marks[v]
        if mark == other:
            search.meeting = v
            if not finishes:
                count = i
                break
        # Without a branch, which would be a coin toss.
        marks[v], end[0] = own, v
        end += mark != own
    side.tail = end - side.queue
    search.work += count
    return not finishes and search.meeting >= 0


cdef inline bint scan_thin_frontier(Search* search, Side* side) except -1 nogil:
    """Visit its neighbours until the sides meet. Return whether they did."""
    cdef Csr graph = search.graph
    cdef uint8_t* marks = search.marks
    cdef int32_t* queue = side.queue
    cdef uint8_t own = side.bit
    cdef Py_ssize_t at, i, tail = side.tail
    cdef int32_t v
    search.work += side.volume
    count_steps(&search.steps, side.volume)
    for at in range(side.head, side.tail):
        for i in range(graph.indptr[queue[at]], graph.indptr[queue[at] + 1]):
            v = graph.indices[i]
            if marks[v] == 0:
                marks[v], queue[tail] = own, v
                tail += 1
            elif marks[v] != own:
                search.meeting, side.tail = v, tail
                return True
    side.tail = tail
    return False


cdef inline bint scan_frontier(Search* search, Side* side, bint finishes) except -1 nogil:
    """Visit its neighbours. Return whether that stopped early."""
    cdef const int32_t* indptr = search.graph.indptr
    cdef const int32_t* indices = search.graph.indices
    cdef const int32_t* queue = side.queue
    cdef Py_ssize_t at, start, end, pooled = 0, tail = side.tail
    cdef Py_ssize_t last_start = indptr[search.graph.n] - SHORT_ROW
    cdef int32_t[POOL] pool
    for at in range(side.head + 1, min(side.head + ROWS_AHEAD, tail)):
        prefetch(indices + indptr[queue[at]])
    for at in range(side.head, tail):
        if at + ROWS_AHEAD < tail:
            prefetch(indices + indptr[queue[at + ROWS_AHEAD]])
        start, end = indptr[queue[at]], indptr[queue[at] + 1]
        count_steps(&search.steps, end - start)
        if end - start > SHORT_ROW or start > last_start:
            if visit(search, side, finishes, indices + start, end - start):
                return True
            continue
        memcpy(pool + pooled, indices + start, SHORT_ROW * sizeof(int32_t))
        pooled += end - start
        if pooled > POOL - SHORT_ROW:
            if visit(search, side, finishes, pool, pooled):
                return True
            pooled = 0
    return visit(search, side, finishes, pool, pooled)


cdef inline int add_level(Search* search, Side* side, bint finishes) except -1 nogil:
    """Stop where the sides meet, unless it `finishes`: then it takes the other side's nodes too."""
    cdef Py_ssize_t i, tail = side.tail
    cdef bint is_thin = side.volume <= THIN and not finishes
    if scan_thin_frontier(search, side) if is_thin else scan_frontier(search, side, finishes):
        # A side that will be read again must have only whole levels.
        if side.keeps_depths:
            cut_queue(search, side, tail)
        return 0
    side.head = side.counted = tail
    side.depth, side.volume = side.depth + 1, 0
    if side.keeps_depths:
        for i in range(tail, side.tail):
            search.depths[side.queue[i]] = side.depth
    return 0


cdef int32_t reach(Search* search, Sharing* sharing, int32_t v) except -2 nogil:
    """The distance from the source to v, or -1."""
    cdef Side* source = &search.source
    cdef Side* target = &search.target
    cdef int32_t distance = source.depth
    cdef int64_t before
    if search.marks[v] == SOURCE:
        return search.depths[v] if v != source.queue[0] else 0
    start_side(search, target, v)
    search.meeting = -1
    while search.meeting < 0:
        if source.head == source.tail or target.head == target.tail:
            return -1
        distance += 1
        if is_worth_sharing(search, sharing):
            before = search.work
            add_level(search, source, finishes=True)
            sharing.invested += search.work - before
        else:
            add_level(search, source if is_source_lighter(search) else target, finishes=False)
    return distance


cdef void trace(Search* search, Side* side, int32_t* nodes, Py_ssize_t step) noexcept nogil:
    """Write the way from the side's first node to the meeting, one node in each whole level."""
    cdef int32_t depth, v = search.meeting
    cdef const int32_t* neighbour
    for depth in range(side.depth, -1, -1):
        # At first the node may be in the frontier itself, and not beside it.
        if search.marks[v] != side.bit or depth < side.depth:
            neighbour = search.graph.indices + search.graph.indptr[v]
            while search.marks[neighbour[0]] != side.bit or search.depths[neighbour[0]] != depth:
                neighbour += 1
            v = neighbour[0]
        nodes[depth * step] = v


@cython.final
cdef class PairSearch:
    """One thread's memory, which it must drop after an error. Positions must be in range."""

    cdef Search search
    cdef object indptr, indices, marks, nodes
    # Found once searches that end in nothing have cost as much as finding them does.
    cdef object components
    cdef const int32_t* component
    cdef int64_t wasted

    def __cinit__(self, indptr, indices):
        cdef Search* search = &self.search
        self.indptr, self.indices, search.graph = indptr, indices, as_csr(indptr, indices)
        cdef Py_ssize_t n = search.graph.n
        self.marks, self.nodes = np.zeros(n, np.uint8), np.empty(3 * n + 2, np.int32)
        search.marks, search.depths = <uint8_t*>address(self.marks), <int32_t*>address(self.nodes)
        # Each queue has a spare place, for the write that follows its last node.
        search.source.queue, search.source.bit = search.depths + n, SOURCE
        search.target.queue, search.target.bit = search.depths + 2 * n + 1, TARGET

    @property
    def work(self):
        """The edges that it has scanned."""
        return self.search.work

    cdef int32_t measure(self, Sharing* sharing, int32_t v) except -2 nogil:
        cdef Search* search = &self.search
        cdef int64_t before = search.work
        if self.component and self.component[search.source.queue[0]] != self.component[v]:
            return -1
        cdef int32_t distance = reach(search, sharing, v)
        if distance < 0:
            self.wasted += search.work - before
            if self.wasted > search.graph.n + search.graph.indptr[search.graph.n]:
                with gil:
                    self.components = label_components(self.indptr, self.indices)
                    self.component = <int32_t*>address(self.components)
        return distance

    cdef int32_t one_pair(self, int32_t u, int32_t v, bint traces) except -2:
        cdef Sharing alone = Sharing(1, 0, 0, 0)
        cdef int32_t distance
        self.search.source.keeps_depths = self.search.target.keeps_depths = traces
        with nogil:
            start_source(&self.search, u)
            distance = self.measure(&alone, v)
        return distance

    def distance(self, int32_t u, int32_t v):
        return self.one_pair(u, v, traces=False)

    def path(self, int32_t u, int32_t v):
        cdef Search* search = &self.search
        cdef Py_ssize_t length = self.one_pair(u, v, traces=True)
        result = np.full(length + 1, u, np.int32)
        cdef int32_t* nodes = <int32_t*>address(result)
        if length > 0:
            with nogil:
                trace(search, &search.source, nodes, 1)
                trace(search, &search.target, nodes + length, -1)
        return result

    def distances(
        self,
        const int32_t[:, ::1] pairs,
        int32_t[::1] out,
        Py_ssize_t start,
        Py_ssize_t stop,
        int64_t budget,
    ):
        """Answer the sources of `group_pairs` whose first row is from `start` and before `stop`.

        Begin none after `budget` edges have been scanned. Return the first row left to do.
        """
        cdef Search* search = &self.search
        cdef Py_ssize_t end, i, count = pairs.shape[0]
        cdef int64_t before = search.work
        cdef const int32_t* indptr = search.graph.indptr
        cdef const int32_t* indices = search.graph.indices
        cdef Sharing sharing
        with nogil:
            while 0 < start < stop and pairs[start, 0] == pairs[start - 1, 0]:
                start += 1
            while start < stop and search.work - before < budget:
                end = start + 1
                while end < count and pairs[end, 0] == pairs[start, 0]:
                    end += 1
                search.source.keeps_depths, search.target.keeps_depths = end - start > 1, False
                start_source(search, pairs[start, 0])
                sharing = Sharing(0, end - start, search.work, 0)
                for i in range(start, end):
                    if i + PAIRS_AHEAD < count:
                        prefetch(indices + indptr[pairs[i + PAIRS_AHEAD, 0]])
                        prefetch(indices + indptr[pairs[i + PAIRS_AHEAD, 1]])
                    sharing.started += 1
                    sharing.waiting -= 1
                    out[pairs[i, 2]] = self.measure(&sharing, pairs[i, 1])
                    count_steps(&search.steps, 4)
                start = end
        return start
