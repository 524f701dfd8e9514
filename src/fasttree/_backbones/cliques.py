"""A graph is convex exactly when each of its blocks (biconnected components) is a clique."""

from __future__ import annotations

import numpy as np

from fasttree._kernels.graph.biconnected import find_blocks
from fasttree._network.graph import Graph
from fasttree._util.arrays import Array, Int32Array


def in_cliques(graph: Graph, edges: Int32Array) -> Array:
    """For each row of its ``edges()``, whether that edge's block is a clique, as a bridge is."""
    place, _, block_above = find_blocks(graph._indptr, graph._indices)
    # An edge is in the block above the end that a depth-first search meets later.
    block = block_above[np.maximum(*place.take(edges).T)]
    n_below, n_edges = (np.bincount(x, minlength=graph.n_nodes) for x in (block_above, block))
    is_clique: Array = 2 * n_edges == n_below * (n_below + 1)
    return is_clique.take(block)
