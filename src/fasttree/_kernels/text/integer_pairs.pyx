# Read lines that start with two small integers, in one pass and with no spans between.
#
# This is the short cut for the commonest large file. It takes a chunk only if every line is
#   digits, one separator, digits, and then a line end, or a separator and text with no quote
# where the digits are 0..2^31-1 as it is printed. On those the tokenizer gives the same ids, so
# any other chunk is left to it.

from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint64_t

from fasttree._kernels.base.common cimport load_word, trailing_zeros
from fasttree._kernels.text.fields cimport PADDING, in_every_byte, short_digits

import numpy as np


cdef inline const uint8_t* take_id(const uint8_t* p, int32_t* out) noexcept nogil:
    """Return the address after the id, or NULL if there is none."""
    cdef uint64_t word = load_word(p) ^ in_every_byte(c"0")
    # A carry can flag a digit, but only above a byte that is none.
    cdef uint64_t others = (word | (word + in_every_byte(0x7F - 9))) & in_every_byte(0x80)
    cdef int32_t length = trailing_zeros(others) >> 3 if others else 8
    if length == 0 or (p[0] == c"0" and length > 1):
        return NULL
    cdef int64_t value = short_digits(p, length)
    p += length
    while not others and c"0" <= p[0] <= c"9":
        value = 10 * value + (p[0] - c"0")
        if value > INT32_MAX:
            return NULL
        p += 1
    out[0] = <int32_t>value
    return p


cdef Py_ssize_t take_lines(
    const uint8_t* p, const uint8_t* end, uint8_t separator, uint8_t other, int32_t* out
) noexcept nogil:
    """Return the number of ids, or -1."""
    cdef Py_ssize_t count = 0
    while p < end:
        p = take_id(p, out + count)
        if p == NULL or (p[0] != separator and p[0] != other):
            return -1
        p = take_id(p + 1, out + count + 1)
        if p == NULL:
            return -1
        if p[0] == separator or p[0] == other:
            while p[0] != c"\n" and p[0] != c"\r" and p[0] != c'"':
                p += 1
        if p[0] == c"\r":
            p += p[1] == c"\n"
        elif p[0] != c"\n":
            return -1
        p += 1
        count += 2
    return count


def parse(bytes lines not None, uint8_t delimiter):
    """Return two ids a line, or None. A space for `delimiter` means a space or a tab."""
    cdef Py_ssize_t size = len(lines), count
    cdef bytes padded = lines + b"\n" * PADDING
    cdef const uint8_t* text = padded
    cdef uint8_t other = c"\t" if delimiter == c" " else delimiter
    result = np.empty(size // 2 + 2, np.int32)
    cdef int32_t[::1] ids = result
    with nogil:
        count = take_lines(text, text + size, delimiter, other, &ids[0])
    return None if count < 0 else result[:count]
