# flood.pxd, compiled for AVX2; setup.py gives the flags.

from cpython.pycapsule cimport PyCapsule_New

from fasttree._kernels.metrics.multi_source_bfs cimport run_flood

kernel = PyCapsule_New(<void*>run_flood, "run_flood", NULL)
