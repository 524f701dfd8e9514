"""The ``"trees"`` backbone: a compact tree, and the breadth-first trees that help it most."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count as count_from
from itertools import islice

import numpy as np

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
# Indexing a pool's trees takes about 5 ms for this many nodes.
_NODES_PER_WORKER = 2**14


def union_of_trees(graph: Graph, count: int, seed: int, progress: bool) -> Array:
    """A flag for each edge of a graph that has one."""
    keep = np.zeros(graph.n_edges, bool)
    with progress_bar(progress, count, "trees") as advance:
        for tree in islice(_best_trees(graph, seed), min(count, 2**31 - 1)):
            keep[edge_rows(graph._indptr, graph._indices, *tree.edges().T)] = True
            advance(1)
            if keep.all():
                break
    return keep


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
