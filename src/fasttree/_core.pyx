# The algorithms of Šubelj, "Computing well-balanced spanning trees of unweighted networks".
#
# Each is a builder (_kernels/spanning/builder.pyx), made from a canonical CSR.
#
# Breadth-first search (Algorithm 2) runs on the steps in _kernels/spanning/search.pyx, which other
# kernels share.
#
# Prim (Algorithm 1) keeps the frontier, the edges from the tree to unvisited nodes, in an array. An
# edge goes stale when its far end joins the tree, and a draw that hits one is rejected. Places are
# drawn in batches, so that their cache misses overlap. They reach a little past the array's end,
# where edges may have come by their turn; if the array outgrows that reach, the rest of the batch
# is dropped. So each draw that is used is uniform over the frontier as it then stands.
#
# Kruskal shuffles the edges only as far as it reads them. Both sweep out dead edges in bulk, which
# is several times cheaper than meeting them one by one, and leaves the law of the rest as it was.

from libc.stdint cimport int32_t, uint8_t

from fasttree._kernels.base.common cimport CACHED_NODES, Csr, Edge, degree_of, prefetch
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below
from fasttree._kernels.graph.edges cimport collect_edges
from fasttree._kernels.spanning.growth cimport Forest, Grower, attach
from fasttree._kernels.spanning.merging cimport (
    Merger,
    MergingBuilder,
    drop_inner_edges,
    offer,
    offer_edges,
)
from fasttree._kernels.spanning.search cimport (
    SEARCH_BYTES_PER_NODE,
    Search,
    rewind_search,
    search_component,
    start_search,
)

cdef enum:
    # Prim's four constants were chosen by the overall ratio in bench/.
    # Stale edges are swept out once the frontier is over twice as long as its live edges.
    EDGES_PER_LIVE = 2
    # A batch has one draw for each 16 edges of the frontier, and at most 128.
    EDGES_PER_DRAW = 16
    PRIM_DRAWS = 128
    # Draws range a sixteenth past the frontier's end, to cover edges that arrive during the batch.
    EDGES_PER_SPARE = 16
    # Edges that Kruskal draws before it reads them, so that their cache misses overlap.
    DRAWS = 512
    # Kruskal sweeps once its wasted draws have cost as much as a sweep would.
    SWEPT_PER_WASTED = 24
    # How many rows ahead the ordered Kruskal prefetches, in a graph too large for the caches.
    ROWS_AHEAD = 4


cdef class Bfs(Grower):
    cdef Search search

    def __init__(self, indptr, indices):
        self.start(indptr, indices, search_component, False, SEARCH_BYTES_PER_NODE * len(indptr))
        start_search(&self.search, &self.forest, self.scratch)
        self.state = &self.search

    cdef void rewind(self) noexcept nogil:
        rewind_search(&self.search, self.graph.indptr[self.graph.n])


cdef inline Py_ssize_t extend_frontier(const Forest* forest, int32_t u, Edge* end) noexcept nogil:
    """Append u's edges to unvisited nodes, and return their number. It may write one edge more."""
    cdef const int32_t* indices = forest.graph.indices
    cdef const uint8_t* unvisited = forest.unvisited
    cdef Py_ssize_t i, j, count = 0, last = forest.graph.indptr[u + 1] - 1
    cdef int32_t v
    # Four at a time, so that the many short rows end the loop alike.
    for i in range(forest.graph.indptr[u], last + 1, 4):
        for j in range(4):
            v = indices[min(i + j, last)]
            end[count].u, end[count].v = u, v
            count += unvisited[v] & (i + j <= last)
    return count


cdef Py_ssize_t drop_stale(
    const uint8_t* unvisited, Edge* frontier, Py_ssize_t size
) noexcept nogil:
    cdef Py_ssize_t i, kept = 0
    cdef Edge edge
    for i in range(size):
        edge = frontier[i]
        frontier[kept] = edge
        kept += unvisited[edge.v]
    return kept


cdef inline Py_ssize_t draw_ahead(
    Forest* forest, const Edge* frontier, Py_ssize_t size, Py_ssize_t reach, int32_t* drawn
) noexcept nogil:
    """Draw places under `reach`, keep those that are not stale already, and fetch their rows."""
    cdef const int32_t* indptr = forest.graph.indptr
    cdef Py_ssize_t i, at, v, kept = 0, count = min(1 + size // EDGES_PER_DRAW, PRIM_DRAWS)
    for i in range(count):
        drawn[i] = random_below(&forest.random, reach)
        prefetch(frontier + drawn[i])
    for i in range(count):
        at = drawn[kept] = drawn[i]
        v = frontier[min(at, size - 1)].v
        prefetch(indptr + v)
        kept += forest.unvisited[v] | (at >= size)
    for i in range(kept):
        v = frontier[min(drawn[i], size - 1)].v
        prefetch(forest.graph.indices + indptr[v])
        prefetch(forest.graph.indices + indptr[v + 1] - 1)
        prefetch(forest.parent + v)
    return kept


cdef int grow_by_edge(Forest* shared, void* state, int32_t root) except -1 nogil:
    # A copy stays in registers, where a store to `unvisited` cannot be taken to change it.
    cdef Forest forest = shared[0]
    cdef Edge* frontier = <Edge*>state
    cdef int32_t[PRIM_DRAWS] drawn
    cdef Py_ssize_t size = extend_frontier(&forest, root, frontier), live = size
    cdef Py_ssize_t i, reach, added, degree
    cdef Edge edge
    while live:
        reach = size + size // EDGES_PER_SPARE
        for i in range(draw_ahead(&forest, frontier, size, reach, drawn)):
            if drawn[i] >= size or not forest.unvisited[frontier[drawn[i]].v]:
                continue
            edge = frontier[drawn[i]]
            attach(&forest, edge.v, edge.u)
            added = extend_frontier(&forest, edge.v, frontier + size)
            degree = degree_of(&forest.graph, edge.v)
            size += added
            # The new node's other edges came from the tree, and were live until now.
            live += added - (degree - added)
            count_steps(&forest.steps, degree)
            if size > reach:
                break
        if size > EDGES_PER_LIVE * live:
            size = drop_stale(forest.unvisited, frontier, size)
    shared[0] = forest
    return 0


cdef class Prim(Grower):
    def __init__(self, indptr, indices):
        cdef Py_ssize_t m = len(indices) // 2
        self.start(indptr, indices, grow_by_edge, True, m * sizeof(Edge))
        self.state = self.scratch.take(m + 1, sizeof(Edge))


# A tree node, and its neighbours that were unvisited when it joined and have not been drawn since.
cdef struct OpenNode:
    int32_t node
    int32_t start
    int32_t count

cdef struct OpenNodes:
    OpenNode* active
    int32_t* candidates


cdef inline OpenNode open_node(
    const Forest* forest, int32_t u, int32_t* candidates, Py_ssize_t start
) noexcept nogil:
    cdef OpenNode current = OpenNode(u, start, 0)
    cdef Py_ssize_t i
    for i in range(forest.graph.indptr[u], forest.graph.indptr[u + 1]):
        candidates[start + current.count] = forest.graph.indices[i]
        current.count += forest.unvisited[forest.graph.indices[i]]
    return current


cdef inline int32_t draw_unvisited(
    Forest* forest, OpenNode* current, int32_t* candidates
) noexcept nogil:
    """A uniformly random unvisited neighbour of the open node, or -1."""
    cdef int32_t* own = candidates + current.start
    cdef int32_t at, v
    while current.count:
        at = random_below(&forest.random, current.count)
        v = own[at]
        current.count -= 1
        own[at] = own[current.count]
        if forest.unvisited[v]:
            return v
    return -1


cdef int grow_by_node(Forest* shared, void* state, int32_t root) except -1 nogil:
    cdef Forest forest = shared[0]
    cdef OpenNodes opened = (<OpenNodes*>state)[0]
    cdef OpenNode* current
    cdef int32_t v
    opened.active[0] = open_node(&forest, root, opened.candidates, 0)
    cdef Py_ssize_t n_active = 1, used = opened.active[0].count
    while n_active and forest.size < forest.graph.n:
        current = opened.active + random_below(&forest.random, n_active)
        v = draw_unvisited(&forest, current, opened.candidates)
        if v >= 0:
            attach(&forest, v, current.node)
            opened.active[n_active] = open_node(&forest, v, opened.candidates, used)
            used += opened.active[n_active].count
            n_active += opened.active[n_active].count > 0
            count_steps(&forest.steps, degree_of(&forest.graph, v))
        if current.count == 0:
            n_active -= 1
            current[0] = opened.active[n_active]
    shared[0] = forest
    return 0


cdef class PrimByNode(Grower):
    cdef OpenNodes opened

    def __init__(self, indptr, indices):
        cdef Py_ssize_t n = len(indptr) - 1, m = len(indices) // 2
        self.start(indptr, indices, grow_by_node, True, n * sizeof(OpenNode) + m * sizeof(int32_t))
        self.opened.active = <OpenNode*>self.scratch.take(n, sizeof(OpenNode))
        self.opened.candidates = <int32_t*>self.scratch.take(m + 1, sizeof(int32_t))
        self.state = &self.opened


cdef void draw_edges(
    Random* random, Edge* edges, Py_ssize_t size, Edge* drawn, Py_ssize_t count
) noexcept nogil:
    """Move `count` random edges out, and close their gaps with the last ones."""
    cdef int32_t[DRAWS] at
    cdef Py_ssize_t i
    for i in range(count):
        at[i] = random_below(random, size - i)
        prefetch(edges + at[i])
    for i in range(count):
        drawn[i] = edges[at[i]]
        edges[at[i]] = edges[size - 1 - i]


cdef int merge_at_random(
    Merger* merger, Edge* edges, Py_ssize_t size, Random random
) except -1 nogil:
    cdef Edge[DRAWS] drawn
    cdef Py_ssize_t count, wasted = 0
    while size and merger.n_taken < merger.n - 1:
        count = min(size, DRAWS)
        draw_edges(&random, edges, size, drawn, count)
        size -= count
        wasted += count + merger.n_taken
        offer_edges(merger, drawn, count)
        wasted -= merger.n_taken
        if wasted * SWEPT_PER_WASTED > size + merger.n:
            size, wasted = drop_inner_edges(merger, edges, size, edges), 0
    return 0


cdef class Kruskal(MergingBuilder):
    cdef Edge* edges

    def __init__(self, indptr, indices):
        cdef Py_ssize_t m = len(indices) // 2
        self.start(indptr, indices, True, m * sizeof(Edge))
        self.edges = <Edge*>self.scratch.take(m, sizeof(Edge))

    cdef int merge(self) except -1 nogil:
        cdef Py_ssize_t m = collect_edges(&self.graph, self.edges)
        return merge_at_random(&self.merger, self.edges, m, self.random)


cdef int merge_with_replacement(
    Merger* merger, const Edge* edges, Py_ssize_t m, Random* random
) except -1 nogil:
    """Until a sweep is due. An edge that is drawn again changes nothing, so the law is the same."""
    cdef Edge[DRAWS] drawn
    cdef Py_ssize_t i, count = min(m, DRAWS), n_drawn = 0
    while merger.n_taken < merger.n - 1 and (n_drawn - merger.n_taken) * SWEPT_PER_WASTED < m:
        for i in range(count):
            drawn[i] = edges[random_below(random, m)]
        offer_edges(merger, drawn, count)
        n_drawn += count
    return 0


cdef class RepeatedKruskal(Kruskal):
    """For many forests: the edges are listed once, and only those left by a sweep are copied."""

    cdef Edge* listed

    def __init__(self, indptr, indices):
        Kruskal.__init__(self, indptr, indices)
        self.listed = <Edge*>self.scratch.take(len(indices) // 2, sizeof(Edge))
        with nogil:
            collect_edges(&self.graph, self.listed)

    cdef int merge(self) except -1 nogil:
        cdef Py_ssize_t m = self.graph.indptr[self.graph.n] // 2
        cdef Random random = self.random
        merge_with_replacement(&self.merger, self.listed, m, &random)
        if self.merger.n_taken == self.graph.n - 1:
            return 0
        m = drop_inner_edges(&self.merger, self.listed, m, self.edges)
        return merge_at_random(&self.merger, self.edges, m, random)


cdef int merge_in_order(Merger* merger, const Csr* graph) except -1 nogil:
    cdef Py_ssize_t u, i
    for u in range(graph.n):
        if merger.n_taken == graph.n - 1:
            break
        if graph.n > CACHED_NODES and u + ROWS_AHEAD < graph.n:
            for i in range(graph.indptr[u + ROWS_AHEAD], graph.indptr[u + ROWS_AHEAD + 1]):
                prefetch(merger.link + max(graph.indices[i], u))
        for i in range(graph.indptr[u], graph.indptr[u + 1]):
            if graph.indices[i] > u:
                offer(merger, Edge(u, graph.indices[i]))
        count_steps(&merger.steps, degree_of(graph, u))
    return 0


cdef class OrderedKruskal(MergingBuilder):
    def __init__(self, indptr, indices):
        self.start(indptr, indices, False, 0)

    cdef int merge(self) except -1 nogil:
        return merge_in_order(&self.merger, &self.graph)
