# Print integers, and doubles as Python's `repr` does, without the GIL.
#
# A double's shortest digits are found by Schubfach (R. Giulietti, "The Schubfach way to render
# doubles", 2020). The double and the ends of the interval that rounds to it are scaled by the power
# of ten that makes the interval 1 to 10 wide. It then holds at most one multiple of ten, which is
# the answer; failing that, the nearer of the two integers around the double that lie in it.

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy, memmove

from fasttree._kernels.base.common cimport trailing_zeros

cdef extern from "intrinsics.h" nogil:
    uint64_t high_product "ft_high_product"(uint64_t a, uint64_t b)

cdef enum:
    # As in -2.2250738585072014e-308. No int64 is longer.
    NUMBER_WIDTH = 24
    # Digits are stored a word at a time, so this many bytes after a number may be overwritten.
    OVERRUN = 8
    # The powers of ten that scale a double.
    LOWEST_POWER = -292
    HIGHEST_POWER = 324
    EIGHT_DIGITS = 100000000

cdef struct Decimal:
    uint64_t digits
    int exponent


cdef inline uint64_t spread_digits(uint64_t value) noexcept nogil:
    """Eight digits, one to a byte, the first lowest. Each product divides all lanes at once."""
    cdef uint64_t word = value // 10000 | (value % 10000) << 32
    cdef uint64_t high = (word * 10486 >> 20) & 0x0000007F0000007FULL
    word = high | (word - 100 * high) << 16
    high = (word * 103 >> 10) & 0x000F000F000F000FULL
    return high | (word - 10 * high) << 8


cdef inline uint8_t* put_word(uint8_t* out, uint64_t digits, int skipped) noexcept nogil:
    cdef int i
    digits = (digits | 0x3030303030303030ULL) >> 8 * skipped
    for i in range(8):
        out[i] = <uint8_t>(digits >> 8 * i)
    return out + 8 - skipped


cdef inline uint8_t* put_short(uint8_t* out, uint64_t value) noexcept nogil:
    cdef uint64_t digits = spread_digits(value)
    return put_word(out, digits, trailing_zeros(digits | 1ULL << 56) >> 3)


cdef inline uint8_t* put_unsigned(uint8_t* out, uint64_t value) noexcept nogil:
    if value < <uint64_t>EIGHT_DIGITS:
        return put_short(out, value)
    cdef uint64_t upper = value // EIGHT_DIGITS
    if upper < <uint64_t>EIGHT_DIGITS:
        out = put_short(out, upper)
    else:
        out = put_short(out, upper // EIGHT_DIGITS)
        out = put_word(out, spread_digits(upper % EIGHT_DIGITS), 0)
    return put_word(out, spread_digits(value % EIGHT_DIGITS), 0)


cdef inline uint8_t* put_signed(uint8_t* out, int64_t value) noexcept nogil:
    """Print `value`, and return the address after it."""
    out[0] = c"-"
    return put_unsigned(out + (value < 0), 0 - <uint64_t>value if value < 0 else <uint64_t>value)


cdef inline uint64_t scale(const uint64_t* power, uint64_t value) noexcept nogil:
    """The top word of the product, made odd if it is inexact, so that comparisons stay exact."""
    cdef uint64_t carried = high_product(power[1], value), middle = power[0] * value + carried
    return (high_product(power[0], value) + (middle < carried)) | (middle > 1)


cdef inline Decimal shortest(uint64_t fraction, int biased, const uint64_t* powers) noexcept nogil:
    """`powers` holds the leading 128 bits of each power of ten, rounded up, high word first."""
    cdef uint64_t significand = fraction | <uint64_t>(biased > 0) << 52
    cdef int binary = max(biased, 1) - 1075
    # Under a power of two, doubles lie twice as close.
    cdef bint is_lopsided = fraction == 0 and biased > 1
    # In fixed point: log10(2), log10(4/3) and log2(10).
    cdef int exponent = (binary * 1262611 - is_lopsided * 524031) >> 22
    cdef int shift = binary + (-exponent * 1741647 >> 19) + 1
    cdef const uint64_t* power = powers + 2 * (-exponent - LOWEST_POWER)
    # These three are in quarters. The ends round to the double only if it is even.
    cdef uint64_t exact = scale(power, 4 * significand << shift), odd = significand & 1
    cdef uint64_t low = scale(power, (4 * significand - 2 + is_lopsided) << shift) + odd
    cdef uint64_t high = scale(power, (4 * significand + 2) << shift) - odd
    cdef uint64_t units = exact >> 2, tens = units // 10
    cdef bint down = low <= 40 * tens, up = 40 * tens + 40 <= high
    if tens and down != up:
        return Decimal(tens + up, exponent + 1)
    down, up = low <= 4 * units, 4 * units + 4 <= high
    if down == up:
        up = exact + (units & 1) > 4 * units + 2
    return Decimal(units + up, exponent)


cdef inline uint8_t* put_scientific(uint8_t* out, Decimal number) noexcept nogil:
    cdef int length = <int>(put_unsigned(out + 1, number.digits) - out) - 1
    cdef int exponent = number.exponent + length - 1
    out[0], out[1] = out[1], c"."
    out += length + (length > 1)
    out[0], out[1], out[2] = c"e", c"-" if exponent < 0 else c"+", c"0"
    exponent = max(exponent, -exponent)
    return put_short(out + 2 + (exponent < 10), exponent)


cdef inline uint8_t* put_decimal(uint8_t* out, Decimal number) noexcept nogil:
    while number.digits % 10 == 0:
        number.digits //= 10
        number.exponent += 1
    cdef int length = <int>(put_unsigned(out, number.digits) - out), i
    cdef int point = length + number.exponent
    if not -4 < point <= 16:
        return put_scientific(out, number)
    if point <= 0:
        memcpy(out, b"0.000", 5)
        return put_unsigned(out + 2 - point, number.digits)
    if point < length:
        memmove(out + point + 1, out + point, length - point)
    else:
        for i in range(length, point + 2):
            out[i] = c"0"
        length = point + 1
    out[point] = c"."
    return out + length + 1


cdef inline uint8_t* put_double(uint8_t* out, double value, const uint64_t* powers) noexcept nogil:
    cdef uint64_t bits = 0
    memcpy(&bits, &value, 8)
    cdef uint64_t fraction = bits & ((1ULL << 52) - 1)
    cdef int biased = (bits >> 52) & 0x7FF
    out[0] = c"-"
    if value == value:
        out += bits >> 63
    if biased == 0x7FF:
        memcpy(out, <const char*>b"nan" if fraction else <const char*>b"inf", 3)
    elif value == 0:
        memcpy(out, b"0.0", 3)
    else:
        return put_decimal(out, shortest(fraction, biased, powers))
    return out + 3
