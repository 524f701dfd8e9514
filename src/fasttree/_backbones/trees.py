"""The ``"trees"`` backbone: a compact tree, the searches that help it most, and shortcuts."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count as count_from

import numpy as np

from fasttree._kernels.backbones.thinning import removable
from fasttree._network.csr import edge_rows
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._network.trees import Trees
from fasttree._spanning import spanning_tree
from fasttree._spanning.series import spanning_trees
from fasttree._util.arrays import Array, Int32Array
from fasttree._util.progress import progress_bar
from fasttree._util.workers import in_parallel, workers_for

# A pool has this many trees from hubs and as many from random roots, and gives _PICKS of them.
# Random roots alone leave the benchmark networks' distances 0.5% longer.
_HUBS = 12
_PICKS = 6
_PAIRS = 4000
# One tree in so many is made of shortcuts. As the fourth, it leaves those distances 1% shorter than
# another search does, for 2% more edges.
_PERIOD = 4
# For each shortcut, so many edges between hubs are measured. More change little.
_SHORTLIST = 8
# Indexing a pool's trees takes about 5 ms for this many nodes.
_NODES_PER_WORKER = 2**14


def union_of_trees(graph: Graph, count: int, seed: int, progress: bool) -> Array:
    """A flag for each edge of a graph that has one."""
    keep, best = np.zeros(graph.n_edges, bool), _best_trees(graph, seed)
    recent: list[Tree] = []
    with progress_bar(progress, count, "trees") as advance:
        for number in range(1, count + 1):
            if number % _PERIOD:
                recent.append(next(best))
                keep[edge_rows(graph._indptr, graph._indices, *recent[-1].edges().T)] = True
            else:
                keep[_shortcuts(graph, keep, recent)] = True
                recent.clear()
            advance(1)
            if keep.all():
                break
    return keep


def _shortcuts(graph: Graph, keep: Array, trees: list[Tree]) -> Array:
    """The rows of a forest of new edges. With some that are kept already, it is a spanning tree.

    An edge scores the hops that it saves in the trees, times its ends' degrees in the backbone.
    """
    edges, rows = graph.edges(), np.flatnonzero(~keep)
    degree = np.bincount(edges.compress(keep, axis=0).ravel(), minlength=graph.n_nodes)
    # Half of what a tree could add. The other half gains little, and fills up a sparse graph.
    quota = -(-min(len(rows), trees[0].n_edges) // 2)
    scores = np.multiply(*degree.astype(float).take(edges).T)
    rows = rows[_highest(scores[rows], _SHORTLIST * quota)]
    u, v = edges.take(rows, axis=0).T
    scores = scores[rows] * (np.minimum.reduce([tree.distance(u, v) for tree in trees]) - 1)
    best = _highest(scores, quota)
    rows = rows[best[np.argsort(scores[best], kind="stable")]]
    # The worst come first, and go if the better ones join their ends.
    closes_cycle = removable(graph.n_nodes, edges.take(rows, axis=0), np.arange(quota, dtype="i8"))
    return rows[~closes_cycle]


def _highest(scores: Array, count: int) -> Array:
    """The places of the `count` highest, and of the first among equals."""
    if count >= len(scores):
        return np.arange(len(scores))
    least = np.partition(scores, -count)[-count]
    higher = np.flatnonzero(scores > least)
    return np.append(higher, np.flatnonzero(scores == least)[: count - len(higher)])


def _best_trees(graph: Graph, seed: int) -> Iterator[Tree]:
    """Each tree most shortens a sample of pairs, when a pair takes its best tree so far."""
    first = spanning_tree(graph, "compact")
    yield first
    # NumPy keeps raw bits fixed across its releases, but not `integers`.
    bits = np.random.PCG64(seed)
    pairs = _connected_pairs(graph._components, bits)
    shortest = first.distance(*pairs)
    nodes = np.argsort(-graph.degree, kind="stable")[: np.count_nonzero(graph.degree)]
    for start in count_from(0, _HUBS):
        ranks = np.append(np.arange(start, start + _HUBS), _below(len(nodes), _HUBS, bits))
        pool = spanning_trees(
            graph, method="bfs-hub", roots=nodes[ranks % len(nodes)], rng=bits.random_raw()
        )
        left = dict(enumerate(_distances(pool, pairs)))
        for _ in range(_PICKS):
            totals = {i: np.minimum(hops, shortest).sum() for i, hops in left.items()}
            best = min(totals, key=totals.__getitem__)
            shortest = np.minimum(shortest, left.pop(best))
            yield pool[best]


def _distances(pool: Trees, pairs: tuple[Array, Array]) -> list[Int32Array]:
    workers = workers_for(pool.parents.shape[1], _NODES_PER_WORKER)
    return in_parallel(lambda i: pool[i].distance(*pairs), range(len(pool)), workers)


def _connected_pairs(component: Int32Array, bits: np.random.PCG64) -> tuple[Array, Array]:
    """Uniform among the pairs of distinct nodes that share a component."""
    sizes = np.bincount(component).astype(np.int64)
    ends = np.cumsum(sizes * (sizes - 1))
    chosen = ends.searchsorted(_below(ends[-1], _PAIRS, bits), "right")
    size, start = sizes[chosen], (np.cumsum(sizes) - sizes)[chosen]
    u = _below(size, _PAIRS, bits)
    v = (u + 1 + _below(size - 1, _PAIRS, bits)) % size
    nodes = np.argsort(component, kind="stable")
    return nodes[start + u], nodes[start + v]


def _below(bound: int | Array, count: int, bits: np.random.PCG64) -> Array:
    draws: Array = (bits.random_raw(count) >> np.uint64(1)).astype(np.int64)
    return draws % bound
