# Working memory for one call, cut from one buffer.
#
# With several buffers, glibc hands the heap back to the system after each call, and the page faults
# of the next cost more than a search does. A large buffer is NumPy's, which asks for huge pages; a
# small one is a bytes object, which is quicker to make. tracemalloc sees both. A bytearray that
# cannot be allocated would make CPython 3.11 print a SystemError.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.bytes cimport PyBytes_AsString, PyBytes_FromStringAndSize

import numpy as np

cdef extern from "intrinsics.h":
    # A checked build gives each array a buffer of its own, so that sanitizers see its ends.
    const bint CHECKED "FASTTREE_CHECKED"

cdef enum:
    CACHE_LINE = 64
    # Covers each array's rounding to a cache line, and a few spare entries.
    SLACK = 2048
    # NumPy's own threshold for huge pages.
    LARGE = 1 << 22

cdef object empty = np.empty, BYTE = np.dtype(np.uint8)


cdef void* address(array) except NULL:
    """Where a contiguous array starts. The caller keeps the array alive."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef void* start = view.buf
    PyBuffer_Release(&view)
    return start


cdef class Scratch:
    """Arrays of about `n_bytes` in all, not cleared, that live as long as this object does."""

    def __cinit__(self, Py_ssize_t n_bytes):
        self.buffers = []
        if CHECKED:
            return
        self.room = n_bytes + SLACK
        if self.room < LARGE:
            buffer = PyBytes_FromStringAndSize(NULL, self.room)
            self.free = PyBytes_AsString(buffer)
        else:
            buffer = empty(self.room, BYTE)
            self.free = <char*>address(buffer)
        self.buffers.append(buffer)

    cdef void* take(self, Py_ssize_t count, Py_ssize_t size) except NULL:
        cdef Py_ssize_t n_bytes = count * size + CACHE_LINE - count * size % CACHE_LINE
        if n_bytes > self.room:
            buffer = empty(count * size, BYTE)
            self.buffers.append(buffer)
            return address(buffer)
        self.room -= n_bytes
        self.free += n_bytes
        return self.free - n_bytes
