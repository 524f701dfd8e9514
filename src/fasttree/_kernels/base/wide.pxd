# Unsigned sums of 128 bits, which hold the squared distances of any forest: under n^4 < 2^124.

from libc.stdint cimport uint64_t

cdef extern from "intrinsics.h" nogil:
    uint64_t high_product "ft_high_product"(uint64_t a, uint64_t b)

cdef struct Wide:
    uint64_t high
    uint64_t low


cdef inline void add(Wide* total, uint64_t term) noexcept nogil:
    total.low += term
    total.high += total.low < term


cdef inline void add_product(Wide* total, uint64_t a, uint64_t b) noexcept nogil:
    add(total, a * b)
    total.high += high_product(a, b)


cdef inline object as_int(Wide total):
    return <object>total.high << 64 | <object>total.low
