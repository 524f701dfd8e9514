# multi_source_bfs.pxd, compiled for any processor.

from cpython.pycapsule cimport PyCapsule_New

from fasttree._kernels.metrics.multi_source_bfs cimport multi_source_bfs

kernel = PyCapsule_New(<void*>multi_source_bfs, "multi_source_bfs", NULL)
