# The repulsion among the points of each group, in O(n log n) (Barnes and Hut, Nature 324, 1986).
#
# Point j pushes point i by mass[j] * d / (|d|^2 + softening) for each unit of i's mass, where d
# leads from j to i. Points of different groups do not meet. Group g is starts[g]:starts[g + 1].
#
# Each group has a k-d tree. A cell that is small for its distance pushes as two points, half its
# mass each, at centre +- arm. With points as complex numbers z, arm^2 is the mean of
# (z - centre)^2 by mass, so the two have the cell's multipole expansion up to the quadrupole.
#
# The LANES points of a leaf walk the tree together, which shares the cost of the walk and lets the
# compiler use vector instructions. Cells are split by count, so the shape of the tree never
# changes, all leaves but a group's last are full, and equal points do no harm. Each leaf adds up
# its own forces in a fixed order, so threads may share the leaves in any way.
#
# Cells are stored in preorder: the first child of cell c is c + 1, and `after` skips its subtree.

from libc.math cimport copysign, sqrt
from libc.stdint cimport int32_t
from libc.string cimport memcpy

from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below
from fasttree._kernels.base.scratch cimport Scratch

import numpy as np

cdef enum:
    LANES = 16
    # The sources that a walk gathers before they push, to keep branches out of that loop.
    BATCH = 256
    # For Ctrl-C: about the number of cells that a leaf visits.
    STEPS_PER_LEAF = 256

cdef struct Point:
    float at[2]
    float mass
    int32_t node

cdef struct Box:
    float low[2]
    float high[2]

cdef struct Cell:
    float at[2]      # the centre of mass
    float arm[2]
    float mass
    float radius2    # from the centre to the farthest corner of its box, squared
    int32_t first    # its points are first:first + count
    int32_t count
    int32_t after

cdef struct Lanes:
    float x[LANES]
    float y[LANES]
    float force_x[LANES]
    float force_y[LANES]


cdef inline Box box_of(const Point* points, Py_ssize_t count) noexcept nogil:
    cdef Box box
    cdef Py_ssize_t i, axis
    for axis in range(2):
        box.low[axis] = box.high[axis] = points[0].at[axis]
    for i in range(1, count):
        for axis in range(2):
            box.low[axis] = min(box.low[axis], points[i].at[axis])
            box.high[axis] = max(box.high[axis], points[i].at[axis])
    return box


cdef void select(Point* points, Py_ssize_t count, Py_ssize_t k, int axis) noexcept nogil:
    """Move the k lowest points to the front, by Hoare's quickselect."""
    cdef Py_ssize_t i, j, low = 0, high = count - 1
    cdef Random random = Random(count)
    cdef float pivot
    while low < high:
        pivot = points[low + random_below(&random, high - low + 1)].at[axis]
        i, j = low, high
        while i <= j:
            while points[i].at[axis] < pivot:
                i += 1
            while points[j].at[axis] > pivot:
                j -= 1
            if i <= j:
                points[i], points[j] = points[j], points[i]
                i += 1
                j -= 1
        if j < k:
            low = i
        if k < i:
            high = j


cdef int32_t divide(Cell* cells, int32_t c, int32_t first, int32_t count) noexcept nogil:
    """Give cell c and its subtree their ranges of points, and return the next free cell."""
    cdef int32_t half = ((count - 1) // LANES + 1) // 2 * LANES, after = c + 1
    if count > LANES:
        after = divide(cells, after, first, half)
        after = divide(cells, after, first + half, count - half)
    cells[c].first, cells[c].count, cells[c].after = first, count, after
    return after


cdef inline void summarise(Cell* cell, const Point* points, Py_ssize_t count) noexcept nogil:
    """Give a cell the mass, centre and arm of these points."""
    cdef float mass = 0, x = 0, y = 0, real = 0, imaginary = 0, modulus
    cdef Py_ssize_t i
    for i in range(count):
        mass += points[i].mass
        x += points[i].mass * points[i].at[0]
        y += points[i].mass * points[i].at[1]
    cell.mass, cell.at[0], cell.at[1] = mass, x / mass, y / mass
    for i in range(count):
        x, y = points[i].at[0] - cell.at[0], points[i].at[1] - cell.at[1]
        real += points[i].mass * (x * x - y * y)
        imaginary += points[i].mass * 2 * x * y
    modulus = sqrt(<double>real * real + <double>imaginary * imaginary)
    cell.arm[0] = sqrt(max(modulus + real, 0) / (2 * mass))
    cell.arm[1] = copysign(sqrt(max(modulus - real, 0) / (2 * mass)), imaginary)


cdef inline void as_two_points(const Cell* cell, Point* two) noexcept nogil:
    cdef Py_ssize_t axis
    two[0].mass = two[1].mass = cell.mass / 2
    for axis in range(2):
        two[0].at[axis] = cell.at[axis] + cell.arm[axis]
        two[1].at[axis] = cell.at[axis] - cell.arm[axis]


cdef inline void join_children(Cell* cells, Box* boxes, Py_ssize_t c) noexcept nogil:
    cdef Py_ssize_t axis, a = c + 1, b = cells[c + 1].after
    cdef Point four[4]
    as_two_points(&cells[a], &four[0])
    as_two_points(&cells[b], &four[2])
    summarise(&cells[c], four, 4)
    for axis in range(2):
        boxes[c].low[axis] = min(boxes[a].low[axis], boxes[b].low[axis])
        boxes[c].high[axis] = max(boxes[a].high[axis], boxes[b].high[axis])


cdef inline float distance2(const Box* box, const float* at) noexcept nogil:
    cdef float x = at[0] - min(max(at[0], box.low[0]), box.high[0])
    cdef float y = at[1] - min(max(at[1], box.low[1]), box.high[1])
    return x * x + y * y


cdef void push(
    Lanes* lanes, const Point* sources, Py_ssize_t count, float softening
) noexcept nogil:
    # A copy, which the compiler knows that no source overlaps.
    cdef Lanes own = lanes[0]
    cdef float dx, dy, strength
    cdef Py_ssize_t i, j
    for j in range(count):
        for i in range(LANES):
            dx = own.x[i] - sources[j].at[0]
            dy = own.y[i] - sources[j].at[1]
            strength = sources[j].mass / (dx * dx + dy * dy + softening)
            own.force_x[i] += strength * dx
            own.force_y[i] += strength * dy
    lanes[0] = own


cdef class Repulsion:
    """Masses and `softening` are positive, and no group is empty.

    A cell is opened if its radius is at least `opening` times its distance: 0 is exact.
    """

    cdef Scratch scratch
    cdef Point* points
    cdef Cell* cells
    cdef Box* boxes
    # For each leaf, its cell and the root cell of its group.
    cdef int32_t* leaves
    cdef int32_t* roots
    cdef Py_ssize_t n, n_cells
    cdef readonly Py_ssize_t n_leaves
    cdef float softening, opening2

    def __cinit__(
        self, const int32_t[::1] starts, const int32_t[::1] mass, float softening, float opening
    ):
        cdef Py_ssize_t g, c, v, root, leaf = 0
        self.n, self.softening, self.opening2 = mass.shape[0], softening, opening * opening
        self.n_leaves = ((np.diff(starts) - 1) // LANES + 1).sum()
        self.scratch = Scratch(
            self.n * sizeof(Point) + 2 * self.n_leaves * (sizeof(Cell) + sizeof(Box) + 4)
        )
        self.points = <Point*>self.scratch.take(self.n, sizeof(Point))
        self.cells = <Cell*>self.scratch.take(2 * self.n_leaves, sizeof(Cell))
        self.boxes = <Box*>self.scratch.take(2 * self.n_leaves, sizeof(Box))
        self.leaves = <int32_t*>self.scratch.take(self.n_leaves, 4)
        self.roots = <int32_t*>self.scratch.take(self.n_leaves, 4)
        with nogil:
            for v in range(self.n):
                self.points[v].node, self.points[v].mass = v, mass[v]
            for g in range(starts.shape[0] - 1):
                root = self.n_cells
                self.n_cells = divide(self.cells, root, starts[g], starts[g + 1] - starts[g])
                for c in range(root, self.n_cells):
                    if self.cells[c].count <= LANES:
                        self.leaves[leaf], self.roots[leaf] = c, root
                        leaf += 1

    def move(self, const double[:, ::1] xy, bint sort):
        """Take new coordinates. Unless `sort`, points keep their cells, which then overlap."""
        cdef Py_ssize_t i
        with nogil:
            for i in range(self.n):
                self.points[i].at[0] = xy[self.points[i].node, 0]
                self.points[i].at[1] = xy[self.points[i].node, 1]
            if sort:
                self.sort_points()
            self.measure_cells()

    def forces(self, Py_ssize_t first_leaf, Py_ssize_t last_leaf, double[:, ::1] force):
        """Write the rows of `force` for the points of these leaves."""
        cdef Py_ssize_t leaf, i, steps = 0
        cdef const Cell* cell
        cdef const Point* point
        cdef Lanes lanes
        with nogil:
            for leaf in range(first_leaf, last_leaf):
                count_steps(&steps, STEPS_PER_LEAF)
                cell = &self.cells[self.leaves[leaf]]
                lanes = self.walk(self.leaves[leaf], self.roots[leaf])
                for i in range(cell.count):
                    point = &self.points[cell.first + i]
                    force[point.node, 0], force[point.node, 1] = lanes.force_x[i], lanes.force_y[i]

    cdef int sort_points(self) except -1 nogil:
        """Split each cell across its longer side."""
        cdef Py_ssize_t c, count, steps = 0
        cdef Point* points
        cdef Box box
        for c in range(self.n_cells):
            points, count = self.points + self.cells[c].first, self.cells[c].count
            if count > LANES:
                count_steps(&steps, count)
                box = box_of(points, count)
                select(
                    points,
                    count,
                    self.cells[c + 1].count,
                    box.high[1] - box.low[1] > box.high[0] - box.low[0],
                )
        return 0

    cdef void measure_cells(self) noexcept nogil:
        cdef Py_ssize_t c
        cdef Cell* cell
        cdef Box* box
        cdef float x, y
        for c in range(self.n_cells - 1, -1, -1):
            cell, box = &self.cells[c], &self.boxes[c]
            if cell.count > LANES:
                join_children(self.cells, self.boxes, c)
            else:
                summarise(cell, self.points + cell.first, cell.count)
                box[0] = box_of(self.points + cell.first, cell.count)
            x = max(box.high[0] - cell.at[0], cell.at[0] - box.low[0])
            y = max(box.high[1] - cell.at[1], cell.at[1] - box.low[1])
            cell.radius2 = x * x + y * y

    cdef Lanes walk(self, Py_ssize_t leaf, Py_ssize_t root) noexcept nogil:
        cdef const Cell* cell = &self.cells[leaf]
        cdef const Point* point
        cdef Box box = self.boxes[leaf]
        cdef Py_ssize_t i, c = root, end = self.cells[root].after, count = 0
        cdef Point sources[BATCH]
        cdef Lanes lanes
        for i in range(LANES):
            point = &self.points[cell.first + min(i, cell.count - 1)]
            lanes.x[i], lanes.y[i] = point.at[0], point.at[1]
            lanes.force_x[i] = lanes.force_y[i] = 0
        while c < end:
            cell = &self.cells[c]
            if cell.radius2 < self.opening2 * distance2(&box, cell.at):
                as_two_points(cell, &sources[count])
                count += 2
                c = cell.after
            else:
                if cell.count <= LANES:
                    memcpy(&sources[count], &self.points[cell.first], cell.count * sizeof(Point))
                    count += cell.count
                c += 1
            if count > BATCH - LANES or c == end:
                push(&lanes, sources, count, self.softening)
                count = 0
        return lanes
