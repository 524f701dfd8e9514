# SplitMix64 (Steele, Lea and Flood, OOPSLA 2014), in integers alone, so that one seed gives the
# same draws on every platform. Its state is a counter: one draw never waits for the last.

from libc.stdint cimport uint32_t, uint64_t

cdef struct Random:
    uint64_t counter


cdef inline uint64_t random_bits(Random* random) noexcept nogil:
    random.counter += 0x9E3779B97F4A7C15ULL
    cdef uint64_t bits = random.counter
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline uint32_t random_below(Random* random, uint32_t bound) noexcept nogil:
    """Uniform on 0..bound-1, without bias, by Lemire's multiply and reject (TOMACS 2019)."""
    cdef uint64_t product = (random_bits(random) >> 32) * bound
    if <uint32_t>product < bound:
        while <uint32_t>product < (<uint32_t>0 - bound) % bound:
            product = (random_bits(random) >> 32) * bound
    return product >> 32
