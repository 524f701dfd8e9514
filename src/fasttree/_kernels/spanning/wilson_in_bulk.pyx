# Many uniform spanning forests, by the walks of wilson.pyx on one shared contraction.pyx.
#
# Each junction holds its next move, drawn beforehand, and draws another as the walk leaves it. No
# move is looked at before it is made, so the law is the same; but a step waits for one load, not
# for a row, a draw and an arc in turn.
#
# A forest is the junctions' last exits, and all listed edges but a gap in each chain that no exit
# took. So edges are counted with no tree built, and the bridges once for many forests.

from libc.stdint cimport UINT32_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Edge
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below, random_bits
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.builder cimport Request
from fasttree._kernels.spanning.contraction cimport Arc, Chain, Contracted, Contraction, Row
from fasttree._kernels.spanning.counting cimport CountingBuilder
from fasttree._kernels.spanning.rooting cimport Adjacency, change_edge, root_forest
from fasttree._kernels.spanning.sites cimport STEPS_PER_MOVE

cdef struct Junction:
    # It leads to UINT32_MAX once the junction is in the tree.
    Arc next
    Arc exit

cdef struct Walker:
    Contracted graph
    Junction* junctions
    # By chain.
    uint8_t* is_taken
    # Indices in `graph.listed`.
    uint32_t* gaps
    Py_ssize_t n_gaps
    Py_ssize_t steps


cdef inline uint32_t chain_of(Arc arc) noexcept nogil:
    """0 for a single edge. A mask, since a branch here could not be predicted."""
    return <uint32_t>-arc.link & -(<uint32_t>arc.link >> 31)


cdef inline uint32_t scale(uint32_t bits, uint32_t bound, Random* random) noexcept nogil:
    """As `random_below`, but from 32 given bits, unless they must be rejected."""
    cdef uint64_t product = <uint64_t>bits * bound
    if <uint32_t>product < bound and <uint32_t>product < (<uint32_t>0 - bound) % bound:
        return random_below(random, bound)
    return product >> 32


cdef inline Arc draw_move(const Contracted* graph, uint32_t at, Random* random) noexcept nogil:
    """A move that fails to cross its chain leads back to `at`, so it is never a last exit."""
    cdef uint64_t bits = random_bits(random)
    cdef Row row = graph.rows[at]
    cdef Arc arc = graph.arcs[row.start + scale(bits >> 32, row.degree, random)]
    cdef uint32_t stays = scale(<uint32_t>bits, graph.chains[chain_of(arc)].length, random) != 0
    arc.to ^= (arc.to ^ at) & -stays
    return arc


cdef int choose_exits(Walker* walker, Random* source) except -1 nogil:
    cdef Contracted graph = walker.graph
    cdef Junction* junctions = walker.junctions
    cdef Random random = source[0]
    cdef Py_ssize_t steps = walker.steps
    cdef uint32_t first, at
    cdef Arc move
    for at in range(<uint32_t>graph.n_free):
        junctions[at].next = draw_move(&graph, at, &random)
    for first in range(<uint32_t>graph.n_free):
        at, move = first, junctions[first].next
        while move.to != UINT32_MAX:
            junctions[at].exit = move
            junctions[at].next = draw_move(&graph, at, &random)
            at = move.to
            move = junctions[at].next
            count_steps(&steps, STEPS_PER_MOVE)
        at = first
        while junctions[at].next.to != UINT32_MAX:
            junctions[at].next.to = UINT32_MAX
            at = junctions[at].exit.to
    source[0], walker.steps = random, steps
    return 0


cdef void choose_gaps(Walker* walker, Random random) noexcept nogil:
    cdef Contracted graph = walker.graph
    cdef uint8_t* is_taken = walker.is_taken
    cdef const Junction* junctions = walker.junctions
    cdef Py_ssize_t i, n_gaps = 0
    cdef Chain chain
    memset(is_taken, 0, graph.n_chains + 1)
    for i in range(graph.n_free):
        is_taken[chain_of(junctions[i].exit)] = True
    for i in range(1, graph.n_chains + 1):
        chain = graph.chains[i]
        walker.gaps[n_gaps] = chain.start + random_below(&random, chain.length)
        n_gaps += 1 - is_taken[i]
    walker.n_gaps = n_gaps


cdef int choose_forest(Walker* walker, uint64_t seed) except -1 nogil:
    cdef Random random = Random(seed)
    choose_exits(walker, &random)
    choose_gaps(walker, random)
    return count_steps(&walker.steps, 1 + walker.graph.n_chains)


cdef class WilsonInBulk(CountingBuilder):
    cdef Contraction contraction
    cdef Walker walker
    cdef Adjacency* adjacency
    cdef int32_t* leaves

    def __init__(self, Contraction contraction not None):
        self.take_graph(contraction.indptr, contraction.indices)
        self.contraction = contraction
        cdef Contracted graph = contraction.graph
        self.scratch = Scratch(
            graph.n_junctions * sizeof(Junction) + 5 * graph.n_chains + 12 * self.graph.n
        )
        cdef Walker* walker = &self.walker
        walker.graph = graph
        walker.junctions = <Junction*>self.scratch.take(graph.n_junctions, sizeof(Junction))
        walker.is_taken = <uint8_t*>self.scratch.take(graph.n_chains + 1, 1)
        walker.gaps = <uint32_t*>self.scratch.take(graph.n_chains, sizeof(uint32_t))
        self.adjacency = <Adjacency*>self.scratch.take(self.graph.n, sizeof(Adjacency))
        self.leaves = <int32_t*>self.scratch.take(self.graph.n, sizeof(int32_t))
        cdef Py_ssize_t i
        for i in range(graph.n_free, graph.n_junctions):
            walker.junctions[i].next = Arc(UINT32_MAX, 0)

    cdef int span(self, Request request) except -1 nogil:
        cdef Contracted graph = self.walker.graph
        cdef Adjacency* adjacency = self.adjacency
        cdef Py_ssize_t i
        cdef Arc arc
        choose_forest(&self.walker, request.seed)
        memset(adjacency, 0, self.graph.n * sizeof(Adjacency))
        for i in range(graph.n_listed):
            change_edge(adjacency, graph.listed[i].ends, 1)
        for i in range(self.walker.n_gaps):
            change_edge(adjacency, graph.listed[self.walker.gaps[i]].ends, -1)
        for i in range(graph.n_free):
            arc = self.walker.junctions[i].exit
            if arc.link >= 0:
                change_edge(adjacency, Edge(graph.node[i], graph.node[arc.to]), 1)
        root_forest(request, self.graph.n, adjacency, self.leaves)
        return 0

    cdef int tally(self, uint64_t seed, int64_t* counts) except -1 nogil:
        cdef Contracted graph = self.walker.graph
        cdef const Junction* junctions = self.walker.junctions
        cdef Py_ssize_t i
        cdef int32_t is_edge
        choose_forest(&self.walker, seed)
        for i in range(graph.n_free):
            is_edge = junctions[i].exit.link >= 0
            counts[junctions[i].exit.link & -is_edge] += is_edge
        for i in range(self.walker.n_gaps):
            counts[graph.listed[self.walker.gaps[i]].entry] -= 1
        return 0

    cdef int tally_shared(self, Py_ssize_t count, int64_t* counts) except -1 nogil:
        cdef Contracted graph = self.walker.graph
        cdef Py_ssize_t i
        for i in range(graph.n_listed):
            counts[graph.listed[i].entry] += count
        return 0
