# Peel a graph's hanging trees, leaf by leaf, which leaves its 2-core.

from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport Csr
from fasttree._kernels.base.interrupt cimport count_steps


cdef inline Py_ssize_t peel_leaves(
    const Csr* graph, int32_t* degree, int32_t* above, int32_t* order
) except -1 nogil:
    """Lower `degree` to that in the 2-core, and return the number of nodes peeled.

    A peeled node gets its last neighbour in `above`, and comes before that one in `order`, unless
    that is NULL. Of a component that is a tree one node stays, with degree 0.
    """
    cdef Py_ssize_t start, v, i, count = 0, steps = 0
    for start in range(graph.n):
        v = start
        while degree[v] == 1:
            i = graph.indptr[v]
            while degree[graph.indices[i]] == 0:
                i += 1
            count_steps(&steps, 1 + i - graph.indptr[v])
            if order:
                order[count] = <int32_t>v
            count += 1
            degree[v], above[v] = 0, graph.indices[i]
            v = graph.indices[i]
            degree[v] -= 1
    return count
