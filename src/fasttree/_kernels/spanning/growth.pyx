# The frame of every method that grows a tree from a root: one tree per component.
#
# After the first tree, roots are drawn without replacement from the nodes that it left, and one
# that a later tree has reached is passed over. So each root is uniform in its component, and all
# draws together take O(n).

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Csr, degree_of, load_word, prefetch, trailing_zeros
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below
from fasttree._kernels.base.scratch cimport Scratch, address
from fasttree._kernels.spanning.builder cimport Builder, Request

import numpy as np

from fasttree._util.arguments import draw_seed

cdef enum:
    # Roots that are drawn together, so that their cache misses overlap.
    DRAWS = 1024
    # How far ahead a root's row is fetched. Fetching a whole batch's at once was slower.
    ROOTS_AHEAD = 4
    # Half of a cache line, in bytes.
    HALF_LINE = 32

cdef object empty = np.empty, INT32 = np.dtype(np.int32)


cdef void clear_forest(Forest* forest, int32_t* parent, int32_t* order) noexcept nogil:
    forest.parent, forest.order = parent, order
    memset(forest.unvisited, True, forest.graph.n)
    memset(forest.unvisited + forest.graph.n, False, 64)
    forest.size = forest.steps = 0


cdef tuple new_arrays(Forest* forest):
    parent, order = empty(forest.graph.n, INT32), empty(forest.graph.n, INT32)
    clear_forest(forest, <int32_t*>address(parent), <int32_t*>address(order))
    return parent, order


cdef tuple start_forest(Forest* forest, Csr graph, Scratch scratch):
    """Return the arrays (parent, order) that the forest will fill. Takes n bytes of `scratch`."""
    forest.graph, forest.unvisited = graph, <uint8_t*>scratch.take(graph.n + 64, 1)
    return new_arrays(forest)


cdef inline uint64_t pack_8(const uint8_t* flags) noexcept nogil:
    """Eight bytes of 0 or 1 as eight bits."""
    return load_word(flags) * 0x0102040810204080ULL >> 56


cdef Py_ssize_t list_unvisited(const Forest* forest, int32_t* nodes) noexcept nogil:
    """Write the nodes that no tree has reached, ascending, and return their number."""
    cdef const uint8_t* unvisited = forest.unvisited
    cdef Py_ssize_t i, word, count = 0
    cdef uint64_t mask
    for word in range((forest.graph.n + 63) >> 6):
        mask = 0
        for i in range(8):
            mask |= pack_8(unvisited + 64 * word + 8 * i) << 8 * i
        while mask:
            nodes[count] = 64 * word + trailing_zeros(mask)
            count += 1
            mask &= mask - 1
    return count


cdef Py_ssize_t attach_isolated(Forest* forest, int32_t* nodes, Py_ssize_t count) noexcept nogil:
    """Isolated nodes need no draw. Keep the others in `nodes`, and return their number."""
    cdef Py_ssize_t i, kept = 0
    for i in range(count):
        if degree_of(&forest.graph, nodes[i]):
            nodes[kept] = nodes[i]
            kept += 1
        else:
            attach(forest, nodes[i], -1)
    return kept


cdef inline void fetch_around(const int32_t* entry) noexcept nogil:
    """A small component's nodes often have numbers close to the root's, on either side."""
    prefetch(<const void*>(<size_t>entry - HALF_LINE))
    prefetch(<const void*>(<size_t>entry + HALF_LINE))


cdef Py_ssize_t draw_roots(
    Forest* forest, int32_t* candidates, Py_ssize_t count, int32_t* roots, Py_ssize_t n_draws
) noexcept nogil:
    """Move random candidates to `roots`, keep the unvisited ones, and return their number."""
    cdef const uint8_t* unvisited = forest.unvisited
    cdef Random random = forest.random
    cdef int32_t[DRAWS] at
    cdef uint8_t[DRAWS] is_kept
    cdef Py_ssize_t i, kept = 0
    for i in range(n_draws):
        at[i] = random_below(&random, count - i)
        prefetch(candidates + at[i])
    forest.random = random
    for i in range(n_draws):
        roots[i] = candidates[at[i]]
        candidates[at[i]] = candidates[count - 1 - i]
    for i in range(n_draws):
        is_kept[i] = unvisited[roots[i]]
    for i in range(n_draws):
        roots[kept] = roots[i]
        kept += is_kept[i]
    return kept


cdef int grow_others(
    Forest* forest, Grow grow, void* state, int32_t* candidates, bint draws
) except -1 nogil:
    cdef Py_ssize_t i, n_draws, n_roots, count = list_unvisited(forest, candidates)
    cdef const int32_t* indptr = forest.graph.indptr
    cdef int32_t[DRAWS] roots
    count = attach_isolated(forest, candidates, count)
    while forest.size < forest.graph.n:
        # If `grow` draws too, drawing ahead of it would change what a seed gives.
        n_draws = 1 if draws else min(count, DRAWS)
        n_roots = draw_roots(forest, candidates, count, roots, n_draws)
        for i in range(n_roots):
            if i + 2 * ROOTS_AHEAD < n_roots:
                fetch_around(indptr + roots[i + 2 * ROOTS_AHEAD])
            if i + ROOTS_AHEAD < n_roots:
                fetch_around(forest.graph.indices + indptr[roots[i + ROOTS_AHEAD]])
                fetch_around(forest.parent + roots[i + ROOTS_AHEAD])
            if forest.unvisited[roots[i]]:
                attach(forest, roots[i], -1)
                grow(forest, state, roots[i])
        count -= n_draws
        count_steps(&forest.steps, n_draws)
    return 0


cdef int grow_forest(
    Forest* forest, Grow grow, void* state, Py_ssize_t root, rng, bint draws
) except -1:
    """A negative `root` is drawn. `rng` is left alone unless a root is, or `grow` itself draws."""
    cdef Py_ssize_t n = forest.graph.n
    cdef bint seeded = draws or root < 0
    if n == 0:
        return 0
    if seeded:
        forest.random.counter = draw_seed(rng)
    if root < 0:
        root = random_below(&forest.random, n)
    attach(forest, root, -1)
    with nogil:
        grow(forest, state, root)
    if forest.size == n:
        return 0
    if not seeded:
        forest.random.counter = draw_seed(rng)
    cdef int32_t[::1] candidates = empty(n - forest.size, INT32)
    with nogil:
        grow_others(forest, grow, state, &candidates[0], draws)
    return 0


cdef class Grower(Builder):
    """A subclass calls `start`, and then sets `state` from `scratch`."""

    cdef int start(self, indptr, indices, Grow grow, bint draws, Py_ssize_t n_bytes) except -1:
        """`draws` tells whether `grow` does. Its state takes `n_bytes`."""
        self.take_graph(indptr, indices)
        self.grow, self.draws, self.scratch = grow, draws, Scratch(n_bytes + self.graph.n)
        self.forest.graph = self.graph
        self.forest.unvisited = <uint8_t*>self.scratch.take(self.graph.n + 64, 1)
        return 0

    cdef void rewind(self) noexcept nogil:
        """Make `state` ready for a new forest."""

    def tree(self, Py_ssize_t root, rng):
        arrays = new_arrays(&self.forest)
        self.rewind()
        grow_forest(&self.forest, self.grow, self.state, root, rng, self.draws)
        return arrays

    cdef int span(self, Request request) except -1 nogil:
        cdef Py_ssize_t i
        if self.order == NULL:
            with gil:
                self.order = <int32_t*>self.scratch.take(self.graph.n, sizeof(int32_t))
        clear_forest(&self.forest, request.parent, self.order)
        self.rewind()
        self.forest.random.counter = request.seed
        for i in range(request.n_roots):
            attach(&self.forest, request.roots[i], -1)
            self.grow(&self.forest, self.state, request.roots[i])
        return 0
