# Build a canonical CSR that fits the caches (buckets.pyx builds larger ones), and check any other.
#
# Canonical means: rows strictly ascending, no loops, and every edge in both of its rows.
#
# The build is three counting-sort passes in one buffer, with no comparison sort. Call a row's
# neighbours below its node its lower part, and those above its upper part.
#   1. Bucket each edge's higher end under its lower end, and drop repeats: the upper parts,
#      unsorted, packed at the front of the buffer. The buffer is then resized to 2m.
#   2. Walk the nodes downwards, and write each into the lower parts of its upper neighbours, from
#      the back. That sorts the lower parts. A write never reaches an unread entry, because the
#      rows after u start beyond all packed upper parts up to u's.
#   3. Do the same from the lower parts, which sorts the upper parts.
#
# The edges are the caller's and are read twice, so another thread may change them in between. The
# second reading therefore checks its bounds, and both take a checksum of the buckets' sizes.

from libc.stdint cimport int32_t, uint64_t

from fasttree._kernels.base.common cimport Csr, as_csr, integer, prefetch
from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np

from fasttree._util.limits import check_size


cdef enum:
    # Entries ahead of the one in hand whose counter is fetched: about one miss's time.
    LOOKAHEAD = 32


cdef inline void put_before(int32_t* cursor, int32_t* buffer, int32_t value) noexcept nogil:
    """A store asks for its cache line only when its turn comes; the prefetch asks at once."""
    cdef Py_ssize_t at = cursor[0] - 1
    prefetch(buffer + at)
    cursor[0], buffer[at] = at, value


cdef inline uint64_t fingerprint(uint64_t node) noexcept nogil:
    node *= 0x9E3779B97F4A7C15ULL
    return node ^ (node >> 29)


cdef Py_ssize_t count_buckets(
    const integer[:] source,
    const integer[:] target,
    Py_ssize_t n,
    int32_t* count,
    bint* mirrored,
    uint64_t* checksum,
) except -2 nogil:
    """Count edges by their lower end. Return the first edge out of range, or -1.

    `mirrored` tells whether the edges seem to be listed in both directions.
    """
    cdef Py_ssize_t i, steps = 0
    cdef uint64_t drift = 0, total = 0
    cdef uint64_t u, v
    for i in range(source.shape[0]):
        u, v = source[i], target[i]
        if max(u, v) >= <uint64_t>n:
            return i
        if i + LOOKAHEAD < source.shape[0]:
            prefetch(count + <int32_t>min(source[i + LOOKAHEAD], target[i + LOOKAHEAD]))
        count[min(u, v)] += 1
        drift += u - v
        total += fingerprint(min(u, v))
        count_steps(&steps, 1)
    mirrored[0], checksum[0] = drift == 0, total
    return -1


cdef bint fill_buckets(
    const integer[:] source,
    const integer[:] target,
    Py_ssize_t n,
    int32_t* start,
    int32_t* buffer,
    uint64_t checksum,
) except -1 nogil:
    """Turn the counts in `start` into offsets, and bucket the edges' higher ends.

    Return whether the edges are still those that were counted.
    """
    cdef Py_ssize_t i, steps = 0
    cdef uint64_t u, v, low
    for i in range(n):
        start[i + 1] += start[i]
    for i in range(source.shape[0] - 1, -1, -1):
        u, v = source[i], target[i]
        low = min(u, v)
        if u ^ v ^ low >= <uint64_t>n or start[low] == 0:
            return False
        checksum -= fingerprint(low)
        if i >= LOOKAHEAD:
            prefetch(start + min(source[i - LOOKAHEAD], target[i - LOOKAHEAD]))
        put_before(start + low, buffer, <int32_t>(u ^ v ^ low))
        count_steps(&steps, 1)
    return checksum == 0


cdef Py_ssize_t drop_repeats(
    Py_ssize_t n, int32_t* start, int32_t* buffer, int32_t* stamp, int32_t* n_lower
) except -1 nogil:
    """Pack the buckets without loops and repeats, count the lower parts, and return m."""
    cdef Py_ssize_t u, i = 0, kept = 0, end, steps = 0, last = start[n] - 1
    cdef int32_t v, is_new
    for u in range(n):
        end = start[u + 1]
        count_steps(&steps, end - i)
        start[u] = kept
        stamp[u] = u + 1
        while i < end:
            v = buffer[min(i + LOOKAHEAD, last)]
            prefetch(stamp + v)
            prefetch(n_lower + v)
            v = buffer[i]
            is_new = stamp[v] != u + 1
            stamp[v] = u + 1
            n_lower[v] += is_new
            buffer[kept] = v
            kept += is_new
            i += 1
    start[n] = kept
    return kept


cdef int fill_lower_parts(
    Py_ssize_t n, const int32_t* start, int32_t* cursor, int32_t* indptr, int32_t* indices
) except -1 nogil:
    """`cursor` comes in as the lower parts' sizes."""
    cdef Py_ssize_t u, i, steps = 0
    indptr[0] = 0
    for u in range(n):
        cursor[u] += indptr[u]
        indptr[u + 1] = cursor[u] + (start[u + 1] - start[u])
    for u in range(n - 1, -1, -1):
        for i in range(start[u + 1] - 1, start[u] - 1, -1):
            prefetch(cursor + indices[max(i - LOOKAHEAD, 0)])
            put_before(cursor + indices[i], indices, u)
        count_steps(&steps, start[u + 1] - start[u])
    return 0


cdef int fill_upper_parts(
    Py_ssize_t n, int32_t* cursor, const int32_t* indptr, int32_t* indices
) except -1 nogil:
    cdef Py_ssize_t v, i, steps = 0
    for v in range(n):
        cursor[v] = indptr[v + 1]
    for v in range(n - 1, -1, -1):
        # The higher nodes are done, so cursor[v] has come down to the end of v's lower part.
        for i in range(indptr[v], cursor[v]):
            put_before(cursor + indices[i], indices, v)
        count_steps(&steps, cursor[v] - indptr[v])
    return 0


def build(const integer[:] source, const integer[:] target, Py_ssize_t n):
    """Return (indptr, indices). Raise IndexError(i) if edge i has an end outside 0..n-1."""
    indptr_array = np.zeros(n + 1, np.int32)
    cdef int32_t[::1] indptr = indptr_array
    cdef int32_t[::1] start = np.zeros(n + 1, np.int32), cursor = np.zeros(n + 1, np.int32)
    cdef Py_ssize_t bad, m
    cdef bint mirrored
    cdef uint64_t checksum
    with nogil:
        bad = count_buckets(source, target, n, &start[0], &mirrored, &checksum)
    if bad >= 0:
        raise IndexError(bad)
    # Guess the final size, since growing may copy. Pages that stay unused cost nothing, and one
    # spare entry gives an empty buffer an address.
    indices_array = np.empty(source.shape[0] * (1 if mirrored else 2) + 1, np.int32)
    cdef int32_t[::1] indices = indices_array
    with nogil:
        if not fill_buckets(source, target, n, &start[0], &indices[0], checksum):
            raise ValueError("edges changed while the graph was being built; pass a copy")
        m = drop_repeats(n, &start[0], &indices[0], &indptr[0], &cursor[0])
    check_size(n, m)
    indices = None
    indices_array.resize(2 * m, refcheck=False)
    if m == 0:
        return np.zeros(n + 1, np.int32), indices_array
    indices = indices_array
    with nogil:
        fill_lower_parts(n, &start[0], &cursor[0], &indptr[0], &indices[0])
        fill_upper_parts(n, &cursor[0], &indptr[0], &indices[0])
    return indptr_array, indices_array


cdef bint rows_mirror(const Csr* graph, int32_t* cursor) except -1 nogil:
    """Match each upper entry with the next lower entry of its neighbour's row.

    Nodes come in ascending order, so this also proves the lower parts sorted.
    """
    cdef Py_ssize_t u, i, n = graph.n, total = graph.indptr[n], steps = 0
    cdef int32_t v, previous, at
    for u in range(n):
        cursor[u] = graph.indptr[u]
    for u in range(n):
        if cursor[u] > graph.indptr[u + 1]:
            return False
        count_steps(&steps, graph.indptr[u + 1] - cursor[u])
        previous = u
        for i in range(cursor[u], graph.indptr[u + 1]):
            v = graph.indices[i]
            if v <= previous or v >= n:
                return False
            at = cursor[v]
            if at >= total or graph.indices[at] != u:
                return False
            cursor[v] = at + 1
            previous = v
    return True


def is_canonical(const int32_t[::1] indptr, const int32_t[::1] indices):
    """`indptr` must rise from 0 to len(indices); `indices` may hold anything."""
    cdef Csr graph = as_csr(indptr, indices)
    cdef int32_t[::1] cursor = np.empty(graph.n + 1, np.int32)
    cdef bint canonical
    with nogil:
        canonical = rows_mirror(&graph, &cursor[0])
    return canonical
