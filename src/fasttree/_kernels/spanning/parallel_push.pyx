# A push of parallel_search.pyx: the waiting nodes claim their unvisited neighbours.
#
# The first waiting rows are cut into runs of equal volume, one for each part.
# 1. Each part searches its run as if it were the first, on its own copy of the unvisited nodes. The
#    copy has a bit for each node, so that it stays in the core's cache.
# 2. By ranges of nodes, a node that several parts found goes to the earliest. That leaves each part
#    the bits of the nodes that it won, and their number tells where its own start in `order`.
# 3. Each part attaches and queues those, in the order in which it found them.

from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport Edge, prefetch
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.spanning.growth cimport Forest
from fasttree._kernels.spanning.parallel_parts cimport (
    NODES_AHEAD,
    Part,
    Team,
    cut,
    pack_8,
    queue_attached,
)
from fasttree._kernels.spanning.search cimport (
    BATCH_VOLUME,
    Batch,
    Row,
    Search,
    copy_rows,
    list_found,
)

# Each byte as eight flags, the lowest bit first.
cdef uint8_t[256][8] flags_of


cdef void tabulate_flags() noexcept nogil:
    cdef int byte, i
    for byte in range(256):
        for i in range(8):
            flags_of[byte][i] = byte >> i & 1


tabulate_flags()


cdef inline uint64_t count_bits(uint64_t word) noexcept nogil:
    """By shifts, since the baseline processor has no instruction for it."""
    word -= word >> 1 & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + (word >> 2 & 0x3333333333333333ULL)
    return ((word + (word >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56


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
