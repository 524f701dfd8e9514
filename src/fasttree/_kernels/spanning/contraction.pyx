# The blocks and chains of sites.pyx, packed for many walks and then only read.
#
# Bridges are set aside, and each chain becomes one arc each way. The sites that remain are the
# "junctions". They keep their depth-first order, so that a walk tends to stay in the cache.

from libc.stdint cimport int32_t, uint32_t

from fasttree._kernels.base.common cimport Csr, Edge, as_csr
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.graph.edges cimport lower_bound
from fasttree._kernels.spanning.sites cimport (
    STEPS_PER_MOVE,
    Site,
    SiteGraph,
    find_sites,
    onward,
    outer_neighbour,
    site_bytes,
)


cdef inline bint is_junction(const Site* site) noexcept nogil:
    return site.degree > 1 and not site.is_inner


cdef void number_junctions(Contracted* packed, SiteGraph* split, bint in_tree) noexcept nogil:
    """Each keeps its number in `exit`, and gets an empty row with room for its arcs."""
    cdef Py_ssize_t i, j = packed.n_junctions
    cdef Site* site
    for i in range(split.n_sites):
        site = &split.sites[i]
        if is_junction(site) and site.in_tree == in_tree:
            site.exit, packed.node[j] = <uint32_t>j, site.node
            packed.rows[j + 1] = Row(packed.rows[j].start + site.degree, 0)
            j += 1
    packed.n_junctions = j


cdef inline void join(Contracted* packed, uint32_t a, uint32_t b, int32_t link) noexcept nogil:
    packed.arcs[packed.rows[a].start + packed.rows[a].degree] = Arc(b, link)
    packed.rows[a].degree += 1
    packed.arcs[packed.rows[b].start + packed.rows[b].degree] = Arc(a, link)
    packed.rows[b].degree += 1


cdef inline void list_edge(
    Contracted* packed, const Csr* graph, int32_t u, int32_t v
) noexcept nogil:
    packed.listed[packed.n_listed] = Listed(Edge(u, v), <int32_t>lower_bound(graph, u, v))
    packed.n_listed += 1


cdef int pack_edges(Contracted* packed, const SiteGraph* split, const Csr* graph) except -1 nogil:
    cdef const Edge* edge = split.edges
    cdef const Site* a
    cdef const Site* b
    cdef Py_ssize_t u, entry, steps = 0
    for u in range(graph.n):
        for entry in range(lower_bound(graph, u, <int32_t>u), graph.indptr[u + 1]):
            a, b = &split.sites[<uint32_t>edge.u], &split.sites[<uint32_t>edge.v]
            edge += 1
            if a.degree == 1:
                list_edge(packed, graph, b.node, a.node)
            elif not (a.is_inner or b.is_inner):
                join(packed, a.exit, b.exit, <int32_t>entry)
            count_steps(&steps, STEPS_PER_MOVE)
    return 0


cdef int pack_chains(Contracted* packed, SiteGraph* split, const Csr* graph) except -1 nogil:
    cdef Site* sites = split.sites
    cdef uint32_t first, origin, behind, at
    cdef Py_ssize_t steps = 0
    packed.chains[0] = Chain(0, 1)
    for first in range(<uint32_t>split.n_sites):
        if not sites[first].length or sites[first].in_tree:
            continue
        packed.n_chains += 1
        packed.chains[packed.n_chains] = Chain(<uint32_t>packed.n_listed, sites[first].length)
        origin = outer_neighbour(split, first)
        behind, at = origin, first
        list_edge(packed, graph, sites[at].node, sites[behind].node)
        while sites[at].is_inner:
            sites[at].in_tree = True
            behind, at = at, onward(split, behind, at)
            list_edge(packed, graph, sites[behind].node, sites[at].node)
            count_steps(&steps, STEPS_PER_MOVE)
        join(packed, sites[origin].exit, sites[at].exit, <int32_t>-packed.n_chains)
    return 0


cdef class Contraction:
    """The arrays are a canonical CSR's."""

    def __init__(self, indptr, indices):
        cdef Csr graph = as_csr(indptr, indices)
        cdef Scratch temporary = Scratch(site_bytes(graph.n, len(indices) // 2))
        cdef SiteGraph split
        find_sites(&split, indptr, indices, temporary)
        self.indptr, self.indices = indptr, indices
        cdef Py_ssize_t i, junctions = 0, arcs = 0, chains = 1, listed = 0
        # These may overcount, since a bridge or a chain is seen from both of its ends.
        for i in range(split.n_sites):
            if is_junction(&split.sites[i]):
                junctions += 1
                arcs += split.sites[i].degree
            chains += split.sites[i].length > 0
            listed += split.sites[i].length + (split.sites[i].degree == 1)
        self.scratch = Scratch(
            junctions * (sizeof(int32_t) + sizeof(Row)) + arcs * sizeof(Arc)
            + chains * sizeof(Chain) + listed * sizeof(Listed)
        )
        cdef Contracted* packed = &self.graph
        packed.n_junctions = packed.n_chains = packed.n_listed = 0
        packed.node = <int32_t*>self.scratch.take(junctions, sizeof(int32_t))
        packed.rows = <Row*>self.scratch.take(junctions + 1, sizeof(Row))
        packed.arcs = <Arc*>self.scratch.take(arcs, sizeof(Arc))
        packed.chains = <Chain*>self.scratch.take(chains, sizeof(Chain))
        packed.listed = <Listed*>self.scratch.take(listed, sizeof(Listed))
        with nogil:
            packed.rows[0] = Row(0, 0)
            number_junctions(packed, &split, False)
            packed.n_free = packed.n_junctions
            number_junctions(packed, &split, True)
            pack_edges(packed, &split, &graph)
            pack_chains(packed, &split, &graph)
