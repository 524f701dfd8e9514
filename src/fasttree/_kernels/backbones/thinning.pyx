# The steps of a round of the convex skeleton (Šubelj, J. R. Soc. Interface 2018): score the edges,
# choose those whose removal splits no component, and take their triangles out of the counts.

from libc.stdint cimport int32_t, int64_t, uint8_t

from fasttree._kernels.base.common cimport Csr, as_csr, degree_of
from fasttree._kernels.base.disjoint_sets cimport unite
from fasttree._kernels.base.interrupt cimport count_steps

import numpy as np

cdef struct Removal:
    Csr graph
    # By entry of `indices`: its edge.
    const int32_t* rows
    # By edge.
    uint8_t* is_gone
    int32_t* triangles
    # By node: its edge to the node in hand, or -1.
    int32_t* spoke


cdef inline void remove_edge(const Removal* removal, int32_t row, int32_t v) noexcept nogil:
    """Count the triangles that the edge from the node in hand to v still has."""
    cdef Py_ssize_t i
    cdef int32_t spoke, found = 0
    for i in range(removal.graph.indptr[v], removal.graph.indptr[v + 1]):
        spoke = removal.spoke[removal.graph.indices[i]]
        if spoke >= 0 and not removal.is_gone[removal.rows[i]]:
            removal.triangles[spoke] += 1
            removal.triangles[removal.rows[i]] += 1
            found += 1
    removal.triangles[row] += found
    removal.is_gone[row], removal.spoke[v] = True, -1


cdef Py_ssize_t remove_at(const Removal* removal, int32_t u, const uint8_t* chosen) noexcept nogil:
    """Remove u's chosen edges to nodes of no higher degree, so that short rows are read."""
    cdef const Csr* graph = &removal.graph
    cdef Py_ssize_t i, steps = 0
    cdef int32_t v, row
    for i in range(graph.indptr[u], graph.indptr[u + 1]):
        row = removal.rows[i]
        removal.spoke[graph.indices[i]] = -1 if removal.is_gone[row] else row
    for i in range(graph.indptr[u], graph.indptr[u + 1]):
        v, row = graph.indices[i], removal.rows[i]
        if chosen[row] and not removal.is_gone[row] and degree_of(graph, v) <= degree_of(graph, u):
            remove_edge(removal, row, v)
            steps += degree_of(graph, v)
    for i in range(graph.indptr[u], graph.indptr[u + 1]):
        removal.spoke[graph.indices[i]] = -1
    return steps + degree_of(graph, u)


def count_triangles(
    const int32_t[::1] indptr,
    const int32_t[::1] indices,
    const int32_t[::1] rows,
    const uint8_t[::1] chosen,
):
    """For each edge, the number of its triangles that have a chosen edge. There is an edge."""
    result = np.zeros(chosen.shape[0], np.int32)
    cdef int32_t[::1] triangles = result, spoke = np.full(indptr.shape[0], -1, np.int32)
    cdef uint8_t[::1] is_gone = np.zeros(chosen.shape[0], np.uint8)
    cdef Removal removal = Removal(
        as_csr(indptr, indices), &rows[0], &is_gone[0], &triangles[0], &spoke[0]
    )
    cdef Py_ssize_t u, steps = 0
    with nogil:
        for u in range(removal.graph.n):
            count_steps(&steps, remove_at(&removal, <int32_t>u, &chosen[0]))
    return result


cdef inline double coefficient(int64_t twice_triangles, int64_t degree) noexcept nogil:
    return <double>twice_triangles / <double>(degree * (degree - 1)) if degree > 1 else 0


def score_edges(
    const int32_t[::1] degree, const int32_t[:, ::1] edges, const int32_t[::1] triangles
):
    """Return what each edge's removal adds to its ends' clustering, and all nodes' clustering."""
    result = np.zeros(edges.shape[0])
    cdef double[::1] scores = result, now = np.empty(degree.shape[0])
    # A node's triangles, each once for both of its edges there.
    cdef int64_t[::1] twice = np.zeros(degree.shape[0], np.int64)
    cdef Py_ssize_t i, end, v
    cdef double total = 0
    with nogil:
        for i in range(edges.shape[0]):
            for end in range(2):
                twice[edges[i, end]] += triangles[i]
        for v in range(degree.shape[0]):
            now[v] = coefficient(twice[v], degree[v])
            total += now[v]
        for i in range(edges.shape[0]):
            for end in range(2):
                v = edges[i, end]
                scores[i] += coefficient(twice[v] - 2 * triangles[i], degree[v] - 1) - now[v]
    return result, total


def removable(Py_ssize_t n, const int32_t[:, ::1] edges, const int64_t[::1] candidates):
    """Flag the candidates that go if each in turn is removed unless it is then a bridge.

    Those that stay are the ones that Kruskal's algorithm takes, coming from the other end.
    """
    result = np.empty(candidates.shape[0], bool)
    cdef uint8_t[::1] goes = result.view(np.uint8), is_candidate = np.zeros(edges.shape[0], "u1")
    cdef int32_t[::1] link = np.arange(n, dtype=np.int32)
    cdef Py_ssize_t i, steps = 0
    with nogil:
        for i in range(candidates.shape[0]):
            is_candidate[candidates[i]] = True
        for i in range(edges.shape[0]):
            if not is_candidate[i]:
                unite(&link[0], edges[i, 0], edges[i, 1])
            count_steps(&steps, 1)
        for i in range(candidates.shape[0] - 1, -1, -1):
            goes[i] = not unite(&link[0], edges[candidates[i], 0], edges[candidates[i], 1])
            count_steps(&steps, 1)
    return result
