# Exact distances and paths between pairs of nodes, by a breadth-first search from both ends.
#
# Each step adds a level to the side whose frontier has fewer edges. While the sides are apart, an
# edge from one frontier can reach the other side only at its frontier, so the first such edge lies
# on a shortest path.
#
# A node's mark gives its side and its depth. The source's marks count up from its `base`, and the
# target's down from its own, which is negative. A new search starts past the marks of the last, so
# nothing is cleared, and a pair costs only what it visits.
#
# Pairs with one source keep its side from one target to the next. That side also grows out of turn,
# for as long as this costs less than the targets still to come are expected to.

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, int64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of, prefetch
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport address

import numpy as np

from fasttree._kernels.graph.components import label_components

cdef enum:
    # Also the direction in which a side's marks count and its queue grows.
    SOURCE = 1
    TARGET = -1
    # In nodes of a frontier: how far ahead a row is fetched.
    ROWS_AHEAD = 4

# What becomes of a level in which the sides meet. A side that is kept must have only whole levels.
cdef enum OnMeeting:
    STOP
    UNDO
    FINISH

cdef struct Side:
    # Node i is at queue[i * direction], and the frontier is head..tail - 1.
    int32_t* queue
    Py_ssize_t head
    Py_ssize_t tail
    # The marks of the first node and of the frontier.
    int32_t base
    int32_t mark
    # The edges of the frontier's nodes before `counted`.
    Py_ssize_t counted
    Py_ssize_t volume

cdef struct Search:
    Csr graph
    int32_t* marks
    # No search is deeper.
    Py_ssize_t max_depth
    Side source
    Side target
    # The edge on which the sides met: its end on the source's side, and on the target's.
    int32_t near
    int32_t far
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


cdef inline void start_side(Search* search, Side* side, int direction, int32_t v) noexcept nogil:
    # Past the marks of a level that was left unfinished.
    side.base = side.mark = side.mark + 2 * direction
    side.queue[0], search.marks[v] = v, side.base
    side.head, side.tail = 0, 1
    side.counted, side.volume = 1, degree_of(&search.graph, v)


cdef inline bint has_marks_left(const Search* search, int32_t last) noexcept nogil:
    return last < INT32_MAX - 4 - search.max_depth


cdef inline void start_source(Search* search, int32_t v) noexcept nogil:
    if not has_marks_left(search, max(search.source.mark, -search.target.mark)):
        memset(search.marks, 0, search.graph.n * sizeof(int32_t))
        search.source.mark = search.target.mark = 0
    start_side(search, &search.source, SOURCE, v)


cdef inline bint is_source_lighter(Search* search) noexcept nogil:
    """Count edges only as far as the answer needs: the larger frontier may never be scanned."""
    cdef Side* source = &search.source
    cdef Side* target = &search.target
    while True:
        if source.volume <= target.volume:
            if source.counted == source.tail:
                return True
            count_edges(&search.graph, source, SOURCE, 2 * target.volume + 64)
        else:
            if target.counted == target.tail:
                return False
            count_edges(&search.graph, target, TARGET, 2 * source.volume + 64)


cdef inline void count_edges(
    const Csr* graph, Side* side, int direction, int64_t limit
) noexcept nogil:
    """Until the volume is whole, or over `limit`."""
    cdef Py_ssize_t i = side.counted, volume = side.volume
    while i < side.tail and volume <= limit:
        volume += degree_of(graph, side.queue[i * direction])
        i += 1
    side.counted, side.volume = i, volume


cdef inline bint is_worth_sharing(Search* search, const Sharing* sharing) noexcept nogil:
    if sharing.waiting == 0:
        return False
    cdef int64_t spent = search.work - sharing.start - sharing.invested
    # At least what was spent, in case the near targets came first.
    cdef int64_t budget = max(spent // sharing.started * sharing.waiting, spent) - sharing.invested
    count_edges(&search.graph, &search.source, SOURCE, budget)
    return search.source.volume <= budget


cdef inline int add_level(Search* search, int direction, OnMeeting action) except -1 nogil:
    """Return whether the sides have met."""
    cdef Side* side = &search.source if direction == SOURCE else &search.target
    cdef int32_t goal = search.target.mark if direction == SOURCE else search.source.mark
    cdef const int32_t* indptr = search.graph.indptr
    cdef const int32_t* indices = search.graph.indices
    cdef int32_t* marks = search.marks
    cdef int32_t* queue = side.queue
    cdef int32_t u, v, mark, base = side.base, next_mark = side.mark + direction
    cdef Py_ssize_t at, i, start, end, level_end = side.tail, tail = side.tail
    cdef bint is_new, has_met = False
    for at in range(side.head, level_end):
        if at + ROWS_AHEAD < level_end:
            prefetch(indices + indptr[queue[(at + ROWS_AHEAD) * direction]])
        u = queue[at * direction]
        start, end = indptr[u], indptr[u + 1]
        for i in range(start, end):
            v = indices[i]
            mark = marks[v]
            if mark == goal:
                has_met = True
                if action != FINISH:
                    search.near, search.far = (u, v) if direction == SOURCE else (v, u)
                    search.work += i + 1 - start
                    if action == UNDO:
                        for i in range(level_end, tail):
                            marks[queue[i * direction]] = 0
                    return True
            # Without a branch, which would be a coin toss.
            is_new = mark < base if direction == SOURCE else mark > base
            marks[v] = mark ^ ((mark ^ next_mark) & -<int32_t>is_new)
            queue[tail * direction] = v
            tail += is_new
        search.work += end - start
        count_steps(&search.steps, end - start)
    side.head = side.counted = level_end
    side.tail, side.mark, side.volume = tail, next_mark, 0
    return has_met


cdef int32_t reach(Search* search, Sharing* sharing, int32_t v) except -2 nogil:
    """The distance from the source to v, or -1."""
    cdef Side* source = &search.source
    cdef Side* target = &search.target
    cdef int32_t distance
    cdef int64_t before
    cdef bint has_met = False
    if search.marks[v] >= source.base:
        return search.marks[v] - source.base
    if not has_marks_left(search, -target.mark):
        start_source(search, source.queue[0])
    start_side(search, target, TARGET, v)
    distance = source.mark - source.base
    while not has_met:
        if source.head == source.tail or target.head == target.tail:
            return -1
        distance += 1
        if is_worth_sharing(search, sharing):
            before = search.work
            has_met = add_level(search, SOURCE, FINISH)
            sharing.invested += search.work - before
        elif is_source_lighter(search):
            has_met = add_level(search, SOURCE, UNDO if sharing.waiting else STOP)
        else:
            has_met = add_level(search, TARGET, STOP)
    return distance


cdef void trace(
    const Search* search, int direction, int32_t v, int32_t* nodes, Py_ssize_t depth
) noexcept nogil:
    """Write the way from v back to its side's first node, which goes to nodes[0]."""
    cdef const int32_t* neighbour
    cdef int32_t mark
    nodes[depth * direction] = v
    while depth:
        neighbour = search.graph.indices + search.graph.indptr[v]
        mark = search.marks[v] - direction
        while search.marks[neighbour[0]] != mark:
            neighbour += 1
        v, depth = neighbour[0], depth - 1
        nodes[depth * direction] = v


@cython.final
cdef class PairSearch:
    """One thread's memory, which it must drop after an error. Positions must be in range."""

    cdef Search search
    cdef object indptr, indices, marks, queue
    # Found once searches that end in nothing have cost as much as finding them does.
    cdef object components
    cdef const int32_t* component
    cdef int64_t wasted

    def __cinit__(self, indptr, indices):
        cdef Search* search = &self.search
        self.indptr, self.indices, search.graph = indptr, indices, as_csr(indptr, indices)
        cdef Py_ssize_t n = search.graph.n
        # A side that finishes its level may take in nodes of the other, so each has room for all.
        self.marks, self.queue = np.zeros(n, np.int32), np.empty(2 * n + 2, np.int32)
        search.marks = <int32_t*>address(self.marks)
        search.source.queue = <int32_t*>address(self.queue)
        search.target.queue = search.source.queue + 2 * n + 1
        search.max_depth = min(n, len(indices) // 2)

    @property
    def work(self):
        """The edges that it has scanned."""
        return self.search.work

    def skip_marks(self, int32_t left):
        """Leave only so many marks before they start again, as very many searches would."""
        self.search.source.mark = INT32_MAX - 4 - self.search.max_depth - left
        self.search.target.mark = -self.search.source.mark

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

    def distance(self, int32_t u, int32_t v):
        cdef Sharing alone = Sharing(1, 0, 0, 0)
        cdef int32_t distance
        with nogil:
            start_source(&self.search, u)
            distance = self.measure(&alone, v)
        return distance

    def path(self, int32_t u, int32_t v):
        cdef Search* search = &self.search
        cdef Py_ssize_t length = self.distance(u, v)
        result = np.full(length + 1, u, np.int32)
        cdef int32_t* nodes = <int32_t*>address(result)
        if length > 0:
            with nogil:
                trace(search, SOURCE, search.near, nodes, search.source.mark - search.source.base)
                trace(
                    search, TARGET, search.far, nodes + length,
                    search.target.base - search.target.mark
                )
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
        cdef Sharing sharing
        with nogil:
            while 0 < start < stop and pairs[start, 0] == pairs[start - 1, 0]:
                start += 1
            while start < stop and search.work - before < budget:
                end = start + 1
                while end < count and pairs[end, 0] == pairs[start, 0]:
                    end += 1
                start_source(search, pairs[start, 0])
                sharing = Sharing(0, end - start, search.work, 0)
                for i in range(start, end):
                    sharing.started += 1
                    sharing.waiting -= 1
                    out[pairs[i, 2]] = self.measure(&sharing, pairs[i, 1])
                    count_steps(&search.steps, 4)
                start = end
        return start


def group_pairs(const int32_t[::1] u, const int32_t[::1] v, int32_t[::1] counts):
    """Rows (source, target, index), with each source's together, in time that depends on them alone.

    A pair's source is the end that more pairs have. `counts` has a zero per node, before and after.
    """
    cdef Py_ssize_t i, at, filled = 0, count = u.shape[0]
    result = np.empty((count, 3), np.int32)
    cdef int32_t[:, ::1] rows = result
    cdef int32_t[::1] source = np.empty(count, np.int32)
    with nogil:
        for i in range(count):
            counts[u[i]] += 1
            counts[v[i]] += 1
        for i in range(count):
            source[i] = u[i] ^ ((u[i] ^ v[i]) & -<int32_t>(counts[v[i]] > counts[u[i]]))
        for i in range(count):
            counts[u[i]] = counts[v[i]] = 0
        # A source's entry is minus its number of pairs until its first one, and then its next row.
        for i in range(count):
            counts[source[i]] -= 1
        for i in range(count):
            at = counts[source[i]]
            if at < 0:
                at, filled = filled, filled - at
            counts[source[i]] = <int32_t>at + 1
            rows[at, 0], rows[at, 1], rows[at, 2] = source[i], u[i] ^ v[i] ^ source[i], <int32_t>i
        for i in range(count):
            counts[source[i]] = 0
    return result
