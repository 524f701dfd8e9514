# A radial drawing of a forest with straight edges that never cross, in O(n).
#
# Each tree has its centroid at the origin. Each node owns a wedge, seen from the origin, which its
# children share by the size of their subtrees (Eades, "Drawing free trees", 1992). Here the
# children of each node have a circle of their own, in place of one circle per depth.
#
# Why no edges cross: let v be at radius r and its children at radius R > r, each at an angle of
# less than acos(r / R) from v. They then lie beyond the tangent at v, so the edges to them lead
# outwards all the way, and stay in v's wedge between the radii r and R. There they meet only at v.
# All that hangs from a child lies beyond R, in that child's wedge, and those wedges are disjoint.
# Last, leaves slide back along their own edges, which can only shorten them.
#
# parent[v] is -1 at a root, and `order` lists each node after its parent.

from libc.math cimport M_PI, acos, cos, fabs, fmax, fmin, fmod, pow, sin, sqrt
from libc.stdint cimport int32_t

from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np

# The most that a node's child edges are lengthened to fill its wedge; past it, the wedge narrows.
# With no such bound, the radius of a caterpillar would double at each step.
cdef double MAX_STRETCH = 2.5
# Keeps an edge off the tangent, so that rounding cannot make it lead inwards.
cdef double CLEARANCE = 1.02
# Edges grow as this power of the number of siblings: by eye, on trees of 30 to 300,000 nodes.
cdef double FAN_GROWTH = 0.25
# Leaves that have this angle each, in radians, stay on one arc: their dots do not touch.
cdef double ROOMY_ANGLE = 0.08
# Multiples of the golden ratio, modulo 1, are evenly spread however many are taken.
cdef double GOLDEN = 0.6180339887498949

cdef enum:
    # For Ctrl-C: a node's cache misses and trigonometry take as long as this many plain steps.
    STEPS_PER_NODE = 8

cdef struct Wedge:
    double angle     # of the node, and the middle of its wedge
    double width
    double radius    # of the node
    double turn      # the widest angle to a child, as a share of the width
    double reach     # the radius of the children
    int32_t filled   # the nodes below it that have been given their share
    int32_t n_children
    int32_t n_leaves


def centre(int32_t[::1] parent, const int32_t[::1] order, const int32_t[::1] size, bint lowest):
    """Root each tree at its centroid, in place. `size` counts the subtrees as they were.

    If an edge halves the tree, its upper end is taken, or with `lowest` its lower position.
    """
    cdef int32_t[::1] total = np.empty(parent.shape[0], np.int32)
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v, above
    with nogil:
        for i in range(order.shape[0]):
            count_steps(&steps, STEPS_PER_NODE)
            v = order[i]
            above = parent[v]
            total[v] = size[v] if above < 0 else total[above]
            # The nodes that hold more than half of their tree form a path down from its root.
            if above >= 0 and size[v] + (lowest and v < above) > total[v] - size[v]:
                parent[above], parent[v] = v, -1


cdef int share_wedges(
    const int32_t[::1] parent, const int32_t[::1] size, const int32_t[::1] siblings, Wedge* wedge
) except -1 nogil:
    """Leave in `angle` each node's offset from its parent, as a share of the parent's wedge."""
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v
    cdef Wedge* above
    for i in range(siblings.shape[0]):
        count_steps(&steps, STEPS_PER_NODE)
        v = siblings[i]
        if parent[v] >= 0:
            above = &wedge[parent[v]]
            wedge[v].width = size[v] / (size[parent[v]] - 1.0)
            wedge[v].angle = (above.filled + 0.5 * size[v]) / (size[parent[v]] - 1.0) - 0.5
            above.turn = fmax(above.turn, fabs(wedge[v].angle))
            above.filled += size[v]
            above.n_children += 1
    return 0


cdef void open_fan(Wedge* node) noexcept nogil:
    """Narrow the wedge if it must be, and choose the circle of the children."""
    cdef double step = pow(node.n_children, FAN_GROWTH)
    cdef double turn = CLEARANCE * node.turn * node.width
    cdef double widest = acos(node.radius / (node.radius + MAX_STRETCH * step))
    if turn > widest:
        node.width *= widest / turn
        turn = widest
    node.reach = fmax(node.radius + step, node.radius / cos(turn))


cdef int place_nodes(
    const int32_t[::1] parent, const int32_t[::1] order, Wedge* wedge, double[:, ::1] xy
) except -1 nogil:
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v
    cdef Wedge* node
    cdef Wedge* above
    for i in range(order.shape[0]):
        count_steps(&steps, STEPS_PER_NODE)
        v = order[i]
        node = &wedge[v]
        if parent[v] < 0:
            node.angle, node.width = M_PI / 2, 2 * M_PI
            node.reach = pow(node.n_children, FAN_GROWTH)
            continue
        above = &wedge[parent[v]]
        node.angle = above.angle + node.angle * above.width
        node.width *= above.width
        node.radius = above.reach
        open_fan(node)
        xy[v, 0], xy[v, 1] = node.radius * cos(node.angle), node.radius * sin(node.angle)
    return 0


cdef int scatter_leaves(
    const int32_t[::1] parent, const int32_t[::1] siblings, Wedge* wedge, double[:, ::1] xy
) except -1 nogil:
    """Spread the leaves of a crowded fan over its area."""
    cdef Py_ssize_t i, axis, steps = 0
    cdef int32_t v
    cdef double crowding, length
    cdef Wedge* above
    for i in range(siblings.shape[0]):
        count_steps(&steps, STEPS_PER_NODE)
        v = siblings[i]
        if parent[v] < 0 or wedge[v].n_children:
            continue
        above = &wedge[parent[v]]
        above.n_leaves += 1
        crowding = (1 - fmin(1, wedge[v].width / ROOMY_ANGLE)) * (1 - 1.0 / above.n_children)
        length = sqrt(1 - 0.9 * crowding * fmod(above.n_leaves * GOLDEN, 1))
        for axis in range(2):
            xy[v, axis] = xy[parent[v], axis] + length * (xy[v, axis] - xy[parent[v], axis])
    return 0


def positions(
    const int32_t[::1] parent,
    const int32_t[::1] order,
    const int32_t[::1] size,
    const int32_t[::1] siblings,
):
    """Each tree round the origin. `siblings` lists all nodes; children take its order."""
    result = np.zeros((parent.shape[0], 2))
    cdef double[:, ::1] xy = result
    # Doubles, for their alignment, and one more so that there is always a first.
    cdef double[::1] memory = np.zeros(parent.shape[0] * (sizeof(Wedge) // 8 + 1) + 1)
    cdef Wedge* wedge = <Wedge*>&memory[0]
    with nogil:
        share_wedges(parent, size, siblings, wedge)
        place_nodes(parent, order, wedge, xy)
        scatter_leaves(parent, siblings, wedge, xy)
    return result
