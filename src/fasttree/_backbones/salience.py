"""``salience``: the share of the roots whose shortest paths use each edge."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from fasttree._formats.options import Weight
from fasttree._io.convert import GraphLike, as_graph
from fasttree._kernels.backbones.weighted_salience import SalienceSearch
from fasttree._kernels.graph.edges import rows_of_entries, sum_by_edge
from fasttree._metrics.multi_source import count_sources_by_edge
from fasttree._metrics.sampling import as_samples, draw_by_component
from fasttree._network.graph import Graph
from fasttree._network.matching import show_edge
from fasttree._util.arguments import RngLike, as_flag
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.messages import given
from fasttree._util.workers import limit_workers, run_tasks, workers_for

# Two paths tie if they differ by no more than this share of their length. That covers the rounding
# of thousands of additions.
_TOLERANCE = 1e-12
# Roots times their components' nodes and entries: about a millisecond of Dijkstra's search.
_WORK_PER_TASK = 2**18


def salience(
    graph: GraphLike,
    *,
    weight: Weight = None,
    lengths: bool = False,
    samples: int | None = None,
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> FloatArray:
    """Return, for each row of ``edges()``, the share of the roots whose shortest paths use it.

    The roots are the nodes of the edge's component, and all tied paths count. So a bridge scores 1,
    and without weights so does every edge of a bipartite graph. O(nm) without weights, with up to
    512 searches at once; O(nm log n) with them; O(n) on a forest. A worker takes O(n + m) memory.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        It may be disconnected or empty.
    weight : bool, int or str, optional
        Where the weights are, as in `as_graph`. Unset, paths count hops. A weight is a strength,
        and its edge has the length 1/w. Of parallel edges the shortest stays. Paths tie if their
        lengths differ by at most one part in 10^12; whole lengths that sum to under 2^53 are
        compared exactly.
    lengths : bool
        The weights are the lengths themselves. An edge of length zero scores 1.
    samples : int, optional
        Estimate from this many roots in each component, drawn without replacement. The standard
        error is at most 0.5 / sqrt(samples), and a component with no more nodes is exact.
    rng : None, int or numpy.random.Generator
        Draws the roots.
    workers : int, optional
        Threads; by default ``OMP_NUM_THREADS``, or else one per usable core.
        The result does not depend on it.
    progress : bool
        Show a bar on standard error during long work.

    Raises
    ------
    ValueError
        If a weight is negative or infinite, or a strength is zero.

    References
    ----------
    .. [1] D. Grady, C. Thiemann and D. Brockmann, "Robust classification of salient links in
       complex networks", Nature Communications 3, 2012.

    Examples
    --------
    >>> ft.salience([(0, 1), (0, 2), (1, 2), (2, 3)]).tolist()
    [0.5, 0.75, 0.75, 1.0]
    >>> triangle = ft.Graph.from_edges([(0, 1), (0, 2), (1, 2)], weights=[1, 5, 5])
    >>> ft.salience(triangle, weight=True).tolist()
    [0.0, 1.0, 1.0]
    """
    lengths = as_flag("lengths", lengths)
    if lengths and not is_weighted(weight):
        raise ValueError(
            "lengths=True needs weights, but " + given("weight", weight) + " reads none"
        )
    samples = as_samples(samples, rng)
    with limit_workers(workers):
        converted = merge_to_shortest(graph, weight, lengths)
        values = _lengths(converted, lengths) if is_weighted(weight) else None
        return _shares(converted, values, samples, rng, progress)


def is_weighted(weight: Weight) -> bool:
    return weight is not None and weight is not False


def merge_to_shortest(graph: GraphLike, weight: Weight, lengths: bool) -> Graph:
    """As a `Graph` that has the shortest of any parallel edges."""
    combine = ("min" if lengths else "max") if is_weighted(weight) else None
    return as_graph(graph, weight=weight, combine=combine)


def _lengths(graph: Graph, are_lengths: bool) -> FloatArray:
    # An input with no edges may have had no place for weights.
    if graph._weights is None and graph.n_edges:
        raise ValueError("the network has no weights")
    weights = np.empty(0) if graph._weights is None else graph._weights
    is_bad = np.isinf(weights) | (weights < 0 if are_lengths else weights <= 0)
    if is_bad.any():
        i = is_bad.argmax()
        rule = "length must be finite and not negative"
        rule = rule if are_lengths else "strength must be finite and positive"
        raise ValueError(
            f"the edge {show_edge(graph, *graph.edges()[i])} has the weight {weights[i]}, "
            f"but a {rule}"
        )
    with np.errstate(over="ignore", under="ignore"):
        lengths = weights if are_lengths else 1 / weights
        if np.isinf(4 * lengths.sum()):
            raise ValueError("the lengths of the edges add up past float64; rescale the weights")
    return lengths


def _shares(
    graph: Graph, lengths: FloatArray | None, samples: int | None, rng: RngLike, progress: bool
) -> FloatArray:
    component = graph._components
    sizes = np.bincount(component)
    if graph.n_edges == graph.n_nodes - len(sizes):
        return np.ones(graph.n_edges)
    roots, n_roots = None, sizes
    if samples is not None and samples < sizes.max():
        roots, n_roots = draw_by_component(graph, sizes, samples, rng), np.minimum(sizes, samples)
    if lengths is None:
        counts = count_sources_by_edge(graph, roots, progress)
    else:
        roots = np.flatnonzero(graph.degree) if roots is None else roots
        counts = _count_with_lengths(graph, lengths, roots, progress)
    shares: FloatArray = counts / n_roots[component[graph.edges()[:, 0]] if len(sizes) > 1 else 0]
    return shares


def _count_with_lengths(graph: Graph, lengths: FloatArray, roots: Array, progress: bool) -> Array:
    rows, component = (graph._indptr, graph._indices), graph._components
    is_exact = lengths.sum() < 2**53 and np.array_equal(lengths, np.floor(lengths))
    by_entry, slack = lengths[rows_of_entries(*rows)], 1.0 if is_exact else 1 + _TOLERANCE
    # Counts are integers, so each thread may keep a total of its own.
    totals: list[Array] = []

    def start_worker() -> Callable[[Array], None]:
        search = SalienceSearch(*rows, by_entry, slack)
        totals.append(search.counts)
        return search.run

    work = np.cumsum(np.bincount(component, graph.degree + 1)[component[roots]])
    cuts = np.flatnonzero(np.diff(work // _WORK_PER_TASK)) + 1
    tasks, workers = np.split(roots.astype(np.int32), cuts), workers_for(len(cuts), 1)
    for _ in run_tasks(start_worker, tasks, workers, progress, "salience"):
        pass
    return sum_by_edge(*rows, sum(totals[1:], totals[0]))
