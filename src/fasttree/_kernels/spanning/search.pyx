# Breadth-first search that gives exactly the FIFO tree, and avoids branches and most edges.
#
# The queue holds the rows of the nodes that wait. A leaf, whose one neighbour is its parent, never
# enters it.
#
# While few nodes wait, as on a path or in a small component, the textbook loop is the fastest, and
# `order` is its queue.
#
# Push. A batch of rows is copied end to end, by copies of one width, so that no row's length has to
# be predicted. One loop without a branch then notes which of these neighbours are unvisited, and
# marks them, so that only a node's first mention counts. Those alone join the tree.
#
# Pull. The waiting nodes would give each unvisited neighbour to the earliest of them, and each
# would queue its own in ascending order. So every unvisited node may instead look for its earliest
# waiting neighbour; a stable sort by that neighbour's place gives the same queue. This holds at any
# moment, not only between levels. In a dense graph, pushing from the first few nodes of a level
# finds most of the next, and a pull then finds the rest. See Beamer, Asanović and Patterson, SC
# 2012.
#
# A load that may meet a recent store waits until the addresses of all earlier stores are known. So
# where a loop reads what it writes, a store whose address depends on that read has its own loop.

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memmove, memset

from fasttree._kernels.base.common cimport CACHED_NODES, prefetch, trailing_zeros
from fasttree._kernels.base.interrupt cimport STEPS_BETWEEN_CHECKS, count_steps
from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.growth cimport Forest, list_unvisited

# All were chosen by the overall ratio in bench/, which moves by a few percent if one is doubled.
# Gathers by AVX2 or AVX-512 were no faster on Zen 3, Zen 5, Skylake or Emerald Rapids.
cdef enum:
    # The textbook loop takes over when this few nodes wait, and goes on until twice as many do, or
    # until it meets a row longer than WIDTH.
    FEW_WAITING = 12
    FEW_VOLUME = FEW_WAITING * WIDTH
    # Fewer waiting rows than this are read in place.
    FEWEST_ROWS = 3
    # The queue moves back to the start of its memory, which the caches hold, once this many rows
    # have left it for each that waits.
    LEFT_PER_WAITING = 4
    # The cost of an unvisited node to pull, in units of one neighbour read.
    PULL_NODE_COST = 14
    # A pull is weighed whenever pushes have spent this fraction of its cost.
    WEIGH_FRACTION = 32
    # How far ahead rows are fetched: by a push, and by a pull.
    PUSH_AHEAD = 32
    PULL_AHEAD = 8
    # In a graph that the caches do not hold, a pull also fetches what rows and nodes point to.
    ROWS_AHEAD = 4
    NODES_AHEAD = 32

# For each byte, how many of its bits are set, and which, counted from the highest.
cdef uint8_t[256] n_set_bits
cdef uint16_t[256][8] set_bits


cdef void tabulate_bits() noexcept nogil:
    cdef int byte, i
    for byte in range(256):
        for i in range(8):
            if byte << i & 0x80:
                set_bits[byte][n_set_bits[byte]] = i
                n_set_bits[byte] += 1


tabulate_bits()


cdef inline uint64_t unvisited_among_8(
    const uint8_t* unvisited, const uint32_t* nodes
) noexcept nogil:
    """Bit i tells whether nodes[i] is unvisited."""
    cdef uint32_t mask = 0
    cdef Py_ssize_t i
    for i in range(8):
        mask = 2 * mask + unvisited[nodes[7 - i]]
    return mask


cdef inline void claim_row(Forest* forest, Row row) noexcept nogil:
    """Attach a node's unvisited neighbours straight from the graph, 64 at a time."""
    cdef const uint32_t* nodes
    cdef uint8_t* unvisited = forest.unvisited
    cdef int32_t* parent = forest.parent
    cdef int32_t* order = forest.order
    cdef Py_ssize_t start, i, count, size = forest.size
    cdef uint64_t mask
    cdef uint32_t v
    for start in range(row.start, row.end, 64):
        nodes, count = <const uint32_t*>forest.graph.indices + start, min(row.end - start, 64)
        mask = 0
        for i in range(count >> 3):
            mask |= unvisited_among_8(unvisited, nodes + 8 * i) << 8 * i
        for i in range(count & ~7, count):
            mask |= <uint64_t>unvisited[nodes[i]] << i
        while mask:
            v = nodes[trailing_zeros(mask)]
            mask &= mask - 1
            unvisited[v], parent[v], order[size] = False, row.node, v
            size += 1
    forest.size = size


cdef Py_ssize_t search_plainly(Forest* forest, Search* search, Py_ssize_t head) except -1 nogil:
    """Give the nodes from order[head] on their turn while few wait, and return the next's place."""
    cdef const int32_t* indptr = forest.graph.indptr
    cdef const int32_t* indices = forest.graph.indices
    cdef uint8_t* unvisited = forest.unvisited
    cdef int32_t* parent = forest.parent
    cdef int32_t* order = forest.order
    cdef Py_ssize_t i, u, v, start, end, volume = 0, size = forest.size
    while head < size <= head + 2 * FEW_WAITING and volume < STEPS_BETWEEN_CHECKS:
        u = order[head]
        start, end = indptr[u], indptr[u + 1]
        if end - start > WIDTH:
            break
        for i in range(start, end):
            v = indices[i]
            if unvisited[v]:
                unvisited[v], parent[v], order[size] = False, u, v
                size += 1
        volume += end - start
        head += 1
    forest.size = size
    search.unvisited_volume -= volume
    count_steps(&forest.steps, volume)
    return head


cdef inline void empty_queue(Forest* forest, Search* search) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(search.head, search.tail):
        claim_row(forest, search.queue[i])
    forest.steps += search.waiting_volume
    search.head = search.tail = search.waiting_volume = 0


cdef void enqueue(const Forest* forest, Search* search, Py_ssize_t first) noexcept nogil:
    """Queue the nodes that have joined the forest since it had `first`."""
    cdef const int32_t* indptr = forest.graph.indptr
    cdef const int32_t* order = forest.order
    cdef Py_ssize_t i, v, start, end, n_leaves, volume = 0, waiting = search.tail - search.head
    if search.head > LEFT_PER_WAITING * waiting:
        memmove(search.queue, search.queue + search.head, waiting * sizeof(Row))
        search.head, search.tail = 0, waiting
    cdef Row* row = search.queue + search.tail
    for i in range(first, forest.size):
        v = order[i]
        start, end = indptr[v], indptr[v + 1]
        row.node, row.start, row.end = v, start, end
        row += end - start > 1
        volume += end - start
    n_leaves = forest.size - first - (row - search.queue - search.tail)
    search.tail = row - search.queue
    search.waiting_volume += volume - n_leaves
    search.unvisited_volume -= volume


cdef Py_ssize_t copy_rows(const Forest* forest, Search* search, Batch* batch) noexcept nogil:
    """Move the first rows from the queue to the batch, up to one that cannot be copied."""
    cdef const int32_t* indices = forest.graph.indices
    cdef const int32_t* source
    cdef const Row* row = search.queue + search.head
    cdef const Row* stop = search.queue + min(search.tail, search.head + BATCH_ROWS)
    cdef const Row* last = search.queue + search.tail - 1
    # A copy from a row that ends after this would read past `indices`.
    cdef Py_ssize_t last_safe = forest.graph.indptr[forest.graph.n] - WIDTH
    cdef Py_ssize_t i, at, volume = 0
    # The row's number, in every byte.
    cdef uint64_t numbers = 0
    while row < stop and volume < BATCH_VOLUME:
        if row.end - row.start > LONG_ROW or row.end > last_safe:
            break
        if last - row >= PUSH_AHEAD:
            # A copy spans two cache lines.
            prefetch(indices + row[PUSH_AHEAD].start)
            prefetch(indices + row[PUSH_AHEAD].start + WIDTH - 1)
        source, at = indices + row.start, volume
        volume += row.end - row.start
        while True:
            memcpy(&batch.neighbour[at], source, WIDTH * sizeof(int32_t))
            for i in range(WIDTH // 8):
                memcpy(&batch.row[at + 8 * i], &numbers, 8)
            source, at = source + WIDTH, at + WIDTH
            if at >= volume:
                break
        numbers += 0x0101010101010101ULL
        row += 1
    search.head = row - search.queue
    return volume


cdef void mark_unvisited(uint8_t* unvisited, Batch* batch, Py_ssize_t n_bytes) noexcept nogil:
    cdef Py_ssize_t i, j
    cdef uint32_t v, mask
    for i in range(n_bytes):
        mask = 0
        for j in range(8):
            v = batch.neighbour[8 * i + j]
            mask = 2 * mask + unvisited[v]
            unvisited[v] = False
        batch.was_unvisited[i] = mask


cdef Py_ssize_t list_found(Batch* batch, Py_ssize_t n_bytes) noexcept nogil:
    cdef Py_ssize_t i, j, count = 0
    cdef uint16_t[8] places
    cdef uint16_t first = 0
    cdef uint8_t mask
    for i in range(n_bytes):
        mask = batch.was_unvisited[i]
        for j in range(8):
            places[j] = first + set_bits[mask][j]
        memcpy(&batch.found[count], places, sizeof(places))
        count += n_set_bits[mask]
        first += 8
    return count


cdef void claim_batch(
    Forest* forest, const Row* rows, Batch* batch, Py_ssize_t volume
) noexcept nogil:
    cdef const int32_t* indptr = forest.graph.indptr
    cdef int32_t* parent = forest.parent
    cdef int32_t* order = forest.order + forest.size
    cdef Py_ssize_t i, at, v, count, n_bytes = (volume + 7) >> 3
    # A node that is not unvisited fills the last byte.
    for i in range(8):
        batch.neighbour[volume + i] = rows[0].node
    mark_unvisited(forest.unvisited, batch, n_bytes)
    count = list_found(batch, n_bytes)
    for i in range(count):
        at = batch.found[i]
        v = batch.neighbour[at]
        prefetch(indptr + v)
        prefetch(parent + v)
        order[i], parent[v] = v, rows[batch.row[at]].node
    forest.size += count


cdef Py_ssize_t push(Forest* forest, Search* search) noexcept nogil:
    """Give the first waiting nodes their turn, and return the cost."""
    cdef Batch batch
    cdef Py_ssize_t head = search.head, volume = 0
    cdef const Row* rows = search.queue + head
    if search.tail - head >= FEWEST_ROWS:
        volume = copy_rows(forest, search, &batch)
    if volume:
        claim_batch(forest, rows, &batch, volume)
    else:
        claim_row(forest, rows[0])
        search.head, volume = head + 1, rows[0].end - rows[0].start
    search.waiting_volume -= volume
    return volume + PUSH_NODE_COST * (search.head - head)


cdef void note_places(Search* search, Py_ssize_t n) noexcept nogil:
    cdef const Row* waiting = search.queue + search.head
    cdef int32_t* place = search.place
    cdef Py_ssize_t i
    if not search.has_places:
        # 0x7F7F7F7F is past any place: each waiting node has an edge, and m < 2^30.
        memset(place, 0x7F, n * sizeof(int32_t))
        search.has_places = True
    for i in range(search.tail - search.head):
        prefetch(place + waiting[i].node)
        place[waiting[i].node] = i


cdef Py_ssize_t find_parents(
    const Forest* forest, const Search* search, int32_t* nodes, int32_t* rank
) except -1 nogil:
    """List the unvisited nodes that have a waiting neighbour, with the earliest one's place."""
    cdef const int32_t* indptr = forest.graph.indptr
    cdef const int32_t* indices = forest.graph.indices
    cdef const int32_t* place = search.place
    cdef Py_ssize_t i, j, v, start, degree, steps = 0, kept = 0
    cdef Py_ssize_t count = list_unvisited(forest, nodes)
    cdef bint is_cached = forest.graph.n <= CACHED_NODES
    cdef int32_t lowest, none = search.tail - search.head
    for i in range(count):
        if i + PULL_AHEAD < count:
            prefetch(indices + indptr[nodes[i + PULL_AHEAD]])
            if not is_cached:
                v = nodes[i + ROWS_AHEAD]
                for j in range(indptr[v], indptr[v + 1]):
                    prefetch(place + indices[j])
        v = nodes[i]
        start = indptr[v]
        degree = indptr[v + 1] - start
        rank[i] = lowest_place(indices + start, degree, place, none) if degree else none
        count_steps(&steps, degree)
    for i in range(count):
        nodes[kept], lowest = nodes[i], rank[i]
        rank[kept] = lowest
        kept += lowest != none
    return kept


cdef void attach_by_rank(
    Forest* forest, Search* search, const int32_t* nodes, int32_t* rank, Py_ssize_t count
) noexcept nogil:
    """A counting sort. A waiting row has had its turn, so `start` can count its children."""
    cdef Row* waiting = search.queue + search.head
    cdef Row* row
    cdef uint8_t* unvisited = forest.unvisited
    cdef int32_t* parent = forest.parent
    cdef int32_t* order = forest.order
    cdef Py_ssize_t i, v, n_waiting = search.tail - search.head
    cdef Py_ssize_t fetched = count - NODES_AHEAD if forest.graph.n > CACHED_NODES else 0
    cdef int32_t size = forest.size
    for i in range(n_waiting):
        waiting[i].start = 0
    for i in range(count):
        waiting[rank[i]].start += 1
    for i in range(n_waiting):
        waiting[i].start, size = size, size + waiting[i].start
    for i in range(count):
        if i < fetched:
            prefetch(waiting + rank[i + NODES_AHEAD])
        v, row = nodes[i], waiting + rank[i]
        unvisited[v], parent[v], rank[i], row.start = False, row.node, row.start, row.start + 1
    for i in range(count):
        prefetch(order + rank[i])
        order[rank[i]] = nodes[i]
    forest.size = size


cdef int pull(Forest* forest, Search* search) except -1 nogil:
    """Give all waiting nodes their turn."""
    # No unvisited node has had a row, so the queue has room for two numbers for each.
    cdef int32_t* nodes = <int32_t*>(search.queue + search.tail)
    cdef int32_t* rank = nodes + (forest.graph.n - forest.size)
    note_places(search, forest.graph.n)
    attach_by_rank(forest, search, nodes, rank, find_parents(forest, search, nodes, rank))
    search.head, search.waiting_volume = search.tail, 0
    return 0


cdef inline Py_ssize_t cost_to_pull(const Forest* forest, const Search* search) noexcept nogil:
    cdef Py_ssize_t n = forest.graph.n
    return search.unvisited_volume + PULL_NODE_COST * (n - forest.size) + n // 8


cdef inline Py_ssize_t cost_to_push(const Search* search) noexcept nogil:
    return search.waiting_volume + PUSH_NODE_COST * (search.tail - search.head)


cdef int start_search(Search* search, const Forest* forest, Scratch scratch) except -1:
    search.queue = <Row*>scratch.take(forest.graph.n, sizeof(Row))
    search.place = <int32_t*>scratch.take(forest.graph.n, sizeof(int32_t))
    rewind_search(search, forest.graph.indptr[forest.graph.n])
    return 0


cdef void rewind_search(Search* search, Py_ssize_t unvisited_volume) noexcept nogil:
    """Call this after resetting nodes, with the degrees of all unvisited nodes summed."""
    search.unvisited_volume, search.has_places = unvisited_volume, False


cdef int search_component(Forest* forest, void* state, int32_t root) except -1 nogil:
    cdef Search* search = <Search*>state
    cdef Py_ssize_t queued = search_plainly(forest, search, forest.size - 1)
    return search_from(forest, search, queued, NULL) if queued < forest.size else 0


cdef int search_from(
    Forest* forest, Search* search, Py_ssize_t queued, const WideSteps* wide
) except -1 nogil:
    """Finish a component in which the nodes from order[queued] on wait. `wide` may be NULL."""
    # What pushes have spent since a pull was last weighed, and what it would have cost then.
    cdef Py_ssize_t cost, spent = 0, last_cost = cost_to_pull(forest, search)
    cdef bint pulls
    search.head = search.tail = search.waiting_volume = 0
    while forest.size < forest.graph.n:
        enqueue(forest, search, queued)
        if search.head == search.tail:
            break
        queued, cost, pulls = forest.size, cost_to_pull(forest, search), False
        if spent * WEIGH_FRACTION >= cost:
            # Go on pushing while that takes more from the cost of a pull than it spends.
            pulls = last_cost - cost < spent and cost < cost_to_push(search)
            spent, last_cost = 0, cost
        if wide != NULL and search.waiting_volume >= wide.least_volume:
            spent += wide.pull(wide.state) if pulls else wide.push(wide.state, cost)
            queued = forest.size
        elif pulls:
            pull(forest, search)
        elif search.tail - search.head <= FEW_WAITING and search.waiting_volume <= FEW_VOLUME:
            empty_queue(forest, search)
            queued = search_plainly(forest, search, queued)
        else:
            cost = push(forest, search)
            spent += cost
            count_steps(&forest.steps, cost)
    return 0
