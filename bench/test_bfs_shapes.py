"""``bfs`` where batches and pulls cannot help: thin graphs, and many small components."""

import numpy as np
import pytest
from scipy.sparse import csgraph

import fasttree as ft

from harness import Network, Peer, Target, is_bfs_tree


def strip(n, width):
    nodes = np.arange(n - n % width).reshape(-1, width)
    along = np.column_stack([nodes[:-1].ravel(), nodes[1:].ravel()])
    across = np.column_stack([nodes[:, :-1].ravel(), nodes[:, 1:].ravel()])
    return np.concatenate([along, across])


def caterpillar(n):
    spine = np.arange(n // 2)
    return np.concatenate([strip(n // 2, 1), np.column_stack([spine, spine + n // 2])])


THIN = {
    "path": lambda n: strip(n, 1),
    "ladder": lambda n: strip(n, 2),
    "caterpillar": caterpillar,
    "strip 7 wide": lambda n: strip(n, 7),
    "grid": lambda n: strip(n, round(n**0.5)),
}


@pytest.mark.parametrize("shape", THIN)
def test_bfs_thin(shape, race, quick):
    network = Network(shape, ft.Graph.from_edges(THIN[shape](10**4 if quick else 10**6)))
    race(
        Target("`bfs` on thin graphs", overall=0.9, each=0.9),
        network.name,
        lambda root: ft.spanning_tree(network.graph, "bfs", root=root, workers=1),
        lambda tree, root: is_bfs_tree(network, tree.parent, root),
        arguments=network.roots(),
        against=[
            Peer(
                "SciPy `breadth_first_order`",
                lambda root: csgraph.breadth_first_order(network.scipy, root, directed=True),
                lambda result, _: len(result[0]) == network.n,
            )
        ],
    )


def test_bfs_many_components(race, quick):
    count, rng = 3_333 if quick else 333_333, np.random.default_rng(0)
    corners = np.arange(3 * count).reshape(-1, 3)
    graph = ft.Graph.from_edges(corners[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))

    def spans(tree, _):
        return len(tree.roots) == count and graph.has_edge(*tree.edges().T).all()

    race(
        Target("`bfs` on many components", overall=1),
        f"{count:,} triangles",
        lambda _: ft.spanning_tree(graph, "bfs", rng=rng),
        spans,
        against=[Peer("`kruskal`", lambda _: ft.spanning_tree(graph, "kruskal", rng=rng), spans)],
    )
