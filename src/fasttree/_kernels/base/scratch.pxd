cdef class Scratch:
    cdef list buffers
    cdef char* free
    cdef Py_ssize_t room

    cdef void* take(self, Py_ssize_t count, Py_ssize_t size) except NULL

cdef void* address(array) except NULL
