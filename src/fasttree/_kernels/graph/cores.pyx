# The 2-core of a graph, which is what remains once its hanging trees are peeled, and subgraphs.

from libc.stdint cimport int32_t

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of, prefetch
from fasttree._kernels.base.interrupt cimport count_steps
from fasttree._kernels.graph.peeling cimport peel_leaves

import numpy as np


def peel(const int32_t[::1] indptr, const int32_t[::1] indices):
    """Return each node's degree in the 2-core, and its neighbour towards that core or else -1.

    In a component that is a tree, all lead to one node, which has -1. The graph has a node.
    """
    cdef Csr graph = as_csr(indptr, indices)
    arrays = np.diff(indptr), np.empty(graph.n, np.int32)
    cdef int32_t[::1] degree = arrays[0], above = arrays[1], order = np.empty(graph.n + 1, np.int32)
    with nogil:
        peel_leaves(&graph, &degree[0], &above[0], &order[0])
    return arrays


def subgraph(const int32_t[::1] indptr, const int32_t[::1] indices, const int32_t[::1] nodes):
    """Return the CSR among the ascending `nodes`, in which each goes by its place among them."""
    cdef Csr graph = as_csr(indptr, indices)
    cdef int32_t[::1] number = np.full(graph.n, -1, np.int32)
    arrays = np.zeros(nodes.shape[0] + 1, np.int32), np.empty(indices.shape[0] + 1, np.int32)
    cdef int32_t[::1] ends = arrays[0], kept = arrays[1]
    cdef Py_ssize_t i, j, size = 0, steps = 0
    with nogil:
        for i in range(nodes.shape[0]):
            number[nodes[i]] = <int32_t>i
        for i in range(nodes.shape[0]):
            for j in range(graph.indptr[nodes[i]], graph.indptr[nodes[i] + 1]):
                kept[size] = number[graph.indices[j]]
                size += number[graph.indices[j]] >= 0
            ends[i + 1] = <int32_t>size
            count_steps(&steps, 1 + degree_of(&graph, nodes[i]))
    return arrays[0], arrays[1][:size]


def ordered_core(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const int32_t[::1] core_degree,
    const int32_t[::1] number,
    const int32_t[::1] order,
):
    """As `subgraph` for the 2-core, but each row is in the order of `order`, by one transposition.

    `order` lists the core's nodes, and `number` gives their places when ascending.
    """
    cdef Csr graph = as_csr(indptr, indices)
    arrays = np.zeros(order.shape[0] + 1, np.int32), np.empty(indices.shape[0] + 1, np.int32)
    cdef int32_t[::1] starts = arrays[0], rows = arrays[1], cursor = np.empty(graph.n, np.int32)
    cdef Py_ssize_t i, j, at, size = 0, steps = 0
    cdef int32_t v, own
    with nogil:
        for v in range(graph.n):
            # A node outside the core has at most one neighbour in it, which goes to a spare entry.
            cursor[v] = size if core_degree[v] else indices.shape[0]
            size += core_degree[v]
            if core_degree[v]:
                starts[number[v] + 1] = size
        for i in range(order.shape[0]):
            v, own = order[i], number[order[i]]
            for j in range(graph.indptr[v], graph.indptr[v + 1]):
                at = cursor[graph.indices[j]]
                prefetch(&rows[at])
                rows[at], cursor[graph.indices[j]] = own, <int32_t>(at + 1)
            count_steps(&steps, 1 + degree_of(&graph, v))
    return arrays[0], arrays[1][:size]
