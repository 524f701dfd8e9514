from libc.stdint cimport int32_t, uint32_t

from fasttree._kernels.base.common cimport Edge
from fasttree._kernels.base.scratch cimport Scratch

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

cdef struct SiteGraph:
    Py_ssize_t n_sites
    Site* sites
    uint32_t* targets
    # The graph's edges in ascending order, each as its two sites.
    Edge* edges


cdef Py_ssize_t site_bytes(Py_ssize_t n, Py_ssize_t m) noexcept
cdef int find_sites(SiteGraph* split, indptr, indices, Scratch scratch) except -1


cdef inline uint32_t onward(const SiteGraph* split, uint32_t behind, uint32_t inner) noexcept nogil:
    cdef const uint32_t* pair = split.targets + split.sites[inner].start
    return pair[0] ^ pair[1] ^ behind


cdef inline uint32_t outer_neighbour(const SiteGraph* split, uint32_t inner) noexcept nogil:
    """A neighbour that is not inside the chain, or the site itself if it has none."""
    cdef const uint32_t* pair = split.targets + split.sites[inner].start
    if not split.sites[pair[0]].is_inner:
        return pair[0]
    return inner if split.sites[pair[1]].is_inner else pair[1]
