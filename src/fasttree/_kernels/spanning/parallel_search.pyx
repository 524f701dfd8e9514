# The search of search.pyx, with its wide steps on threads. It gives the same FIFO tree.
#
# A step is a few phases. In a phase each part writes only what no other part reads or writes, so
# there are no atomics and no locks. parallel_push.pyx and parallel_pull.pyx have the phases.
#
#
# Leaves are queued like other nodes, so that a node's place in the queue follows from that in
# `order`.

cimport cython
from libc.stdint cimport int32_t, uint8_t

from fasttree._kernels.base.common cimport Edge, as_csr
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.growth cimport Forest, grow_forest, start_forest
from fasttree._kernels.spanning.parallel_parts cimport Part, Team
from fasttree._kernels.spanning.parallel_pull cimport (
    attach_children,
    clear_places,
    find_parents,
    note_places,
)
from fasttree._kernels.spanning.parallel_push cimport (
    attach_winners,
    choose_winners,
    divide_rows,
    find_neighbours,
    pack_unvisited,
)
from fasttree._kernels.spanning.search cimport (
    PUSH_NODE_COST,
    SEARCH_BYTES_PER_NODE,
    WideSteps,
    search_from,
    search_plainly,
    start_search,
)

from fasttree._util.workers import in_parallel

cdef enum:
    # A push stops at a pull's cost divided by this, and the choice between the two is made again.
    PUSH_FRACTION = 2

ctypedef int (*Phase)(Team* team, Py_ssize_t p) except -1 nogil


cdef void finish_step(Team* team) noexcept nogil:
    cdef Py_ssize_t p
    for p in range(team.n_parts):
        team.forest.size += team.parts[p].n_attached
        team.search.tail += team.parts[p].n_attached
        team.search.waiting_volume += team.parts[p].volume
        team.search.unvisited_volume -= team.parts[p].volume


@cython.internal
cdef class ParallelSearch:
    """Holds the memory for as long as a thread may use it."""

    cdef Team team
    cdef Phase phase
    cdef Scratch scratch
    cdef tuple arrays
    cdef const int32_t[::1] indptr, indices

    def run_part(self, Py_ssize_t p):
        with nogil:
            self.phase(&self.team, p)

    cdef int run(self, Phase phase) except -1:
        self.phase = phase
        in_parallel(self.run_part, range(self.team.n_parts), self.team.n_parts)
        return 0

    cdef int allocate_parts(self) except -1:
        """At the first wide step, which a thin graph never takes."""
        cdef Team* team = &self.team
        cdef Py_ssize_t p
        if team.parts != NULL:
            return 0
        team.n_words, team.packed_size = (team.forest.graph.n + 63) >> 6, -1
        team.found = <Edge*>self.scratch.take(team.forest.graph.n, sizeof(Edge))
        team.unvisited = <uint8_t*>self.scratch.take(team.n_words, 8)
        team.n_won = <Py_ssize_t*>self.scratch.take(team.n_parts * team.n_parts, sizeof(Py_ssize_t))
        team.parts = <Part*>self.scratch.take(team.n_parts, sizeof(Part))
        for p in range(team.n_parts):
            team.parts[p].bits = <uint8_t*>self.scratch.take(team.n_words, 8)
        return 0


cdef Py_ssize_t push(void* state, Py_ssize_t cost_to_pull) except -1 with gil:
    cdef ParallelSearch threads = <ParallelSearch>state
    cdef Team* team = &threads.team
    cdef Py_ssize_t volume, head = team.search.head
    cdef Py_ssize_t most = max(cost_to_pull // PUSH_FRACTION, team.wide.least_volume)
    threads.allocate_parts()
    if team.packed_size != team.forest.size:
        threads.run(pack_unvisited)
    with nogil:
        volume = divide_rows(team, min(most, team.search.waiting_volume, team.forest.graph.n))
    threads.run(find_neighbours)
    threads.run(choose_winners)
    threads.run(attach_winners)
    team.search.head = team.parts[team.n_parts - 1].tail
    team.search.waiting_volume -= volume
    finish_step(team)
    team.packed_size = team.forest.size
    return volume + PUSH_NODE_COST * (team.search.head - head)


cdef Py_ssize_t pull(void* state) except -1 with gil:
    cdef ParallelSearch threads = <ParallelSearch>state
    cdef Team* team = &threads.team
    threads.allocate_parts()
    if not team.search.has_places:
        threads.run(clear_places)
        team.search.has_places = True
    threads.run(note_places)
    threads.run(find_parents)
    threads.run(attach_children)
    team.search.head, team.search.waiting_volume = team.search.tail, 0
    finish_step(team)
    return 0


cdef int grow(Forest* forest, void* state, int32_t root) except -1 nogil:
    cdef Team* team = <Team*>state
    cdef Py_ssize_t queued = search_plainly(forest, &team.search, forest.size - 1)
    return search_from(forest, &team.search, queued, &team.wide) if queued < forest.size else 0


def parallel_bfs(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    Py_ssize_t root,
    rng,
    Py_ssize_t workers,
    Py_ssize_t least_volume,
):
    """Threads take a step if the waiting nodes have `least_volume` neighbours, at least 1."""
    cdef ParallelSearch threads = ParallelSearch()
    cdef Team* team = &threads.team
    threads.indptr, threads.indices = indptr, indices
    threads.scratch = Scratch(SEARCH_BYTES_PER_NODE * indptr.shape[0])
    threads.arrays = start_forest(&team.forest, as_csr(indptr, indices), threads.scratch)
    start_search(&team.search, &team.forest, threads.scratch)
    team.n_parts = workers
    team.wide = WideSteps(least_volume, push, pull, <void*>threads)
    grow_forest(&team.forest, grow, team, root, rng, False)
    return threads.arrays
