"""The longest distance."""

from __future__ import annotations

from fasttree._io.convert import GraphLike, as_graph
from fasttree._kernels.metrics.eccentricity import bound_diameter
from fasttree._metrics.distances import distances
from fasttree._metrics.multi_source import sum_distances
from fasttree._network.tree import Tree
from fasttree._util.workers import as_workers


def diameter(x: GraphLike, *, workers: int | None = None) -> int:
    """Return the exact largest distance between two connected nodes, in hops.

    O(n) on a tree. On a graph, bounds on the eccentricities usually settle it in a few searches of
    O(n + m) each. Where nearly all nodes are equally eccentric, as on a torus or in a random
    graph, it takes up to O(nm), with up to 512 searches at once as in `distances`.

    Parameters
    ----------
    x : Tree, or anything that `as_graph` takes
        If it is disconnected, the result is the largest over its components; with no edges, 0.
    workers : int, optional
        Threads for a large input and for the searches that run many at once; by default
        ``OMP_NUM_THREADS``, or else one per usable core. The result does not depend on it.

    References
    ----------
    .. [1] F. W. Takes and W. A. Kosters, "Determining the diameter of small world networks", CIKM
       2011.

    Examples
    --------
    >>> ft.diameter([(0, 1), (1, 2), (2, 0), (2, 3), (4, 5)])
    2
    """
    workers = as_workers(workers)
    if isinstance(x, Tree):
        return distances(x).diameter
    graph = as_graph(x, workers=workers)
    longest, ends = bound_diameter(graph._indptr, graph._indices)
    if not len(ends):
        return longest
    found = sum_distances(graph, graph._components, workers, progress=False, sources=ends)
    return max(longest, len(found.pairs) - 1)
