# The edges of a dict of dicts, {u: {v: data}}, as positions.
#
# The edges come in the order of NetworkX's G.edges, so that row i here is its edge i. An undirected
# edge stands in both of its ends' rows, and is taken from the one that comes first. In a multigraph
# `data` has one entry per parallel edge. The keys are Python objects, so the GIL is held.

from cpython.exc cimport PyErr_CheckSignals
from cpython.long cimport PyLong_AsLongAndOverflow, PyLong_CheckExact
from libc.stdint cimport int32_t, uint8_t

cimport cython

import numpy as np


@cython.final
@cython.internal
cdef class Walk:
    cdef dict position
    # The nodes are 0..n_numbered-1 in order, which spares the lookup; or else this is 0.
    cdef long n_numbered
    cdef bint is_multi
    cdef uint8_t[::1] is_done
    cdef int32_t[:, ::1] pairs
    cdef Py_ssize_t count

    cdef inline int32_t find(self, node) except -1:
        cdef int overflow
        cdef long number
        if self.n_numbered and PyLong_CheckExact(node):
            number = PyLong_AsLongAndOverflow(node, &overflow)
            if 0 <= number < self.n_numbered:
                return <int32_t>number
        return self.position[node]

    cdef inline int add(self, int32_t u, neighbour, data) except -1:
        cdef int32_t v = self.find(neighbour)
        cdef Py_ssize_t _
        if self.is_done[v]:
            return 0
        for _ in range(len(data) if self.is_multi else 1):
            if self.count == self.pairs.shape[0]:
                self.grow()
            self.pairs[self.count, 0] = u
            self.pairs[self.count, 1] = v
            self.count += 1
        return 0

    cdef int grow(self) except -1:
        larger = np.empty((2 * self.count, 2), np.int32)
        larger[:self.count] = self.pairs
        self.pairs = larger
        return 0


def list_pairs(list nodes, rows, bint is_numbered, bint is_directed, bint is_multi):
    """An m x 2 array. `rows` yields (node, neighbours); a node not in `nodes` is a KeyError."""
    cdef Py_ssize_t n = len(nodes)
    cdef int32_t u
    cdef Walk walk = Walk()
    walk.position = dict(zip(nodes, range(n)))
    walk.n_numbered = n if is_numbered else 0
    walk.is_multi = is_multi
    walk.is_done = np.zeros(n, np.uint8)
    walk.pairs = np.empty((n + 1, 2), np.int32)
    for node, neighbours in rows:
        PyErr_CheckSignals()
        u = walk.find(node)
        # The same loop twice: on a true dict it compiles to PyDict_Next.
        if type(neighbours) is dict:
            for neighbour, data in (<dict>neighbours).items():
                walk.add(u, neighbour, data)
        else:
            for neighbour, data in neighbours.items():
                walk.add(u, neighbour, data)
        walk.is_done[u] = not is_directed
    return np.asarray(walk.pairs)[:walk.count]
