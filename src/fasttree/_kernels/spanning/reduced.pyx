# Run a method on a graph without its hanging trees and twins, and fill in the rest.
#
# Every spanning tree holds the hanging trees whole. Their parents lead to the 2-core, except on the
# path to a root inside one. Such a root acts on the core as its anchor does: the first core node on
# that path.
#
# For a breadth-first search, each set of twins in the core is one class. A search finds twins in
# one step from one parent, and the first of them, the leader, takes all their children. Only a root
# among them differs: it takes all its neighbours, and its other twins go to its first neighbour.

from libc.stdint cimport int32_t
from libc.string cimport memcpy

from fasttree._kernels.base.common cimport Csr, degree_of
from fasttree._kernels.base.scratch cimport Scratch, address
from fasttree._kernels.spanning.builder cimport Builder, Request, turn_to_root


cdef inline int32_t anchor_of(const int32_t* above, int32_t v) noexcept nogil:
    while above[v] >= 0:
        v = above[v]
    return v


cdef class Reduced(Builder):
    """`reduction` is a ``Reduction``, and `inner` builds on its CSR."""

    def __init__(self, indptr, indices, reduction, Builder inner):
        self.take_graph(indptr, indices)
        self.reduction, self.inner = reduction, inner
        self.above = <int32_t*>address(reduction.above)
        self.class_of = <int32_t*>address(reduction.class_of)
        self.next_twin = <int32_t*>address(reduction.next_twin)
        self.members, self.n_members = <int32_t*>address(reduction.members), len(reduction.members)
        self.leader = <int32_t*>address(reduction.leaders) + 1
        self.scratch = Scratch(8 * inner.graph.n)
        self.roots = <int32_t*>self.scratch.take(inner.graph.n + 1, sizeof(int32_t))
        self.parent = <int32_t*>self.scratch.take(inner.graph.n, sizeof(int32_t))

    cdef Request reduce(self, Request request) noexcept nogil:
        cdef Py_ssize_t i, count = 0
        for i in range(request.n_roots):
            self.roots[count] = self.class_of[anchor_of(self.above, request.roots[i])]
            count += self.roots[count] >= 0
        return Request(self.roots, count, request.seed, self.parent)

    cdef void restore_roots(self, Request request) noexcept nogil:
        """Each root's class has no parent yet. Root the forest at the requested nodes."""
        cdef Csr graph = self.graph, classes = self.inner.graph
        cdef int32_t* parent = request.parent
        cdef Py_ssize_t i, j, c
        cdef int32_t anchor, twin
        for i in range(request.n_roots):
            anchor = anchor_of(self.above, request.roots[i])
            c, twin = self.class_of[anchor], self.next_twin[anchor]
            if twin != anchor:
                while twin != anchor and degree_of(&classes, c):
                    parent[twin] = self.leader[classes.indices[classes.indptr[c]]]
                    twin = self.next_twin[twin]
                for j in range(graph.indptr[anchor], graph.indptr[anchor + 1]):
                    parent[graph.indices[j]] = anchor
            parent[anchor] = -1
            turn_to_root(parent, request.roots[i])

    cdef int span(self, Request request) except -1 nogil:
        cdef const int32_t* members = self.members
        cdef const int32_t* class_of = self.class_of
        cdef const int32_t* leader = self.leader
        cdef const int32_t* above = self.parent
        cdef int32_t* parent = request.parent
        cdef Py_ssize_t i
        if self.n_members:
            self.inner.span(self.reduce(request))
        memcpy(parent, self.above, self.graph.n * sizeof(int32_t))
        for i in range(self.n_members):
            parent[members[i]] = leader[above[class_of[members[i]]]]
        self.restore_roots(request)
        return 0
