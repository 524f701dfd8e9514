"""``edge_frequency`` with ``"wilson"``, with its preparation and its result."""

import copy
import math

import numpy as np

import fasttree as ft

from harness import Peer, Target
from harness.libraries import library

REPEATS = range(3)


def ours(network, count, workers):
    return lambda _: ft.edge_frequency(copy.copy(network.graph), count, rng=0, workers=workers)


def is_from_uniform_trees(network, count):
    """A check of shares in the order of ``edges()``, which also confirms the number of trees."""
    n, (u, v) = network.n, network.graph.edges().T
    degree = network.graph.degree
    # An edge's effective resistance is no less than if all other nodes were merged into one.
    least = (degree[u] + degree[v] - 2) / np.maximum(degree[u] * degree[v].astype(float) - 1, 1)

    def check(shares, _):
        counts = shares * count
        whole = counts.round().astype(np.int64)
        return (
            np.allclose(counts, whole, rtol=0, atol=1e-6)
            and np.gcd.reduce(whole) == 1
            and whole.sum() == count * (n - 1)
            and (whole[np.minimum(degree[u], degree[v]) == 1] == count).all()
            # By Hoeffding's bound, a right share falls this short with a chance under e^-32.
            and (shares >= least - 4 / math.sqrt(count)).all()
        )

    return check


def test_against_networkit(network, race):
    count, networkit = 64, library("networkit")
    graph = networkit.Graph(network.networkit)
    graph.indexEdges()
    ids = [graph.edgeId(u, v) for u, v in network.graph.edges().tolist()]
    # NetworKit draws ceil(log(2mn) / (2 eps^2)) trees.
    eps = math.sqrt(math.log(2 * len(ids) * network.n) / (2 * count - 1))
    check = is_from_uniform_trees(network, count)

    def theirs(_):
        algorithm = networkit.centrality.ApproxSpanningEdge(graph, eps)
        algorithm.run()
        return algorithm

    race(
        Target(f"`edge_frequency` of {count} uniform trees", overall=1.5, each=1),
        network.name,
        ours(network, count, 1),
        check,
        arguments=REPEATS,
        against=[
            Peer(
                "NetworKit `ApproxSpanningEdge`",
                theirs,
                lambda algorithm, _: check(np.array(algorithm.scores())[ids], _),
            )
        ],
    )


def test_two_workers(network, race):
    count = 256
    expected = ft.edge_frequency(network.graph, count, rng=0)
    assert is_from_uniform_trees(network, count)(expected, None)

    def check(shares, _):
        return np.array_equal(shares, expected)

    race(
        Target(f"`edge_frequency` of {count} uniform trees, `workers=2`", overall=1.6),
        network.name,
        ours(network, count, 2),
        check,
        arguments=REPEATS,
        against=[Peer("`workers=1`", ours(network, count, 1), check)],
    )
