"""Distances, closeness and harmonic centrality on graphs."""

import copy

import numpy as np
import pytest

import fasttree as ft
from fasttree._kernels.metrics.batch_search import vector_units

from harness import Network, Peer, Target

SMALL_WORLDS = pytest.mark.networks("internet", "collaborations", "users", "proteins")
UNIT = vector_units()[0]
# igraph takes up to a minute a call.
ROUNDS = range(3)


def race_distances(race, network, target):
    mean = ft.distances(network.graph).mean
    race(
        target,
        network.name,
        lambda _: ft.distances(copy.copy(network.graph), workers=1),
        lambda summary, _: summary.mean == mean,
        arguments=ROUNDS,
        against=[
            Peer(
                "igraph `average_path_length`",
                lambda _: network.igraph.average_path_length(),
                lambda found, _: np.isclose(found, mean),
                prepare=lambda: network.igraph,
            )
        ],
    )


@SMALL_WORLDS
def test_distances(network, race):
    overall = {"avx512": 100, "avx2": 50}.get(UNIT)
    race_distances(race, network, Target(f"`distances`, {UNIT}", overall=overall))


@pytest.mark.networks("powergrid")
def test_distances_thin(network, race, suite):
    if not suite.is_reference:
        pytest.skip("test_distances has run on this network")
    race_distances(race, network, Target("`distances`, a thin network", overall=10))


def test_distances_lattice(race, quick):
    side = 20 if quick else 200
    network = Network(f"{side} x {side}", ft.generators.triangular_lattice(side))
    race_distances(race, network, Target("`distances`, a lattice", overall=2))


@SMALL_WORLDS
@pytest.mark.parametrize(
    ("measure", "peer"), [(ft.harmonic, "harmonic_centrality"), (ft.closeness, "closeness")]
)
def test_centrality(network, race, measure, peer):
    scores = measure(network.graph)
    race(
        Target(f"`{measure.__name__}`", overall=40),
        network.name,
        lambda _: measure(copy.copy(network.graph), workers=1),
        lambda found, _: np.array_equal(found, scores),
        arguments=ROUNDS,
        against=[
            Peer(
                f"igraph `{peer}`",
                lambda _: getattr(network.igraph, peer)(),
                lambda found, _: np.allclose(found, scores),
                prepare=lambda: network.igraph,
            )
        ],
    )


@pytest.mark.networks("users", "proteins", "citations")
def test_distances_workers(network, race_workers):
    race_workers(ft.distances, network)
