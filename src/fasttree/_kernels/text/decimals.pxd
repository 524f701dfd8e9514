# Decimal numbers as the nearest doubles, without the GIL.
#
# A number is digits * 10^power. If it is short, one division of exact doubles rounds it correctly.
# Otherwise the digits are multiplied by the first 128 bits of the power (Lemire, "Number parsing
# at a gigabyte per second", 2021). The product's first 128 bits are then short by less than 2,
# which settles the rounding unless they are that close to a tie. Such a number is refused, as are
# more than 19 digits, extreme powers, and words such as "inf".

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport load_word, trailing_zeros
from fasttree._kernels.base.wide cimport high_product
from fasttree._kernels.text.fields cimport in_every_byte

cdef enum:
    # Between these, no number of up to 19 digits is subnormal or infinite.
    LOWEST_POWER = -307
    HIGHEST_POWER = 289

# A power of ten is about (high * 2^64 + low) * 2^(exponent - 127), rounded down.
cdef struct Power:
    uint64_t high
    uint64_t low
    int64_t exponent
    # Only for 10^0 to 10^22, and 10^0 to 10^8.
    double exact
    uint64_t whole


cdef inline void fill_powers(Power* powers) except *:
    """`powers` points at the entry of 10^0."""
    cdef int power
    cdef object ten = 10, one = 1
    for power in range(LOWEST_POWER, HIGHEST_POWER + 1):
        size = ten ** abs(power)
        length = size.bit_length()
        bits = (size << 128) >> length if power >= 0 else (one << (127 + length)) // size
        powers[power].high, powers[power].low = divmod(bits, one << 64)
        powers[power].exponent = length - 1 if power >= 0 else -length
        powers[power].exact = size if 0 <= power <= 22 else 0
        powers[power].whole = size if 0 <= power <= 8 else 0


cdef inline uint64_t load_digits(const uint8_t* p) noexcept nogil:
    """Eight bytes less "0". GCC splits `load_word` into eight loads if it has one byte already."""
    cdef uint64_t word, one = 1
    memcpy(&word, p, 8)
    return (word if (<uint8_t*>&one)[0] else load_word(p)) ^ in_every_byte(c"0")


cdef inline int64_t value_of(const uint8_t* p, int32_t length) noexcept nogil:
    """The value of 1 to 8 bytes that are known to be digits. Each product joins neighbours."""
    cdef uint64_t word = load_digits(p) << (64 - 8 * length)
    word = (word * (10 * 256 + 1)) >> 8 & 0x00FF00FF00FF00FFULL
    word = (word * (100 * 65536 + 1)) >> 16 & 0x0000FFFF0000FFFFULL
    return (word * (10000ULL << 32 | 1)) >> 32


cdef inline int32_t count_digits(const uint8_t* p) noexcept nogil:
    """How many of the next eight bytes are digits, before one is not."""
    cdef uint64_t word = load_digits(p)
    # A carry can flag a digit, but only above a byte that is none.
    cdef uint64_t others = (word | (word + in_every_byte(0x7F - 9))) & in_every_byte(0x80)
    return trailing_zeros(others) >> 3 if others else 8


cdef inline const uint8_t* append_digits(
    const uint8_t* p, const Power* powers, uint64_t* digits
) noexcept nogil:
    cdef int32_t length = count_digits(p)
    while length:
        digits[0] = digits[0] * powers[length].whole + value_of(p, length)
        p += length
        length = count_digits(p) if length == 8 else 0
    return p


cdef inline bint round_product(uint64_t digits, const Power* power, double* out) noexcept nogil:
    """`digits` is not 0. Return False if the product is too near a tie."""
    cdef int zeros = 0, step, i
    for i in range(6):
        step = (32 >> i) * (digits >> (64 - (32 >> i)) == 0)
        digits <<= step
        zeros += step
    cdef uint64_t carried = high_product(digits, power.low)
    cdef uint64_t low = digits * power.high + carried
    cdef uint64_t high = high_product(digits, power.high) + (low < carried)
    cdef int dropped = 10 + (high >> 63)
    cdef uint64_t half = 1ULL << (dropped - 1), rest = high & (2 * half - 1)
    if (low == 0 and rest == half) or (low + 2 < 2 and rest == half - 1):
        return False
    # The mantissa's leading bit, and any carry from rounding it, add to the exponent.
    cdef uint64_t bits = <uint64_t>(1075 + power.exponent + dropped - zeros) << 52
    bits += (high >> dropped) + (rest >= half)
    memcpy(out, &bits, 8)
    return True


cdef inline const uint8_t* take_decimal(
    const uint8_t* p, const Power* powers, bint is_exact, double* out
) noexcept nogil:
    """Return the address after the number, or NULL if there is none or it is refused.

    Unless `is_exact`, the result only tells whether the number is zero.
    """
    cdef bint negative = p[0] == c"-"
    cdef const uint8_t* start = p + (negative or p[0] == c"+")
    cdef const uint8_t* point
    cdef uint64_t digits = 0
    cdef Py_ssize_t power = 0, length, sign
    point = p = append_digits(start, powers, &digits)
    if p[0] == c".":
        p = append_digits(p + 1, powers, &digits)
        power = point + 1 - p
    length = point - start - power
    if length == 0:
        return NULL
    while length > 19 and (start[0] == c"0" or start == point):
        length -= start != point
        start += 1
    if length > 19:
        return NULL
    if p[0] | 0x20 == c"e":
        sign = 1 - 2 * (p[1] == c"-")
        p += 1 + ((p[1] == c"-") | (p[1] == c"+"))
        length = count_digits(p)
        if length == 0 or length == 8:
            return NULL
        power += sign * value_of(p, <int32_t>length)
        p += length
    if digits == 0:
        out[0] = 0
    elif not LOWEST_POWER <= power <= HIGHEST_POWER:
        return NULL
    elif not is_exact:
        out[0] = 1
    elif digits < 10000000000000ULL and -22 <= power <= 0:
        out[0] = <double><int64_t>digits / powers[-power].exact
    elif not round_product(digits, powers + power, out):
        return NULL
    out[0] *= 1 - 2 * <int>negative
    return p
