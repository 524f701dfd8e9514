# Group the sources of a graph that component_layout.pyx has renumbered.
#
# A multi-source search visits a node once for each different distance that the node has to the
# sources, so a batch should be a ball: the sources nearest to one of them.

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memset

from fasttree._kernels.base.common cimport Csr, degree_of
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.metrics.multi_source_bfs cimport LANES

import threading

import numpy as np


def cut_batches(n_sources):
    """For each batch a row of its component, its first source's index, its size, and its radius.

    Component c has n_sources[c] sources. `Balls` fills in the radii.
    """
    n_batches = -(-n_sources // LANES)
    component = np.repeat(np.arange(len(n_sources)), n_batches)
    earlier = np.arange(len(component)) - (np.cumsum(n_batches) - n_batches)[component]
    batches = np.zeros((len(component), 4), np.int32)
    batches[:, 0] = component
    batches[:, 2] = np.minimum(n_sources[component] - LANES * earlier, LANES)
    batches[:, 1] = np.cumsum(batches[:, 2]) - batches[:, 2]
    return batches


cdef Py_ssize_t search_ball(
    const Csr* graph, const uint8_t* wanted, Py_ssize_t count, int32_t* queue, uint8_t* unvisited
) except -1 nogil:
    """Search from queue[0] until `count` wanted nodes are queued. Return their radius."""
    cdef Py_ssize_t i, u, v, is_unvisited, head = 0, tail = 1, level_end = 0
    cdef Py_ssize_t radius = 0, found = 1, steps = 0
    cdef const int32_t* indices = graph.indices
    memset(unvisited, True, graph.n)
    unvisited[queue[0]] = False
    while found < count:
        if head == level_end:
            radius, level_end = radius + 1, tail
        u = queue[head]
        head += 1
        for i in range(graph.indptr[u], graph.indptr[u + 1]):
            v = queue[tail] = indices[i]
            is_unvisited, unvisited[v] = unvisited[v], False
            tail += is_unvisited
            found += is_unvisited & wanted[v]
        count_steps(&steps, degree_of(graph, u))
    return radius


cdef void take_wanted(
    const int32_t* queue, uint8_t* wanted, int32_t* sources, Py_ssize_t count
) noexcept nogil:
    cdef Py_ssize_t taken = 0
    while taken < count:
        sources[taken] = queue[0]
        taken += wanted[queue[0]]
        wanted[queue[0]] = False
        queue += 1


cdef class Balls:
    """Chooses each batch's `sources`, counted from their component's start. Clears `wanted`.

    A ball depends on those before it. Each is collected when a thread comes to need it, so that the
    other threads search meanwhile.
    """

    cdef readonly object sources
    cdef const int32_t[::1] indptr, indices, starts
    cdef int32_t[:, ::1] batches
    cdef int32_t[::1] chosen, queue
    cdef uint8_t[::1] wanted, unvisited
    # The batches before `n_filled` have their sources, and no node before `centre` is still wanted.
    cdef Py_ssize_t n_filled, centre
    cdef object lock

    def __cinit__(self, indptr, indices, starts, batches, wanted):
        self.indptr, self.indices, self.starts = indptr, indices, starts
        self.batches, self.wanted = batches, wanted
        self.chosen = self.sources = np.empty(np.count_nonzero(wanted), np.int32)
        self.queue = np.empty(len(wanted) + 1, np.int32)
        self.unvisited = np.empty(len(wanted), np.uint8)
        self.lock = threading.Lock()

    def fill(self, Py_ssize_t end):
        """Make sure of the batches before `end`. Any thread may call this."""
        with self.lock, nogil:
            while self.n_filled < end:
                self.collect(&self.batches[self.n_filled, 0])
                self.n_filled += 1

    cdef int collect(self, int32_t* batch) except -1 nogil:
        """If interrupted, it has taken no node, so that another thread may run it again."""
        cdef Py_ssize_t start = self.starts[batch[0]], n = self.starts[batch[0] + 1] - start
        cdef Csr graph = Csr(n, &self.indptr[start], &self.indices[0])
        cdef uint8_t* wanted = &self.wanted[start]
        while not self.wanted[self.centre]:
            self.centre += 1
        self.queue[0] = self.centre - start
        batch[3] = search_ball(&graph, wanted, batch[2], &self.queue[0], &self.unvisited[0])
        take_wanted(&self.queue[0], wanted, &self.chosen[batch[1]], batch[2])
        return 0
