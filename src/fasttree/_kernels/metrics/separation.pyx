# For each node of a rooted forest, the pairs of other nodes that its removal separates. O(n).
#
# Removing v leaves the subtrees of its children as branches, and the rest of its tree as one more.
# Each branch, as it is gathered, pairs with those gathered before. In a graph's depth-first forest,
# only a child that opens a block is a branch of its own; the others stay joined to the rest.

from libc.stdint cimport int32_t, uint8_t

from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np

cdef struct Counts:
    int32_t size
    # The nodes in the branches below it. On the way down, this becomes the size of its tree.
    int32_t cut_off


cdef int gather_branches(
    const int32_t[::1] parent, const int32_t[::1] order, const uint8_t* opens, Counts* counts,
    double* pairs,
) except -1 nogil:
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v, above, size
    for i in range(order.shape[0] - 1, -1, -1):
        count_steps(&steps, 1)
        v = order[i]
        above = parent[v]
        counts[v].size += 1
        if above >= 0:
            size = counts[v].size
            counts[above].size += size
            if opens == NULL or opens[v]:
                pairs[above] += <double>size * counts[above].cut_off
                counts[above].cut_off += size
    return 0


cdef int add_the_rest(
    const int32_t[::1] parent, const int32_t[::1] order, Counts* counts, double* pairs
) except -1 nogil:
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v, total
    for i in range(order.shape[0]):
        count_steps(&steps, 1)
        v = order[i]
        total = counts[parent[v]].cut_off if parent[v] >= 0 else counts[v].size
        pairs[v] += <double>counts[v].cut_off * (total - 1 - counts[v].cut_off)
        counts[v].cut_off = total
    return 0


def separated_pairs(
    const int32_t[::1] parent, const int32_t[::1] order, const uint8_t[::1] opens=None
):
    """Return, by node, the unordered pairs, the size of its subtree and the size of its tree."""
    result, sizes = np.zeros(parent.shape[0]), np.zeros((parent.shape[0], 2), np.int32)
    cdef double[::1] pairs = result
    cdef int32_t[:, ::1] counts = sizes
    cdef const uint8_t* flags = NULL
    if parent.shape[0]:
        if opens is not None:
            flags = &opens[0]
        with nogil:
            gather_branches(parent, order, flags, <Counts*>&counts[0, 0], &pairs[0])
            add_the_rest(parent, order, <Counts*>&counts[0, 0], &pairs[0])
    return result, sizes[:, 0], sizes[:, 1]
