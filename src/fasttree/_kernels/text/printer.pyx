# Print columns as lines of text.
#
# A column is (values, text, offset). With no text, its int64 or float64 values are printed in
# decimal. Otherwise value i stands for text[offset[i]:offset[i + 1]].
#
# A first pass bounds the size of the lines, and fetches their pieces of text into the cache.

from libc.math cimport fabs
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport prefetch
from fasttree._kernels.text.digits cimport (
    HIGHEST_POWER,
    LOWEST_POWER,
    NUMBER_WIDTH,
    OVERRUN,
    put_double,
    put_signed,
)

import functools

import numpy as np

cdef enum:
    MAX_COLUMNS = 8

# The pointers that a kind of column does not use are NULL.
cdef struct Column:
    const int64_t* integers
    const double* floats
    const uint64_t* powers
    const char* text
    const int64_t* offset


@functools.cache
def _powers_of_ten():
    words = []
    for exponent in range(LOWEST_POWER, HIGHEST_POWER + 1):
        power = pow(<object>10, <object>abs(exponent))
        above, below = (power, 1) if exponent >= 0 else (1, power)
        shift = 128 - power.bit_length() if exponent >= 0 else 127 + power.bit_length()
        leading = -(-(above << max(shift, 0)) // (below << max(-shift, 0)))
        words += [leading >> 64, leading & 0xFFFFFFFFFFFFFFFF]
    return np.array(words, np.uint64)


cdef Column as_column(values, text, offset) except *:
    cdef Column column = Column(NULL, NULL, NULL, NULL, NULL)
    cdef const int64_t[::1] integers
    cdef const double[::1] floats
    cdef const uint64_t[::1] powers
    if values.dtype.kind == "f":
        floats, powers = values, _powers_of_ten()
        column.floats, column.powers = &floats[0], &powers[0]
        return column
    integers = values
    column.integers = &integers[0]
    if text is not None:
        integers = offset
        column.text, column.offset = text, &integers[0]
    return column


cdef Py_ssize_t bound_size(const Column* column, Py_ssize_t n_lines) noexcept nogil:
    cdef Py_ssize_t i, size = n_lines
    cdef const int64_t* piece
    if column.text == NULL:
        return size + n_lines * NUMBER_WIDTH
    for i in range(n_lines):
        piece = column.offset + column.integers[i]
        prefetch(column.text + piece[0])
        size += piece[1] - piece[0]
    return size


cdef inline uint8_t* put_cell(uint8_t* out, const Column* column, Py_ssize_t i) noexcept nogil:
    if column.floats != NULL:
        return put_double(out, column.floats[i], column.powers)
    if column.text == NULL:
        return put_signed(out, column.integers[i])
    cdef const int64_t* piece = column.offset + column.integers[i]
    cdef Py_ssize_t length = piece[1] - piece[0]
    memcpy(out, column.text + piece[0], length)
    return out + length


def join(list columns, uint8_t delimiter):
    """Return the lines' bytes. The columns must be equally long, and not empty."""
    cdef Column table[MAX_COLUMNS]
    cdef Py_ssize_t i, j, width = len(columns), n_lines = len(columns[0][0]), size = OVERRUN
    if width > MAX_COLUMNS:
        raise ValueError(f"{width} columns are too many to print")
    for j in range(width):
        values, text, offset = columns[j]
        table[j] = as_column(values, text, offset)
    with nogil:
        for j in range(width):
            size += bound_size(&table[j], n_lines)
    result = np.empty(size, np.uint8)
    cdef uint8_t[::1] buffer = result
    cdef uint8_t* out = &buffer[0]
    with nogil:
        for i in range(n_lines):
            for j in range(width):
                out = put_cell(out, &table[j], i)
                out[0] = delimiter if j + 1 < width else c"\n"
                out += 1
    return result.data[:out - &buffer[0]]


def are_whole(const double[:] values):
    """Whether all are integers under 2^53 in size."""
    cdef Py_ssize_t i = 0, n = values.shape[0]
    with nogil:
        while i < n and fabs(values[i]) < 9007199254740992.0 and values[i] == <int64_t>values[i]:
            i += 1
    return i == n
