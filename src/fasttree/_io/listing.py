"""A network's edges as two contiguous columns, in the order of ``edges()``."""

from __future__ import annotations

from itertools import accumulate, pairwise

import numpy as np

from fasttree._kernels.graph import edge_ranges
from fasttree._kernels.tree import forest
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arrays import EdgeList, Int32Array
from fasttree._util.workers import in_parallel, slices, workers_for

# About a millisecond of listing.
_EDGES_EACH = 2**19


def list_edges(network: Graph | Tree) -> EdgeList:
    source, target = (np.empty(network.n_edges, np.int32) for _ in range(2))
    if isinstance(network, Tree):
        forest.list_edges(network._parent, source, target)
    else:
        _list_graph(network, source, target)
    nodes = network._nodes
    return EdgeList(nodes.count, source, target, nodes.given_labels, network._weights, nodes.data)


def _list_graph(graph: Graph, source: Int32Array, target: Int32Array) -> None:
    csr = graph._indptr, graph._indices
    workers = workers_for(len(source), _EDGES_EACH)
    if workers == 1:
        edge_ranges.fill(*csr, 0, graph.n_nodes, source, target)
        return
    # Ranges of nodes with about as many arcs each.
    arcs = np.array([part.start for part in slices(2 * len(source), workers)], np.int32)
    ranges = list(pairwise([*graph._indptr.searchsorted(arcs).tolist(), graph.n_nodes]))
    counts = in_parallel(lambda nodes: edge_ranges.count(*csr, *nodes), ranges, workers)
    first = [0, *accumulate(counts)]

    def fill(i: int) -> None:
        rows = slice(first[i], first[i + 1])
        edge_ranges.fill(*csr, *ranges[i], source[rows], target[rows])

    in_parallel(fill, range(len(ranges)), workers)
