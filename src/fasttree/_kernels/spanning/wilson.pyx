# A uniformly random spanning forest, by Wilson's loop-erased random walks (STOC 1996).
#
# From each node in turn, walk at random until the tree is hit. Each node keeps only its last exit,
# which erases the loops, and the path of exits joins the tree. The walks run on the blocks and
# chains of sites.pyx.

from libc.stdint cimport uint8_t, uint32_t

from fasttree._kernels.base.common cimport Edge
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below
from fasttree._kernels.spanning.merging cimport Merger, MergingBuilder, offer
from fasttree._kernels.spanning.sites cimport (
    STEPS_PER_MOVE,
    Site,
    SiteGraph,
    find_sites,
    onward,
    outer_neighbour,
    site_bytes,
)

cdef struct Walker:
    SiteGraph split
    Random random
    Merger merger


cdef inline uint32_t take_chain(
    Walker* walker, uint32_t behind, uint32_t at, Py_ssize_t gap
) noexcept nogil:
    """Take the edge or chain that starts so, all but its edge number `gap`. Return its far end."""
    cdef Site* sites = walker.split.sites
    while True:
        if gap != 0:
            offer(&walker.merger, Edge(sites[behind].node, sites[at].node))
        if not sites[at].is_inner:
            return at
        sites[at].in_tree = True
        behind, at, gap = at, onward(&walker.split, behind, at), gap - 1


cdef int walk_to_tree(Walker* walker, uint32_t at) except -1 nogil:
    cdef Site* sites = walker.split.sites
    cdef Random random = walker.random
    cdef uint32_t to
    while not sites[at].in_tree:
        to = walker.split.targets[sites[at].start + random_below(&random, sites[at].degree)]
        sites[at].exit = to
        if not sites[to].is_inner:
            at = to
        elif random_below(&random, sites[to].length) == 0:
            at ^= sites[to].ends
        count_steps(&walker.merger.steps, STEPS_PER_MOVE)
    walker.random = random
    return 0


cdef int span_blocks(Walker* walker) except -1 nogil:
    cdef Site* sites = walker.split.sites
    cdef uint32_t first, at, gap
    for first in range(<uint32_t>walker.split.n_sites):
        if not (sites[first].is_inner or sites[first].in_tree):
            walk_to_tree(walker, first)
            at = first
            while not sites[at].in_tree:
                sites[at].in_tree = True
                at = take_chain(walker, at, sites[at].exit, -1)
    for first in range(<uint32_t>walker.split.n_sites):
        if sites[first].length and not sites[first].in_tree:
            gap = random_below(&walker.random, sites[first].length)
            take_chain(walker, outer_neighbour(&walker.split, first), first, gap)
    return 0


cdef class Wilson(MergingBuilder):
    cdef Walker walker
    # Which sites start in the tree.
    cdef uint8_t* planted

    def __init__(self, indptr, indices):
        cdef Py_ssize_t i, n = len(indptr) - 1, m = len(indices) // 2
        self.start(indptr, indices, True, 2 * n + site_bytes(n, m))
        find_sites(&self.walker.split, indptr, indices, self.scratch)
        self.planted = <uint8_t*>self.scratch.take(2 * n, 1)
        with nogil:
            for i in range(2 * n):
                self.planted[i] = self.walker.split.sites[i].in_tree

    cdef int merge(self) except -1 nogil:
        cdef Py_ssize_t i
        for i in range(self.walker.split.n_sites):
            self.walker.split.sites[i].in_tree = self.planted[i]
        self.walker.merger, self.walker.random = self.merger, self.random
        span_blocks(&self.walker)
        self.merger = self.walker.merger
        return 0
