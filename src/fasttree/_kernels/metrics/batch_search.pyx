# Search from batches of sources, together or one at a time, and add up their distances.
#
# A multi-source search visits each node about once per hop of its batch's radius, and plain
# searches visit it once per source. So the plain ones serve small components, and long paths and
# strips.

from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Csr, Edge, degree_of
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch, address
from fasttree._kernels.metrics.multi_source_bfs cimport (
    WORDS,
    MultiSourceBfs,
    Searches,
    Totals,
    count_edges,
    weigh,
)

import numpy as np

cdef extern from "lanes.h":
    bint has_avx2 "ft_has_avx2"()
    bint has_avx512 "ft_has_avx512"()

cdef enum:
    # A multi-source search's cost per hop of radius, in plain searches. The two tie there on strips
    # of lattice.
    SOURCES_PER_HOP = 3
    MASK_BYTES = 64
    # Up to this many nodes in a level, as on a path or a ring, a branch is predicted, and without
    # one each level would wait for the stores of the last.
    NARROW = 2


def vector_units():
    """The suffixes of the multi_source_bfs_* modules that this processor can run, widest first."""
    return ["avx512"] * bool(has_avx512()) + ["avx2"] * bool(has_avx2()) + ["portable"]


cdef int64_t search_from(Searches* shared, int32_t source, Totals* totals) except -1 nogil:
    """One plain search, in the multi-source search's memory. Return the sum of its distances."""
    cdef Csr graph = shared.graph
    cdef int32_t* queue = shared.touched
    cdef uint8_t* unvisited = shared.untouched
    cdef Py_ssize_t i, j, v, head = 0, tail = 1, level_end, distance = 0, steps = shared.steps
    cdef int64_t total = 0
    cdef uint8_t* is_odd = <uint8_t*>shared.odd
    memset(unvisited, True, graph.n)
    if totals.by_edge:
        memset(is_odd, False, graph.n)
    queue[0], unvisited[source] = source, False
    while tail < graph.n:
        level_end = tail
        for i in range(head, level_end):
            count_steps(&steps, degree_of(&graph, queue[i]))
            for j in range(graph.indptr[queue[i]], graph.indptr[queue[i] + 1]):
                v = queue[tail] = graph.indices[j]
                if level_end - head > NARROW:
                    tail += unvisited[v]
                    unvisited[v] = False
                elif unvisited[v]:
                    tail += 1
                    unvisited[v] = False
        head, distance = level_end, distance + 1
        totals.pairs[distance] += tail - head
        total += distance * (tail - head)
        if totals.score:
            for i in range(head, tail):
                totals.score[queue[i]] += weigh(totals, distance)
        if totals.by_edge and distance & 1:
            for i in range(head, tail):
                is_odd[queue[i]] = True
    for i in range(count_edges(&graph) if totals.by_edge else 0):
        totals.by_edge[i] += is_odd[totals.edges[i].u] ^ is_odd[totals.edges[i].v]
    shared.steps, totals.farthest = steps, max(totals.farthest, distance)
    return total


cdef class BatchSearch:
    """One thread's working memory, for a graph from component_layout.pyx and its batches.

    If `edges` are given, by component and with ends counted from its start, every run adds to
    `by_edge` the number of sources from which each lies on a shortest path.
    """

    cdef readonly object by_edge
    cdef const int32_t[::1] indptr, indices, starts, sources
    cdef MultiSourceBfs multi_source_bfs
    cdef Searches searches
    cdef Scratch scratch
    cdef object pairs, edges

    def __cinit__(
        self, indptr, indices, starts, sources, Py_ssize_t largest, kernel, edges=None
    ):
        cdef Py_ssize_t n_masks = 2 if edges is None else 3
        self.edges, self.by_edge = edges, None if edges is None else np.zeros(len(edges), np.int32)
        self.indptr, self.indices, self.starts, self.sources = indptr, indices, starts, sources
        self.multi_source_bfs = <MultiSourceBfs>PyCapsule_GetPointer(kernel, "multi_source_bfs")
        self.pairs = np.zeros(largest, np.int64)
        self.scratch = Scratch(largest * (n_masks * MASK_BYTES + 15))
        cdef char* masks = <char*>self.scratch.take(n_masks * largest + 1, MASK_BYTES)
        # A mask that straddles two cache lines takes twice as long to read.
        self.searches.masks = <uint64_t*>(masks + -<size_t>masks % MASK_BYTES)
        self.searches.next = self.searches.masks + WORDS * largest
        self.searches.odd = self.searches.next + WORDS * largest
        self.searches.n_bits = <uint16_t*>self.scratch.take(largest, sizeof(uint16_t))
        self.searches.changed = <int32_t*>self.scratch.take(largest + 1, sizeof(int32_t))
        self.searches.open = <int32_t*>self.scratch.take(largest, sizeof(int32_t))
        self.searches.touched = <int32_t*>self.scratch.take(largest + 1, sizeof(int32_t))
        self.searches.untouched = <uint8_t*>self.scratch.take(largest, 1)

    def run(self, const int32_t[:, ::1] batches, score, bint inverse, by_source):
        """Return the ordered pairs by distance, and add to the arrays that are not None.

        `score` starts at the first batch's component; `by_source` has an entry for every source.
        """
        cdef Totals totals = Totals(
            <int64_t*>address(self.pairs), 0, NULL, inverse, NULL, NULL, NULL
        )
        cdef double* scores = NULL if score is None else <double*>address(score)
        cdef int64_t* sums = NULL if by_source is None else <int64_t*>address(by_source)
        cdef Edge* edges = NULL if self.edges is None else <Edge*>address(self.edges)
        cdef int32_t* by_edge = NULL if self.edges is None else <int32_t*>address(self.by_edge)
        cdef Py_ssize_t b, start, n
        with nogil:
            for b in range(batches.shape[0]):
                start = self.starts[batches[b, 0]]
                n = self.starts[batches[b, 0] + 1] - start
                self.searches.graph = Csr(n, &self.indptr[start], &self.indices[0])
                if scores:
                    totals.score = scores + (start - self.starts[batches[0, 0]])
                if sums:
                    totals.by_source = sums + batches[b, 1]
                if edges:
                    totals.edges = edges + self.indptr[start] // 2
                    totals.by_edge = by_edge + self.indptr[start] // 2
                self.run_batch(&self.sources[batches[b, 1]], batches[b, 2], batches[b, 3], &totals)
        pairs = self.pairs[:totals.farthest + 1].copy()
        self.pairs[:totals.farthest + 1] = 0
        return pairs

    cdef int run_batch(
        self, const int32_t* sources, Py_ssize_t count, Py_ssize_t radius, Totals* totals
    ) except -1 nogil:
        cdef Py_ssize_t i
        cdef int64_t total
        if count > SOURCES_PER_HOP * (radius + 1):
            return self.multi_source_bfs(&self.searches, sources, count, totals)
        for i in range(count):
            total = search_from(&self.searches, sources[i], totals)
            if totals.by_source:
                totals.by_source[i] = total
        return 0
