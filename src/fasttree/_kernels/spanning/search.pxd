from libc.stdint cimport int32_t

from fasttree._kernels.base.scratch cimport Scratch
from fasttree._kernels.spanning.growth cimport Forest

cdef enum:
    # With the forest's own byte.
    SEARCH_BYTES_PER_NODE = 17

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

cdef int start_search(Search* search, const Forest* forest, Scratch scratch) except -1
cdef void rewind_search(Search* search, Py_ssize_t unvisited_volume) noexcept nogil
cdef int search_component(Forest* forest, void* state, int32_t root) except -1 nogil
