# Renumber a graph for searches from many sources.
#
# Components are laid end to end, and each one's rows count from its own first node, so that it is
# a CSR of its own.

from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of
from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np


cdef tuple sort_by(const int32_t[::1] nodes, const int32_t[::1] key):
    """A stable counting sort. Return the nodes, and 0 followed by where each key's nodes end."""
    arrays = np.empty(nodes.shape[0], np.int32), np.zeros(np.max(key) + 2, np.int32)
    cdef int32_t[::1] result = arrays[0], cursor = arrays[1][1:]
    cdef Py_ssize_t i
    cdef int32_t total = 0
    with nogil:
        for i in range(nodes.shape[0]):
            cursor[key[nodes[i]]] += 1
        for i in range(cursor.shape[0]):
            cursor[i], total = total, total + cursor[i]
        for i in range(nodes.shape[0]):
            result[cursor[key[nodes[i]]]] = nodes[i]
            cursor[key[nodes[i]]] += 1
    return arrays


def lay_out(degree, component):
    """The nodes that have edges, by component and by falling degree, and each component's start.

    Rows of one length then follow each other, so that their loops are predicted.
    """
    nodes, _ = sort_by(np.flatnonzero(degree).astype(np.int32), degree.max() - degree)
    nodes, ends = sort_by(nodes, component)
    return nodes, ends[np.diff(ends, prepend=-1) > 0]


def split_components(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const int32_t[::1] nodes,
    const int32_t[::1] starts,
):
    """The CSR in the order of `nodes`, of which component c has starts[c]..starts[c + 1] - 1."""
    cdef Csr graph = as_csr(indptr, indices)
    arrays = np.zeros(nodes.shape[0] + 1, np.int32), np.empty(indices.shape[0], np.int32)
    cdef int32_t[::1] new_indptr = arrays[0], new_indices = arrays[1]
    # By old number: where the node's row is to be continued.
    cdef int32_t[::1] cursor = np.empty(graph.n, np.int32)
    cdef Py_ssize_t c, i, v, u, steps = 0
    with nogil:
        for v in range(nodes.shape[0]):
            cursor[nodes[v]] = new_indptr[v]
            new_indptr[v + 1] = new_indptr[v] + degree_of(&graph, nodes[v])
        for c in range(starts.shape[0] - 1):
            for v in range(starts[c], starts[c + 1]):
                for i in range(indptr[nodes[v]], indptr[nodes[v] + 1]):
                    u = indices[i]
                    new_indices[cursor[u]] = v - starts[c]
                    cursor[u] += 1
                count_steps(&steps, degree_of(&graph, nodes[v]))
    return arrays
