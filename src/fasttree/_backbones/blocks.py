"""A graph's blocks (biconnected components). It is convex exactly when each is a clique."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fasttree._kernels.graph.biconnected import find_blocks
from fasttree._network.graph import Graph
from fasttree._util.arrays import Array, Int32Array


class Blocks(NamedTuple):
    """Nodes go by their place in a depth-first search, and a block by its first place but one."""

    # By place: the parent in the search, and the block of the edge to it.
    parent: Int32Array
    above: Int32Array
    # By edge: the places of its ends, its block, and whether that is a clique, as a bridge is.
    ends: Int32Array
    of_edge: Int32Array
    in_clique: Array


def blocks_of(graph: Graph, edges: Int32Array) -> Blocks:
    place, parent, above = find_blocks(graph._indptr, graph._indices)
    ends = place.take(edges)
    of_edge = above[np.maximum(ends[:, 0], ends[:, 1])]
    n_below, n_edges = (np.bincount(x, minlength=graph.n_nodes) for x in (above, of_edge))
    is_clique = 2 * n_edges == n_below * (n_below + 1)
    return Blocks(parent, above, ends, of_edge, is_clique.take(of_edge))
