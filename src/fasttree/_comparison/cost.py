"""What work from all sources would cost: a fixed rule on size and depth, never a clock."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._tables.positions import invert

# Seconds of one thread per source and per node or edge of the source's component, fitted to
# networks of 10^4 to 10^6 nodes. Searches that run together share their steps, the fewer the
# deeper the graph, until they cost as much as separate ones.
_SEARCH_STEP = 2e-9
_SHARED_STEP_PER_LEVEL = 6e-12
_BETWEENNESS_STEP = 8e-9
# Past this many nodes the searches outgrow the cache, and a shared step slows as about sqrt(n).
_CACHED_NODES = 20_000
_MOST_SLOWDOWN = 8
# A separate search of a ring waits for each node in turn, and takes this many times as long. The
# wait falls with the edges per node, and is gone at a ladder's 1.5.
_THIN_SLOWDOWN = 2
# A graph of this depth, numbered at random, takes up to six times as long as in a search's order.
_DEEP = 32
# Work that repays numbering it anew.
_RENUMBERING_SECONDS = 0.5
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
    # What the exact distances take beyond `distances`, where the graph is long and thin.
    waiting: float = 0

    @property
    def exact(self) -> float:
        return self.distances + self.waiting


def estimate_cost(graph: Graph, search: Tree) -> Cost:
    """Sum over the components, whose depths are those in the breadth-first forest `search`."""
    if search.n_edges == graph.n_edges:
        return Cost(0, 0)  # A forest's measures take near-linear time.
    component = graph._components
    nodes = np.bincount(component)
    edges = np.bincount(component, graph.degree) / 2
    steps = nodes * (nodes + edges)
    depth = np.zeros(len(nodes), np.int32)
    np.maximum.at(depth, component, search.depth)
    slowdown = np.clip(np.sqrt(nodes / _CACHED_NODES), 1, _MOST_SLOWDOWN)
    step = np.minimum(depth * slowdown * _SHARED_STEP_PER_LEVEL, _SEARCH_STEP)
    distances = float(np.sum(steps * step))
    thinness = np.clip(3 - 2 * edges / nodes, 0, 1) * (step == _SEARCH_STEP)
    waiting = float(np.sum(steps * step * thinness)) * (_THIN_SLOWDOWN - 1)
    return Cost(distances, distances + float(steps.sum()) * _BETWEENNESS_STEP, waiting)


def with_near_numbers(graph: Graph, search: Tree, cost: Cost) -> Graph:
    """A graph of the same distances that takes about `cost`, however its nodes were numbered."""
    if cost.distances < _RENUMBERING_SECONDS or search.depth.max() < _DEEP:
        return graph
    return Graph.from_edges(invert(search.order)[graph.edges()], n_nodes=graph.n_nodes)


def choose_samples(n_nodes: int, cost: Cost) -> int | None:
    """How many sources ``samples="auto"`` takes; None for all."""
    if cost.exact <= _EXACT_SECONDS:
        return None
    affordable = int(n_nodes * _SAMPLING_SECONDS / (cost.distances * _SAMPLE_PENALTY))
    return min(max(affordable, _FEWEST_SAMPLES), _MOST_SAMPLES)
