/* A word that one thread writes while others read it. It is never torn, and orders nothing else. */
#ifndef FASTTREE_RELAXED_H
#define FASTTREE_RELAXED_H

#include <stdint.h>

#if defined(_MSC_VER) && !defined(__clang__)
#define ft_load_relaxed(address) (*(const volatile uint64_t *)(address))
#define ft_store_relaxed(address, value) (*(volatile uint64_t *)(address) = (value))
#else
#define ft_load_relaxed(address) __atomic_load_n(address, __ATOMIC_RELAXED)
#define ft_store_relaxed(address, value) __atomic_store_n(address, value, __ATOMIC_RELAXED)
#endif

#endif
