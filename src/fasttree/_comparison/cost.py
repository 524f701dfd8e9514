"""What work from all sources would cost: a fixed rule on size and depth, never a clock."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fasttree._network.graph import Graph
from fasttree._network.tree import Tree

# Seconds of one thread per source and per node or edge of the source's component, fitted to
# networks of 10^4 to 10^6 nodes. Searches that run together share their steps, the fewer the
# deeper the graph, until they cost as much as separate ones.
_SEARCH_STEP = 2e-9
_SHARED_STEP_PER_LEVEL = 6e-12
_BETWEENNESS_STEP = 8e-9
# Past this many nodes the searches outgrow the cache, and a shared step slows as about sqrt(n).
_CACHED_NODES = 20_000
_MOST_SLOWDOWN = 8
# Random sources lie far apart, and share fewer steps than neighbours do.
_SAMPLE_PENALTY = 4

# The wait that is worth an exact answer, and the wait for an estimate in its place.
_EXACT_SECONDS = 60
_SAMPLING_SECONDS = 10
# Fewer sources leave the standard error itself unsure; with more, it is under the trees' anyway.
_FEWEST_SAMPLES = 64
_MOST_SAMPLES = 4096


class Cost(NamedTuple):
    """Rough seconds on one thread."""

    distances: float
    centrality: float


def estimate_cost(graph: Graph, search: Tree) -> Cost:
    """Sum over the components, whose depths are those in the breadth-first forest `search`."""
    if search.n_edges == graph.n_edges:
        return Cost(0, 0)  # A forest's measures take near-linear time.
    component = graph._components
    nodes = np.bincount(component)
    steps = nodes * (nodes + np.bincount(component, graph.degree) / 2)
    depth = np.zeros(len(nodes), np.int32)
    np.maximum.at(depth, component, search.depth)
    slowdown = np.clip(np.sqrt(nodes / _CACHED_NODES), 1, _MOST_SLOWDOWN)
    step = np.minimum(depth * slowdown * _SHARED_STEP_PER_LEVEL, _SEARCH_STEP)
    distances = float(np.sum(steps * step))
    return Cost(distances, distances + float(steps.sum()) * _BETWEENNESS_STEP)


def choose_samples(n_nodes: int, cost: Cost) -> int | None:
    """How many sources ``samples="auto"`` takes; None for all."""
    if cost.distances <= _EXACT_SECONDS:
        return None
    affordable = int(n_nodes * _SAMPLING_SECONDS / (cost.distances * _SAMPLE_PENALTY))
    return min(max(affordable, _FEWEST_SAMPLES), _MOST_SAMPLES)
