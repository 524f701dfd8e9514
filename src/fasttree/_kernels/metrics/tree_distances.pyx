# Sums of distances in a forest, in O(n): over all pairs, from each node, and to the leaves.
#
# A pair's distance is the number of edges on its path. The edge above v lies on the paths of
# size[v] * (N - size[v]) pairs, where N is the size of v's tree, and these add up to the Wiener
# index. A squared distance counts the ordered pairs of edges on the path. Two different edges lie
# together on as many paths as the product of the node counts beyond each; those products are added
# up as the subtrees merge into their parents.

from libc.stdint cimport int32_t, int64_t, uint64_t

from fasttree._kernels.base.common cimport prefetch
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.base.wide cimport Wide, add, add_product, as_int

import numpy as np

cdef enum:
    # Nodes ahead of the one in hand whose entries are fetched: about one miss's time.
    LOOKAHEAD = 24

cdef struct Subtree:
    # The depths below its root, summed: that is, the sizes of all its proper subtrees.
    uint64_t depths
    int32_t size
    int32_t height

cdef struct Sums:
    uint64_t pairs
    Wide wiener
    Wide edge_pairs
    int32_t diameter


cdef int merge_subtrees(
    const int32_t[::1] parent, const int32_t[::1] order, Subtree* below, Sums* sums
) except -1 nogil:
    """Gather the subtrees upwards, and count the pairs of edges in different branches."""
    cdef Py_ssize_t i, steps = 0
    cdef Subtree child
    cdef Subtree* above
    cdef Wide edge_pairs = sums.edge_pairs
    cdef int32_t v, diameter = 0
    for i in range(order.shape[0]):
        below[i] = Subtree(0, 1, 0)
    for i in range(order.shape[0] - 1, -1, -1):
        count_steps(&steps, 1)
        if i >= LOOKAHEAD:
            prefetch(&parent[order[i - LOOKAHEAD]])
            prefetch(below + order[i - LOOKAHEAD])
            prefetch(below + max(parent[order[i - LOOKAHEAD // 2]], 0))
        v = order[i]
        child = below[v]
        if parent[v] < 0:
            sums.pairs += <uint64_t>child.size * (child.size - 1) // 2
            continue
        above = below + parent[v]
        add_product(&edge_pairs, above.depths, child.depths + child.size)
        diameter = max(diameter, above.height + child.height + 1)
        above.depths += child.depths + child.size
        above.size += child.size
        above.height = max(above.height, child.height + 1)
    sums.edge_pairs, sums.diameter = edge_pairs, diameter
    return 0


cdef int count_crossings(
    const int32_t[::1] parent, const int32_t[::1] order, Subtree* below, Sums* sums
) except -1 nogil:
    """Count the paths over each edge, alone and with each edge under it.

    A node's height is of no more use, and is replaced by the size of its tree.
    """
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v
    cdef uint64_t outside
    cdef Wide wiener = sums.wiener, edge_pairs = sums.edge_pairs
    for i in range(order.shape[0]):
        count_steps(&steps, 1)
        if i + LOOKAHEAD < order.shape[0]:
            prefetch(&parent[order[i + LOOKAHEAD]])
            prefetch(below + order[i + LOOKAHEAD])
        v = order[i]
        below[v].height = below[parent[v]].height if parent[v] >= 0 else below[v].size
        outside = below[v].height - below[v].size
        add(&wiener, outside * below[v].size)
        add_product(&edge_pairs, outside, below[v].depths)
    sums.wiener, sums.edge_pairs = wiener, edge_pairs
    return 0


def distance_sums(const int32_t[::1] parent, const int32_t[::1] order):
    """Return the connected pairs' number, summed distances, summed squares and largest distance."""
    cdef Scratch scratch = Scratch(parent.shape[0] * sizeof(Subtree))
    cdef Subtree* below = <Subtree*>scratch.take(parent.shape[0], sizeof(Subtree))
    cdef Sums sums = Sums(0, Wide(0, 0), Wide(0, 0), 0)
    with nogil:
        merge_subtrees(parent, order, below, &sums)
        count_crossings(parent, order, below, &sums)
    wiener = as_int(sums.wiener)
    return sums.pairs, wiener, wiener + 2 * as_int(sums.edge_pairs), sums.diameter


cdef struct Reach:
    # Distances summed: to the nodes of its subtree on the way up, and to all on the way down.
    int64_t total
    int32_t size
    int32_t tree_size


cdef int spread_totals(
    const int32_t[::1] parent, const int32_t[::1] order, Reach* reach
) except -1 nogil:
    """A step down to v brings v's subtree one nearer, and takes the rest one further."""
    cdef Py_ssize_t i, steps = 0
    cdef Reach* here
    cdef Reach* above
    cdef int32_t v
    for i in range(order.shape[0]):
        reach[i] = Reach(0, 1, 0)
    for i in range(order.shape[0] - 1, -1, -1):
        count_steps(&steps, 1)
        v = order[i]
        here = reach + v
        if parent[v] < 0:
            here.tree_size = here.size
        else:
            above = reach + parent[v]
            above.total += here.total + here.size
            above.size += here.size
    for i in range(order.shape[0]):
        count_steps(&steps, 1)
        v = order[i]
        if parent[v] >= 0:
            here, above = reach + v, reach + parent[v]
            here.tree_size = above.tree_size
            here.total = above.total + above.tree_size - 2 * <int64_t>here.size
    return 0


def closeness(const int32_t[::1] parent, const int32_t[::1] order):
    """For a node that reaches r others, r over their summed distances, times r / (n - 1)."""
    cdef Py_ssize_t n = parent.shape[0], v
    cdef Scratch scratch = Scratch(n * sizeof(Reach))
    cdef Reach* reach = <Reach*>scratch.take(n, sizeof(Reach))
    result = np.empty(n)
    cdef double[::1] score = result
    cdef double others
    with nogil:
        spread_totals(parent, order, reach)
        for v in range(n):
            others = reach[v].tree_size - 1
            score[v] = others * others / (<double>reach[v].total * (n - 1)) if others else 0
    return result


cdef struct Place:
    int32_t depth
    bint is_leaf


def leaf_depths(const int32_t[::1] parent, const int32_t[::1] order):
    """Count the nodes that have a parent and no child, and sum their depths."""
    cdef Py_ssize_t n = parent.shape[0], i, steps = 0
    cdef Scratch scratch = Scratch(n * sizeof(Place))
    cdef Place* place = <Place*>scratch.take(n, sizeof(Place))
    cdef int64_t n_leaves = 0, total = 0
    cdef int32_t v
    with nogil:
        for i in range(n):
            count_steps(&steps, 1)
            if i + LOOKAHEAD < n:
                prefetch(&parent[order[i + LOOKAHEAD]])
                prefetch(place + order[i + LOOKAHEAD])
            v = order[i]
            if parent[v] < 0:
                place[v] = Place(0, False)
            else:
                place[v] = Place(place[parent[v]].depth + 1, True)
                place[parent[v]].is_leaf = False
        for i in range(n):
            n_leaves += place[i].is_leaf
            total += place[i].is_leaf * place[i].depth
    return n_leaves, total


def leaf_distance_sums(const int32_t[::1] parent, const int32_t[::1] order):
    """Count one tree's nodes of degree 1, and sum the distances to them: from them, from the rest.

    An edge is crossed once for each start on one side of it and each leaf on the other.
    """
    cdef Py_ssize_t n = parent.shape[0], i, steps = 0
    cdef Scratch scratch = Scratch(3 * n * sizeof(int32_t))
    cdef int32_t* degree = <int32_t*>scratch.take(n, sizeof(int32_t))
    cdef int32_t* leaves = <int32_t*>scratch.take(n, sizeof(int32_t))
    cdef int32_t* inner = <int32_t*>scratch.take(n, sizeof(int32_t))
    cdef Wide from_leaves = Wide(0, 0), from_inner = Wide(0, 0)
    cdef uint64_t n_leaves = 0
    cdef int32_t v
    with nogil:
        for i in range(n):
            degree[i] = parent[i] >= 0
            leaves[i] = inner[i] = 0
        for i in range(1, n):
            degree[parent[order[i]]] += 1
        for i in range(n):
            n_leaves += degree[i] == 1
        for i in range(n - 1, 0, -1):
            count_steps(&steps, 1)
            v = order[i]
            leaves[v] += degree[v] == 1
            inner[v] += degree[v] != 1
            leaves[parent[v]] += leaves[v]
            inner[parent[v]] += inner[v]
            add(&from_leaves, 2 * (n_leaves - leaves[v]) * leaves[v])
            add(&from_inner, (n - n_leaves - inner[v]) * leaves[v])
            add(&from_inner, (n_leaves - leaves[v]) * inner[v])
    return n_leaves, as_int(from_leaves), as_int(from_inner)
