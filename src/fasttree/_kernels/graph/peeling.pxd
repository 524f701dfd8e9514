# Peel a graph's hanging trees, leaf by leaf, which leaves its 2-core.

from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport Csr
from fasttree._kernels.base.interrupt cimport count_steps


cdef inline Py_ssize_t peel_leaves(
    const Csr* graph, int32_t* degree, int32_t* above, int32_t* order
) except -1 nogil:
    """Lower `degree` to that in the 2-core, and return the length of `order`.

    A peeled node gets its last neighbour in `above`, and comes before that one in `order`, which
    needs n + 1 entries. The last node of a component that is a tree gets -1.
    """
    cdef Py_ssize_t i, head = 0, tail = 0, steps = 0
    cdef int32_t v, w
    for v in range(graph.n):
        order[tail], above[v] = v, -1
        tail += degree[v] == 1
    while head < tail:
        v = order[head]
        head += 1
        if degree[v] == 0:
            continue
        i = graph.indptr[v]
        while degree[graph.indices[i]] == 0:
            i += 1
        count_steps(&steps, 1 + i - graph.indptr[v])
        w = order[tail] = above[v] = graph.indices[i]
        degree[v] = 0
        degree[w] -= 1
        tail += degree[w] == 1
    return tail
