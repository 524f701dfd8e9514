"""The distribution of distances."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from fasttree._io.convert import GraphLike
from fasttree._kernels.metrics import small_graphs
from fasttree._kernels.metrics.tree_distances import distance_sums
from fasttree._metrics.acyclic import forest_or_graph
from fasttree._metrics.direct import as_network, if_small
from fasttree._metrics.multi_source import sum_distances
from fasttree._metrics.on_trees import tree_histogram
from fasttree._metrics.sampling import as_samples
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arguments import RngLike, draw_seed
from fasttree._util.arrays import Array, Int32Array


class Distances(NamedTuple):
    """What `distances` returns: a summary of the hops between connected pairs of nodes.

    With no pairs, the integers are 0 and the floats NaN.

    Attributes
    ----------
    pairs : int
        The number of connected, unordered pairs. It is always exact.
    wiener : int
        The sum of their distances: the Wiener index.
    mean, std : float
        The mean and the standard deviation over those pairs.
    cv, dispersion : float
        std/mean and variance/mean.
    diameter : int
        The longest distance, or a lower bound on it if the result is not exact.
    exact : bool
        False if the figures are estimates from a sample of sources.
    stderr : float
        The standard error of `mean`: 0 if it is exact, and NaN from one source.
    """

    pairs: int
    wiener: int
    mean: float
    std: float
    cv: float
    dispersion: float
    diameter: int
    exact: bool
    stderr: float


# New pickles name the public path. Stored ones name this module, so the class stays here.
Distances.__module__ = "fasttree"


def distances(
    x: GraphLike,
    *,
    samples: int | None = None,
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> Distances:
    """Summarise the distances between connected nodes.

    O(n) on a forest. On a graph O(nm), with up to 512 searches at once, in 150n bytes a worker.

    Parameters
    ----------
    x : Tree, Graph, or anything that `as_graph` takes
    samples : int, optional
        Estimate from this many sources, drawn without replacement from the nodes that have edges.
        The result is exact all the same on a forest, or if that takes in every such node.
    rng : None, int or numpy.random.Generator
        Draws the sources.
    workers : int, optional
        Threads; by default ``OMP_NUM_THREADS``, or else one per usable core.
        The result does not depend on it.
    progress : bool
        Show a bar on standard error if the work takes long.

    Returns
    -------
    Distances
        A named tuple of ``pairs``, ``wiener``, ``mean``, ``std``, ``cv``, ``dispersion``,
        ``diameter``, ``exact`` and ``stderr``. With no pairs, the floats are NaN.

    References
    ----------
    .. [1] H. Wiener, "Structural determination of paraffin boiling points", Journal of the American
       Chemical Society 69(1), 1947.
    .. [2] M. Then et al., "The more the merrier: efficient multi-source graph traversal",
       Proceedings of the VLDB Endowment 8(4), 2014.

    Examples
    --------
    >>> summary = ft.distances([(0, 1), (1, 2), (2, 0), (2, 3)])
    >>> summary.pairs, summary.wiener, summary.diameter
    (6, 8, 2)
    >>> ft.distances(ft.generators.triangular_lattice(30), samples=100, rng=0).exact
    False
    """
    samples = as_samples(samples, rng)
    x = as_network(x, workers)
    if (samples is None or samples >= x.n_nodes) and (
        sums := if_small(small_graphs.distance_sums, x)
    ):
        return _summarise(*sums)
    network = forest_or_graph(x)
    if isinstance(network, Tree):
        return _summarise(*distance_sums(network._parent, network._order))
    if samples is not None and samples < np.count_nonzero(network[0].degree):
        return _estimate(*network, samples, rng, workers, progress)
    return _summarise(*_sums(sum_distances(*network, workers, progress).pairs // 2))


def distance_histogram(
    x: GraphLike, *, workers: int | None = None, progress: bool = False
) -> Array:
    """Return the number of unordered pairs at each distance, from 0 to the diameter.

    Entry 0 is 0, and pairs in different components are not counted. On a graph it takes the time of
    `distances`, whose arguments it shares; on a forest, O(n log² n) at worst.

    References
    ----------
    .. [1] M. Then et al., "The more the merrier: efficient multi-source graph traversal",
       Proceedings of the VLDB Endowment 8(4), 2014.

    Examples
    --------
    >>> ft.distance_histogram([(0, 1), (1, 2), (2, 0), (2, 3)]).tolist()
    [0, 4, 2]
    """
    x = as_network(x, workers)
    if (pairs := if_small(small_graphs.histogram, x)) is not None:
        return pairs
    network = forest_or_graph(x)
    if isinstance(network, Tree):
        return tree_histogram(network)
    return sum_distances(*network, workers, progress).pairs // 2


def _sums(histogram: Array) -> tuple[int, int, int, int]:
    """In Python's integers: the pairs, their distances and squares summed, and the largest."""
    counts = list(enumerate(histogram.tolist()))
    pairs, wiener, squares = (sum(d**power * count for d, count in counts) for power in range(3))
    return pairs, wiener, squares, len(counts) - 1


def _summarise(pairs: int, wiener: int, squares: int, diameter: int) -> Distances:
    if not pairs:
        return Distances(0, 0, math.nan, math.nan, math.nan, math.nan, 0, True, math.nan)
    mean, variance = wiener / pairs, (squares * pairs - wiener**2) / pairs**2
    std = math.sqrt(variance)
    fields = pairs, wiener, mean, std, std / mean, variance / mean, diameter, True, 0.0
    # The class's own constructor takes a tenth of a small graph's time.
    return tuple.__new__(Distances, fields)


def _estimate(
    graph: Graph,
    component: Int32Array,
    samples: int,
    rng: RngLike,
    workers: int | None,
    progress: bool,
) -> Distances:
    """A ratio estimate, since sources in different components reach different numbers of nodes."""
    candidates = np.flatnonzero(graph.degree)
    # Sample by random keys: NumPy keeps raw bits fixed across its releases, but not `choice`.
    keys = np.random.PCG64(draw_seed(rng)).random_raw(len(candidates))
    sources = candidates[np.argpartition(keys, samples)[:samples]]
    found = sum_distances(graph, component, workers, progress, sources=sources)
    sample = _summarise(*_sums(found.pairs))
    sizes = np.bincount(component).astype(np.int64)
    pairs = int((sizes * (sizes - 1) // 2).sum())
    stderr = math.nan
    if samples > 1:
        spread = np.std(found.source_sums - sample.mean * found.source_counts, ddof=1)
        unsampled = 1 - samples / len(candidates)
        stderr = float(spread * math.sqrt(unsampled / samples) / found.source_counts.mean())
    wiener = sample.wiener * pairs // sample.pairs
    return sample._replace(pairs=pairs, wiener=wiener, exact=False, stderr=stderr)
