"""``spanning_trees``, with its preparation and its results."""

import copy

import numpy as np
import pytest
from scipy.sparse import csgraph

import fasttree as ft

from harness import Peer, Target, is_bfs_tree, is_spanning_tree

COUNT = 256
REPEATS = range(3)


def many(network, method, workers, **options):
    def call(_):
        graph = copy.copy(network.graph)
        return ft.spanning_trees(graph, COUNT, method, rng=0, workers=workers, **options)

    return call


def is_hub_tree(network, parent, root):
    depth = csgraph.dijkstra(network.scipy, indices=root, unweighted=True)
    degree, (u, v) = network.graph.degree, network.scipy.nonzero()
    above = depth[u] + 1 == depth[v]
    best = np.zeros(network.n, int)
    np.maximum.at(best, v[above], degree[u[above]])
    child = parent >= 0
    return (
        is_spanning_tree(network, parent, root)
        and np.array_equal(depth[parent[child]] + 1, depth[child])
        and np.array_equal(degree[parent[child]], best[child])
    )


@pytest.mark.parametrize(
    ("method", "overall", "check"), [("bfs", 3.2, is_bfs_tree), ("bfs-hub", 7, is_hub_tree)]
)
def test_searches(network, race, method, overall, check):
    roots, matrix = network.roots(COUNT), network.scipy
    race(
        Target(f"{COUNT} `{method}` trees", overall=overall, each=1.5),
        network.name,
        many(network, method, 1, roots=roots),
        lambda trees, _: check(network, trees.parents[-1], roots[-1]),
        arguments=REPEATS,
        against=[
            Peer(
                "A loop of SciPy `breadth_first_order`",
                lambda _: [csgraph.breadth_first_order(matrix, root)[1] for root in roots],
                lambda parents, _: is_spanning_tree(network, parents[-1], roots[-1]),
            )
        ],
    )


@pytest.mark.parametrize("method", ["prim", "kruskal"])
def test_random_trees(network, race, method):
    def check(trees, _):
        return len(trees) == COUNT and is_spanning_tree(network, trees[-1].parent)

    rng = np.random.default_rng(0)
    race(
        Target(f"{COUNT} `{method}` trees", overall=1.2),
        network.name,
        many(network, method, 1),
        check,
        arguments=REPEATS,
        against=[
            Peer(
                "A loop of `spanning_tree`",
                lambda _: [ft.spanning_tree(network.graph, method, rng=rng) for _ in range(COUNT)],
                check,
            )
        ],
    )


@pytest.mark.parametrize("method", ["bfs", "bfs-hub", "prim", "kruskal"])
def test_two_workers(network, race, method):
    expected = ft.spanning_trees(network.graph, 2, method, rng=0).parents

    def check(trees, _):
        return np.array_equal(trees.parents[:2], expected) and is_spanning_tree(
            network, trees.parents[-1]
        )

    race(
        Target(f"{COUNT} `{method}` trees, `workers=2`", overall=1.6),
        network.name,
        many(network, method, 2),
        check,
        arguments=REPEATS,
        against=[Peer("`workers=1`", many(network, method, 1), check)],
    )
