"""The ``bfs`` method on a large graph: on threads, if it may have several."""

from __future__ import annotations

from fasttree._core import Bfs
from fasttree._kernels.spanning.parallel_search import parallel_bfs
from fasttree._util.arguments import RngLike
from fasttree._util.arrays import ForestArrays, Int32Array
from fasttree._util.workers import workers_for

# A step takes at most n neighbours, and a thread must get enough of them to repay its start.
_NODES_PER_WORKER = 1 << 18
# Threads take a step only if the waiting nodes have this many neighbours, and one for every
# _NODES_PER_NEIGHBOUR nodes of the graph, since the step also passes over a bit for each node.
_LEAST_VOLUME = 1 << 19
_NODES_PER_NEIGHBOUR = 16


def large_bfs(indptr: Int32Array, indices: Int32Array, root: int, rng: RngLike) -> ForestArrays:
    n = len(indptr) - 1
    workers = workers_for(n, _NODES_PER_WORKER)
    if workers == 1:
        return Bfs(indptr, indices).tree(root, rng)
    least_volume = max(_LEAST_VOLUME, n // _NODES_PER_NEIGHBOUR)
    return parallel_bfs(indptr, indices, root, rng, workers, least_volume)
