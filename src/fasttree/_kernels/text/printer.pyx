# Print columns as lines of text.
#
# A column is (values, text, offset). With no text, its int64 values are printed in decimal.
# Otherwise value i stands for text[offset[i]:offset[i + 1]].
#
# Columns are printed one after another, each at its lines' cursors, so that any number of them
# needs no table of pointers. A first pass measures the lines.

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy

from fasttree._kernels.text.fields cimport integer_width, put_integer

import numpy as np


cdef measure(column, int64_t[::1] length):
    cdef const int64_t[::1] values = column[0], offset = column[2]
    cdef Py_ssize_t i
    cdef bint integers = column[1] is None
    with nogil:
        for i in range(length.shape[0]):
            if integers:
                length[i] += integer_width(values[i])
            else:
                length[i] += offset[values[i] + 1] - offset[values[i]]


cdef put_column(column, uint8_t closer, uint8_t* out, int64_t[::1] cursor):
    cdef const int64_t[::1] values = column[0], offset = column[2]
    cdef const char* text = NULL
    cdef uint8_t* end
    cdef Py_ssize_t i, length
    if column[1] is not None:
        text = column[1]
    with nogil:
        for i in range(cursor.shape[0]):
            end = out + cursor[i]
            if text == NULL:
                end = put_integer(end, values[i])
            else:
                length = offset[values[i] + 1] - offset[values[i]]
                memcpy(end, text + offset[values[i]], length)
                end += length
            end[0] = closer
            cursor[i] = end + 1 - out


def join(columns, uint8_t delimiter):
    """Return the lines as bytes. The columns must be equally long, and not empty."""
    length = np.full(len(columns[0][0]), len(columns), np.int64)
    for column in columns:
        measure(column, length)
    cursor = np.cumsum(length) - length
    result = np.empty(length.sum(), np.uint8)
    cdef uint8_t[::1] out = result
    for count, column in enumerate(columns, 1):
        put_column(column, delimiter if count < len(columns) else c"\n", &out[0], cursor)
    return result.tobytes()
