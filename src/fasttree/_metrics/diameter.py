"""The longest distance."""

from __future__ import annotations

from fasttree._io.convert import GraphLike
from fasttree._kernels.metrics import small_graphs
from fasttree._kernels.metrics.eccentricity import bound_diameter
from fasttree._kernels.metrics.tree_distances import distance_sums
from fasttree._metrics.direct import as_network, if_small
from fasttree._metrics.multi_source import sum_distances
from fasttree._network.tree import Tree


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
    graph = as_network(x, workers)
    if isinstance(graph, Tree):
        return distance_sums(graph._parent, graph._order)[-1]
    if sums := if_small(small_graphs.distance_sums, graph, against_linear=True):
        return sums[-1]
    longest, ends = bound_diameter(graph._indptr, graph._indices)
    if not len(ends):
        return longest
    if sums := if_small(small_graphs.distance_sums, graph):
        return sums[-1]
    found = sum_distances(graph, graph._components, workers, progress=False, sources=ends)
    return max(longest, len(found.pairs) - 1)
