# Merge the weights of a list of pairs into one weight for each edge.
#
# Pair i belongs to the edge rows[i], or to none if that is -1. A call owns the edges from `first`
# on that `merged` holds, and passes over all the pairs in their order, so that no sum depends on
# the number of threads.

from libc.math cimport NAN
from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport prefetch
from fasttree._kernels.base.interrupt cimport count_steps

cdef enum:
    # Pairs sifted at once, without a branch. Their indices stay in the level-1 cache.
    BATCH = 1024
    # Pairs ahead of the one in hand whose edge is fetched: about one miss's time.
    LOOKAHEAD = 16


cdef inline Py_ssize_t sift(
    const int32_t[::1] rows, Py_ssize_t start, Py_ssize_t first, size_t length, Py_ssize_t* own
) noexcept nogil:
    """List in `own` the pairs of one batch that belong to this call, and return their number."""
    cdef Py_ssize_t i, count = 0
    for i in range(start, min(start + BATCH, rows.shape[0])):
        own[count] = i
        count += <size_t>(rows[i] - first) < length
    return count


def merge(
    const int32_t[::1] rows, const double[:] weights, Py_ssize_t first, double[::1] merged, combine
):
    """Fill `merged` by "sum", "max" or else the minimum. Return whether parallel weights differ."""
    cdef bint adds = combine == "sum", keeps_max = combine == "max", differ = False
    cdef Py_ssize_t[BATCH] own
    cdef Py_ssize_t i, count, start = 0, steps = 0
    cdef double old, new
    with nogil:
        for i in range(merged.shape[0]):
            merged[i] = 0 if adds else NAN
        while start < rows.shape[0]:
            count = sift(rows, start, first, merged.shape[0], own)
            for i in range(count):
                prefetch(&merged[rows[own[min(i + LOOKAHEAD, count - 1)]] - first])
                old, new = merged[rows[own[i]] - first], weights[own[i]]
                if adds:
                    new = old + new
                elif old == old and old != new:
                    new, differ = max(old, new) if keeps_max else min(old, new), True
                merged[rows[own[i]] - first] = new
            start += BATCH
            count_steps(&steps, BATCH)
    return differ


def count_dropped(const int32_t[::1] rows, const double[:] weights, const double[::1] merged):
    """How many pairs have a weight other than their edge's."""
    cdef Py_ssize_t i, count = 0, steps = 0
    with nogil:
        for i in range(rows.shape[0]):
            count += rows[i] >= 0 and merged[rows[i]] != weights[i]
            count_steps(&steps, 1)
    return count


def is_edge_order(const int32_t[:] source, const int32_t[:] target):
    """Whether the pairs (u, v) ascend strictly and have u < v, as a graph's edges do."""
    cdef Py_ssize_t i, steps = 0
    cdef long long key, previous = -1
    cdef bint ascends = True
    with nogil:
        for i in range(source.shape[0]):
            key = source[i] * (1LL << 32) + target[i]
            if key <= previous or source[i] >= target[i]:
                ascends = False
                break
            previous = key
            count_steps(&steps, 1)
    return ascends


def place_transposed(
    const int32_t[:] source,
    const int32_t[:] target,
    const double[:] weights,
    int32_t[::1] cursors,
    double[::1] merged,
):
    """Fill `merged` by a counting sort, if the pairs (u, v) ascend strictly and have u >= v.

    Return whether they do. `cursors` has the row of each node's first edge to a higher node.
    """
    cdef Py_ssize_t i, steps = 0
    cdef size_t u, v, n = cursors.shape[0], m = merged.shape[0]
    cdef unsigned long long least = 0
    with nogil:
        for i in range(source.shape[0]):
            v = target[min(i + LOOKAHEAD, source.shape[0] - 1)]
            if v < n:
                prefetch(&merged[0] + cursors[v])
            u, v = source[i], target[i]
            if u >= n or v > u or u * (1ULL << 32) + v < least:
                with gil:
                    return False
            least = u * (1ULL << 32) + v + 1
            if u != v and <size_t>cursors[v] < m:
                merged[cursors[v]] = weights[i]
                cursors[v] += 1
            count_steps(&steps, 1)
    return True
