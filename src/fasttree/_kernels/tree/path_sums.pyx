# The sum of the weights on a forest's paths: O(log depth) a pair, after O(n) time and memory.
#
# A difference of two sums from the root would lose a light path under a heavy edge, and give NaN
# under an infinite one. Here only the path's own weights are added. Each node has one jump to an
# ancestor, and knows the sum along it. A jump is one edge, or that edge and two equal jumps in a
# row, so that any ancestor is O(log depth) moves away (Myers, "An applicative random-access stack",
# 1983).
#
# A sum carries its rounding error with it, so weights of opposite signs cancel with twice the
# precision of a float.

cimport cython
from libc.math cimport fabs, isfinite
from libc.stdint cimport int32_t

from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch

# Fewer than 2^31 floats cannot overflow once each is divided by SCALE, or if each is under LARGE.
cdef double SCALE = 2.0 ** 32, LARGE = 2.0 ** 992

cdef struct Sum:
    double value
    double error

cdef struct Node:
    # Of the edge to the parent.
    double weight
    # The jump's sum, its end and its number of edges, which is 0 at a root.
    Sum sum
    int32_t end
    int32_t length


cdef inline Sum add(Sum a, Sum b) noexcept nogil:
    """By Knuth's two-sum. The error means nothing once the value is not finite."""
    cdef double value = a.value + b.value, from_b = value - a.value
    return Sum(value, (a.error + b.error) + ((a.value - (value - from_b)) + (b.value - from_b)))


cdef inline double rounded(Sum total) noexcept nogil:
    return total.value + total.error if isfinite(total.value) else total.value


cdef inline void set_jump(Node* nodes, int32_t v, int32_t parent) noexcept nogil:
    cdef Node* node = &nodes[v]
    node.sum, node.end, node.length = Sum(node.weight, 0), v, 0
    if parent < 0:
        return
    cdef const Node* first = &nodes[parent]
    cdef const Node* second = &nodes[first.end]
    node.end, node.length = parent, 1
    if first.length and first.length == second.length:
        node.sum = add(node.sum, add(first.sum, second.sum))
        node.end, node.length = second.end, 2 * first.length + 1


@cython.final
cdef class PathSums:
    """Never written to once built, so threads may share it. Positions must be in range."""

    cdef Node* nodes
    cdef Scratch memory
    cdef const int32_t[::1] parent, depth
    cdef bint may_overflow

    def __cinit__(
        self,
        const int32_t[::1] parent,
        const int32_t[::1] order,
        const int32_t[::1] depth,
        const double[::1] weights,
    ):
        cdef Py_ssize_t i, row = 0, steps = 0, n = parent.shape[0]
        cdef double weight
        self.parent, self.depth, self.memory = parent, depth, Scratch(n * sizeof(Node))
        self.nodes = <Node*>self.memory.take(n, sizeof(Node))
        with nogil:
            for i in range(n):
                weight = self.nodes[i].weight = weights[row] if parent[i] >= 0 else 0
                row += parent[i] >= 0
                self.may_overflow |= isfinite(weight) and fabs(weight) >= LARGE
            for i in range(n):
                set_jump(self.nodes, order[i], parent[order[i]])
                count_steps(&steps, 1)

    cdef inline Sum climb(self, int32_t v, int32_t top) noexcept nogil:
        cdef Sum total = Sum(0, 0)
        cdef int32_t left = self.depth[v] - self.depth[top]
        cdef const Node* node
        while left:
            node = &self.nodes[v]
            if node.length <= left:
                total, v, left = add(total, node.sum), node.end, left - node.length
            else:
                total, v, left = add(total, Sum(node.weight, 0)), self.parent[v], left - 1
        return total

    cdef Sum climb_scaled(self, int32_t v, int32_t top) noexcept nogil:
        """Edge by edge, for a path on which a partial sum may have overflowed."""
        cdef Sum total = Sum(0, 0)
        while v != top:
            total, v = add(total, Sum(self.nodes[v].weight / SCALE, 0)), self.parent[v]
        return total

    def fill(
        self, const int32_t[::1] u, const int32_t[::1] v, const int32_t[::1] top, double[::1] out
    ):
        """`top` holds each pair's lowest common ancestor. Where that is -1, `out` is left alone."""
        cdef Py_ssize_t i, steps = 0
        cdef Sum total
        with nogil:
            for i in range(out.shape[0]):
                if top[i] < 0:
                    continue
                out[i] = rounded(add(self.climb(u[i], top[i]), self.climb(v[i], top[i])))
                if self.may_overflow and not isfinite(out[i]):
                    total = add(self.climb_scaled(u[i], top[i]), self.climb_scaled(v[i], top[i]))
                    out[i] = SCALE * rounded(total)
                    count_steps(&steps, <Py_ssize_t>self.depth[u[i]] + self.depth[v[i]])
