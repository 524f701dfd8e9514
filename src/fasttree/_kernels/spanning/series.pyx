# The numbered forests of one graph and one seed, on one thread and without the GIL.
#
# Forest i takes its own seed from the series' seed and i, and draws from it a uniformly random root
# in each component, unless the method has roots of its own. A given root replaces its component's.

from libc.stdint cimport int32_t, int64_t, uint64_t

from fasttree._kernels.base.common cimport Csr
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below, random_bits
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.graph.edges cimport lower_bound
from fasttree._kernels.spanning.builder cimport Builder, Request
from fasttree._kernels.spanning.counting cimport CountingBuilder


cdef inline uint64_t seed_of(uint64_t seed, uint64_t number) noexcept nogil:
    cdef Random random = Random(number)
    random.counter = seed ^ random_bits(&random)
    return random_bits(&random)


cdef class Series:
    """Component c holds nodes[starts[c]:starts[c + 1]]. `fixed_roots` may be None."""

    cdef Builder builder
    cdef uint64_t seed
    cdef const int32_t[::1] nodes, starts, component, fixed_roots
    cdef bint draws_roots
    cdef Py_ssize_t n_roots, steps
    cdef Scratch scratch
    cdef Request* requests
    cdef int32_t* roots
    # Room for the forests that are only counted.
    cdef int32_t* parents

    def __init__(self, Builder builder, uint64_t seed, nodes, starts, component, fixed_roots):
        self.builder, self.seed = builder, seed
        self.nodes, self.starts, self.component = nodes, starts, component
        self.fixed_roots, self.draws_roots = fixed_roots, fixed_roots is None
        self.n_roots = len(starts) - 1
        self.scratch = Scratch(builder.width * (sizeof(Request) + 4 * self.n_roots))
        self.requests = <Request*>self.scratch.take(builder.width, sizeof(Request))
        self.roots = <int32_t*>self.scratch.take(builder.width * self.n_roots, sizeof(int32_t))

    cdef Request request(self, uint64_t number, int32_t* roots, int32_t* parent) noexcept nogil:
        cdef Random random = Random(seed_of(self.seed, number))
        cdef Py_ssize_t c, start
        for c in range(self.n_roots):
            if self.draws_roots:
                start = self.starts[c]
                roots[c] = self.nodes[start + random_below(&random, self.starts[c + 1] - start)]
            else:
                roots[c] = self.fixed_roots[c]
        return Request(roots, self.n_roots, random_bits(&random), parent)

    cdef int build(
        self, Py_ssize_t first, Py_ssize_t count, const int32_t* given, int32_t* parents
    ) except -1 nogil:
        """Up to the builder's width of forests."""
        cdef Py_ssize_t i, n = self.builder.graph.n
        cdef int32_t* roots
        for i in range(count):
            roots = self.roots + i * self.n_roots
            self.requests[i] = self.request(first + i, roots, parents + i * n)
            if given:
                roots[self.component[given[i]]] = given[i]
        self.builder.span_many(self.requests, count)
        return count_steps(&self.steps, count * n)

    def fill(self, Py_ssize_t first, int32_t[:, ::1] parents, const int32_t[::1] roots):
        """Write the forests from number `first` on. `roots` is None, or has one for each."""
        cdef const int32_t* given = NULL
        cdef Py_ssize_t count, i = 0
        if roots is not None:
            given = &roots[0]
        with nogil:
            while i < parents.shape[0]:
                count = min(self.builder.width, parents.shape[0] - i)
                self.build(first + i, count, given + i if given else NULL, &parents[i, 0])
                i += count

    cdef int tally(
        self, CountingBuilder builder, Py_ssize_t first, Py_ssize_t end, int64_t* counts
    ) except -1:
        cdef Py_ssize_t number
        with nogil:
            builder.tally_shared(end - first, counts)
            for number in range(first, end):
                builder.tally(self.request(number, self.roots, NULL).seed, counts)
                count_steps(&self.steps, self.n_roots)
        return 0

    def count_arcs(self, Py_ssize_t first, Py_ssize_t end, int64_t[::1] counts):
        """For these forests, add 1 to `counts` at one of each edge's two entries of `indices`."""
        if isinstance(self.builder, CountingBuilder):
            self.tally(self.builder, first, end, &counts[0])
            return
        cdef Csr graph = self.builder.graph
        cdef Py_ssize_t count, width = self.builder.width
        if self.parents == NULL:
            self.parents = <int32_t*>self.scratch.take(width * graph.n, sizeof(int32_t))
        with nogil:
            while first < end:
                count = min(width, end - first)
                self.build(first, count, NULL, self.parents)
                add_arcs(&graph, self.parents, count, &counts[0])
                first += count


cdef void add_arcs(
    const Csr* graph, const int32_t* parents, Py_ssize_t count, int64_t* counts
) noexcept nogil:
    cdef Py_ssize_t v, _forest
    for _forest in range(count):
        for v in range(graph.n):
            if parents[v] >= 0:
                counts[lower_bound(graph, v, parents[v])] += 1
        parents += graph.n
