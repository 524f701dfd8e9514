# Fields of text, and integers to and from their decimal digits.

from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint64_t

from fasttree._kernels.base.common cimport load_word

cdef enum:
    # Readable bytes after every text, so that a word can be loaded at any of its offsets.
    PADDING = 16
    # The sign and 19 digits.
    INTEGER_WIDTH = 20


cdef inline uint64_t in_every_byte(uint8_t byte) noexcept nogil:
    return 0x0101010101010101ULL * byte


cdef inline int64_t short_digits(const uint8_t* p, int32_t length) noexcept nogil:
    """The value of 1 to 8 digits, with no branch on their number; -1 if one is no digit."""
    cdef uint64_t word = (load_word(p) ^ in_every_byte(c"0")) << (64 - 8 * length)
    if (word | (word + in_every_byte(0x7F - 9))) & in_every_byte(0x80):
        return -1
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FFULL
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFFULL
    return (word * 10000 + (word >> 32)) & 0xFFFFFFFFULL


cdef inline bint parse_integer(const uint8_t* p, int32_t length, int64_t* value) noexcept nogil:
    """Accept an int64 only as it is printed, so that `7`, `07` and `+7` stay three labels."""
    cdef bint negative = p[0] == c"-"
    cdef uint64_t total = 0
    cdef int64_t part
    cdef int32_t step
    p += negative
    length -= negative
    if length < 1 or length >= INTEGER_WIDTH or (p[0] == c"0" and length + negative > 1):
        return False
    while length:
        step = ((length - 1) & 7) + 1
        part = short_digits(p, step)
        if part < 0:
            return False
        total = total * 100000000ULL + part
        p += step
        length -= step
    value[0] = <int64_t>(0 - total if negative else total)
    return total <= <uint64_t>INT64_MAX + negative


cdef inline uint64_t magnitude(int64_t value) noexcept nogil:
    return 0 - <uint64_t>value if value < 0 else <uint64_t>value


cdef inline int integer_width(int64_t value) noexcept nogil:
    cdef uint64_t power = 10
    cdef int width = 1 + (value < 0)
    while magnitude(value) >= power:
        power *= 10
        width += 1
    return width


cdef inline uint8_t* put_integer(uint8_t* out, int64_t value) noexcept nogil:
    """Print `value`, and return the address after it."""
    cdef uint64_t rest = magnitude(value)
    cdef int width = integer_width(value), i
    out[0] = c"-"
    for i in range(width - 1, (value < 0) - 1, -1):
        out[i] = c"0" + rest % 10
        rest //= 10
    return out + width
