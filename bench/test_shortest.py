"""``shortest_path_tree`` on random lengths."""

import copy

import numpy as np
import pytest
from scipy.sparse import csgraph

import fasttree as ft

from harness import Peer, Target

LENGTHS = {
    "1 to 2": lambda network: network.weights,
    "0 to 1": lambda network: 2 - network.weights,
    "1 to 100, whole": lambda network: np.floor(100 * network.weights) - 99,
}


@pytest.mark.parametrize("lengths", LENGTHS)
def test_shortest_path_tree(network, race, lengths):
    graph = ft.Graph.from_edges(network.edges, n_nodes=network.n, weights=LENGTHS[lengths](network))
    # SciPy is fastest when it is told that a symmetric matrix is directed.
    matrix, roots = graph.to_scipy(), network.roots(9)

    def search(root):
        return csgraph.dijkstra(matrix, directed=True, indices=root, return_predecessors=True)[1]

    def is_shortest(parent, root):
        distance = csgraph.dijkstra(matrix, directed=True, indices=root)
        child = np.flatnonzero(parent >= 0)
        through = distance[parent[child]] + matrix[parent[child], child]
        return len(child) == network.n - 1 and np.array_equal(through, distance[child])

    race(
        Target(f"`shortest_path_tree`, lengths from {lengths}", overall=1.5),
        network.name,
        lambda root: ft.shortest_path_tree(copy.copy(graph), root=root).parent,
        is_shortest,
        arguments=roots,
        against=[Peer("SciPy `dijkstra`", search, is_shortest)],
    )
