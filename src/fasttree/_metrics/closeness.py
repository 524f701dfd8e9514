"""Closeness and harmonic centrality."""

from __future__ import annotations

import numpy as np

from fasttree._io.convert import GraphLike
from fasttree._kernels.metrics import small_graphs
from fasttree._metrics.acyclic import forest_or_graph
from fasttree._metrics.direct import as_network, if_small
from fasttree._metrics.multi_source import sum_distances
from fasttree._metrics.on_trees import tree_closeness, tree_harmonic
from fasttree._network.tree import Tree
from fasttree._util.arrays import FloatArray


def closeness(x: GraphLike, *, workers: int | None = None, progress: bool = False) -> FloatArray:
    """Return each node's closeness: the inverse of its mean distance to the nodes that it reaches.

    As in NetworkX, it is scaled by the share of the other nodes that it reaches, and is 0 for an
    isolated node. O(n) on a forest; on a graph, the time of `distances`, whose arguments it shares.

    References
    ----------
    .. [1] S. Wasserman and K. Faust, "Social Network Analysis: Methods and Applications", Cambridge
       University Press, 1994.
    .. [2] M. Then et al., "The more the merrier: efficient multi-source graph traversal",
       Proceedings of the VLDB Endowment 8(4), 2014.

    Examples
    --------
    >>> ft.closeness([(0, 1), (1, 2), (2, 0), (2, 3)]).tolist()
    [0.75, 0.75, 1.0, 0.6]
    """
    x = as_network(x, workers)
    if (found := if_small(small_graphs.closeness, x)) is not None:
        return found
    network = forest_or_graph(x)
    if isinstance(network, Tree):
        return tree_closeness(network)
    graph, component = network
    total = sum_distances(graph, component, workers, progress, score="distance").score
    reached = np.bincount(component)[component] - 1.0
    scores: FloatArray = reached / np.maximum(total, 1) * (reached / (graph.n_nodes - 1))
    return scores


def harmonic(x: GraphLike, *, workers: int | None = None, progress: bool = False) -> FloatArray:
    """Return each node's mean inverse distance to the n - 1 others: the paper's "closeness".

    A node out of reach adds 0, and a graph of one node gives NaN. On a graph it takes the time of
    `distances`, whose arguments it shares; on a forest, O(n log² n) at worst.

    References
    ----------
    .. [1] M. Marchiori and V. Latora, "Harmony in the small-world", Physica A 285, 2000.
    .. [2] M. Then et al., "The more the merrier: efficient multi-source graph traversal",
       Proceedings of the VLDB Endowment 8(4), 2014.

    Examples
    --------
    >>> ft.harmonic([(0, 1), (1, 2)]).tolist()
    [0.75, 1.0, 0.75]
    """
    x = as_network(x, workers)
    if (found := if_small(small_graphs.harmonic, x)) is not None:
        return found
    network = forest_or_graph(x)
    if isinstance(network, Tree):
        return tree_harmonic(network)
    graph, component = network
    return sum_distances(graph, component, workers, progress, score="inverse").score / (
        graph.n_nodes - 1
    )
