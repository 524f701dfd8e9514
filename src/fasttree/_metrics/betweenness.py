"""Betweenness centrality.

A node lies on every path between the pairs that its removal separates; in a forest, that is all.
Any other shortest path through it crosses one of its blocks (biconnected components), between two
other nodes of that block. So each block is searched alone, with each of its nodes weighted by how
many nodes enter the block there, and with its twins merged. Hanging trees need no search. See
Puzis et al., SocialCom 2012, and Sariyüce et al., SDM 2013.

An estimate samples only those searches, and draws the sources of each block by their weights.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

import numpy as np

from fasttree._io.convert import GraphLike, as_graph
from fasttree._kernels.graph.twins import first_twins
from fasttree._kernels.metrics.brandes import Dependencies, small_pairs_through
from fasttree._kernels.metrics.separation import separated_pairs
from fasttree._metrics.blocks import (
    Blocks,
    count_all,
    count_entering,
    count_marked,
    grow_forest,
    split_blocks,
    sum_branches,
)
from fasttree._metrics.sampling import as_samples, draw_by_weight
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arguments import RngLike
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.workers import as_workers, limit_workers, run_tasks

# Nodes and arcs visited: a few milliseconds, which hides the cost of handing a task to a thread.
_STEPS_PER_TASK = 1 << 20
# Up to these many, one kernel peels the hanging trees and searches the rest whole. Setting the
# blocks apart would take about as long as the searches do.
_SMALL_STEPS = 1 << 20
# One thread adds up all tasks' scores, at up to a tenth of a search each. Several sources per task
# keep that from holding up the others.
_LEAST_SOURCES_PER_TASK = 8


class _Task(NamedTuple):
    """The sources first..last-1, whose blocks hold the nodes low..high-1."""

    first: int
    last: int
    low: int
    high: int


def betweenness(
    x: GraphLike,
    *,
    samples: int | None = None,
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> FloatArray:
    """Return, for each node, the mean share of the shortest paths between two others that cross it.

    O(n) on a tree and O(nm) at worst on a graph, with O(n + m) memory per thread. The values are
    those of NetworkX's ``betweenness_centrality``: the mean is over all (n - 1)(n - 2) / 2 pairs,
    a pair that is not connected adds 0, and with under three nodes every value is 0.

    Parameters
    ----------
    x : Tree, or anything that `as_graph` takes
        It may be disconnected or empty.
    samples : int, optional
        Estimate from this many sources in each biconnected component, in O(samples m + n log n).
        The pairs that a node's removal would separate are always counted exactly, and so is a
        component with no more nodes than this. So a forest is exact.
    rng : None, int or numpy.random.Generator
        Draws the sources.
    workers : int, optional
        Threads; by default ``OMP_NUM_THREADS``, or else one per usable core.
        The result does not depend on it, to the last bit.
    progress : bool
        Show a bar on standard error during long work.

    Raises
    ------
    OverflowError
        If about 2^1984 shortest paths or more join two nodes of one biconnected component.

    References
    ----------
    .. [1] U. Brandes, "A faster algorithm for betweenness centrality", Journal of Mathematical
       Sociology 25(2), 2001.
    .. [2] A. E. Sariyüce, E. Saule, K. Kaya and Ü. V. Çatalyürek, "Shattering and compressing
       networks for betweenness centrality", SDM 2013.
    .. [3] R. Geisberger, P. Sanders and D. Schultes, "Better approximation of betweenness
       centrality", ALENEX 2008.

    Examples
    --------
    >>> ft.betweenness([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)]).round(2).tolist()
    [0.17, 0.08, 0.17, 0.58, 0.0]
    >>> graph = ft.generators.barabasi_albert(2000, 4, rng=0)
    >>> bool(ft.betweenness(graph, samples=256, rng=0).argmax() == ft.betweenness(graph).argmax())
    True
    """
    samples = as_samples(samples, rng)
    if workers is not None:
        workers = as_workers(workers)
    if type(x) is not Graph and isinstance(x, Tree):
        pairs = separated_pairs(x._parent, x._order)[0]
        pairs /= _pairs_of_others(x.n_nodes)
        return pairs
    graph = x if type(x) is Graph else as_graph(x, workers=workers)
    n = graph._nodes.count
    if samples is None or samples >= n:
        return pairs_through(graph, workers, progress, _pairs_of_others(n))
    with limit_workers(workers):
        pairs = _by_blocks(graph, progress, samples, rng)
    # A node that nearly all paths cross may be estimated at more than all.
    return np.minimum(pairs / _pairs_of_others(n), 1)


def _pairs_of_others(n: int) -> float:
    return (n - 1) * (n - 2) / 2 if n > 2 else 1.0


def pairs_through(
    graph: Graph, workers: int | None, progress: bool, divisor: float = 1.0
) -> FloatArray:
    pairs = small_pairs_through(graph._indptr, graph._indices, _SMALL_STEPS, divisor)
    if pairs is None:
        with limit_workers(workers):
            pairs = _by_blocks(graph, progress)
        pairs /= divisor
    return pairs


def dependencies_on(graph: Graph, sources: Array) -> FloatArray:
    """For each node, the shares that cross it of the paths from the distinct `sources` to all."""
    forest, _ = grow_forest(graph)
    is_source = np.zeros(graph.n_nodes, np.int64)
    is_source[forest.place[sources]] = 1
    starts, ends = count_marked(forest, is_source), count_all(forest)
    # Each branch at a node pairs its sources with the nodes of the others. One branch lies above.
    pairs = sum_branches(forest, starts.subtree * (ends.tree - 1.0 - ends.subtree))
    pairs += (starts.tree - starts.own - starts.cut_off) * ends.cut_off
    blocks = split_blocks(graph, forest)
    if blocks.graph.n_nodes:
        inside = _pairs_inside(
            blocks, count_entering(blocks, starts), count_entering(blocks, ends), False
        )
        pairs += np.bincount(blocks.place, inside, graph.n_nodes)
    return pairs[forest.place]


def _by_blocks(
    graph: Graph, progress: bool, samples: int | None = None, rng: RngLike = None
) -> FloatArray:
    forest, pairs = grow_forest(graph)
    blocks = split_blocks(graph, forest)
    if blocks.graph.n_nodes:
        weight = count_entering(blocks, count_all(forest))
        inside = _pairs_inside(blocks, weight, weight, progress, samples, rng)
        pairs += np.bincount(blocks.place, inside / 2, graph.n_nodes)
    return pairs[forest.place]


def _pairs_inside(
    blocks: Blocks,
    starts: FloatArray,
    ends: FloatArray,
    progress: bool,
    samples: int | None = None,
    rng: RngLike = None,
) -> FloatArray:
    """For each node of the blocks, the ordered pairs of others whose paths cross it.

    A pair counts by the `starts` of its first node times the `ends` of its second.
    """
    graph = blocks.graph
    first = first_twins(graph.indptr, graph.indices)
    is_first = first == np.arange(graph.n_nodes)
    group = (np.cumsum(is_first, dtype=np.int32) - 1)[first]
    weight, copies = np.bincount(group, ends), np.bincount(group)
    edges = group[graph.edges()]
    merged = Graph.from_edges(edges, n_nodes=len(weight))

    # Twins that are not adjacent have one path through each of their neighbours.
    among_twins = np.bincount(group, starts * (weight[group] - ends))
    among_twins[edges[edges[:, 0] == edges[:, 1], 0]] = 0
    shares = np.repeat(among_twins / graph.degree[is_first], merged.degree)
    ordered_pairs = np.zeros(len(weight))
    ordered_pairs += np.bincount(merged.indices, shares, len(weight))

    as_source: Array = np.bincount(group, starts)
    bounds = np.flatnonzero(np.diff(blocks.block[is_first], prepend=-1, append=-1))
    is_sampled = False
    if samples is not None and samples < (sizes := np.diff(bounds)).max():
        as_source, is_sampled = draw_by_weight(as_source, sizes, samples, rng), True

    def start_worker() -> Callable[[_Task], FloatArray]:
        dependencies = Dependencies(
            merged.indptr, merged.indices, weight, copies, as_source, is_sampled
        )
        return lambda task: dependencies.total(*task)

    tasks, workers = _cut_tasks(merged, bounds, as_source > 0), as_workers(None)
    with closing(run_tasks(start_worker, tasks, workers, progress, "betweenness")) as results:
        for task, scores in zip(tasks, results, strict=True):
            if not np.isfinite(scores).all():
                raise OverflowError(
                    "betweenness cannot count this graph's shortest paths: "
                    "about 2^1984 or more join one pair of nodes"
                )
            ordered_pairs[task.low : task.high] += scores
    return ordered_pairs[group]


def _cut_tasks(graph: Graph, starts: Array, is_source: Array) -> list[_Task]:
    """Cut by the work alone, so that floats add up in one order for any number of threads."""
    sizes = np.diff(starts)
    steps = np.repeat(sizes + np.diff(graph.indptr[starts]), sizes)
    steps = np.minimum(steps, _STEPS_PER_TASK // _LEAST_SOURCES_PER_TASK) * is_source
    cuts = np.flatnonzero(np.diff(steps.cumsum() // _STEPS_PER_TASK, prepend=-1, append=-1))
    low = starts[starts.searchsorted(cuts[:-1], "right") - 1]
    high = starts[starts.searchsorted(cuts[1:])]
    return list(itertools.starmap(_Task, np.stack([cuts[:-1], cuts[1:], low, high], 1).tolist()))
