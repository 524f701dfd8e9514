# The blocks (biconnected components) of a graph, by Hopcroft and Tarjan's depth-first search.
#
# Nodes are numbered by their place in preorder. low[p] is the earliest place that an edge reaches
# from p's subtree. If that is no earlier than p's parent, the parent cuts the subtree off: p opens
# a block, and the parent is that block's head. Any other node is in the block of its parent.

from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport Csr, as_csr
from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np

cdef struct Walk:
    # By node; -1 until it is found.
    int32_t* place
    # By place.
    int32_t* node
    int32_t* parent
    int32_t* low
    int32_t* cursor
    int32_t count


cdef inline int32_t enter(const Csr* graph, Walk* walk, int32_t v, int32_t parent) noexcept nogil:
    cdef int32_t p = walk.count
    walk.count += 1
    walk.place[v] = walk.low[p] = p
    walk.node[p], walk.parent[p], walk.cursor[p] = v, parent, graph.indptr[v]
    return p


cdef int search(const Csr* graph, Walk* walk) except -1 nogil:
    cdef Py_ssize_t root, steps = 0
    cdef int32_t p, w
    for root in range(graph.n):
        p = enter(graph, walk, <int32_t>root, -1) if walk.place[root] < 0 else -1
        while p >= 0:
            if walk.cursor[p] < graph.indptr[walk.node[p] + 1]:
                w = graph.indices[walk.cursor[p]]
                walk.cursor[p] += 1
                count_steps(&steps, 1)
                if walk.place[w] < 0:
                    p = enter(graph, walk, w, p)
                else:
                    walk.low[p] = min(walk.low[p], walk.place[w])
                continue
            count_steps(&steps, 1)
            if walk.parent[p] >= 0:
                walk.low[walk.parent[p]] = min(walk.low[walk.parent[p]], walk.low[p])
            p = walk.parent[p]
    return 0


cdef void name_blocks(Walk* walk) noexcept nogil:
    """Replace low[p] by the place that opens p's block."""
    cdef int32_t p
    for p in range(walk.count):
        walk.low[p] = p if walk.low[p] >= walk.parent[p] else walk.low[walk.parent[p]]


def find_blocks(const int32_t[::1] indptr, const int32_t[::1] indices):
    """Return each node's place; and by place, the parent and the opener of the block above.

    A root's parent is -1, and it is its own opener.
    """
    cdef Csr graph = as_csr(indptr, indices)
    arrays = np.full((5, graph.n + 1), -1, np.int32)
    cdef int32_t[:, ::1] rows = arrays
    cdef Walk walk = Walk(&rows[0, 0], &rows[1, 0], &rows[2, 0], &rows[3, 0], &rows[4, 0], 0)
    with nogil:
        search(&graph, &walk)
        name_blocks(&walk)
    return arrays[0, :graph.n], arrays[2, :graph.n], arrays[3, :graph.n]
