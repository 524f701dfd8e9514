# Read fields as numbers. `text` and `spans` are the tokenizer's.
#
# Python's own parser, which needs the GIL, takes the few spellings that `take_decimal` refuses.

from cpython.conversion cimport PyOS_string_to_double
from libc.math cimport NAN
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint64_t

from fasttree._kernels.text.decimals cimport (
    HIGHEST_POWER,
    LOWEST_POWER,
    Power,
    fill_powers,
    take_decimal,
)
from fasttree._kernels.text.fields cimport parse_integer

import numpy as np

cdef Power all_powers[HIGHEST_POWER - LOWEST_POWER + 1]
# The entry of 10^0, once the table is filled.
cdef const Power* powers = NULL


cdef double any_decimal(const uint8_t* p, int32_t length) noexcept:
    cdef bytes field = p[:length]
    cdef char* start = field
    cdef char* end
    cdef double value
    try:
        value = PyOS_string_to_double(start, &end, NULL)
    except ValueError:
        return NAN
    return value if end == start + length else NAN


def floats(const uint8_t[::1] text, const int32_t[:, ::1] spans):
    """Return each field's value, or NaN where it is not a number."""
    global powers
    if powers == NULL:
        fill_powers(&all_powers[-LOWEST_POWER])
        powers = &all_powers[-LOWEST_POWER]
    result = np.empty(spans.shape[0], np.float64)
    cdef double[::1] values = result
    cdef Py_ssize_t i, k, n_unread = 0
    cdef Py_ssize_t[::1] unread = np.empty(spans.shape[0], np.intp)
    with nogil:
        for i in range(spans.shape[0]):
            if take_decimal(&text[spans[i, 0]], powers, True, &values[i]) != &text[spans[i, 1]]:
                unread[n_unread] = i
                n_unread += 1
    for k in range(n_unread):
        i = unread[k]
        values[i] = any_decimal(&text[spans[i, 0]], spans[i, 1] - spans[i, 0])
    return result


def small_integers(const uint8_t[::1] text, const int32_t[:, ::1] spans, int32_t[::1] out):
    """Fill `out` and return True if every field is one of 0..2^31-1, as it is printed."""
    cdef Py_ssize_t i
    cdef int64_t value = 0
    cdef bint small = True
    with nogil:
        for i in range(spans.shape[0]):
            small = parse_integer(&text[spans[i, 0]], spans[i, 1] - spans[i, 0], &value)
            small = small and <uint64_t>value <= <uint64_t>INT32_MAX
            if not small:
                break
            out[i] = <int32_t>value
    return small
