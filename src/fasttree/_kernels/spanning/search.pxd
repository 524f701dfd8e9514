from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t

from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.growth cimport Forest

cdef enum:
    # With the forest's own byte.
    SEARCH_BYTES_PER_NODE = 17
    # Neighbours per copy, and the longest row that is copied.
    WIDTH = 16
    LONG_ROW = 1024
    # A batch ends at this many rows or neighbours. A row's number must fit in a byte.
    BATCH_ROWS = 256
    BATCH_VOLUME = 2048
    BATCH_ROOM = BATCH_VOLUME + LONG_ROW + WIDTH
    # The cost of a waiting node to push, in units of one neighbour read.
    PUSH_NODE_COST = 4

# A node, and where its neighbours start and end in `indices`.
cdef struct Row:
    int32_t node
    int32_t start
    int32_t end

cdef struct Search:
    # The rows from `head` to `tail` wait for their turn. A pull works in the room after them.
    Row* queue
    Py_ssize_t head
    Py_ssize_t tail
    # The degrees of the waiting nodes, and of the unvisited ones, summed.
    Py_ssize_t waiting_volume
    Py_ssize_t unvisited_volume
    # For pulling: each waiting node's place among those that wait, and a large number at each
    # unvisited one. Other entries are never read. It is filled at the first pull.
    int32_t* place
    bint has_places

cdef struct Batch:
    # The rows' neighbours, and the row that each came from.
    uint32_t[BATCH_ROOM] neighbour
    uint8_t[BATCH_ROOM] row
    # A bit for each neighbour that was unvisited, the first of eight highest; and where those are.
    uint8_t[BATCH_ROOM >> 3] was_unvisited
    uint16_t[BATCH_ROOM] found

# Steps that replace the serial ones while the waiting nodes have `least_volume` neighbours or more.
# They queue the nodes that they attach. A push is told what a pull would cost, and returns its own
# cost; a pull returns 0.
cdef struct WideSteps:
    Py_ssize_t least_volume
    Py_ssize_t (*push)(void* state, Py_ssize_t cost_to_pull) except -1 nogil
    Py_ssize_t (*pull)(void* state) except -1 nogil
    void* state

cdef int start_search(Search* search, const Forest* forest, Scratch scratch) except -1
cdef void rewind_search(Search* search, Py_ssize_t unvisited_volume) noexcept nogil
cdef int search_component(Forest* forest, void* state, int32_t root) except -1 nogil

# For parallel_search.pyx.
cdef int search_from(
    Forest* forest, Search* search, Py_ssize_t queued, const WideSteps* wide
) except -1 nogil
cdef Py_ssize_t search_plainly(Forest* forest, Search* search, Py_ssize_t head) except -1 nogil
cdef Py_ssize_t copy_rows(const Forest* forest, Search* search, Batch* batch) noexcept nogil
cdef Py_ssize_t list_found(Batch* batch, Py_ssize_t n_bytes) noexcept nogil


cdef inline int32_t lowest_place(
    const int32_t* row, Py_ssize_t degree, const int32_t* place, int32_t lowest
) noexcept nogil:
    """Four neighbours at a time. Of the last one to four, some are read twice."""
    cdef int32_t first, second
    while degree > 4:
        first, second = min(place[row[0]], place[row[1]]), min(place[row[2]], place[row[3]])
        lowest = min(lowest, min(first, second))
        row, degree = row + 4, degree - 4
    first = min(place[row[0]], place[row[degree - 1]])
    second = min(place[row[(degree - 1) >> 1]], place[row[degree >> 1]])
    return min(lowest, min(first, second))
