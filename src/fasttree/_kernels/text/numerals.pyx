# Read fields as numbers. `text` and `spans` are the tokenizer's.
#
# A decimal is its digits, an integer, times a power of ten. If both are exact doubles, one product
# or quotient rounds it correctly (Clinger, 1990). Otherwise, up to 19 digits are multiplied by the
# power's leading 64 bits, which settles the rounding unless the product is next to a tie (Lemire,
# "Number parsing at a gigabyte per second", 2021). Python's own parser, which needs the GIL, takes
# those and every other spelling.

from cpython.conversion cimport PyOS_string_to_double
from libc.math cimport NAN, isnan, ldexp
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint64_t

from fasttree._kernels.base.wide cimport high_product
from fasttree._kernels.text.fields cimport parse_integer, short_digits

import numpy as np

cdef enum:
    MAX_DIGITS = 19
    MAX_EXACT_POWER = 22
    # Far from overflow and from subnormal numbers, and quick to tabulate on import.
    MAX_POWER = 64

# 10^q is leading[i] * 2^scale[i], rounded down, where i is q + MAX_POWER.
cdef uint64_t leading[2 * MAX_POWER + 1]
cdef int scale[2 * MAX_POWER + 1]
cdef double exact_power[MAX_EXACT_POWER + 1]


cdef tabulate_powers():
    cdef int q
    cdef object ten = 10, one = 1, point = 8 * MAX_POWER
    power = one
    for q in range(MAX_POWER + 1):
        for i, fixed in (MAX_POWER + q, power << point), (MAX_POWER - q, (one << point) // power):
            excess = fixed.bit_length() - 64
            leading[i], scale[i] = fixed >> excess, excess - point
        if q <= MAX_EXACT_POWER:
            exact_power[q] = power
        power *= ten


tabulate_powers()


cdef inline double times_power_of_ten(uint64_t digits, int64_t q) noexcept nogil:
    """Correctly rounded, or NaN."""
    if digits <= 1ULL << 53 and -MAX_EXACT_POWER <= q <= MAX_EXACT_POWER:
        return digits / exact_power[-q] if q < 0 else digits * exact_power[q]
    if not digits or not -MAX_POWER <= q <= MAX_POWER:
        return NAN
    cdef int shift = 0, step = 32, move
    while step:
        move = 0 if digits >> (64 - step) else step
        digits <<= move
        shift += move
        step >>= 1
    # The true product is at least this, and less than this plus 2.
    cdef uint64_t product = high_product(digits, leading[q + MAX_POWER])
    cdef int dropped = 10 + <int>(product >> 63)
    cdef uint64_t half = 1ULL << (dropped - 1), rest = product & (2 * half - 1)
    if half - rest <= 1:
        return NAN
    product = (product >> dropped) + (rest > half)
    return ldexp(<double><int64_t>product, scale[q + MAX_POWER] + 64 + dropped - shift)


cdef inline const uint8_t* take_digits(
    const uint8_t* p, const uint8_t* end, uint64_t* value
) noexcept nogil:
    """Append a run of digits to `value`, which may wrap around, and return where the run ends."""
    cdef int64_t eight
    while end - p >= 8:
        eight = short_digits(p, 8)
        if eight < 0:
            break
        value[0] = value[0] * 100000000ULL + eight
        p += 8
    while p < end and c"0" <= p[0] <= c"9":
        value[0] = value[0] * 10 + (p[0] - c"0")
        p += 1
    return p


cdef inline double plain_decimal(const uint8_t* p, const uint8_t* end) noexcept nogil:
    """NaN unless the field is a few digits, with an optional minus sign, point and exponent."""
    cdef bint negative = p < end and p[0] == c"-", is_small
    cdef uint64_t digits = 0, exponent = 0
    cdef const uint8_t* first = p + negative
    cdef const uint8_t* start
    cdef int64_t q = 0, n_digits
    p = take_digits(first, end, &digits)
    n_digits = p - first
    if p < end and p[0] == c".":
        start = p + 1
        p = take_digits(start, end, &digits)
        q = start - p
        n_digits -= q
    if not n_digits:
        return NAN
    while n_digits > MAX_DIGITS:
        if first[0] != c"0" and first[0] != c".":
            return NAN
        n_digits -= first[0] == c"0"
        first += 1
    if end - p >= 2 and p[0] | 0x20 == c"e":
        is_small = p[1] == c"-"
        start = p + 1 + (is_small or p[1] == c"+")
        p = take_digits(start, end, &exponent)
        if not 1 <= p - start <= 4:
            return NAN
        q += -<int64_t>exponent if is_small else <int64_t>exponent
    if p != end:
        return NAN
    cdef double value = times_power_of_ten(digits, q)
    return -value if negative else value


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
    cdef Py_ssize_t i, k, n_unread = 0
    cdef Py_ssize_t[::1] unread = np.empty(spans.shape[0], np.intp)
    with nogil:
        for i in range(spans.shape[0]):
            values[i] = plain_decimal(&text[spans[i, 0]], &text[spans[i, 1]])
            unread[n_unread] = i
            n_unread += isnan(values[i]) != 0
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
