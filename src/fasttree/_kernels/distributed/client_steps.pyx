# What the client does with the reports of shard_steps.pyx, whose encodings these share.
#
# The roots must be those that one machine would draw. Its draws depend only on which nodes each
# tree takes, so the frame of growth.pyx is run here with a step that takes a whole component from
# a list. All trees then grow in one queue. They never meet, so each keeps the order that it would
# have alone, and a stable pass sorts the queue by tree.

from libc.stdint cimport INT32_MAX, int32_t, int64_t

from fasttree._kernels.base.common cimport as_csr
from fasttree._kernels.base.disjoint_sets cimport flatten, unite
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.growth cimport Forest, attach, grow_forest, start_forest

import numpy as np


def merge_groups(int32_t[::1] group, const int64_t[::1] links):
    """Join the linked groups, each of which goes by its lowest node."""
    cdef Py_ssize_t i, steps = 0
    with nogil:
        for i in range(links.shape[0]):
            unite(&group[0], <int32_t>(links[i] >> 32), <int32_t>(links[i] & INT32_MAX))
            count_steps(&steps, 1)
        flatten(&group[0], group.shape[0])


cdef int take_component(Forest* forest, void* state, int32_t root) except -1 nogil:
    cdef const int32_t* following = <const int32_t*>state
    cdef int32_t v = following[root]
    while v != root:
        attach(forest, v, root)
        v = following[v]
        count_steps(&forest.steps, 1)
    return 0


def draw_roots(const int32_t[::1] component, Py_ssize_t root, rng):
    """Return the roots as they are drawn, and where each one's tree starts in the forest's order.

    `component` gives each node its component's lowest node. A negative `root` is drawn.
    """
    cdef Py_ssize_t v, n = component.shape[0]
    # Each component as a ring. The frame reads from the rows only whether a node is isolated.
    cdef int32_t[::1] following = np.arange(n, dtype=np.int32)
    cdef int32_t[::1] indptr = np.zeros(n + 1, np.int32)
    with nogil:
        for v in range(n):
            following[v] = following[component[v]]
            following[component[v]] = <int32_t>v
        for v in range(n):
            indptr[v + 1] = indptr[v] + (following[v] != v)
    cdef Scratch scratch = Scratch(n + 64)
    cdef Forest forest
    parent, order = start_forest(&forest, as_csr(indptr, following), scratch)
    grow_forest(&forest, take_component, &following[0], root, rng, False)
    starts = np.flatnonzero((parent < 0)[order]).astype(np.int32)
    return order[starts], starts


def claim(
    const int64_t[::1] offers,
    int32_t[::1] parent,
    int32_t[::1] place,
    int32_t[::1] queue,
    Py_ssize_t tail,
):
    """Queue each unreached node under the first of the ascending `offers`. Return the new tail."""
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v
    with nogil:
        for i in range(offers.shape[0]):
            v = <int32_t>(offers[i] & INT32_MAX)
            if place[v] == INT32_MAX:
                parent[v] = queue[offers[i] >> 32]
                place[v] = <int32_t>tail
                queue[tail] = v
                tail += 1
            count_steps(&steps, 1)
    return tail


def sort_by_tree(const int32_t[::1] queue, const int32_t[::1] component, int32_t[::1] start):
    """Return the nodes of each component c together, from start[c] on. `start` is used up."""
    cdef Py_ssize_t i, steps = 0
    cdef int32_t c
    result = np.empty(queue.shape[0], np.int32)
    cdef int32_t[::1] order = result
    with nogil:
        for i in range(queue.shape[0]):
            c = component[queue[i]]
            order[start[c]] = queue[i]
            start[c] += 1
            count_steps(&steps, 1)
    return result
