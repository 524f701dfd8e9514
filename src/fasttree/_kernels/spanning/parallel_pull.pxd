from fasttree._kernels.spanning.parallel_parts cimport Team

# In the order in which they run.
cdef int clear_places(Team* team, Py_ssize_t p) except -1 nogil
cdef int note_places(Team* team, Py_ssize_t p) except -1 nogil
cdef int find_parents(Team* team, Py_ssize_t p) except -1 nogil
cdef int attach_children(Team* team, Py_ssize_t p) except -1 nogil
