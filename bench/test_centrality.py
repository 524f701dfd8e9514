"""``betweenness``, ``clustering`` and ``diameter``."""

import copy
import functools

import numpy as np
import pytest
from scipy.sparse import csgraph

import fasttree as ft

from harness import Network, Peer, Target, library

# igraph's diameter searches from every node, which is far behind beyond this n times m.
ALL_SOURCES_LIMIT = 2e7
# Its betweenness takes minutes beyond this.
BETWEENNESS_LIMIT = 1e9
# NetworKit's plain clustering is quadratic in the degrees, and competes only where they are low.
PLAIN_MODE_DEGREE = 100

small_networks = pytest.mark.networks("internet", "collaborations", "powergrid")


def n_pairs(network):
    return max((network.n - 1) * (network.n - 2) / 2, 1)


def agrees(found, expected):
    return np.allclose(found, expected, rtol=1e-9, atol=0)


def skip_if_large(network):
    if network.n * network.m > BETWEENNESS_LIMIT:
        pytest.skip("too large for repeated searches from every node")


@small_networks
def test_betweenness(network, race):
    skip_if_large(network)
    expected = functools.cache(lambda: network.igraph.betweenness())
    race(
        Target("`betweenness`", overall=2.5),
        network.name,
        lambda _: ft.betweenness(copy.copy(network.graph), workers=1),
        lambda scores, _: agrees(scores * n_pairs(network), expected()),
        arguments=range(3),
        against=[
            Peer(
                "igraph",
                lambda _: network.igraph.betweenness(),
                lambda scores, _: len(scores) == network.n,
                prepare=lambda: network.igraph,
            )
        ],
    )


@small_networks
def test_betweenness_workers(network, race_workers):
    skip_if_large(network)
    race_workers(ft.betweenness, network)


def test_betweenness_tree(network, race):
    tree = ft.spanning_tree(network.graph, root=0)
    matrix = Network("tree", ft.as_graph(tree)).scipy
    summary = ft.distances(tree)
    race(
        Target("`betweenness` of a tree", each=1 / 3),
        network.name,
        lambda _: ft.betweenness(copy.copy(tree)),
        # A path of d edges crosses d - 1 nodes.
        lambda scores, _: agrees(scores.sum() * n_pairs(network), summary.wiener - summary.pairs),
        against=[
            Peer(
                "one SciPy BFS",
                lambda _: csgraph.breadth_first_order(matrix, 0, directed=True),
                lambda result, _: len(result[0]) == network.n,
            )
        ],
    )


def test_clustering(network, race):
    def by_igraph(_):
        return network.igraph.transitivity_local_undirected(mode="zero")

    def by_networkit(turbo, _):
        return (
            library("networkit")
            .centrality.LocalClusteringCoefficient(network.networkit, turbo)
            .run()
        )

    def check(scores, _):
        return agrees(scores, by_igraph(None))

    modes = [("NetworKit, turbo", True)]
    if network.graph.degree.max() < PLAIN_MODE_DEGREE:
        modes.append(("NetworKit", False))
    race(
        Target("`clustering`", overall=2),
        network.name,
        lambda _: ft.clustering(copy.copy(network.graph), workers=1),
        check,
        arguments=range(7),
        against=[
            Peer("igraph", by_igraph, lambda scores, _: len(scores) == network.n),
            *(
                Peer(
                    name,
                    functools.partial(by_networkit, turbo),
                    lambda result, _: check(result.scores(), None),
                )
                for name, turbo in modes
            ),
        ],
    )


def test_diameter(network, race):
    def by_networkit(_):
        distance = library("networkit").distance
        return distance.Diameter(network.networkit, distance.DiameterAlgo.EXACT).run()

    def check(found, _):
        return found == by_networkit(None).getDiameter()[0]

    peers = [Peer("NetworKit", by_networkit, lambda result, _: result.hasFinished())]
    if network.n * network.m < ALL_SOURCES_LIMIT:
        peers.append(
            Peer("igraph", lambda _: network.igraph.diameter(), check, lambda: network.igraph)
        )
    race(
        Target("`diameter`", overall=2),
        network.name,
        lambda _: ft.diameter(copy.copy(network.graph)),
        check,
        arguments=range(5),
        against=peers,
    )
