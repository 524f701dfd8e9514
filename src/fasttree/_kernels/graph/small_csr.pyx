# The canonical CSR of a short list of edges, in one call: set-up would cost more than the work.
#
# Only plain input is taken: positions that are in range and need no warning. For anything else the
# answer is None, and the general way reads the edges again and words the error.
#
# The caller's edges are read once, into a copy, so another thread that changes them does no harm.
# Two counting sorts follow. The first groups the arcs by tail. The second walks the tails upwards
# and appends each to the rows of its heads, which sorts the rows and puts repeats side by side.

from cpython.buffer cimport PyBUF_RECORDS_RO, PyBuffer_Release, PyObject_GetBuffer
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcpy, memset

from fasttree._kernels.base.common cimport integer
from fasttree._kernels.base.scratch cimport Scratch, address

import numpy as np

cdef enum:
    # Far below the size at which a graph must be checked against the memory.
    MOST_NODES = 1 << 16

cdef object empty = np.empty, ndarray = np.ndarray
cdef object INT32 = np.dtype(np.int32), INT64 = np.dtype(np.int64)


cdef bint copy_strided(const integer* first, const Py_buffer* view, int32_t* ends) noexcept nogil:
    cdef const char* row = <const char*>first
    cdef Py_ssize_t i, down = view.strides[0], across = view.strides[1]
    cdef integer u = 0, v = 0
    cdef uint64_t bits = 0
    for i in range(view.shape[0]):
        # The array need not be aligned.
        memcpy(&u, row + i * down, sizeof(integer))
        memcpy(&v, row + i * down + across, sizeof(integer))
        ends[2 * i], ends[2 * i + 1] = <int32_t>u, <int32_t>v
        bits |= <uint64_t>(u | v)
    return bits < MOST_NODES


cdef bint copy_array(edges, Py_ssize_t m, int32_t* ends) except -1:
    cdef Py_buffer view
    cdef bint is_plain = False
    dtype = edges.dtype
    if dtype is not INT64 and dtype is not INT32 and dtype != INT64 and dtype != INT32:
        return False
    PyObject_GetBuffer(edges, &view, PyBUF_RECORDS_RO)
    if view.ndim == 2 and view.shape[0] == m and view.shape[1] == 2:
        if view.itemsize == 8:
            is_plain = copy_strided(<const int64_t*>view.buf, &view, ends)
        elif view.itemsize == 4:
            is_plain = copy_strided(<const int32_t*>view.buf, &view, ends)
    PyBuffer_Release(&view)
    return is_plain


cdef inline int32_t position_of(end) except -2:
    """-1 for anything but a small ``int`` that is not negative."""
    cdef int overflow
    if type(end) is not int:
        return -1
    cdef long long value = PyLong_AsLongLongAndOverflow(end, &overflow)
    return <int32_t>value if 0 <= value < MOST_NODES else -1


cdef bint copy_pairs(tuple pairs, int32_t* ends) except -1:
    for pair in pairs:
        if type(pair) is tuple and len(<tuple>pair) == 2:
            ends[0], ends[1] = position_of((<tuple>pair)[0]), position_of((<tuple>pair)[1])
        elif type(pair) is list and len(<list>pair) == 2:
            ends[0], ends[1] = position_of((<list>pair)[0]), position_of((<list>pair)[1])
        else:
            return False
        if ends[0] < 0 or ends[1] < 0:
            return False
        ends += 2
    return True


cdef bint group_arcs(
    const int32_t* ends, Py_ssize_t m, Py_ssize_t n, int32_t* start, int32_t* heads
) noexcept nogil:
    """Return whether every node has an arc. A loop counts."""
    cdef Py_ssize_t i
    cdef bint all_used = True
    memset(start, 0, (n + 1) * sizeof(int32_t))
    for i in range(2 * m):
        start[ends[i]] += 1
    for i in range(n):
        all_used &= start[i] > 0
    for i in range(n):
        start[i + 1] += start[i]
    for i in range(2 * m):
        start[ends[i]] -= 1
        heads[start[ends[i]]] = ends[i ^ 1]
    return all_used


cdef Py_ssize_t sort_rows(
    Py_ssize_t n, const int32_t* start, const int32_t* heads, int32_t* stop, int32_t* rows
) noexcept nogil:
    """Row v becomes rows[start[v]:stop[v]], without loops and repeats. Return the entries."""
    cdef Py_ssize_t i, kept = 0
    cdef int32_t u, v, at
    memcpy(stop, start, n * sizeof(int32_t))
    for u in range(n):
        for i in range(start[u], start[u + 1]):
            v = heads[i]
            at = stop[v]
            if v != u and (at == start[v] or rows[at - 1] != u):
                rows[at], stop[v] = u, at + 1
                kept += 1
    return kept


cdef tuple pack_rows(
    Py_ssize_t n, Py_ssize_t kept, const int32_t* start, const int32_t* stop, const int32_t* rows
):
    result = empty(n + 1, INT32), empty(kept, INT32)
    cdef int32_t* indptr = <int32_t*>address(result[0])
    cdef int32_t* indices = <int32_t*>address(result[1])
    cdef Py_ssize_t v
    if kept == start[n]:
        memcpy(indptr, start, (n + 1) * sizeof(int32_t))
        memcpy(indices, rows, kept * sizeof(int32_t))
        return result
    indptr[0] = 0
    for v in range(n):
        memcpy(indices + indptr[v], rows + start[v], (stop[v] - start[v]) * sizeof(int32_t))
        indptr[v + 1] = indptr[v] + (stop[v] - start[v])
    return result


def build_small(edges, n_nodes, Py_ssize_t most_rows, Py_ssize_t most_pairs):
    """Return (indptr, indices) or None, for an array of `most_rows` or a list of `most_pairs`."""
    cdef bint is_array = type(edges) is ndarray
    if is_array:
        if edges.ndim != 2:
            return None
    elif (type(edges) is list or type(edges) is tuple) and len(edges) <= most_pairs:
        edges = tuple(edges)
    else:
        return None
    cdef Py_ssize_t i, n, m = len(edges)
    if m == 0 or m > (most_rows if is_array else most_pairs):
        return None
    cdef Scratch scratch = Scratch(16 * m + 8 * min(2 * m, 1024))
    cdef int32_t* ends = <int32_t*>scratch.take(2 * m, sizeof(int32_t))
    if not (copy_array(edges, m, ends) if is_array else copy_pairs(edges, ends)):
        return None
    cdef int32_t highest = 0
    for i in range(2 * m):
        highest = max(highest, ends[i])
    n = highest + 1 if n_nodes is None else position_of(n_nodes)
    if n <= highest:
        return None
    cdef int32_t* heads = <int32_t*>scratch.take(2 * m, sizeof(int32_t))
    cdef int32_t* start = <int32_t*>scratch.take(n + 1, sizeof(int32_t))
    cdef int32_t* stop = <int32_t*>scratch.take(n, sizeof(int32_t))
    if not group_arcs(ends, m, n, start, heads) and n_nodes is None:
        return None
    return pack_rows(n, sort_rows(n, start, heads, stop, ends), start, stop, ends)
