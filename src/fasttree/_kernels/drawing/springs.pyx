# One step of a forest whose edges are springs, in O(n).
#
# The edge from v to its parent pulls with stiffness[v] times the square of its length. Moving each
# node along its own force would pass a pull down a branch by one edge a step. So the step solves
# (M + L) move = force, where M is the diagonal of masses and L is the Laplacian whose weights are
# each edge's pull over its length: whole branches then move as one. On a forest, Gaussian
# elimination from the leaves up fills in nothing (Parter, SIAM Review 3, 1961).
#
# parent[v] < v, and it is -1 at a root.

from libc.math cimport sqrt
from libc.stdint cimport int32_t

from fasttree._kernels.base.scratch cimport Scratch

cdef struct Row:
    double right[2]  # the force, and at last the move
    double diagonal  # without the edge to the parent
    double share     # how much of the parent's move the node follows


cdef class Springs:
    """A forest at rest. Gravity pulls to the origin, in proportion to mass and distance."""

    cdef const int32_t[::1] parent
    cdef const int32_t[::1] mass
    cdef const double[::1] stiffness
    cdef double gravity, damping, momentum
    cdef Scratch scratch
    cdef Row* rows
    cdef double* velocity

    def __cinit__(
        self,
        const int32_t[::1] parent,
        const int32_t[::1] mass,
        const double[::1] stiffness,
        double gravity,
        double damping,
        double momentum,
    ):
        cdef Py_ssize_t i, n = parent.shape[0]
        self.parent, self.mass, self.stiffness = parent, mass, stiffness
        self.gravity, self.damping, self.momentum = gravity, damping, momentum
        self.scratch = Scratch(n * (sizeof(Row) + 2 * sizeof(double)))
        self.rows = <Row*>self.scratch.take(n, sizeof(Row))
        self.velocity = <double*>self.scratch.take(2 * n, sizeof(double))
        for i in range(2 * n):
            self.velocity[i] = 0

    def step(self, double[:, ::1] xy, const double[:, ::1] repulsion, double rate):
        """Move `xy` in place. `repulsion` is for each unit of mass."""
        with nogil:
            self.fill_rows(xy, repulsion)
            self.eliminate(xy)
            self.substitute(xy, rate)

    cdef void fill_rows(
        self, const double[:, ::1] xy, const double[:, ::1] repulsion
    ) noexcept nogil:
        cdef Py_ssize_t v, axis
        for v in range(self.parent.shape[0]):
            self.rows[v].diagonal = self.damping * self.mass[v]
            for axis in range(2):
                self.rows[v].right[axis] = self.mass[v] * (
                    repulsion[v, axis] - self.gravity * xy[v, axis]
                )

    cdef void eliminate(self, const double[:, ::1] xy) noexcept nogil:
        """Add each edge's pull, and fold each row into its parent's."""
        cdef Py_ssize_t v, above, axis
        cdef double weight
        cdef double edge[2]
        cdef Row* row
        for v in range(self.parent.shape[0] - 1, -1, -1):
            above, row = self.parent[v], &self.rows[v]
            if above < 0:
                continue
            edge[0], edge[1] = xy[v, 0] - xy[above, 0], xy[v, 1] - xy[above, 1]
            weight = self.stiffness[v] * sqrt(edge[0] * edge[0] + edge[1] * edge[1])
            row.share = weight / (row.diagonal + weight)
            self.rows[above].diagonal += row.share * row.diagonal
            row.diagonal += weight
            for axis in range(2):
                row.right[axis] -= weight * edge[axis]
                self.rows[above].right[axis] += weight * edge[axis] + row.share * row.right[axis]

    cdef void substitute(self, double[:, ::1] xy, double rate) noexcept nogil:
        cdef Py_ssize_t v, axis
        cdef Row* row
        cdef double* velocity
        for v in range(self.parent.shape[0]):
            row, velocity = &self.rows[v], &self.velocity[2 * v]
            for axis in range(2):
                row.right[axis] /= row.diagonal
                if self.parent[v] >= 0:
                    row.right[axis] += row.share * self.rows[self.parent[v]].right[axis]
                velocity[axis] = self.momentum * velocity[axis] + row.right[axis]
                xy[v, axis] += rate * velocity[axis]
