"""The ``"convex"`` backbone: remove the edges that most hold clustering down."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fasttree._backbones.cliques import in_cliques
from fasttree._kernels.backbones.thinning import count_triangles, removable, score_edges
from fasttree._kernels.graph.edges import rows_of_entries
from fasttree._network.graph import Graph
from fasttree._util.arrays import Array, FloatArray, Int32Array
from fasttree._util.progress import progress_bar

# A round removes this part of the edges, as in the article.
_ROUNDS = 100
# Convexity still rises after clustering has peaked. This gives about the published mean degrees.
_SHARE_OF_PEAK = 0.97


def convex_skeleton(graph: Graph, progress: bool) -> Array:
    """A flag for each edge of a graph that has one."""
    peak = 0.0
    with progress_bar(progress, _ROUNDS, "convex") as advance:
        for rows, clustering in _rounds(graph):
            peak = max(peak, clustering)
            if clustering >= _SHARE_OF_PEAK * peak:
                kept = rows
            advance(1)
    keep = np.zeros(graph.n_edges, bool)
    keep[kept] = True
    return keep


def _rounds(graph: Graph) -> Iterator[tuple[Array, float]]:
    """The edges left and the nodes' clustering summed, until every block is a clique."""
    rows, quota = np.arange(graph.n_edges, dtype=np.int32), -(-graph.n_edges // _ROUNDS)
    triangles = _triangles(graph, np.ones(graph.n_edges, bool))
    while True:
        edges = graph.edges()
        scores, clustering = score_edges(graph.degree, edges, triangles)
        yield rows, clustering
        in_clique = in_cliques(graph, edges)
        if in_clique.all():
            return
        goes = np.zeros(len(edges), bool)
        goes[_choose(graph.n_nodes, edges, scores, np.flatnonzero(~in_clique), quota)] = True
        stays = ~goes
        triangles = (triangles - _triangles(graph, goes))[stays]
        graph, rows = graph._keep_edges(stays), rows[stays]


def _triangles(graph: Graph, chosen: Array) -> Int32Array:
    rows = graph._indptr, graph._indices
    return count_triangles(*rows, rows_of_entries(*rows), chosen.view(np.uint8))


def _choose(n: int, edges: Int32Array, scores: FloatArray, allowed: Array, quota: int) -> Array:
    """The best of the allowed edges that are no bridge when their turn comes. Few need sorting."""
    cost, n_sorted = -scores[allowed], quota
    while True:
        n_sorted = min(2 * n_sorted, len(cost))
        best = np.flatnonzero(cost <= np.partition(cost, n_sorted - 1)[n_sorted - 1])
        candidates = allowed[best[np.argsort(cost[best], kind="stable")]]
        chosen: Array = candidates[removable(n, edges, candidates)]
        if len(chosen) >= quota or len(best) == len(cost):
            return chosen[:quota]
        n_sorted = len(best)
