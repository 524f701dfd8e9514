# The search of search.pyx, with its wide steps on threads. It gives the same FIFO tree.
#
# A step is a few phases. In a phase each part writes only what no other part reads or writes, so
# there are no atomics and no locks.
#
# Push. The first waiting rows are cut into runs of equal volume, one for each part.
# 1. Each part searches its run as if it were the first, on its own copy of the unvisited nodes. The
#    copy has a bit for each node, so that it stays in the core's cache.
# 2. By ranges of nodes, a node that several parts found goes to the earliest. That leaves each part
#    the bits of the nodes that it won, and their number tells where its own start in `order`.
# 3. Each part attaches and queues those, in the order in which it found them.
#
# Pull.
# 1. By ranges of the queue, the waiting nodes note their places.
# 2. By ranges of nodes, each unvisited one finds its earliest waiting neighbour.
# 3. By ranges of the queue, a stable counting sort attaches and queues the children.
#
# Leaves are queued like other nodes, so that a node's place in the queue follows from that in
# `order`.

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from fasttree._kernels.base.common cimport Edge, as_csr, load_word, prefetch, trailing_zeros
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.growth cimport Forest, grow_forest, start_forest
from fasttree._kernels.spanning.search cimport (
    BATCH_VOLUME,
    PUSH_NODE_COST,
    SEARCH_BYTES_PER_NODE,
    Batch,
    Row,
    Search,
    WideSteps,
    copy_rows,
    list_found,
    lowest_place,
    search_from,
    search_plainly,
    start_search,
)

from fasttree._util.workers import in_parallel

cdef enum:
    # A push spends at most this fraction of a pull's cost, so that a pull is weighed in time.
    PUSH_FRACTION = 2
    # How far ahead a node's entries are fetched; and in a pull, a row and what it points to.
    NODES_AHEAD = 32
    PULL_AHEAD = 8
    ROWS_AHEAD = 4

cdef struct Part:
    # In a push, its run of the queue.
    Py_ssize_t head
    Py_ssize_t tail
    # The nodes `v` that it found. `u` is the parent in a push, and the parent's place in a pull.
    Edge* found
    Py_ssize_t n_found
    # In a push, a bit for each node: first whether it is unvisited, then whether this part won it.
    uint8_t* bits
    # How many nodes it attached, and their degrees summed.
    Py_ssize_t n_attached
    Py_ssize_t volume

cdef struct Team:
    Forest forest
    Search search
    WideSteps wide
    Py_ssize_t n_parts
    Part* parts
    # Room for n edges, which the parts divide.
    Edge* found
    # The forest's `unvisited` as bits, as it was when the forest had `packed_size` nodes.
    uint8_t* unvisited
    Py_ssize_t packed_size
    Py_ssize_t n_words
    # n_won[p * n_parts + q] is how many nodes part p won in the range of part q.
    Py_ssize_t* n_won

ctypedef int (*Phase)(Team* team, Py_ssize_t p) except -1 nogil

# Each byte as eight flags, the lowest bit first.
cdef uint8_t[256][8] flags_of


cdef void tabulate_flags() noexcept nogil:
    cdef int byte, i
    for byte in range(256):
        for i in range(8):
            flags_of[byte][i] = byte >> i & 1


tabulate_flags()


cdef inline Py_ssize_t cut(const Team* team, Py_ssize_t length, Py_ssize_t p) noexcept nogil:
    """Where part p's share of a range starts."""
    return length * p // team.n_parts


cdef inline uint64_t count_bits(uint64_t word) noexcept nogil:
    """By shifts, since the baseline processor has no instruction for it."""
    word -= word >> 1 & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + (word >> 2 & 0x3333333333333333ULL)
    return ((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56


cdef inline uint8_t pack_8(const uint8_t* flags) noexcept nogil:
    return load_word(flags) * 0x0102040810204080ULL >> 56


cdef inline uint32_t take_bit(uint8_t* bits, uint32_t v) noexcept nogil:
    cdef uint32_t byte = bits[v >> 3]
    bits[v >> 3] = byte & ~(1 << (v & 7))
    return byte >> (v & 7) & 1


cdef int pack_unvisited(Team* team, Py_ssize_t p) except -1 nogil:
    cdef const uint8_t* flags = team.forest.unvisited
    cdef uint8_t* bits = team.unvisited
    cdef Py_ssize_t i
    for i in range(8 * cut(team, team.n_words, p), 8 * cut(team, team.n_words, p + 1)):
        bits[i] = pack_8(flags + 8 * i)
    return 0


cdef Py_ssize_t divide_rows(Team* team, Py_ssize_t most) noexcept nogil:
    """Deal out the first rows, as far as they have `most` neighbours, and return that volume."""
    cdef const Row* queue = team.search.queue
    cdef Py_ssize_t p, degree, volume = 0, head = team.search.head
    for p in range(team.n_parts):
        team.parts[p].head, team.parts[p].found = head, team.found + volume
        while head < team.search.tail and volume < cut(team, most, p + 1):
            degree = queue[head].end - queue[head].start
            if volume + degree > team.forest.graph.n:
                break
            volume += degree
            head += 1
        team.parts[p].tail = head
    return volume


cdef Py_ssize_t find_in_batch(
    uint8_t* bits, const Row* rows, Batch* batch, Py_ssize_t volume, Edge* found
) noexcept nogil:
    cdef Py_ssize_t i, j, count, n_bytes = (volume + 7) >> 3
    cdef uint32_t mask
    # A node that is not unvisited fills the last byte.
    for i in range(8):
        batch.neighbour[volume + i] = rows[0].node
    for i in range(n_bytes):
        mask = 0
        for j in range(8):
            mask = 2 * mask + take_bit(bits, batch.neighbour[8 * i + j])
        batch.was_unvisited[i] = mask
    count = list_found(batch, n_bytes)
    for i in range(count):
        found[i] = Edge(rows[batch.row[batch.found[i]]].node, batch.neighbour[batch.found[i]])
    return count


cdef int find_neighbours(Team* team, Py_ssize_t p) except -1 nogil:
    cdef const int32_t* indices = team.forest.graph.indices
    cdef Part part = team.parts[p]
    cdef Search run = team.search
    cdef Batch batch
    cdef const Row* rows
    cdef Py_ssize_t i, volume, count = 0, steps = 0
    memcpy(part.bits, team.unvisited, 8 * team.n_words)
    run.head, run.tail = part.head, part.tail
    while run.head < run.tail:
        rows = run.queue + run.head
        volume = copy_rows(&team.forest, &run, &batch)
        if volume:
            count += find_in_batch(part.bits, rows, &batch, volume, part.found + count)
        else:
            for i in range(rows.start, rows.end):
                part.found[count] = Edge(rows.node, indices[i])
                count += take_bit(part.bits, indices[i])
            run.head, volume = run.head + 1, rows.end - rows.start
        count_steps(&steps, volume)
    team.parts[p].n_found = count
    return 0


cdef int choose_winners(Team* team, Py_ssize_t q) except -1 nogil:
    cdef Py_ssize_t first = cut(team, team.n_words, q), stop = cut(team, team.n_words, q + 1)
    cdef uint64_t* left = <uint64_t*>team.unvisited
    cdef uint64_t* own
    cdef uint8_t* flags = team.forest.unvisited
    cdef Py_ssize_t p, i, count
    for p in range(team.n_parts):
        own, count = <uint64_t*>team.parts[p].bits, 0
        for i in range(first, stop):
            own[i], left[i] = left[i] & ~own[i], left[i] & own[i]
            count += count_bits(own[i])
        team.n_won[p * team.n_parts + q] = count
    for i in range(8 * first, 8 * stop):
        memcpy(flags + 8 * i, flags_of[(<const uint8_t*>left)[i]], 8)
    return 0


cdef Py_ssize_t attach_block(
    Forest* forest, const uint8_t* won, const Edge* found, Py_ssize_t n_found, int32_t* order
) noexcept nogil:
    """Of at most BATCH_VOLUME found nodes, attach those that were won, and return their number."""
    cdef int32_t* parent = forest.parent
    cdef Batch batch
    cdef Py_ssize_t i, j, count, n_bytes = (n_found + 7) >> 3
    cdef uint32_t v, mask
    cdef Edge edge
    for i in range(n_bytes):
        mask = 0
        for j in range(8 * i, 8 * i + 8):
            v = found[min(j, n_found - 1)].v
            mask = 2 * mask + (won[v >> 3] >> (v & 7) & (j < n_found))
        batch.was_unvisited[i] = mask
    count = list_found(&batch, n_bytes)
    for i in range(count):
        if i + NODES_AHEAD < count:
            prefetch(parent + found[batch.found[i + NODES_AHEAD]].v)
        edge = found[batch.found[i]]
        order[i], parent[edge.v] = edge.v, edge.u
    return count


cdef void queue_attached(
    Team* team, Py_ssize_t p, Py_ssize_t first, Py_ssize_t count
) noexcept nogil:
    """Write the rows of part p's nodes, which come after `first` others of this step."""
    cdef const int32_t* indptr = team.forest.graph.indptr
    cdef const int32_t* order = team.forest.order + team.forest.size + first
    cdef Row* rows = team.search.queue + team.search.tail + first
    cdef Py_ssize_t i, v, volume = 0
    for i in range(count):
        if i + NODES_AHEAD < count:
            prefetch(indptr + order[i + NODES_AHEAD])
        v = order[i]
        volume += indptr[v + 1] - indptr[v]
        rows[i] = Row(v, indptr[v], indptr[v + 1])
    team.parts[p].n_attached, team.parts[p].volume = count, volume


cdef int attach_winners(Team* team, Py_ssize_t p) except -1 nogil:
    cdef Part part = team.parts[p]
    cdef Py_ssize_t i, size, first = 0, count = 0, steps = 0
    for i in range(p * team.n_parts):
        first += team.n_won[i]
    cdef int32_t* order = team.forest.order + team.forest.size + first
    while part.n_found:
        size = min(part.n_found, <Py_ssize_t>BATCH_VOLUME)
        count += attach_block(&team.forest, part.bits, part.found, size, order + count)
        part.found, part.n_found = part.found + size, part.n_found - size
        count_steps(&steps, size)
    queue_attached(team, p, first, count)
    return 0


cdef int clear_places(Team* team, Py_ssize_t p) except -1 nogil:
    cdef Py_ssize_t n = team.forest.graph.n, first = cut(team, n, p)
    memset(team.search.place + first, 0x7F, (cut(team, n, p + 1) - first) * sizeof(int32_t))
    return 0


cdef int note_places(Team* team, Py_ssize_t p) except -1 nogil:
    cdef const Row* waiting = team.search.queue + team.search.head
    cdef int32_t* place = team.search.place
    cdef Py_ssize_t i, n_waiting = team.search.tail - team.search.head
    for i in range(cut(team, n_waiting, p), cut(team, n_waiting, p + 1)):
        if i + NODES_AHEAD < n_waiting:
            prefetch(place + waiting[i + NODES_AHEAD].node)
        place[waiting[i].node] = i
    return 0


cdef Py_ssize_t list_range(
    const uint8_t* unvisited, Py_ssize_t first, Py_ssize_t stop, Edge* found
) noexcept nogil:
    """List the unvisited nodes from 64 * first up to 64 * stop, and return their number."""
    cdef Py_ssize_t i, word, count = 0
    cdef uint64_t mask
    for word in range(first, stop):
        mask = 0
        for i in range(8):
            mask |= <uint64_t>pack_8(unvisited + 64 * word + 8 * i) << 8 * i
        while mask:
            found[count].v = 64 * word + trailing_zeros(mask)
            count += 1
            mask &= mask - 1
    return count


cdef int find_parents(Team* team, Py_ssize_t p) except -1 nogil:
    cdef const int32_t* indptr = team.forest.graph.indptr
    cdef const int32_t* indices = team.forest.graph.indices
    cdef const int32_t* place = team.search.place
    cdef Py_ssize_t first = cut(team, team.n_words, p), stop = cut(team, team.n_words, p + 1)
    cdef Edge* found = team.found + 64 * first
    cdef Py_ssize_t i, j, v, degree, kept = 0, steps = 0
    cdef Py_ssize_t count = list_range(team.forest.unvisited, first, stop, found)
    cdef int32_t none = team.search.tail - team.search.head
    cdef Edge edge
    for i in range(count):
        if i + PULL_AHEAD < count:
            prefetch(indices + indptr[found[i + PULL_AHEAD].v])
            v = found[i + ROWS_AHEAD].v
            for j in range(indptr[v], indptr[v + 1]):
                prefetch(place + indices[j])
        v = found[i].v
        degree = indptr[v + 1] - indptr[v]
        found[i].u = lowest_place(indices + indptr[v], degree, place, none) if degree else none
        count_steps(&steps, degree)
    for i in range(count):
        edge = found[i]
        found[kept] = edge
        kept += edge.u != none
    team.parts[p].found, team.parts[p].n_found = found, kept
    return 0


cdef int attach_children(Team* team, Py_ssize_t p) except -1 nogil:
    """A waiting row has had its turn, so `start` can count its children."""
    cdef Row* waiting = team.search.queue + team.search.head
    cdef Py_ssize_t n_waiting = team.search.tail - team.search.head
    cdef Py_ssize_t low = cut(team, n_waiting, p), high = cut(team, n_waiting, p + 1)
    cdef Forest forest = team.forest
    cdef const Edge* found
    cdef Row* row
    cdef Py_ssize_t q, i, first = 0
    for i in range(low, high):
        waiting[i].start = 0
    for q in range(team.n_parts):
        found = team.parts[q].found
        for i in range(team.parts[q].n_found):
            first += found[i].u < low
            if low <= found[i].u < high:
                waiting[found[i].u].start += 1
    cdef int32_t size = forest.size + first
    for i in range(low, high):
        waiting[i].start, size = size, size + waiting[i].start
    for q in range(team.n_parts):
        found = team.parts[q].found
        for i in range(team.parts[q].n_found):
            if low <= found[i].u < high:
                row = waiting + found[i].u
                forest.unvisited[found[i].v], forest.parent[found[i].v] = False, row.node
                forest.order[row.start] = found[i].v
                row.start += 1
    queue_attached(team, p, first, size - forest.size - first)
    return 0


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
