# The blocks and chains of a graph: two exact reductions for uniform spanning trees, whose random
# walks are slow where a graph is thin.
#
# Blocks. A spanning tree is a free choice of one tree in each biconnected component, so no walk
# need leave its block, and a bridge takes one step. The graph is split into "sites": site p is the
# node at place p of biconnected.pyx, in the block above it, and site n + p is the head of the block
# that p opens. A block's tree starts at its site of highest degree, which walks tend to find
# soonest.
#
# Chains. A path of L edges through sites of degree 2 is either in the tree, or lacks one of its L
# edges. So it acts as one edge of weight 1/L: a walk that picks it crosses with that chance, and
# else stays. A chain that no path took loses a uniformly random edge.

from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Csr, Edge
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch, address
from fasttree._kernels.graph.edges cimport collect_edges

from fasttree._kernels.graph.biconnected import find_blocks

cdef struct Blocks:
    Py_ssize_t n
    const int32_t* place
    const int32_t* parent
    const int32_t* opener


cdef void name_sites(const Blocks* blocks, Site* sites) noexcept nogil:
    cdef Py_ssize_t v, p
    memset(sites, 0, 2 * blocks.n * sizeof(Site))
    for v in range(blocks.n):
        sites[blocks.place[v]].node = <int32_t>v
    for p in range(blocks.n):
        if blocks.opener[p] == p and blocks.parent[p] >= 0:
            sites[blocks.n + p].node = sites[blocks.parent[p]].node


cdef int split_edges(
    SiteGraph* split, const Blocks* blocks, Edge* edges, Py_ssize_t m
) except -1 nogil:
    """Turn each edge's ends into sites, and count degrees. Its later end tells its block."""
    cdef Py_ssize_t i, upper, lower, steps = 0
    for i in range(m):
        upper, lower = blocks.place[edges[i].u], blocks.place[edges[i].v]
        upper, lower = min(upper, lower), max(upper, lower)
        if blocks.opener[upper] != blocks.opener[lower]:
            upper = blocks.n + blocks.opener[lower]
        edges[i] = Edge(<int32_t>upper, <int32_t>lower)
        split.sites[upper].degree += 1
        split.sites[lower].degree += 1
        count_steps(&steps, STEPS_PER_MOVE)
    return 0


cdef int fill_rows(SiteGraph* split, const Edge* edges, Py_ssize_t m) except -1 nogil:
    cdef Site* sites = split.sites
    cdef Py_ssize_t i, steps = 0
    cdef uint32_t u, v, end = 0
    for i in range(split.n_sites):
        end += sites[i].degree
        sites[i].start = end
        sites[i].is_inner = sites[i].degree == 2
        sites[i].in_tree = sites[i].degree == 0
    for i in range(m):
        u, v = <uint32_t>edges[i].u, <uint32_t>edges[i].v
        sites[u].start -= 1
        sites[v].start -= 1
        split.targets[sites[u].start], split.targets[sites[v].start] = v, u
        count_steps(&steps, STEPS_PER_MOVE)
    return 0


cdef void choose_roots(const Blocks* blocks, Site* sites) noexcept nogil:
    """Start each block's tree. Meanwhile the exit of a block's head holds its best site so far."""
    cdef Site* heads = sites + blocks.n
    cdef Py_ssize_t p
    for p in range(blocks.n):
        heads[p].exit = <uint32_t>(blocks.n + p)
        if sites[p].degree > sites[heads[blocks.opener[p]].exit].degree:
            heads[blocks.opener[p]].exit = <uint32_t>p
    for p in range(blocks.n):
        sites[heads[p].exit].in_tree, sites[heads[p].exit].is_inner = True, False


cdef void measure_chains(SiteGraph* split) noexcept nogil:
    cdef Site* sites = split.sites
    cdef uint32_t first, origin, behind, at, length
    for first in range(<uint32_t>split.n_sites):
        if not sites[first].is_inner or sites[first].length:
            continue
        origin = outer_neighbour(split, first)
        if origin == first:
            continue
        behind, at, length = origin, first, 1
        while sites[at].is_inner:
            behind, at, length = at, onward(split, behind, at), length + 1
        sites[first].length = sites[behind].length = length
        sites[first].ends = sites[behind].ends = origin ^ at


cdef Py_ssize_t site_bytes(Py_ssize_t n, Py_ssize_t m) noexcept:
    """What `find_sites` takes from its scratch memory."""
    return 2 * n * sizeof(Site) + m * (sizeof(Edge) + 2 * sizeof(uint32_t))


cdef int find_sites(SiteGraph* split, indptr, indices, Scratch scratch) except -1:
    """Only the sites without edges, and the one that starts each block's tree, are `in_tree`."""
    cdef Py_ssize_t n = len(indptr) - 1, m = len(indices) // 2
    cdef Csr graph = Csr(n, <int32_t*>address(indptr), <int32_t*>address(indices))
    place, parent, opener = find_blocks(indptr, indices)
    cdef Blocks blocks = Blocks(
        n, <int32_t*>address(place), <int32_t*>address(parent), <int32_t*>address(opener)
    )
    split.n_sites = 2 * n
    split.edges = <Edge*>scratch.take(m, sizeof(Edge))
    split.sites = <Site*>scratch.take(2 * n, sizeof(Site))
    split.targets = <uint32_t*>scratch.take(2 * m, sizeof(uint32_t))
    with nogil:
        name_sites(&blocks, split.sites)
        split_edges(split, &blocks, split.edges, collect_edges(&graph, split.edges))
        fill_rows(split, split.edges, m)
        choose_roots(&blocks, split.sites)
        measure_chains(split)
    return 0
