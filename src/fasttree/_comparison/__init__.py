"""``compare``: a network beside its spanning trees."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

from fasttree._comparison.measuring import measure
from fasttree._comparison.settings import DEFAULT_METHODS, DEFAULT_TRIALS, as_settings
from fasttree._comparison.table import Comparison
from fasttree._io.convert import GraphLike, as_graph
from fasttree._spanning import MethodName
from fasttree._util.arguments import RngLike
from fasttree._util.workers import as_workers, limit_workers


def compare(
    graph: GraphLike,
    methods: MethodName | Iterable[MethodName] = DEFAULT_METHODS,
    *,
    trials: int = DEFAULT_TRIALS,
    centrality: bool = False,
    samples: int | Literal["auto"] | None = "auto",
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> Comparison:
    """Measure a graph and the spanning trees of each method, side by side.

    The graph's exact distances and its centralities take O(nm), and a trial near-linear time.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        Distances are over connected pairs. An undefined figure, as on an empty graph, is NaN.
    methods : str, or several
        Those of `spanning_tree`. A method without a root of its own gets Sackin's index over all
        roots; on a forest, from random roots, or NaN if the method is deterministic.
    trials : int
        Trees per method. A deterministic method is run once.
    centrality : bool
        Add the Pearson correlations of degree, harmonic and betweenness centrality between the
        graph and each tree. These are never sampled; a warning comes before very long work.
    samples : "auto", None or int
        Estimate the graph's distances from this many sources; its diameter is then a lower bound.
        None is exact. "auto" is exact where a fixed rule on the graph's size and depth expects
        about a minute of one thread or less. The trees' distances are always exact.
    rng : None, int or numpy.random.Generator
        A trial's tree depends on this, the method's name and the trial's number alone.
    workers : int, optional
        Threads; by default ``OMP_NUM_THREADS``, or else one per usable core.
        Only the times depend on it.
    progress : bool
        Show bars on standard error during long work.

    Returns
    -------
    Comparison
        A table that prints in a terminal or a notebook, with ``rows`` and ``to_pandas()``. It has
        a row for the graph, then one per method with means and their standard errors.

    References
    ----------
    .. [1] L. Šubelj, "Computing well-balanced spanning trees of unweighted networks", Algorithms
       18(12), 760, 2025.

    Examples
    --------
    >>> ring = ft.Graph.from_edges([(v, (v + 1) % 5) for v in range(5)])
    >>> table = ft.compare(ring, ["bfs", "kruskal"], rng=0)
    >>> [(row["method"], row["mean_distance"]) for row in table.rows]
    [('graph', 1.5), ('bfs', 2.0), ('kruskal', 2.0)]
    """
    settings = as_settings(methods, trials, centrality, samples, rng)
    settings = settings._replace(workers=as_workers(workers), progress=progress)
    converted = as_graph(graph, workers=settings.workers)
    # A tree is timed by its thread's clock, so no step may take threads unasked.
    with limit_workers(1):
        return Comparison(measure(converted, settings))
