# The arrays of a rooted forest, each in one pass.
#
# parent[v] is -1 at a root. `order` lists each node after its parent, so a forward pass carries
# values down the trees and a backward pass gathers them upwards, with no recursion.

from libc.stdint cimport INT64_MAX, INT64_MIN, int32_t, int64_t, uint8_t

from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np

ctypedef fused number:
    int64_t
    double


def depths(const int32_t[::1] parent, const int32_t[::1] order):
    result = np.empty(parent.shape[0], np.int32)
    cdef int32_t[::1] depth = result
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v
    with nogil:
        for i in range(order.shape[0]):
            count_steps(&steps, 1)
            v = order[i]
            depth[v] = depth[parent[v]] + 1 if parent[v] >= 0 else 0
    return result


def root_of(const int32_t[::1] parent, const int32_t[::1] order):
    result = np.empty(parent.shape[0], np.int32)
    cdef int32_t[::1] root = result
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v
    with nogil:
        for i in range(order.shape[0]):
            count_steps(&steps, 1)
            v = order[i]
            root[v] = v if parent[v] < 0 else root[parent[v]]
    return result


def subtree_sizes(const int32_t[::1] parent, const int32_t[::1] order):
    result = np.ones(parent.shape[0], np.int32)
    cdef int32_t[::1] size = result
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v
    with nogil:
        for i in range(order.shape[0] - 1, -1, -1):
            count_steps(&steps, 1)
            v = order[i]
            if parent[v] >= 0:
                size[parent[v]] += size[v]
    return result


def add_up_subtrees(const int32_t[::1] parent, const int32_t[::1] order, number[:, ::1] sums):
    """In place, with a row per node. Return False as soon as an integer would overflow."""
    cdef Py_ssize_t i, column, steps = 0
    cdef int32_t v
    cdef number term, total
    with nogil:
        for i in range(order.shape[0] - 1, -1, -1):
            count_steps(&steps, sums.shape[1])
            v = order[i]
            for column in range(sums.shape[1] if parent[v] >= 0 else 0):
                term, total = sums[v, column], sums[parent[v], column]
                if number is int64_t:
                    if total > INT64_MAX - term if term > 0 else total < INT64_MIN - term:
                        with gil:
                            return False
                sums[parent[v], column] = total + term
    return True


def components(const int32_t[::1] parent, const int32_t[::1] order):
    """Each node's tree, numbered from 0 by their lowest nodes."""
    result = root_of(parent, order)
    cdef int32_t[::1] tree = result, number_of = np.full(parent.shape[0], -1, np.int32)
    cdef Py_ssize_t v
    cdef int32_t count = 0
    with nogil:
        for v in range(parent.shape[0]):
            if number_of[tree[v]] < 0:
                number_of[tree[v]] = count
                count += 1
            tree[v] = number_of[tree[v]]
    return result


def group_children(const int32_t[::1] parent):
    """Return (starts, children): those of v are children[starts[v]:starts[v + 1]], ascending."""
    cdef Py_ssize_t v, steps = 0, n = parent.shape[0]
    result = np.zeros(n + 1, np.int32), np.empty(n, np.int32)
    cdef int32_t[::1] starts = result[0], children = result[1]
    with nogil:
        for v in range(n):
            count_steps(&steps, 1)
            if parent[v] >= 0:
                starts[parent[v]] += 1
        for v in range(n):
            starts[v + 1] += starts[v]
        for v in range(n - 1, -1, -1):
            count_steps(&steps, 1)
            if parent[v] >= 0:
                starts[parent[v]] -= 1
                children[starts[parent[v]]] = <int32_t>v
    return result


def degrees(const int32_t[::1] parent):
    result = np.zeros(parent.shape[0], np.int32)
    cdef int32_t[::1] degree = result
    cdef Py_ssize_t v
    with nogil:
        for v in range(parent.shape[0]):
            if parent[v] >= 0:
                degree[v] += 1
                degree[parent[v]] += 1
    return result


def list_edges(const int32_t[::1] parent, int32_t[:] source, int32_t[:] target):
    """Fill in the edges (parent, child), by ascending child."""
    cdef Py_ssize_t v, count = 0
    with nogil:
        for v in range(parent.shape[0]):
            if parent[v] >= 0:
                source[count], target[count] = parent[v], <int32_t>v
                count += 1


cdef Py_ssize_t peel_leaves(
    const int32_t[::1] parent, int32_t[::1] n_children, int32_t[::1] order
) except -1 nogil:
    """Fill `order` from the back, each node once its children are in. Return where it starts."""
    cdef Py_ssize_t n = parent.shape[0], front = n, i = n, v, steps = 0
    for v in range(n):
        if parent[v] >= 0:
            n_children[parent[v]] += 1
    for v in range(n - 1, -1, -1):
        if n_children[v] == 0:
            front -= 1
            order[front] = v
    while i > front:
        i -= 1
        count_steps(&steps, 1)
        v = parent[order[i]]
        if v >= 0:
            n_children[v] -= 1
            if n_children[v] == 0:
                front -= 1
                order[front] = v
    return front


def top_down_order(const int32_t[::1] parent):
    """The nodes, each after its parent. Those on a cycle are left out."""
    result = np.empty(parent.shape[0], np.int32)
    cdef int32_t[::1] order = result, n_children = np.zeros(parent.shape[0], np.int32)
    cdef Py_ssize_t front
    with nogil:
        front = peel_leaves(parent, n_children, order)
    return result[front:] if front else result


def is_top_down(const int32_t[::1] parent, const int32_t[::1] order):
    """`parent` must be in range; `order`, of the same length, may hold anything."""
    cdef Py_ssize_t n = parent.shape[0], i = 0, steps = 0
    cdef uint8_t[::1] listed = np.zeros(n, np.uint8)
    cdef int32_t v
    with nogil:
        while i < n:
            count_steps(&steps, 1)
            v = order[i]
            if v < 0 or v >= n or listed[v] or (parent[v] >= 0 and not listed[parent[v]]):
                break
            listed[v] = True
            i += 1
    return i == n


def reroot(int32_t[::1] parent, int32_t root):
    """Turn round, in place, the path from `root` to the root of its tree."""
    cdef int32_t above, below = -1
    with nogil:
        while root >= 0:
            above, parent[root] = parent[root], below
            below, root = root, above


cdef int link_children(const int32_t[::1] parent, int32_t* child, int32_t* sibling) except -1 nogil:
    """Each node's lowest child, and its next higher sibling. The roots are the children of -1."""
    cdef Py_ssize_t v, steps = 0
    for v in range(parent.shape[0] - 1, -1, -1):
        sibling[v], child[parent[v]] = child[parent[v]], <int32_t>v
        count_steps(&steps, 1)
    return 0


cdef Py_ssize_t list_levels(
    const int32_t* child, const int32_t* sibling, int32_t root, int32_t* order, Py_ssize_t size
) except -1 nogil:
    cdef Py_ssize_t head = size, steps = 0
    cdef int32_t v
    order[size] = root
    size += 1
    while head < size:
        v = child[order[head]]
        head += 1
        while v >= 0:
            order[size], v = v, sibling[v]
            size += 1
        count_steps(&steps, 1)
    return size


def breadth_first_order(const int32_t[::1] parent, int32_t first):
    """Tree by tree, with children ascending: the root `first` unless it is -1, then the others."""
    cdef Py_ssize_t size = 0, n = parent.shape[0]
    result = np.empty(n, np.int32)
    cdef int32_t[::1] order = result, sibling = np.empty(n, np.int32)
    cdef int32_t[::1] child = np.full(n + 1, -1, np.int32)
    cdef int32_t root
    if n == 0:
        return result
    with nogil:
        link_children(parent, &child[1], &sibling[0])
        if first >= 0:
            size = list_levels(&child[1], &sibling[0], first, &order[0], size)
        root = child[0]
        while root >= 0:
            if root != first:
                size = list_levels(&child[1], &sibling[0], root, &order[0], size)
            root = sibling[root]
    return result
