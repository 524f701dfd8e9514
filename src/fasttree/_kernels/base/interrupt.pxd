# Ctrl-C for kernels that run without the GIL: they count their work, and look up now and then.

from cpython.exc cimport PyErr_CheckSignals
from cpython.module cimport PyImport_ImportModule

cdef enum:
    # At 1 to 100 ns a step, this is often enough for a person, and rare enough that waiting for
    # the GIL costs nothing.
    STEPS_BETWEEN_CHECKS = 1 << 22


cdef inline int check_signals() except -1 with gil:
    PyErr_CheckSignals()
    PyImport_ImportModule("fasttree._util.threads").raise_if_stopped()
    return 0


cdef inline int count_steps(Py_ssize_t* since_check, Py_ssize_t steps) except -1 nogil:
    since_check[0] += steps
    if since_check[0] > STEPS_BETWEEN_CHECKS:
        since_check[0] = 0
        check_signals()
    return 0
