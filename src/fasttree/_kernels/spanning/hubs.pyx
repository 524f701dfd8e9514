# "bfs-hub", one forest at a time: a search for the depths, and then a choice of each parent.
#
# A node's key is its depth, and then its degree, falling. No neighbour lies more than one level up,
# so the first lowest key in a row is the parent.

from libc.stdint cimport INT32_MAX, UINT64_MAX, int32_t, uint64_t

from fasttree._kernels.base.common cimport CACHED_NODES, Csr, degree_of, prefetch
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch, address
from fasttree._kernels.spanning.builder cimport Builder, Request
from fasttree._kernels.spanning.growth cimport Grower

cdef enum:
    # Entries ahead of the one in hand whose key is fetched, in a graph too large for the caches.
    LOOKAHEAD = 32


cdef inline int32_t best_neighbour(Csr graph, const uint64_t* key, Py_ssize_t v) noexcept nogil:
    cdef Py_ssize_t i, last = graph.indptr[graph.n] - 1
    cdef uint64_t lowest = UINT64_MAX
    cdef int32_t u, best = -1
    for i in range(graph.indptr[v], graph.indptr[v + 1]):
        if graph.n > CACHED_NODES // 2:
            prefetch(key + graph.indices[min(i + LOOKAHEAD, last)])
        u = graph.indices[i]
        best = u if key[u] < lowest else best
        lowest = min(lowest, key[u])
    return best


cdef int choose_hubs(
    Csr graph, int32_t* parent, const int32_t* order, uint64_t* key
) except -1 nogil:
    """Change the parents of a breadth-first forest. `key` has room at -1."""
    cdef Py_ssize_t i, v, steps = 0
    (key - 1)[0] = 0
    for i in range(graph.n):
        v = order[i]
        key[v] = ((key[parent[v]] >> 32) + 1) << 32 | <uint64_t>(INT32_MAX - degree_of(&graph, v))
        count_steps(&steps, 1)
    for v in range(graph.n):
        if parent[v] >= 0:
            parent[v] = best_neighbour(graph, key, v)
        count_steps(&steps, 1 + degree_of(&graph, v))
    return 0


cdef class Hubs(Builder):
    cdef Grower search
    cdef uint64_t* key

    def __init__(self, Grower search):
        self.take_graph(search.indptr, search.indices)
        self.search, self.scratch = search, Scratch(self.graph.n * sizeof(uint64_t))
        self.key = <uint64_t*>self.scratch.take(self.graph.n + 1, sizeof(uint64_t)) + 1

    def tree(self, Py_ssize_t root, rng):
        """The search's order is not that of the new parents, so only its first root is returned."""
        arrays = self.search.tree(root, rng)
        cdef int32_t* parent = <int32_t*>address(arrays[0])
        cdef const int32_t* order = <int32_t*>address(arrays[1])
        with nogil:
            choose_hubs(self.graph, parent, order, self.key)
        return arrays[0], order[0] if self.graph.n else -1

    cdef int span(self, Request request) except -1 nogil:
        self.search.span(request)
        return choose_hubs(self.graph, request.parent, self.search.order, self.key)
