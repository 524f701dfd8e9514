# Ever smaller forests of the same shape, each in O(n).
#
# Merging two leaves of one parent, or a node with its parent, leaves a forest. The first shrinks
# stars and the second paths. A node's mass counts the nodes that were merged into it, and a limit
# on it keeps the nodes of one forest alike.
#
# Forests here have parent[v] < v, with -1 at a root, and each tree's nodes are consecutive.
# A merged node takes the place of its first member, which keeps both true.

from libc.stdint cimport int32_t, int64_t, uint8_t

import numpy as np


def preorder(
    const int32_t[::1] parent,
    const int32_t[::1] order,
    const int32_t[::1] size,
    const int32_t[::1] roots,
):
    """Each node's rank in preorder, for any forest whose `order` is top-down.

    The trees follow the order of `roots`.
    """
    result = np.empty(parent.shape[0], np.int32)
    cdef int32_t[::1] rank = result, next_rank = np.empty_like(result)
    cdef Py_ssize_t i
    cdef int32_t v, start = 0
    with nogil:
        for i in range(roots.shape[0]):
            rank[roots[i]] = start
            start += size[roots[i]]
        for i in range(order.shape[0]):
            v = order[i]
            if parent[v] >= 0:
                rank[v] = next_rank[parent[v]]
                next_rank[parent[v]] += size[v]
            next_rank[v] = rank[v] + 1
    return result


cdef void pair_leaves(
    const int32_t[::1] parent,
    const int32_t[::1] mass,
    int64_t limit,
    int32_t[::1] mate,
    int32_t[::1] waiting,
    uint8_t[::1] has_child,
) noexcept nogil:
    """waiting[v] is the lightest leaf of v that has found no mate so far."""
    cdef Py_ssize_t v
    cdef int32_t other
    for v in range(parent.shape[0] - 1, -1, -1):
        if parent[v] < 0:
            continue
        has_child[parent[v]] = True
        if has_child[v]:
            continue
        other = waiting[parent[v]]
        if other >= 0 and mass[v] + mass[other] <= limit:
            mate[v], mate[other], waiting[parent[v]] = other, v, -1
        elif other < 0 or mass[v] < mass[other]:
            waiting[parent[v]] = v


cdef void pair_with_parents(
    const int32_t[::1] parent, const int32_t[::1] mass, int64_t limit, int32_t[::1] mate
) noexcept nogil:
    cdef Py_ssize_t v
    cdef int32_t above
    for v in range(parent.shape[0] - 1, -1, -1):
        above = parent[v]
        if above >= 0 and mate[v] < 0 and mate[above] < 0 and mass[v] + mass[above] <= limit:
            mate[v], mate[above] = above, v


def coarsen(const int32_t[::1] parent, const int32_t[::1] mass, int64_t limit):
    """Merge pairs of at most `limit` in mass. Return each node's new node, and the new forest."""
    cdef Py_ssize_t v, n = parent.shape[0], count = 0
    results = np.empty(n, np.int32), np.empty(n, np.int32), np.zeros(n, np.int32)
    cdef int32_t[::1] merged = results[0], new_parent = results[1], new_mass = results[2]
    cdef int32_t[::1] mate = np.full(n, -1, np.int32), waiting = np.full(n, -1, np.int32)
    cdef uint8_t[::1] has_child = np.zeros(n, np.uint8)
    with nogil:
        pair_leaves(parent, mass, limit, mate, waiting, has_child)
        pair_with_parents(parent, mass, limit, mate)
        for v in range(n):
            if 0 <= mate[v] < v:
                merged[v] = merged[mate[v]]
            else:
                merged[v] = count
                new_parent[count] = merged[parent[v]] if parent[v] >= 0 else -1
                count += 1
            new_mass[merged[v]] += mass[v]
    return results[0], results[1][:count], results[2][:count]
