# The draws of the random graph generators. Integers alone, so that every platform agrees.

from libc.stdint cimport int32_t, uint64_t

from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_below, random_bits

import numpy as np


cdef inline uint64_t random_wide(Random* random, uint64_t bound) noexcept nogil:
    """Uniform on 0..bound-1. Draws in the last, partial run of remainders are rejected."""
    cdef uint64_t bits = random_bits(random)
    while bits - bits % bound > <uint64_t>0 - bound:
        bits = random_bits(random)
    return bits % bound


cdef inline bint insert(uint64_t[::1] table, uint64_t key) noexcept nogil:
    """Add a key to a hash set whose size is a power of two. Say whether it was new."""
    cdef Random hasher = Random(key)
    cdef uint64_t mask = table.shape[0] - 1, slot = random_bits(&hasher) & mask
    while table[slot]:
        if table[slot] == key + 1:
            return False
        slot = (slot + 1) & mask
    table[slot] = key + 1
    return True


def uniform_edges(uint64_t n, uint64_t m, uint64_t seed):
    """Draw m distinct pairs by Floyd's sampling, which takes m draws at any density.

    Pair k joins node k % n to the one 1 + k // n steps further round a ring of all nodes.
    """
    result = np.empty((m, 2), np.int32)
    cdef int32_t[:, ::1] edges = result
    cdef uint64_t[::1] table = np.zeros(1 << int(m + m // 2).bit_length(), np.uint64)
    cdef Random random = Random(seed)
    cdef uint64_t i, k, first = n * (n - 1) // 2 - m
    cdef Py_ssize_t steps = 0
    with nogil:
        for i in range(m):
            k = random_wide(&random, first + i + 1)
            if not insert(table, k):
                k = first + i
                insert(table, k)
            edges[i, 0], edges[i, 1] = k % n, (k % n + 1 + k // n) % n
            count_steps(&steps, 1)
    return result


def attach_by_degree(int32_t[::1] ends, const int32_t[::1] first_edge, uint64_t seed):
    """Fill `ends`, two per edge, from node 0's on. Node v brings edges first_edge[v] onwards.

    An end of an earlier edge, drawn uniformly, is a node drawn by its degree. A node that brings
    as many edges as there are nodes before it joins them all.
    """
    cdef Py_ssize_t n = first_edge.shape[0] - 1, v, i, steps = 0
    cdef int32_t[::1] chosen_by = np.zeros(n, np.int32)
    cdef Random random = Random(seed)
    cdef int32_t u
    with nogil:
        for v in range(1, n):
            for i in range(first_edge[v], first_edge[v + 1]):
                u = i - first_edge[v]
                while first_edge[v + 1] - first_edge[v] < v:
                    u = ends[random_below(&random, 2 * first_edge[v])]
                    count_steps(&steps, 1)
                    if chosen_by[u] != v:
                        break
                chosen_by[u] = v
                ends[2 * i], ends[2 * i + 1] = u, v
