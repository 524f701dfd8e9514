"""``convexity``: how near a graph is to a tree of cliques.

A connected set is convex when its part in each block is. So a run fills each block on its own, from
the node at which it enters, and its steps are the sum over the blocks. A clique takes a step a
node, and only the other blocks need a search.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from fasttree._backbones.cliques import in_cliques
from fasttree._io.convert import GraphLike, as_graph
from fasttree._kernels.backbones.hulls import HullGrowth
from fasttree._kernels.metrics.component_layout import lay_out, split_components
from fasttree._metrics.blocks import count_all, count_entering, grow_forest, split_blocks
from fasttree._network.graph import Graph
from fasttree._util.arguments import RngLike, as_integer, draw_seed
from fasttree._util.arrays import Int32Array
from fasttree._util.workers import limit_workers, run_tasks, workers_for

# Runs times edges: at least half a millisecond, which pays for a task and for a thread.
_WORK_PER_TASK = 2**15


def convexity(
    graph: GraphLike,
    *,
    runs: int = 100,
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> float:
    """Return Šubelj's corrected convexity, Xs: 1 for a tree of cliques, near 0 for a random graph.

    A run starts a set at a random node. Each step adds the far end of a random edge that leaves the
    set, and then every node on a shortest path between members. If t steps take in all n nodes, the
    run scores (t + 1) / n. Xs is the mean score of the largest component, times its share of the
    nodes. A run takes O(nm) at worst, and a worker O(n + m) memory. With no nodes it is NaN.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        It may be disconnected or empty. Weights are not read.
    runs : int
        The standard error is at most 0.5 / sqrt(runs), and mostly far less.
    rng : None, int or numpy.random.Generator
        Draws the starts and the edges.
    workers : int, optional
        Threads; by default ``OMP_NUM_THREADS``, or else one per usable core.
        The result does not depend on it.
    progress : bool
        Show a bar on standard error during long work.

    References
    ----------
    .. [1] L. Šubelj, "Convex skeletons of complex networks", Journal of the Royal Society Interface
       15(145), 2018.

    Examples
    --------
    >>> ft.convexity([(0, 1), (1, 2), (2, 0), (2, 3)])
    1.0
    >>> ft.convexity([(0, 1), (1, 2), (2, 3), (3, 0)])
    0.75
    """
    runs = as_integer("runs", runs, 1)
    if runs >= 2**63:
        raise ValueError(f"runs must be under 2^63, not {runs}")
    seed = draw_seed(rng)
    with limit_workers(workers):
        converted = as_graph(graph)
        if not converted.n_nodes:
            return math.nan
        largest = converted.largest_component()
        split, entering = _blocks_to_search(largest)
        score = runs * largest.n_nodes
        if split.n_edges:
            score -= _steps_saved(split, entering, largest.n_nodes, runs, seed, progress)
    return score / (runs * converted.n_nodes)


def _blocks_to_search(graph: Graph) -> tuple[Graph, Int32Array]:
    """The blocks that are no cliques, as components; and how many starts enter at each node."""
    forest, _ = grow_forest(graph)
    blocks = split_blocks(graph, forest)
    split = blocks.graph._keep_edges(~in_cliques(blocks.graph, blocks.graph.edges()))
    return split, count_entering(blocks, count_all(forest)).astype(np.int32)


def _steps_saved(
    split: Graph, entering: Int32Array, n: int, runs: int, seed: int, progress: bool
) -> int:
    """How many fewer steps all runs take than if every block were a clique."""
    nodes, starts = lay_out(split.degree, split._components)
    rows, weight = split_components(split._indptr, split._indices, nodes, starts), entering[nodes]
    size = max(_WORK_PER_TASK // split.n_edges, 1)

    def start_worker() -> Callable[[int], int]:
        growth = HullGrowth(*rows, starts, weight, n)
        return lambda first: growth.run(seed, first, min(first + size, runs))

    workers = workers_for(runs * split.n_edges, _WORK_PER_TASK)
    steps = sum(run_tasks(start_worker, range(0, runs, size), workers, progress, "convexity"))
    return runs * (len(nodes) - (len(starts) - 1)) - steps
