# Group pairs of nodes by a common end, so that bidirectional.pyx can share that end's search.

from libc.stdint cimport int32_t

import numpy as np


def group_pairs(const int32_t[::1] u, const int32_t[::1] v, int32_t[::1] counts):
    """Rows (source, target, index), with each source's together, in O(pairs).

    A pair's source is the end that more pairs have. `counts` has a zero per node, before and after.
    """
    cdef Py_ssize_t i, at, filled = 0, count = u.shape[0]
    result = np.empty((count, 3), np.int32)
    cdef int32_t[:, ::1] rows = result
    cdef int32_t[::1] source = np.empty(count, np.int32)
    with nogil:
        for i in range(count):
            counts[u[i]] += 1
            counts[v[i]] += 1
        for i in range(count):
            source[i] = u[i] ^ ((u[i] ^ v[i]) & -<int32_t>(counts[v[i]] > counts[u[i]]))
        for i in range(count):
            counts[u[i]] = counts[v[i]] = 0
        # A source's entry is minus its number of pairs until its first one, and then its next row.
        for i in range(count):
            counts[source[i]] -= 1
        for i in range(count):
            at = counts[source[i]]
            if at < 0:
                at, filled = filled, filled - at
            counts[source[i]] = <int32_t>at + 1
            rows[at, 0], rows[at, 1], rows[at, 2] = source[i], u[i] ^ v[i] ^ source[i], <int32_t>i
        for i in range(count):
            counts[source[i]] = 0
    return result
