# The frame of every method that merges trees edge by edge, and then roots the result by
# rooting.pyx.

from libc.stdint cimport int32_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport CACHED_NODES, Edge, prefetch
from fasttree._kernels.base.disjoint_sets cimport flatten, make_sets
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch, address
from fasttree._kernels.spanning.builder cimport Builder, Request
from fasttree._kernels.spanning.rooting cimport (
    FAR_AHEAD,
    Adjacency,
    change_edge,
    fetch_until,
    peel,
    root_forest,
)

import numpy as np

from fasttree._util.arguments import draw_seed

cdef enum:
    # Edges ahead of the one in hand whose ends are fetched: about one miss's time.
    LOOKAHEAD = 12


cdef int start_merger(Merger* merger, Py_ssize_t n, Scratch scratch) except -1:
    merger.n = n
    merger.link = <int32_t*>scratch.take(n, sizeof(int32_t))
    merger.taken = <Edge*>scratch.take(n, sizeof(Edge))
    merger.n_taken = merger.steps = 0
    make_sets(merger.link, n)
    return 0


cdef int offer_edges(Merger* merger, const Edge* edges, Py_ssize_t count) except -1 nogil:
    cdef Merger local = merger[0]
    cdef Py_ssize_t i
    for i in range(count):
        if i + LOOKAHEAD < count:
            prefetch(local.link + edges[i + LOOKAHEAD].u)
            prefetch(local.link + edges[i + LOOKAHEAD].v)
            if local.n > CACHED_NODES:
                prefetch(local.link + local.link[edges[i + LOOKAHEAD // 3].u])
                prefetch(local.link + local.link[edges[i + LOOKAHEAD // 3].v])
        offer(&local, edges[i])
        count_steps(&local.steps, 1)
    merger[0] = local
    return 0


cdef Py_ssize_t drop_inner_edges(
    Merger* merger, const Edge* edges, Py_ssize_t count, Edge* out
) noexcept nogil:
    """Copy the edges that join two trees to `out`, which may be `edges`. Return their number."""
    cdef const int32_t* link = merger.link
    cdef Py_ssize_t i, kept = 0, fetched = fetch_until(merger.n, count)
    cdef Edge edge
    flatten(merger.link, merger.n)
    for i in range(count):
        if i < fetched:
            prefetch(link + edges[i + FAR_AHEAD].u)
            prefetch(link + edges[i + FAR_AHEAD].v)
        edge = edges[i]
        out[kept] = edge
        kept += link[edge.u] != link[edge.v]
    return kept


cdef void sum_adjacency(const Merger* merger, Adjacency* adjacency) noexcept nogil:
    cdef Py_ssize_t i, fetched = fetch_until(merger.n, merger.n_taken)
    memset(adjacency, 0, merger.n * sizeof(Adjacency))
    for i in range(merger.n_taken):
        if i < fetched:
            prefetch(adjacency + merger.taken[i + FAR_AHEAD].u)
            prefetch(adjacency + merger.taken[i + FAR_AHEAD].v)
        change_edge(adjacency, merger.taken[i], 1)


cdef Py_ssize_t place_roots(
    const Merger* merger, Py_ssize_t root, Adjacency* adjacency, int32_t* parent, int32_t* roots
) noexcept nogil:
    """Root each tree at its lowest node, or at `root`. Degree 0 keeps a node from being peeled."""
    cdef Py_ssize_t v, chosen, count = 0, displaced = root
    while displaced >= 0 and merger.link[displaced] != displaced:
        displaced = merger.link[displaced]
    for v in range(merger.n):
        if merger.link[v] == v:
            chosen = root if v == displaced else v
            adjacency[chosen].degree = 0
            parent[chosen] = -1
            roots[count] = chosen
            count += 1
    return count


cdef tuple list_forest(Merger* merger, Py_ssize_t root, Adjacency* adjacency):
    cdef Py_ssize_t i, n_roots, n = merger.n
    arrays = np.empty(n, np.int32), np.empty(n, np.int32)
    cdef int32_t* parent = <int32_t*>address(arrays[0])
    cdef int32_t* order = <int32_t*>address(arrays[1])
    cdef int32_t* leaves = merger.link
    with nogil:
        sum_adjacency(merger, adjacency)
        n_roots = place_roots(merger, root, adjacency, parent, order)
        peel(n, adjacency, parent, leaves)
        for i in range(n - n_roots):
            order[n - 1 - i] = leaves[i]
    return arrays


cdef tuple orient(Merger* merger, Py_ssize_t root, Scratch scratch):
    """Return (parent, order). This uses up the merger."""
    return list_forest(merger, root, <Adjacency*>scratch.take(merger.n, sizeof(Adjacency)))


cdef class MergingBuilder(Builder):
    """A subclass calls `start`, and defines `merge`."""

    cdef int start(self, indptr, indices, bint draws, Py_ssize_t n_bytes) except -1:
        """`draws` tells whether `merge` does. It may take `n_bytes` of `scratch`."""
        self.take_graph(indptr, indices)
        self.draws, self.scratch = draws, Scratch(n_bytes + MERGER_BYTES_PER_NODE * self.graph.n)
        start_merger(&self.merger, self.graph.n, self.scratch)
        self.adjacency = self.scratch.take(self.graph.n, sizeof(Adjacency))
        self.is_clear = True
        return 0

    cdef int merge(self) except -1 nogil:
        """Offer edges to `merger` until it spans each component."""
        raise NotImplementedError("merge")

    cdef int merge_anew(self) except -1 nogil:
        if not self.is_clear:
            make_sets(self.merger.link, self.graph.n)
        self.merger.n_taken, self.is_clear = 0, False
        return self.merge()

    def tree(self, Py_ssize_t root, rng):
        if self.draws:
            self.random.counter = draw_seed(rng)
        with nogil:
            self.merge_anew()
        return list_forest(&self.merger, root, <Adjacency*>self.adjacency)

    cdef int span(self, Request request) except -1 nogil:
        cdef Adjacency* adjacency = <Adjacency*>self.adjacency
        self.random.counter = request.seed
        self.merge_anew()
        sum_adjacency(&self.merger, adjacency)
        root_forest(request, self.graph.n, adjacency, self.merger.link)
        return 0
