"""Closeness and harmonic centrality."""

from __future__ import annotations

from typing import Literal

import numpy as np

from fasttree._io.convert import GraphLike
from fasttree._kernels.metrics import small_graphs
from fasttree._metrics.acyclic import forest_or_graph
from fasttree._metrics.direct import as_network, if_small
from fasttree._metrics.multi_source import sum_distances
from fasttree._metrics.on_trees import tree_closeness, tree_harmonic
from fasttree._metrics.sampling import as_samples, draw_by_component
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arguments import RngLike
from fasttree._util.arrays import FloatArray


def closeness(
    x: GraphLike,
    *,
    samples: int | None = None,
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> FloatArray:
    """Return each node's closeness: the inverse of its mean distance to the nodes that it reaches.

    As in NetworkX, it is scaled by the share of the other nodes that it reaches, and is 0 for an
    isolated node. O(n) on a forest; on a graph, the time of `distances`, whose arguments it shares.

    With `samples`, the mean is estimated from that many sources in each component, which `rng`
    draws without replacement. A forest is exact, and so is a component with no more nodes.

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
    >>> ft.closeness(ft.generators.triangular_lattice(30), samples=100, rng=0).shape
    (900,)
    """
    samples = as_samples(samples, rng)
    x = as_network(x, workers)
    if (samples is None or samples >= x.n_nodes) and (
        found := if_small(small_graphs.closeness, x)
    ) is not None:
        return found
    network = forest_or_graph(x)
    if isinstance(network, Tree):
        return tree_closeness(network)
    graph, component = network
    total = _sums(graph, "distance", samples, rng, workers, progress)
    reached = np.bincount(component)[component] - 1.0
    scores: FloatArray = reached / np.maximum(total, 1) * (reached / (graph.n_nodes - 1))
    return scores


def harmonic(
    x: GraphLike,
    *,
    samples: int | None = None,
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> FloatArray:
    """Return each node's mean inverse distance to the n - 1 others: the paper's "closeness".

    A node out of reach adds 0, and a graph of one node gives NaN. On a graph it takes the time of
    `distances`, whose arguments it shares; on a forest, O(n log² n) at worst.

    With `samples`, the mean is estimated from that many sources in each component, which `rng`
    draws without replacement. A forest is exact, and so is a component with no more nodes.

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
    samples = as_samples(samples, rng)
    x = as_network(x, workers)
    if (samples is None or samples >= x.n_nodes) and (
        found := if_small(small_graphs.harmonic, x)
    ) is not None:
        return found
    network = forest_or_graph(x)
    if isinstance(network, Tree):
        return tree_harmonic(network)
    return _sums(network[0], "inverse", samples, rng, workers, progress) / (x.n_nodes - 1)


def _sums(
    graph: Graph,
    score: Literal["distance", "inverse"],
    samples: int | None,
    rng: RngLike,
    workers: int | None,
    progress: bool,
) -> FloatArray:
    """Each node's distances or their inverses, summed over its component, or an estimate."""
    component = graph._components
    sizes = np.bincount(component)
    if samples is None or samples >= sizes.max():
        return sum_distances(graph, component, workers, progress, score=score).score
    sources = draw_by_component(graph, sizes, samples, rng)
    sums = sum_distances(graph, component, workers, progress, score=score, sources=sources).score
    others, seen = sizes[component] - 1, np.minimum(sizes, samples)[component]
    # To each node, the sources other than itself are a uniform sample of the other nodes.
    seen[sources] -= 1
    estimates: FloatArray = sums * (others / np.maximum(seen, 1))
    if samples == 1:
        # A lone source sees no other, but its own search found all of its distances.
        estimates[sources] = np.bincount(component, sums)[component[sources]]
    return estimates
