from fasttree._kernels.spanning.parallel_parts cimport Team

# In the order in which they run.
cdef int pack_unvisited(Team* team, Py_ssize_t p) except -1 nogil
cdef Py_ssize_t divide_rows(Team* team, Py_ssize_t most) noexcept nogil
cdef int find_neighbours(Team* team, Py_ssize_t p) except -1 nogil
cdef int choose_winners(Team* team, Py_ssize_t q) except -1 nogil
cdef int attach_winners(Team* team, Py_ssize_t p) except -1 nogil
