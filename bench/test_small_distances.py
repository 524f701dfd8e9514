"""The distance measures on many small graphs, where a call's set-up counts most."""

import copy

import networkx as nx
import numpy as np
import pytest

import fasttree as ft

from harness import Network, Peer, Target

SHAPES = {
    "sparse": lambda n, seed: nx.barabasi_albert_graph(n, 2, seed),
    "dense": lambda n, seed: nx.gnp_random_graph(n, min(0.4, 30 / n), seed),
    "tree": lambda n, seed: nx.barabasi_albert_graph(n, 1, seed),
    "disconnected": lambda n, seed: nx.gnm_random_graph(n, n, seed),
}


def scaled_closeness(peer):
    """igraph does not scale closeness by the share of the nodes reached."""
    parts = peer.connected_components()
    reached = np.array(parts.sizes())[parts.membership] - 1
    return np.nan_to_num(peer.closeness()) * reached / (peer.vcount() - 1)


def histogram(peer):
    return [0, *(count for _, _, count in peer.path_length_hist().bins())]


# Ours, igraph's method, and what ours should return if that is not igraph's own result.
MEASURES = [
    (ft.distances, "average_path_length", None),
    (ft.closeness, "closeness", scaled_closeness),
    (ft.harmonic, "harmonic_centrality", None),
    (ft.distance_histogram, "path_length_hist", histogram),
    (ft.diameter, "diameter", None),
]


@pytest.mark.parametrize(("measure", "method", "expect"), MEASURES, ids=[m[1] for m in MEASURES])
@pytest.mark.parametrize("shape", [*SHAPES, "`Tree`"])
@pytest.mark.parametrize("n", [20, 50, 65, 200, 1000])
def test_small_graphs(race, quick, measure, method, expect, shape, n):
    if quick and n > 20:
        pytest.skip("a quick run takes one size")
    make, rounds = SHAPES.get(shape, SHAPES["tree"]), range(5)
    networks = [Network(shape, ft.as_graph(make(n, seed))) for seed in range(max(2000 // n, 2))]
    peers = [network.igraph for network in networks]
    ours = [network.graph for network in networks]
    if shape not in SHAPES:
        ours = [ft.spanning_tree(graph, root=0) for graph in ours]
    expected = [expect(peer) if expect else getattr(peer, method)() for peer in peers]
    # Copies have empty caches. Each is used once, by a round or by the warm-up before them.
    fresh = [list(map(copy.copy, ours)) for _ in range(2 * len(rounds))]
    unused = iter(fresh)

    def check(results, _):
        values = [found.mean if measure is ft.distances else found for found in results]
        return all(np.allclose(*pair) for pair in zip(values, expected, strict=True))

    race(
        Target(f"`{measure.__name__}`, small graphs", overall=2, each=1),
        f"{shape}, {n} nodes",
        lambda _: [measure(network) for network in next(unused)],
        check,
        arguments=rounds,
        against=[
            Peer(
                f"igraph `{method}`",
                lambda _: [getattr(peer, method)() for peer in peers],
                lambda results, _: len(results) == len(peers),
            )
        ],
    )
