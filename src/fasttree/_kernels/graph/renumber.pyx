# Passes over node ids. NumPy's indexing would first copy them all to int64, and its binary search
# waits for one cache miss at a time.
#
# In `mark` and `replace`, every id must be an index into the other array.

from libc.stdint cimport int32_t, int64_t, uint8_t

from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np

cdef enum:
    # Searches that step together: more than a core has cache misses in flight.
    TOGETHER = 64


def mark(const int32_t[::1] ids, uint8_t[::1] used):
    """used[ids] = 1"""
    cdef Py_ssize_t i
    with nogil:
        for i in range(ids.shape[0]):
            used[ids[i]] = 1


def replace(int32_t[::1] ids, const int32_t[::1] position):
    """ids[:] = position[ids]"""
    cdef Py_ssize_t i
    with nogil:
        for i in range(ids.shape[0]):
            ids[i] = position[ids[i]]


def locate(const int64_t[::1] values, const int64_t[:] ids):
    """Each id's place in `values`, which ascend strictly; for an absent id, a place beside it."""
    result = np.zeros(ids.shape[0], np.int32)
    cdef int32_t[::1] place = result
    cdef Py_ssize_t i, start = 0, end, length, half, steps = 0
    with nogil:
        while start < ids.shape[0]:
            end, length = min(start + TOGETHER, ids.shape[0]), values.shape[0]
            while length > 1:
                half = length >> 1
                for i in range(start, end):
                    place[i] += half & -<Py_ssize_t>(values[place[i] + half] <= ids[i])
                length -= half
            count_steps(&steps, TOGETHER)
            start = end
    return result
