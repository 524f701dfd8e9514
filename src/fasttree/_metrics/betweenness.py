"""Betweenness centrality.

A node lies on every path between the pairs that its removal separates; in a forest, that is all.
Any other shortest path through it crosses one of its blocks (biconnected components), between two
other nodes of that block. So each block is searched alone, with each of its nodes weighted by how
many nodes enter the block there, and with its twins merged. Hanging trees need no search. See
Puzis et al., SocialCom 2012, and Sariyüce et al., SDM 2013.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable
from contextlib import closing
from typing import NamedTuple

import numpy as np

from fasttree._io.convert import GraphLike, as_graph
from fasttree._kernels.graph.biconnected import find_blocks
from fasttree._kernels.graph.twins import first_twins
from fasttree._kernels.metrics.brandes import Dependencies, small_pairs_through
from fasttree._kernels.metrics.separation import separated_pairs
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arrays import Array, FloatArray, Int32Array
from fasttree._util.workers import as_workers, limit_workers, run_tasks

# Nodes and arcs visited: a few milliseconds, which hides the cost of handing a task to a thread.
_STEPS_PER_TASK = 1 << 20
# Up to these many, one kernel peels the hanging trees and searches the rest whole. Setting the
# blocks apart would take about as long as the searches do.
_SMALL_STEPS = 1 << 20
# One thread adds up all tasks' scores, at up to a tenth of a search each. Several sources per task
# keep that from holding up the others.
_LEAST_SOURCES_PER_TASK = 8


class _Blocks(NamedTuple):
    """The blocks that have a cycle, as the components of one graph, each numbered in one run."""

    graph: Graph
    # For each of its nodes: the original's preorder number, its block, and its weight.
    place: Array
    block: Array
    weight: Array


class _Task(NamedTuple):
    """The sources first..last-1, whose blocks hold the nodes low..high-1."""

    first: int
    last: int
    low: int
    high: int


def betweenness(x: GraphLike, *, workers: int | None = None, progress: bool = False) -> FloatArray:
    """Return, for each node, the mean share of the shortest paths between two others that cross it.

    O(n) on a tree and O(nm) at worst on a graph, with O(n + m) memory per thread. The values are
    those of NetworkX's ``betweenness_centrality``: the mean is over all (n - 1)(n - 2) / 2 pairs,
    a pair that is not connected adds 0, and with under three nodes every value is 0.

    Parameters
    ----------
    x : Tree, or anything that `as_graph` takes
        It may be disconnected or empty.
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

    Examples
    --------
    >>> ft.betweenness([(0, 1), (1, 2), (2, 3), (3, 0), (3, 4)]).round(2).tolist()
    [0.17, 0.08, 0.17, 0.58, 0.0]
    """
    if workers is not None:
        workers = as_workers(workers)
    if type(x) is not Graph and isinstance(x, Tree):
        pairs = separated_pairs(x._parent, x._order)[0]
        pairs /= _pairs_of_others(x.n_nodes)
        return pairs
    graph = x if type(x) is Graph else as_graph(x, workers=workers)
    return pairs_through(graph, workers, progress, _pairs_of_others(graph._nodes.count))


def _pairs_of_others(n: int) -> float:
    return (n - 1) * (n - 2) / 2 if n > 2 else 1.0


def pairs_through(
    graph: Graph, workers: int | None, progress: bool, divisor: float = 1.0
) -> FloatArray:
    pairs = small_pairs_through(graph._indptr, graph._indices, _SMALL_STEPS, divisor)
    if pairs is None:
        with limit_workers(workers):
            pairs = _by_blocks(graph, as_workers(workers), progress)
        pairs /= divisor
    return pairs


def _by_blocks(graph: Graph, workers: int, progress: bool) -> FloatArray:
    place, parent, opener = find_blocks(graph.indptr, graph.indices)
    order = np.arange(graph.n_nodes, dtype=np.int32)
    pairs, size, tree_size = separated_pairs(parent, order, (opener == order).view(np.uint8))
    blocks = _split(place[graph.edges()], parent, opener, size, tree_size)
    if blocks.graph.n_nodes:
        inside = _pairs_inside(blocks, workers, progress)
        pairs += np.bincount(blocks.place, inside, graph.n_nodes)
    return pairs[place]


def _split(
    edges: Int32Array,
    parent: Int32Array,
    opener: Int32Array,
    size: Int32Array,
    tree_size: Int32Array,
) -> _Blocks:
    """Set the blocks apart. Nodes go by `place`, their preorder number in a depth-first forest."""
    n = len(parent)
    # A block's members are its nodes other than its head; a bridge has just one.
    has_cycle = np.bincount(opener, minlength=n)[opener] > 1
    opens = opener == np.arange(n)
    members, openers = np.flatnonzero(has_cycle), np.flatnonzero(has_cycle & opens)
    branches = opens & (parent >= 0)
    cut_off = np.bincount(parent[branches], size[branches], n)
    place = np.concatenate([parent[openers], members])
    block = np.concatenate([openers, opener[members]])
    weight = np.concatenate([tree_size[openers] - size[openers], 1.0 + cut_off[members]])

    by_block = np.argsort(block, kind="stable")
    number = np.empty(len(block), np.int32)
    number[by_block] = np.arange(len(block))
    as_head, as_member = np.empty((2, n), np.int32)
    as_head[openers], as_member[members] = np.split(number, [len(openers)])

    # An edge is in the block of its later end; the earlier is a member too, or else the head.
    early, late = np.minimum(*edges.T), np.maximum(*edges.T)
    kept = has_cycle[late]
    early, late = early[kept], late[kept]
    early = np.where(opener[early] == opener[late], as_member[early], as_head[opener[late]])
    graph = Graph.from_edges(np.stack([early, as_member[late]], axis=1), n_nodes=len(block))
    return _Blocks(graph, place[by_block], block[by_block], weight[by_block])


def _pairs_inside(blocks: _Blocks, workers: int, progress: bool) -> FloatArray:
    """For each node of the blocks, the weighted pairs of others whose paths cross it."""
    graph = blocks.graph
    first = first_twins(graph.indptr, graph.indices)
    is_first = first == np.arange(graph.n_nodes)
    group = (np.cumsum(is_first, dtype=np.int32) - 1)[first]
    weight, copies = np.bincount(group, blocks.weight), np.bincount(group)
    edges = group[graph.edges()]
    merged = Graph.from_edges(edges, n_nodes=len(weight))

    # Twins that are not adjacent have one path through each of their neighbours.
    among_twins = np.bincount(group, blocks.weight * (weight[group] - blocks.weight))
    among_twins[edges[edges[:, 0] == edges[:, 1], 0]] = 0
    shares = np.repeat(among_twins / graph.degree[is_first], merged.degree)
    ordered_pairs = np.zeros(len(weight))
    ordered_pairs += np.bincount(merged.indices, shares, len(weight))

    def start_worker() -> Callable[[_Task], FloatArray]:
        dependencies = Dependencies(merged.indptr, merged.indices, weight, copies)
        return lambda task: dependencies.total(*task)

    tasks = _cut_tasks(merged, blocks.block[is_first])
    with closing(run_tasks(start_worker, tasks, workers, progress, "betweenness")) as results:
        for task, scores in zip(tasks, results, strict=True):
            if not np.isfinite(scores).all():
                raise OverflowError(
                    "betweenness cannot count this graph's shortest paths: "
                    "about 2^1984 or more join one pair of nodes"
                )
            ordered_pairs[task.low : task.high] += scores
    return ordered_pairs[group] / 2


def _cut_tasks(graph: Graph, block: Array) -> list[_Task]:
    """Cut by the graph alone, so that floats add up in one order for any number of threads."""
    starts = np.flatnonzero(np.diff(block, prepend=-1, append=-1))
    sizes = np.diff(starts)
    steps = np.repeat(sizes + np.diff(graph.indptr[starts]), sizes)
    steps = np.minimum(steps, _STEPS_PER_TASK // _LEAST_SOURCES_PER_TASK)
    cuts = np.flatnonzero(np.diff(steps.cumsum() // _STEPS_PER_TASK, prepend=-1, append=-1))
    low = starts[starts.searchsorted(cuts[:-1], "right") - 1]
    high = starts[starts.searchsorted(cuts[1:])]
    return list(itertools.starmap(_Task, np.stack([cuts[:-1], cuts[1:], low, high], 1).tolist()))
