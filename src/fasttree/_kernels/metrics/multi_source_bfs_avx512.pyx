# multi_source_bfs.pxd, compiled for AVX-512; setup.py gives the flags.

from cpython.pycapsule cimport PyCapsule_New

from fasttree._kernels.metrics.multi_source_bfs cimport multi_source_bfs

kernel = PyCapsule_New(<void*>multi_source_bfs, "multi_source_bfs", NULL)
