# Twins: nodes that have the same neighbours, apart from each other.
#
# Twins that are not adjacent have equal rows, and adjacent ones have equal rows once each is added
# to its own. No node has twins of both kinds. Rows are looked up by a sum of hashes, which takes
# the node itself as one more term, and then compared in full.

from libc.stdint cimport int32_t, uint64_t

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of
from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np


cdef inline uint64_t scramble(uint64_t v) noexcept nogil:
    v = (v + 1) * 0x9E3779B97F4A7C15ULL
    v = (v ^ (v >> 32)) * 0xBF58476D1CE4E5B9ULL
    return v ^ (v >> 32)


cdef bint are_twins(const Csr* graph, int32_t u, int32_t v) noexcept nogil:
    cdef Py_ssize_t i, j = graph.indptr[v]
    if degree_of(graph, u) != degree_of(graph, v):
        return False
    for i in range(graph.indptr[u], graph.indptr[u + 1]):
        if graph.indices[i] != v:
            j += graph.indices[j] == u
            if graph.indices[i] != graph.indices[j]:
                return False
            j += 1
    return True


cdef inline int32_t look_up(
    const Csr* graph, int32_t[::1] table, uint64_t key, int32_t v
) noexcept nogil:
    """Return a twin of v that is filed under `key`; or else file v, and return it."""
    cdef uint64_t mask = table.shape[0] - 1
    while table[key & mask] >= 0:
        if table[key & mask] != v and are_twins(graph, table[key & mask], v):
            return table[key & mask]
        key += 1
    table[key & mask] = v
    return v


def first_twins(const int32_t[::1] indptr, const int32_t[::1] indices):
    """For each node, the lowest of itself and its twins."""
    cdef Csr graph = as_csr(indptr, indices)
    result = np.empty(graph.n, np.int32)
    cdef int32_t[::1] first = result
    cdef int32_t[::1] table = np.full(2 ** int(3 * graph.n).bit_length(), -1, np.int32)
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v
    cdef uint64_t key
    with nogil:
        for v in range(graph.n):
            key = 0
            for i in range(graph.indptr[v], graph.indptr[v + 1]):
                key += scramble(graph.indices[i])
            first[v] = look_up(&graph, table, key, v)
            if first[v] == v:
                first[v] = look_up(&graph, table, key + scramble(v), v)
            # The twin that was found need not be the lowest.
            first[v] = first[first[v]]
            count_steps(&steps, 1 + degree_of(&graph, v))
    return result


def link_twins(const int32_t[::1] first, const int32_t[::1] nodes, int32_t[::1] next_twin):
    """Join twins in rings. `first` is of the subgraph on `nodes`; each starts as its own next."""
    cdef Py_ssize_t v
    cdef int32_t lowest
    with nogil:
        for v in range(first.shape[0]):
            lowest = nodes[first[v]]
            next_twin[nodes[v]], next_twin[lowest] = next_twin[lowest], nodes[v]
