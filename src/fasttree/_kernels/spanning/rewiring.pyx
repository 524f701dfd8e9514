# Lower a forest's Wiener index by moving subtrees under other neighbours of their tops.
#
# Let v have k nodes in its subtree and N in its tree, and move from under p to under q. Only the
# edges on the path from p to q then lie on other numbers of paths, and the index changes by
#
#     k * (far[q] - far[p] - k * distance(p, q)),
#
# where far[x] is the sum of x's distances. A pass computes `far` once, to pick the moves that are
# worth a look. It goes out of date as subtrees move, so each move is checked exactly by walking the
# path: a step down to a subtree of size s adds N - 2s to `far`. Sizes are kept up to date.
#
# Trying every exchange of one edge instead costs three to ten times as much, and ends no lower.

from libc.stdint cimport int32_t, int64_t

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch

# What a walk reads at each step.
cdef struct Link:
    int32_t parent
    int32_t size

# As at the start of the pass.
cdef struct Outlook:
    # Less that of the root.
    int64_t far
    int32_t depth
    int32_t tree_size

cdef struct Pass:
    Csr graph
    Link* links
    Outlook* outlooks
    Py_ssize_t walked
    Py_ssize_t steps
    double gain


cdef double look_out(Pass* work, const int32_t* parent, const int32_t* order) noexcept nogil:
    """Fill the links and outlooks, and return the Wiener index."""
    cdef Link* links = work.links
    cdef Py_ssize_t i, v, size
    cdef Outlook above
    cdef double wiener = 0
    for v in range(work.graph.n):
        links[v] = Link(parent[v], 1)
    for i in range(work.graph.n - 1, -1, -1):
        v = order[i]
        if parent[v] >= 0:
            links[parent[v]].size += links[v].size
    for i in range(work.graph.n):
        v = order[i]
        size = links[v].size
        if parent[v] < 0:
            work.outlooks[v] = Outlook(0, 0, size)
            continue
        above = work.outlooks[parent[v]]
        above.far += above.tree_size - 2 * size
        above.depth += 1
        work.outlooks[v] = above
        wiener += size * (above.tree_size - size)
    return wiener


cdef inline int64_t saving(Pass* work, int32_t v, int32_t q) noexcept nogil:
    """What moving v under q takes off the index, for each node moved. 0 if q lies under v."""
    cdef const Link* links = work.links
    cdef int64_t k = links[v].size, n = work.outlooks[v].tree_size, saved = 0, length = 0
    cdef int32_t p = links[v].parent
    # The smaller subtree cannot hold the other node, so its top climbs.
    while p != q:
        length += 1
        if links[p].size < links[q].size:
            saved += n - 2 * <int64_t>links[p].size
            p = links[p].parent
        elif q == v:
            work.walked += length
            return 0
        else:
            saved -= n - 2 * <int64_t>links[q].size
            q = links[q].parent
    work.walked += length
    return saved + k * length


cdef inline void move(Link* links, int32_t v, int32_t q) noexcept nogil:
    cdef int32_t k = links[v].size, p = links[v].parent
    links[v].parent = q
    while p != q:
        if links[p].size < links[q].size:
            links[p].size -= k
            p = links[p].parent
        else:
            links[q].size += k
            q = links[q].parent


cdef inline void try_move(Pass* work, int32_t v, int32_t q) noexcept nogil:
    cdef Link own = work.links[v]
    cdef const Outlook* old = work.outlooks + own.parent
    cdef const Outlook* new = work.outlooks + q
    if new.far - old.far >= <int64_t>own.size * (<int64_t>old.depth + new.depth):
        return
    if q == own.parent or work.links[q].parent == v:
        return
    cdef int64_t saved = saving(work, v, q)
    if saved > 0:
        move(work.links, v, q)
        work.gain += <double>saved * own.size


cdef inline void improve(Pass* work, int32_t v, Py_ssize_t allowance) noexcept nogil:
    """Try v's most central neighbour first: it rules out most of the rest, and serves a leaf."""
    cdef const int32_t* row = work.graph.indices + work.graph.indptr[v]
    cdef Py_ssize_t i, degree = degree_of(&work.graph, v)
    cdef int32_t best = row[0]
    cdef int64_t far, lowest = work.outlooks[best].far
    for i in range(1, degree):
        far = work.outlooks[row[i]].far
        best = row[i] if far < lowest else best
        lowest = min(far, lowest)
    try_move(work, v, best)
    if work.links[v].size > 1:
        for i in range(degree):
            if row[i] != best and work.walked < allowance:
                try_move(work, v, row[i])


def rewire(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    int32_t[::1] parent,
    const int32_t[::1] order,
    Py_ssize_t allowance,
):
    """Give each node a turn, until the walks have taken `allowance` steps. Changes `parent`.

    Return the share of the Wiener index that was saved, and the steps walked.
    """
    cdef Pass work = Pass(as_csr(indptr, indices), NULL, NULL, 0, 0, 0)
    cdef Py_ssize_t i, walked, n = work.graph.n
    cdef Scratch scratch = Scratch(n * (sizeof(Link) + sizeof(Outlook)))
    cdef int32_t v
    cdef double wiener
    work.links = <Link*>scratch.take(n, sizeof(Link))
    work.outlooks = <Outlook*>scratch.take(n, sizeof(Outlook))
    with nogil:
        wiener = look_out(&work, &parent[0], &order[0])
        for i in range(n):
            v, walked = order[n - 1 - i], work.walked
            if walked >= allowance:
                break
            if parent[v] >= 0 and degree_of(&work.graph, v) > 1:
                improve(&work, v, allowance)
            count_steps(&work.steps, degree_of(&work.graph, v) + work.walked - walked)
        for v in range(n):
            parent[v] = work.links[v].parent
    return work.gain / wiener, work.walked
