"""Local clustering coefficients."""

from __future__ import annotations

import itertools
from collections.abc import Callable

import numpy as np

from fasttree._io.convert import GraphLike, as_graph
from fasttree._kernels.metrics.triangles import (
    add_triangles,
    closed_fractions,
    orient,
    small_clustering,
)
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.workers import as_workers, run_tasks

# A few milliseconds of work: less is not worth a thread.
_EDGES_PER_TASK = 1 << 16


def clustering(x: GraphLike, *, workers: int | None = None, progress: bool = False) -> FloatArray:
    """Return, for each node, the fraction of the pairs of its neighbours that are adjacent.

    O(n + m^1.5) at worst, and O(n) on a tree. The values are those of NetworkX's ``clustering``:
    0 for a node with fewer than two neighbours, and so their mean is ``average_clustering``.

    Parameters
    ----------
    x : Tree, or anything that `as_graph` takes
        It may be disconnected or empty.
    workers : int, optional
        Threads; by default ``OMP_NUM_THREADS``, or else one per usable core.
        The result does not depend on it.
    progress : bool
        Show a bar on standard error during long work.

    References
    ----------
    .. [1] D. J. Watts and S. H. Strogatz, "Collective dynamics of 'small-world' networks", Nature
       393, 1998.
    .. [2] N. Chiba and T. Nishizeki, "Arboricity and subgraph listing algorithms", SIAM Journal on
       Computing 14(1), 1985.

    Examples
    --------
    >>> ft.clustering([(0, 1), (1, 2), (2, 0), (2, 3)]).round(2).tolist()
    [1.0, 1.0, 0.33, 0.0]
    """
    if workers is not None:
        workers = as_workers(workers)
    if type(x) is not Graph and isinstance(x, Tree):
        return np.zeros(x.n_nodes)
    graph = x if type(x) is Graph else as_graph(x, workers=workers)
    if len(graph._indices) <= 2 * _EDGES_PER_TASK:
        return small_clustering(graph._indptr, graph._indices)
    return _in_tasks(graph, as_workers(workers), progress)


def _in_tasks(graph: Graph, workers: int, progress: bool) -> FloatArray:
    n = graph.n_nodes
    starts, targets = orient(graph.indptr, graph.indices)
    # Counts are integers, so each thread may keep a total of its own.
    totals: list[Array] = []

    def start_worker() -> Callable[[tuple[int, int]], None]:
        marked, triangles = np.zeros(n, np.uint8), np.zeros(n, np.int64)
        totals.append(triangles)
        return lambda nodes: add_triangles(starts, targets, *nodes, marked, triangles)

    cuts = starts.searchsorted(np.arange(0, graph.n_edges, _EDGES_PER_TASK, dtype=np.int32))
    tasks = list(itertools.pairwise([*cuts.tolist(), n]))
    for _ in run_tasks(start_worker, tasks, workers, progress, "clustering"):
        pass
    return closed_fractions(graph.indptr, sum(totals[1:], totals[0]))
