"""``Graph.distance`` on one worker: random pairs, shared ends, deep and disconnected graphs."""

import copy

import numpy as np
import pytest
from scipy.sparse import csgraph

import fasttree as ft

from harness import Network, Peer, Target, library

# NetworKit's pairs are cut down to about this many nodes in all, since each may cost it O(n).
NODES_IN_ALL = 10**7


def networkit_pairs(network, u, v):
    """A new object for each pair: in NetworKit 11.3 one that is run again is wrong, or hangs.

    With `setSource` and `setTarget`, most second runs on the reference networks are wrong already.
    """
    search, graph = library("networkit").distance.BidirectionalBFS, network.networkit
    pairs = zip(u.tolist(), v.tolist(), strict=True)
    found = [search(graph, *pair, False).run().getDistance() for pair in pairs]
    return [distance if distance < network.n else -1 for distance in found]


def in_one_call(graph, u, v):
    return graph.distance(u, v, workers=1)


def one_by_one(graph, u, v):
    return list(map(graph.distance, u.tolist(), v.tolist()))


def race_pairs(race, target, network, u, v, ours=in_one_call):
    expected = [len(network.graph.path(*pair)) - 1 for pair in zip(u, v, strict=True)]

    def is_exact(found, _):
        return np.array_equal(found, expected)

    race(
        target,
        network.name,
        # A copy has none of the searches' memory.
        lambda _: ours(copy.copy(network.graph), u, v),
        is_exact,
        arguments=range(5),
        against=[
            Peer("NetworKit `BidirectionalBFS`", lambda _: networkit_pairs(network, u, v), is_exact)
        ],
    )


def random_pairs(n):
    return np.random.default_rng(0).integers(n, size=(2, min(max(NODES_IN_ALL // n, 50), 1000)))


def test_random_pairs(network, race):
    target = Target("`Graph.distance`, random pairs", overall=3)
    race_pairs(race, target, network, *random_pairs(network.n))


def test_one_pair_a_call(network, race):
    target = Target("`Graph.distance`, one pair a call", overall=1)
    race_pairs(race, target, network, *random_pairs(network.n), one_by_one)


@pytest.mark.parametrize("shape", ["path", "ladder", "lattice", "two lattices", "two random"])
def test_deep_and_disconnected(race, quick, shape):
    side = 30 if quick else 300
    n = side**2
    line = np.column_stack([np.arange(n - 1), np.arange(1, n)])
    lattice = ft.generators.triangular_lattice(side).edges()
    random = ft.generators.erdos_renyi(n, 6, rng=0).edges()
    parts = {
        "path": [line],
        "ladder": [line[::2], line[:-1] + np.array([0, 1])],
        "lattice": [lattice],
        "two lattices": [lattice, lattice + n],
        "two random": [random, random + n],
    }[shape]
    edges = np.vstack(parts)
    network = Network(shape, ft.Graph.from_edges(edges, n_nodes=edges.max() + 1))
    target = Target("`Graph.distance`, deep and disconnected graphs", each=1)
    race_pairs(race, target, network, *random_pairs(network.n))


def test_one_source(network, race):
    nodes = np.arange(network.n)

    def search(root):
        return csgraph.dijkstra(network.scipy, indices=root, unweighted=True)

    def is_exact(found, root):
        return np.array_equal(found, ft.spanning_tree(network.graph, root=root).depth)

    race(
        Target("`Graph.distance`, one node to all", overall=1),
        network.name,
        lambda root: in_one_call(copy.copy(network.graph), root, nodes),
        is_exact,
        arguments=network.roots(5),
        against=[Peer("SciPy `dijkstra`, unweighted", search, is_exact)],
    )
