# The searches that differ from Algorithm 2 in the order of their steps.
#
# Random breadth-first search shuffles only the nodes that a row has just added to the queue. That
# has the law of shuffling the whole row, for n draws in all and not 2m.
#
# Depth-first search keeps the unread part of each open row on a stack, so it reads an entry once.
# The stack search is Algorithm 2 taking the newest node first: a node claims all of its unvisited
# neighbours at once, so the tree is not a depth-first one.
#
# All three stop as soon as no node is unvisited, which on a dense graph is long before the last
# row.

from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport degree_of, prefetch
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below
from fasttree._kernels.spanning.growth cimport Forest, Grower, attach

cdef enum:
    # Places ahead in the queue whose rows are fetched: about one miss's time.
    LOOKAHEAD = 6

# A node on the path from the root, and where in `indices` its row goes on.
cdef struct Visit:
    int32_t node
    int32_t cursor


cdef inline int claim_neighbours(Forest* forest, int32_t u) except -1 nogil:
    cdef const int32_t* indices = forest.graph.indices
    cdef Py_ssize_t i
    for i in range(forest.graph.indptr[u], forest.graph.indptr[u + 1]):
        if forest.unvisited[indices[i]]:
            prefetch(forest.graph.indptr + indices[i])
            attach(forest, indices[i], u)
    return count_steps(&forest.steps, degree_of(&forest.graph, u))


cdef inline void shuffle(Random* random, int32_t* nodes, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i, j
    for i in range(1, count):
        j = random_below(random, i + 1)
        nodes[i], nodes[j] = nodes[j], nodes[i]


cdef int grow_shuffled(Forest* shared, void* _state, int32_t _root) except -1 nogil:
    # A copy stays in registers, where a store to `unvisited` cannot be taken to change it.
    cdef Forest forest = shared[0]
    cdef Py_ssize_t first, ahead, head = forest.size - 1
    while head < forest.size < forest.graph.n:
        first = forest.size
        ahead = forest.order[min(head + LOOKAHEAD, first - 1)]
        prefetch(forest.graph.indices + forest.graph.indptr[ahead])
        claim_neighbours(&forest, forest.order[head])
        shuffle(&forest.random, forest.order + first, forest.size - first)
        head += 1
    shared[0] = forest
    return 0


cdef int grow_stacked(Forest* shared, void* state, int32_t root) except -1 nogil:
    cdef Forest forest = shared[0]
    cdef int32_t* waiting = <int32_t*>state
    cdef Py_ssize_t i, first, height = 1
    waiting[0] = root
    while height and forest.size < forest.graph.n:
        height -= 1
        first = forest.size
        claim_neighbours(&forest, waiting[height])
        for i in range(first, forest.size):
            waiting[height] = forest.order[i]
            height += 1
    shared[0] = forest
    return 0


cdef int grow_deep(Forest* shared, void* state, int32_t root) except -1 nogil:
    cdef Forest forest = shared[0]
    cdef const int32_t* indptr = forest.graph.indptr
    cdef const int32_t* indices = forest.graph.indices
    cdef Visit* path = <Visit*>state
    cdef Py_ssize_t i, end, top = 0
    cdef int32_t u
    path[0] = Visit(root, indptr[root])
    while top >= 0 and forest.size < forest.graph.n:
        u, i = path[top].node, path[top].cursor
        end = indptr[u + 1]
        while i < end and not forest.unvisited[indices[i]]:
            i += 1
        count_steps(&forest.steps, 1 + i - path[top].cursor)
        if i == end:
            top -= 1
            continue
        attach(&forest, indices[i], u)
        path[top].cursor = i + 1
        top += 1
        path[top] = Visit(indices[i], indptr[indices[i]])
    shared[0] = forest
    return 0


cdef class RandomBfs(Grower):
    def __init__(self, indptr, indices):
        self.start(indptr, indices, grow_shuffled, True, 0)


cdef class Stack(Grower):
    def __init__(self, indptr, indices):
        self.start(indptr, indices, grow_stacked, False, len(indptr) * sizeof(int32_t))
        self.state = self.scratch.take(self.graph.n, sizeof(int32_t))


cdef class Dfs(Grower):
    def __init__(self, indptr, indices):
        self.start(indptr, indices, grow_deep, False, len(indptr) * sizeof(Visit))
        self.state = self.scratch.take(self.graph.n, sizeof(Visit))
