# A priority queue of nodes, for Dijkstra's and Prim's algorithms: a 4-ary heap with decrease-key.
#
# A node has at most one entry, so n entries and n places are enough. Entries come out by `key`,
# and by `tie` among equal keys. `key_of_length` makes a key of a distance. The heap does not know
# which nodes it holds: the caller does, and chooses between `push` and `decrease`.

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy

from fasttree._kernels.base.scratch cimport Scratch

cdef enum:
    HEAP_BYTES_PER_NODE = 20
    # For Ctrl-C: what taking a node from a large heap costs.
    STEPS_PER_POP = 20

cdef struct HeapEntry:
    # Under 2^64 - 2.
    uint64_t key
    int32_t tie
    int32_t node

cdef struct Heap:
    # The children of entry i are 4i + 1..4i + 4.
    HeapEntry* entries
    Py_ssize_t size
    # By node: where its entry is. The caller may use it for nodes that are not in the heap.
    int32_t* place


cdef inline int start_heap(Heap* heap, Py_ssize_t n, Scratch scratch) except -1:
    heap.entries, heap.size = <HeapEntry*>scratch.take(n + 3, sizeof(HeapEntry)), 0
    heap.place = <int32_t*>scratch.take(n, sizeof(int32_t))
    return 0


cdef inline uint64_t key_of_length(double length) noexcept nogil:
    """From +0.0 to infinity, floats are in the order of their bits."""
    cdef uint64_t key
    memcpy(&key, &length, 8)
    return key


cdef inline double length_of_key(uint64_t key) noexcept nogil:
    cdef double length
    memcpy(&length, &key, 8)
    return length


cdef inline bint precedes(HeapEntry a, HeapEntry b) noexcept nogil:
    return a.key < b.key + (a.tie < b.tie)


cdef inline void put(Heap* heap, Py_ssize_t at, HeapEntry entry) noexcept nogil:
    heap.entries[at] = entry
    heap.place[entry.node] = <int32_t>at


cdef inline void sift_up(Heap* heap, Py_ssize_t at, HeapEntry entry) noexcept nogil:
    while at and precedes(entry, heap.entries[(at - 1) >> 2]):
        put(heap, at, heap.entries[(at - 1) >> 2])
        at = (at - 1) >> 2
    put(heap, at, entry)


cdef inline void push(Heap* heap, HeapEntry entry) noexcept nogil:
    """For a node that is not in the heap."""
    heap.size += 1
    sift_up(heap, heap.size - 1, entry)


cdef inline void decrease(Heap* heap, HeapEntry entry) noexcept nogil:
    """For a node that is in the heap, with an entry that does not precede this one."""
    sift_up(heap, heap.place[entry.node], entry)


cdef inline HeapEntry pop(Heap* heap) noexcept nogil:
    """The gap sinks to a leaf, and the last entry rises from there: it seldom has far to go."""
    cdef HeapEntry* entries = heap.entries
    cdef Py_ssize_t left, right, at = 0, child = 1, size = heap.size - 1
    cdef HeapEntry first = entries[0], last = entries[size]
    cdef HeapEntry beyond = HeapEntry(<uint64_t>-2, 0, last.node)
    heap.size = size
    # With these past the end every family has four members, and the choice needs no branch.
    entries[size] = entries[size + 1] = entries[size + 2] = beyond
    while child < size:
        left = child + precedes(entries[child + 1], entries[child])
        right = child + 2 + precedes(entries[child + 3], entries[child + 2])
        child = left + ((right - left) & -<Py_ssize_t>precedes(entries[right], entries[left]))
        put(heap, at, entries[child])
        at, child = child, 4 * child + 1
    if size:
        sift_up(heap, at, last)
    return first
