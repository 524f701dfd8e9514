"""``backbone``: a part of a graph that keeps more than one tree does."""

from __future__ import annotations

from typing import Literal, get_args

import numpy as np

from fasttree._backbones import salience
from fasttree._backbones.convex import convex_skeleton
from fasttree._backbones.trees import union_of_trees
from fasttree._formats.options import Weight
from fasttree._io.convert import GraphLike, as_graph
from fasttree._network.graph import Graph
from fasttree._util.arguments import (
    RngLike,
    as_integer,
    check_choice,
    check_rng,
    draw_seed,
    is_number,
    show,
)
from fasttree._util.messages import given, named
from fasttree._util.workers import limit_workers

BackboneMethod = Literal["trees", "salience", "convex"]
BACKBONE_METHODS: tuple[BackboneMethod, ...] = get_args(BackboneMethod)


def backbone(
    graph: GraphLike,
    method: BackboneMethod = "trees",
    *,
    count: int = 4,
    threshold: float = 0.5,
    weight: Weight = None,
    samples: int | None = None,
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> Graph:
    """Return a `Graph` with every node, its label and data, and some edges with their weights.

    A forest is its own backbone.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        It may be disconnected or empty.
    method : {"trees", "salience", "convex"}
        ``"trees"`` keeps distances short, in hops. It is the union of the ``"compact"`` tree, the
        breadth-first trees that most shorten a sample of pairs, and, as every fourth, a tree of
        shortcuts between hubs. It takes O(count (n log n + m)).
        ``"salience"`` keeps the edges that most roots' shortest paths use, in the time of
        `salience`. ``"convex"`` keeps clustering: it removes, 1% at a time, the edges whose loss
        most raises it, and returns the last graph whose mean clustering is within 3% of the peak.
        That takes O(n + m^1.5) at worst, and draws nothing. Only ``"salience"`` may split a
        component.
    count : int
        For ``"trees"``: how many. With one seed, a larger `count` only adds edges.
    threshold : float
        For ``"salience"``: the least that an edge must score, from 0 to 1.
    weight : bool, int or str, optional
        Where the weights are, as in `as_graph`. A `Graph` keeps its own in any case. Only
        ``"salience"`` chooses by them, as strengths, and only if this is set.
    samples : int, optional
        For ``"salience"``: estimate it from this many roots in each component.
    rng : None, int or numpy.random.Generator
        Draws the pairs and the roots.
    workers : int, optional
        Threads; by default ``OMP_NUM_THREADS``, or else one per usable core.
        The result does not depend on it.
    progress : bool
        Show a bar on standard error during long work.

    Raises
    ------
    ValueError
        If `count`, `threshold` or `samples` is changed for a method that does not use it.

    References
    ----------
    .. [1] D. Grady, C. Thiemann and D. Brockmann, "Robust classification of salient links in
       complex networks", Nature Communications 3, 2012.
    .. [2] L. Šubelj, "Convex skeletons of complex networks", Journal of the Royal Society Interface
       15(145), 2018.

    Examples
    --------
    >>> lattice = ft.generators.triangular_lattice(10)
    >>> lattice.n_edges, ft.backbone(lattice, count=1).n_edges
    (261, 99)
    >>> kept = ft.backbone(lattice, rng=0)
    >>> ft.distances(kept).mean < 1.1 * ft.distances(lattice).mean
    True
    """
    check_choice("method", method, BACKBONE_METHODS)
    count = as_integer("count", count, 1)
    samples = None if samples is None else as_integer("samples", samples, 1)
    _check_threshold(threshold)
    for name, value, default, owner in (
        ("count", count, 4, "trees"),
        ("threshold", threshold, 0.5, "salience"),
        ("samples", samples, None, "salience"),
    ):
        if value != default and method != owner:
            raise ValueError(given(name, value) + f" is for the method {owner!r}, not {method!r}")
    check_rng(rng)
    with limit_workers(workers):
        if method == "salience":
            converted = salience.merge_to_shortest(graph, weight, lengths=False)
            shares = salience.salience(
                converted,
                weight=salience.is_weighted(weight),
                samples=samples,
                rng=rng,
                progress=progress,
            )
            return converted._keep_edges(shares >= threshold)
        converted = as_graph(graph, weight=weight)
        if not converted.n_edges:
            return converted._keep_edges(np.zeros(0, bool))
        if method == "convex":
            return converted._keep_edges(convex_skeleton(converted, progress))
        return converted._keep_edges(union_of_trees(converted, count, draw_seed(rng), progress))


def _check_threshold(threshold: float) -> None:
    if not (is_number(threshold) and 0 <= threshold <= 1):
        error = ValueError if is_number(threshold) else TypeError
        raise error(named("threshold") + f" must be a number from 0 to 1, not {show(threshold)}")
