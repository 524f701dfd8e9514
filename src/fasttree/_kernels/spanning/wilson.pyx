# A uniformly random spanning forest, by Wilson's loop-erased random walks (STOC 1996).
#
# From each node in turn, walk at random until the tree is hit. Each node keeps only its last exit,
# which erases the loops, and the path of exits joins the tree. Walks are slow where a graph is
# thin, so two exact reductions come first.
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

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Edge
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below
from fasttree._kernels.base.scratch cimport address
from fasttree._kernels.graph.edges cimport collect_edges
from fasttree._kernels.spanning.merging cimport Merger, MergingBuilder, offer

from fasttree._kernels.graph.biconnected import find_blocks

# Sites are numbered without sign, since there are 2n of them.
cdef enum:
    # For Ctrl-C: each move along an edge may miss the cache several times.
    STEPS_PER_MOVE = 4

cdef struct Site:
    # Its neighbours are targets[start:start + degree].
    uint32_t start
    uint32_t degree
    # At a chain's first and last inner site: its edges, and the XOR of the two sites that it
    # joins. Elsewhere 0.
    uint32_t length
    uint32_t ends
    uint32_t exit
    int32_t node
    bint is_inner
    bint in_tree

cdef struct Blocks:
    Py_ssize_t n
    const int32_t* place
    const int32_t* parent
    const int32_t* opener

cdef struct Walker:
    Py_ssize_t n_sites
    Site* sites
    uint32_t* targets
    Random random
    Merger merger


cdef void name_sites(const Blocks* blocks, Site* sites) noexcept nogil:
    cdef Py_ssize_t v, p
    memset(sites, 0, 2 * blocks.n * sizeof(Site))
    for v in range(blocks.n):
        sites[blocks.place[v]].node = <int32_t>v
    for p in range(blocks.n):
        if blocks.opener[p] == p and blocks.parent[p] >= 0:
            sites[blocks.n + p].node = sites[blocks.parent[p]].node


cdef int split_edges(
    Walker* walker, const Blocks* blocks, Edge* edges, Py_ssize_t m
) except -1 nogil:
    """Turn each edge's ends into sites, and count degrees. Its later end tells its block."""
    cdef Py_ssize_t i, upper, lower
    for i in range(m):
        upper, lower = blocks.place[edges[i].u], blocks.place[edges[i].v]
        upper, lower = min(upper, lower), max(upper, lower)
        if blocks.opener[upper] != blocks.opener[lower]:
            upper = blocks.n + blocks.opener[lower]
        edges[i] = Edge(<int32_t>upper, <int32_t>lower)
        walker.sites[upper].degree += 1
        walker.sites[lower].degree += 1
        count_steps(&walker.merger.steps, STEPS_PER_MOVE)
    return 0


cdef int fill_rows(Walker* walker, const Edge* edges, Py_ssize_t m) except -1 nogil:
    cdef Site* sites = walker.sites
    cdef Py_ssize_t i
    cdef uint32_t u, v, end = 0
    for i in range(walker.n_sites):
        end += sites[i].degree
        sites[i].start = end
        sites[i].is_inner = sites[i].degree == 2
        sites[i].in_tree = sites[i].degree == 0
    for i in range(m):
        u, v = <uint32_t>edges[i].u, <uint32_t>edges[i].v
        sites[u].start -= 1
        sites[v].start -= 1
        walker.targets[sites[u].start], walker.targets[sites[v].start] = v, u
        count_steps(&walker.merger.steps, STEPS_PER_MOVE)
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


cdef inline uint32_t onward(const Walker* walker, uint32_t behind, uint32_t inner) noexcept nogil:
    cdef const uint32_t* pair = walker.targets + walker.sites[inner].start
    return pair[0] ^ pair[1] ^ behind


cdef inline uint32_t outer_neighbour(const Walker* walker, uint32_t inner) noexcept nogil:
    """A neighbour that is not inside the chain, or the site itself if it has none."""
    cdef const uint32_t* pair = walker.targets + walker.sites[inner].start
    if not walker.sites[pair[0]].is_inner:
        return pair[0]
    return inner if walker.sites[pair[1]].is_inner else pair[1]


cdef void measure_chains(Walker* walker) noexcept nogil:
    cdef Site* sites = walker.sites
    cdef uint32_t first, origin, behind, at, length
    for first in range(<uint32_t>walker.n_sites):
        if not sites[first].is_inner or sites[first].length:
            continue
        origin = outer_neighbour(walker, first)
        if origin == first:
            continue
        behind, at, length = origin, first, 1
        while sites[at].is_inner:
            behind, at, length = at, onward(walker, behind, at), length + 1
        sites[first].length = sites[behind].length = length
        sites[first].ends = sites[behind].ends = origin ^ at


cdef inline uint32_t take_chain(
    Walker* walker, uint32_t behind, uint32_t at, Py_ssize_t gap
) noexcept nogil:
    """Take the edge or chain that starts so, all but its edge number `gap`. Return its far end."""
    cdef Site* sites = walker.sites
    while True:
        if gap != 0:
            offer(&walker.merger, Edge(sites[behind].node, sites[at].node))
        if not sites[at].is_inner:
            return at
        sites[at].in_tree = True
        behind, at, gap = at, onward(walker, behind, at), gap - 1


cdef int walk_to_tree(Walker* walker, uint32_t at) except -1 nogil:
    cdef Site* sites = walker.sites
    cdef Random random = walker.random
    cdef uint32_t to
    while not sites[at].in_tree:
        to = walker.targets[sites[at].start + random_below(&random, sites[at].degree)]
        sites[at].exit = to
        if not sites[to].is_inner:
            at = to
        elif random_below(&random, sites[to].length) == 0:
            at ^= sites[to].ends
        count_steps(&walker.merger.steps, STEPS_PER_MOVE)
    walker.random = random
    return 0


cdef int span_blocks(Walker* walker) except -1 nogil:
    cdef Site* sites = walker.sites
    cdef uint32_t first, at, gap
    for first in range(<uint32_t>walker.n_sites):
        if not (sites[first].is_inner or sites[first].in_tree):
            walk_to_tree(walker, first)
            at = first
            while not sites[at].in_tree:
                sites[at].in_tree = True
                at = take_chain(walker, at, sites[at].exit, -1)
    for first in range(<uint32_t>walker.n_sites):
        if sites[first].length and not sites[first].in_tree:
            gap = random_below(&walker.random, sites[first].length)
            take_chain(walker, outer_neighbour(walker, first), first, gap)
    return 0


cdef class Wilson(MergingBuilder):
    cdef Walker walker
    # Which sites start in the tree.
    cdef uint8_t* planted

    def __init__(self, indptr, indices):
        cdef Py_ssize_t i, n = len(indptr) - 1, m = len(indices) // 2
        place, parent, opener = find_blocks(indptr, indices)
        cdef Blocks blocks = Blocks(
            n, <int32_t*>address(place), <int32_t*>address(parent), <int32_t*>address(opener)
        )
        self.start(indptr, indices, True, 2 * n * (1 + sizeof(Site)) + m * (sizeof(Edge) + 8))
        cdef Edge* edges = <Edge*>self.scratch.take(m, sizeof(Edge))
        cdef Walker* walker = &self.walker
        walker.n_sites = 2 * n
        walker.sites = <Site*>self.scratch.take(2 * n, sizeof(Site))
        walker.targets = <uint32_t*>self.scratch.take(2 * m, sizeof(uint32_t))
        self.planted = <uint8_t*>self.scratch.take(2 * n, 1)
        with nogil:
            name_sites(&blocks, walker.sites)
            split_edges(walker, &blocks, edges, collect_edges(&self.graph, edges))
            fill_rows(walker, edges, m)
            choose_roots(&blocks, walker.sites)
            measure_chains(walker)
            for i in range(2 * n):
                self.planted[i] = walker.sites[i].in_tree

    cdef int merge(self) except -1 nogil:
        cdef Py_ssize_t i
        for i in range(self.walker.n_sites):
            self.walker.sites[i].in_tree = self.planted[i]
        self.walker.merger, self.walker.random = self.merger, self.random
        span_blocks(&self.walker)
        self.merger = self.walker.merger
        return 0
