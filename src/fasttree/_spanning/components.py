"""A graph's components, as a series of trees needs them, from one breadth-first search."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fasttree._core import Bfs
from fasttree._network.graph import Graph
from fasttree._util.arrays import Int32Array


class Components(NamedTuple):
    # Component c holds nodes[starts[c]:starts[c + 1]], in the order of the search.
    nodes: Int32Array
    starts: Int32Array
    # By node: its component, and its parent in the search.
    number: Int32Array
    parent: Int32Array

    def lowest_nodes(self) -> Int32Array:
        return np.minimum.reduceat(self.nodes, self.starts[:-1])


def find_components(graph: Graph) -> Components:
    """The graph has a node. The result depends on the graph alone."""
    n = graph.n_nodes
    parent, nodes = Bfs(graph._indptr, graph._indices).tree(0, 0)
    number, starts = np.zeros(n, np.int32), np.array([0, n], np.int32)
    if np.count_nonzero(is_root := parent < 0) > 1:
        is_first = is_root[nodes]
        starts = np.append(np.flatnonzero(is_first), n).astype(np.int32)
        number[nodes] = np.cumsum(is_first) - 1
    return Components(nodes, starts, number, parent)
