# Disjoint sets by Rem's algorithm with splicing (Patwary, Blair and Manne, SEA 2010).
#
# link[v] <= v always, so a set's representative is its lowest node, and one ascending pass points
# every node at its representative. m unions take O(m log n) at worst.

from libc.stdint cimport int32_t


cdef inline void make_sets(int32_t* link, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t v
    for v in range(n):
        link[v] = <int32_t>v


cdef inline bint unite(int32_t* link, int32_t u, int32_t v) noexcept nogil:
    """Join the sets of u and v. Return whether they were two."""
    cdef int32_t above_u = link[u], above_v = link[v], high, swap
    while above_u != above_v:
        # Climb on the side with the higher link. Swap by mask: a branch would be a coin toss.
        swap = (u ^ v) & -<int32_t>(above_u < above_v)
        u, v = u ^ swap, v ^ swap
        high, above_v = max(above_u, above_v), min(above_u, above_v)
        link[u] = above_v
        if high == u:
            return True
        u, above_u = high, link[high]
    return False


cdef inline void flatten(int32_t* link, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t v
    for v in range(n):
        link[v] = link[link[v]]
