# From the edges of a forest to its parents.
#
# Rooting needs no adjacency lists. Each node keeps its degree in the forest and the XOR of its
# neighbours, so a leaf's XOR is its parent. Peeling leaves until only the roots are left gives all
# parents, and the peeling order, reversed, puts each node after its parent.

from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport prefetch
from fasttree._kernels.spanning.builder cimport Request


cdef void peel(Py_ssize_t n, Adjacency* adjacency, int32_t* parent, int32_t* leaves) noexcept nogil:
    """List in `leaves` each node before its parent, but no root: those must have degree 0."""
    cdef Py_ssize_t v, head = 0, tail = 0
    cdef int32_t above
    for v in range(n):
        leaves[tail] = v
        tail += adjacency[v].degree == 1
    while head < tail:
        if head < fetch_until(n, tail):
            prefetch(adjacency + leaves[head + FAR_AHEAD])
            prefetch(parent + leaves[head + FAR_AHEAD])
            prefetch(adjacency + adjacency[leaves[head + FAR_AHEAD // 2]].neighbours)
        v = leaves[head]
        head += 1
        above = parent[v] = adjacency[v].neighbours
        adjacency[above].neighbours ^= v
        adjacency[above].degree -= 1
        leaves[tail] = above
        tail += adjacency[above].degree == 1


cdef void root_forest(
    Request request, Py_ssize_t n, Adjacency* adjacency, int32_t* leaves
) noexcept nogil:
    """Write the request's parents. `leaves` is room for n nodes."""
    cdef Py_ssize_t i
    for i in range(request.n_roots):
        adjacency[request.roots[i]].degree, request.parent[request.roots[i]] = 0, -1
    peel(n, adjacency, request.parent, leaves)
