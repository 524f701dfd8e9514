/* A set of 512 bits in the widest registers that the file is compiled for, and the test of which
 * the processor has. */
#ifndef FASTTREE_LANES_H
#define FASTTREE_LANES_H

#include <stdint.h>
#include <string.h>

#if defined(__AVX512F__)
#include <immintrin.h>

typedef __m512i ft_lanes;
#define ft_load(words) _mm512_loadu_si512((const void *)(words))
#define ft_store(words, lanes) _mm512_storeu_si512((void *)(words), lanes)
#define ft_either(a, b) _mm512_or_si512(a, b)
#define ft_differing(a, b) _mm512_xor_si512(a, b)
#define ft_is_full(lanes) (_mm512_cmpneq_epi64_mask(lanes, _mm512_set1_epi64(-1)) == 0)
#define ft_count_stored(words) ((int)_mm512_reduce_add_epi64(_mm512_popcnt_epi64(ft_load(words))))

#elif defined(__AVX2__)
#include <immintrin.h>

typedef struct { __m256i low, high; } ft_lanes;

static inline ft_lanes ft_load(const uint64_t *words) {
    const __m256i *halves = (const __m256i *)words;
    ft_lanes lanes = {_mm256_loadu_si256(halves), _mm256_loadu_si256(halves + 1)};
    return lanes;
}

static inline void ft_store(uint64_t *words, ft_lanes lanes) {
    _mm256_storeu_si256((__m256i *)words, lanes.low);
    _mm256_storeu_si256((__m256i *)words + 1, lanes.high);
}

static inline ft_lanes ft_either(ft_lanes a, ft_lanes b) {
    ft_lanes lanes = {_mm256_or_si256(a.low, b.low), _mm256_or_si256(a.high, b.high)};
    return lanes;
}

static inline ft_lanes ft_differing(ft_lanes a, ft_lanes b) {
    ft_lanes lanes = {_mm256_xor_si256(a.low, b.low), _mm256_xor_si256(a.high, b.high)};
    return lanes;
}

static inline int ft_is_full(ft_lanes lanes) {
    return _mm256_testc_si256(_mm256_and_si256(lanes.low, lanes.high), _mm256_set1_epi8(-1));
}

static inline int ft_count_stored(const uint64_t *words) {
    /* Volatile, since reading the words again is quicker than extracting them from registers. */
    const volatile uint64_t *word = words;
    int count = 0;
    for (int i = 0; i < 8; i++) count += (int)_mm_popcnt_u64(word[i]);
    return count;
}

#else
typedef struct { uint64_t word[8]; } ft_lanes;

static inline ft_lanes ft_load(const uint64_t *words) {
    ft_lanes lanes;
    for (int i = 0; i < 8; i++) lanes.word[i] = words[i];
    return lanes;
}

static inline void ft_store(uint64_t *words, ft_lanes lanes) {
    for (int i = 0; i < 8; i++) words[i] = lanes.word[i];
}

static inline ft_lanes ft_either(ft_lanes a, ft_lanes b) {
    for (int i = 0; i < 8; i++) a.word[i] |= b.word[i];
    return a;
}

static inline ft_lanes ft_differing(ft_lanes a, ft_lanes b) {
    for (int i = 0; i < 8; i++) a.word[i] ^= b.word[i];
    return a;
}

static inline int ft_is_full(ft_lanes lanes) {
    uint64_t common = UINT64_MAX;
    for (int i = 0; i < 8; i++) common &= lanes.word[i];
    return common == UINT64_MAX;
}

static inline int ft_count_stored(const uint64_t *words) {
    const uint64_t ones = 0x0101010101010101;
    uint64_t bytes = 0;
    for (int i = 0; i < 8; i++) {
        uint64_t x = words[i] - (words[i] >> 1 & 0x55 * ones);
        x = (x & 0x33 * ones) + (x >> 2 & 0x33 * ones);
        bytes += (x + (x >> 4)) & 0x0F * ones;
    }
    bytes = (bytes + (bytes >> 8)) & 0x00FF00FF00FF00FF;
    return (int)(bytes * 0x0001000100010001 >> 48);
}
#endif

#if defined(__x86_64__) && !defined(_MSC_VER)
#define ft_has_avx2() (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt"))
#define ft_has_avx512() (ft_has_avx2() && __builtin_cpu_supports("avx512vpopcntdq"))

#elif defined(_M_X64)
#include <intrin.h>

/* Whether the system saves the registers in `state`, and CPUID leaf 7 has the bits in B and C. */
static inline int ft_has(unsigned state, unsigned b, unsigned c) {
    int info[4];
    __cpuid(info, 1);
    if (!(info[2] >> 27 & 1) || (_xgetbv(0) & state) != state) return 0;
    __cpuidex(info, 7, 0);
    return (info[1] & b) == b && (info[2] & c) == c;
}
#define ft_has_avx2() ft_has(0x06, 1u << 5, 0)
/* /arch:AVX512 may use F, DQ, CD, BW and VL; the bit in C is VPOPCNTDQ. */
#define ft_has_avx512() ft_has(0xE6, 0xD0030020u, 1u << 14)

#else
#define ft_has_avx2() 0
#define ft_has_avx512() 0
#endif

#endif
