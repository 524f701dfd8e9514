# Read fields as numbers. `text` and `spans` are the tokenizer's.
#
# A decimal of at most 15 digits and the power of ten that scales it are both exact doubles, so
# one division rounds it correctly. Python's own parser takes every other spelling.

from cpython.conversion cimport PyOS_string_to_double
from libc.math cimport NAN, isnan
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint64_t

from fasttree._kernels.text.fields cimport parse_integer

import numpy as np

cdef enum:
    EXACT_DIGITS = 15


cdef inline double short_decimal(const uint8_t* p, int32_t length) noexcept nogil:
    """NaN unless the field is a few digits, with an optional minus sign and point."""
    cdef bint negative = p[0] == c"-", fraction = False
    cdef int64_t digits = 0, scale = 1
    cdef int32_t i
    if length > EXACT_DIGITS:
        return NAN
    for i in range(negative, length):
        if c"0" <= p[i] <= c"9":
            digits = 10 * digits + (p[i] - c"0")
            scale *= 10 if fraction else 1
        elif p[i] == c"." and not fraction:
            fraction = True
        else:
            return NAN
    if length <= negative + fraction:
        return NAN
    return (-<double>digits if negative else <double>digits) / scale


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
    result = np.empty(spans.shape[0], np.float64)
    cdef double[::1] values = result
    cdef Py_ssize_t i
    with nogil:
        for i in range(spans.shape[0]):
            values[i] = short_decimal(&text[spans[i, 0]], spans[i, 1] - spans[i, 0])
    for i in range(spans.shape[0]):
        if isnan(values[i]):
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
