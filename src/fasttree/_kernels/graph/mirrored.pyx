# Passes over the entries of a matrix that are in row-major order, with no repeats.
#
# If such a matrix is symmetric, its entries are a CSR already. Symmetry shows in a `balance`: a sum
# of hashes under a random secret, in which an entry cancels its mirror image.
#
# Each call takes the entries of the rows `first` to `end`, and returns None if they are out of
# order or range. They may be a caller's, so each is read once and checked before it is used.

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport integer
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.base.random cimport Random, random_bits


cdef inline uint64_t mix(uint64_t bits) noexcept nogil:
    cdef Random random = Random(bits)
    return random_bits(&random)


cdef inline uint64_t hash_pair(uint64_t secret, uint64_t u, uint64_t v) noexcept nogil:
    return mix((min(u, v) << 32 | max(u, v)) ^ secret)


cdef inline uint64_t side(uint64_t u, uint64_t v) noexcept nogil:
    """1 above the diagonal, 0 on it and -1 below."""
    return <uint64_t>(u < v) - <uint64_t>(u > v)


def copy_rows(
    const integer[:] source,
    const integer[:] target,
    uint64_t first,
    uint64_t n,
    uint64_t secret,
    int32_t[::1] indices,
    int32_t[::1] ends,
):
    """Fill `indices` without loops, and `ends`, which are zeros. Return (length, balance)."""
    cdef Py_ssize_t i, kept = 0, steps = 0
    cdef uint64_t u, v, least = 0, balance = 0, n_rows = ends.shape[0]
    cdef int32_t row_end = 0
    with nogil:
        for i in range(source.shape[0]):
            u, v = source[i], target[i]
            if u - first >= n_rows or v >= n or (u << 32 | v) < least:
                with gil:
                    return None
            least = (u << 32 | v) + 1
            balance += side(u, v) * hash_pair(secret, u, v)
            indices[kept] = <int32_t>v
            kept += u != v
            ends[u - first] = <int32_t>kept
            count_steps(&steps, 1)
        # An empty row ends where the one before it does.
        for i in range(ends.shape[0]):
            row_end = ends[i] = max(row_end, ends[i])
    return kept, balance


def weigh(
    const integer[:] source,
    const integer[:] target,
    const double[:] weights,
    uint64_t first,
    uint64_t end,
    uint64_t secret,
):
    """Return (entries above the diagonal, balance). A mirror image has the same weight's bits."""
    cdef Py_ssize_t i, n_upper = 0, steps = 0
    cdef uint64_t u, v, bits = 0, least = 0, balance = 0
    cdef double weight
    with nogil:
        for i in range(source.shape[0]):
            u, v, weight = source[i], target[i], weights[i]
            if not first <= u < end or v >> 32 or (u << 32 | v) < least or weight != weight:
                with gil:
                    return None
            least = (u << 32 | v) + 1
            memcpy(&bits, &weight, sizeof(bits))
            balance += side(u, v) * mix(hash_pair(secret, u, v) ^ bits)
            n_upper += u < v
            count_steps(&steps, 1)
    return n_upper, balance


def copy_upper(
    const integer[:] source,
    const integer[:] target,
    const double[:] weights,
    int32_t[::1] rows,
    int32_t[::1] columns,
    double[::1] values,
):
    """Copy the entries above the diagonal, as far as there is room."""
    cdef Py_ssize_t i, kept = 0, steps = 0
    cdef int64_t u, v
    with nogil:
        for i in range(source.shape[0]):
            if kept == rows.shape[0]:
                break
            u, v = source[i], target[i]
            rows[kept], columns[kept], values[kept] = <int32_t>u, <int32_t>v, weights[i]
            kept += u < v
            count_steps(&steps, 1)
