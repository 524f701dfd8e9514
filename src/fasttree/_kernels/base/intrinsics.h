/* What Cython cannot say: prefetch, bit counts and wide products. Portable to GCC, clang and MSVC. */
#ifndef FASTTREE_INTRINSICS_H
#define FASTTREE_INTRINSICS_H

#include <stdint.h>

#ifndef FASTTREE_CHECKED
#define FASTTREE_CHECKED 0
#endif

#if defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>

#if defined(_M_ARM64)
#define ft_prefetch(address) __prefetch(address)
#else
#define ft_prefetch(address) _mm_prefetch((const char *)(address), _MM_HINT_T0)
#endif

#define ft_high_product(a, b) __umulh(a, b)

static __inline int ft_trailing_zeros(uint64_t word) {
    unsigned long index;
    _BitScanForward64(&index, word);
    return (int)index;
}

#else
#define ft_prefetch(address) __builtin_prefetch(address)
#define ft_trailing_zeros(word) __builtin_ctzll(word)
#define ft_high_product(a, b) ((uint64_t)((unsigned __int128)(a) * (b) >> 64))
#endif

#endif
