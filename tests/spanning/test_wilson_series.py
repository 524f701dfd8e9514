"""``"wilson"`` in a series, which has a walk of its own."""

from itertools import combinations, pairwise, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import fasttree as ft

import reference
import reference.methods
from strategies import build, check_law, graphs, reducible_graphs, seeds


def paths(*walks):
    return [edge for walk in walks for edge in pairwise(walk)]


K4 = list(combinations(range(4), 2))
# Each is a list of components.
SHAPES = {
    "one block": [list(combinations(range(5), 2))],
    "a cycle": [paths([0, 1, 2, 3, 4, 5, 0])],
    "parallel chains and an edge": [paths([0, 1], [0, 2, 1], [0, 3, 1], [0, 4, 5, 6, 1])],
    "chains between free junctions": [
        paths([0, 1], [0, 2], [0, 3], [0, 4, 3], [1, 5, 6, 2], [1, 7, 2], [2, 3])
    ],
    "blocks and bridges": [K4 + paths([3, 4, 5], [5, 6, 7, 5], [7, 8], [1, 9])],
    "blocks that share a node": [paths([0, 1, 2, 0], [2, 3, 4, 5, 2], [3, 5], [2, 6, 7, 2])],
    "components": [paths([0, 1, 2, 3, 0, 2]), paths([0, 1, 2]), paths([0, 1, 2, 0, 3]), [(0, 1)]],
}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", SHAPES)
def test_forests_are_uniform(name, seed):
    sizes = [np.max(part) + 1 for part in SHAPES[name]]
    # One more node stays isolated.
    position = np.random.default_rng(seed).permutation(sum(sizes) + 1)
    edges, choices = [], []
    for part, size, end in zip(SHAPES[name], sizes, np.cumsum(sizes), strict=True):
        own = position[end - size : end]
        edges += own[np.array(part)].tolist()
        trees = reference.methods.uniform_law(reference.rows(build(size, part)))
        choices.append([own[np.array(list(tree))].tolist() for tree in trees])
    forests = [
        reference.edge_set([edge for tree in choice for edge in tree])
        for choice in product(*choices)
    ]
    parents = ft.spanning_trees(build(len(position), edges), 20_000, "wilson", rng=seed).parents
    rows, times = np.unique(parents, axis=0, return_counts=True)
    drawn = [reference.edge_set([(v, p) for v, p in enumerate(row) if p >= 0]) for row in rows]
    check_law(
        (forest for forest, k in zip(drawn, times, strict=True) for _ in range(k)),
        dict.fromkeys(forests, 1 / len(forests)),
    )


def test_successive_trees_are_independent():
    graph = build(4, paths([0, 1, 2, 3, 0, 2]))
    parents = ft.spanning_trees(graph, 20_000, "wilson", rng=0).parents
    kinds = np.unique(parents, axis=0, return_inverse=True)[1].reshape(-1, 2)
    check_law(map(tuple, kinds.tolist()), dict.fromkeys(product(range(8), repeat=2), 1 / 64))


@settings(max_examples=60)
@given(graphs(30) | reducible_graphs(10), seeds)
def test_counts_are_those_of_the_trees_whatever_their_roots(graph, seed):
    if not graph.n_nodes:
        return
    roots = np.random.default_rng(seed).integers(graph.n_nodes, size=5)
    trees = ft.spanning_trees(graph, method="wilson", roots=roots, rng=seed)
    for tree in trees:
        reference.check_spanning_forest(reference.rows(graph), tree.parent, tree.order)
    u, v = graph.edges().T
    holds = (trees.parents[:, u] == v) | (trees.parents[:, v] == u)
    assert np.array_equal(ft.edge_frequency(graph, 5, rng=seed), holds.sum(axis=0) / 5)


@pytest.mark.parametrize("peer", [nx.ladder_graph(40), nx.barbell_graph(30, 4)], ids=str)
def test_shares_are_networkx_resistances(peer):
    graph = build(len(peer), list(peer.edges))
    distance = nx.resistance_distance(peer)
    resistance = np.array([distance[u][v] for u, v in graph.edges().tolist()])
    error = np.sqrt(resistance * abs(1 - resistance) / 20_000)
    assert (abs(ft.edge_frequency(graph, 20_000, rng=0) - resistance) <= 5 * error + 1e-9).all()
