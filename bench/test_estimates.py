"""Centralities from 256 sources: how close they come, and the speed of ``betweenness``."""

import copy

import numpy as np
import pytest

import fasttree as ft

from harness import Peer, Target, figure, library, seconds, verdict

SAMPLES = 256
# Exact betweenness takes minutes beyond this n times m.
EXACT_LIMIT = 1e10

four_networks = pytest.mark.networks("collaborations", "internet", "users", "proteins")


def correlation(first, second):
    return np.corrcoef(first, second)[0, 1]


@four_networks
@pytest.mark.parametrize("measure", [ft.closeness, ft.harmonic, ft.betweenness])
def test_accuracy(network, measure, report):
    if network.n * network.m > EXACT_LIMIT:
        pytest.skip("too large for a search from every node")
    exact_time, exact = seconds(measure, copy.copy(network.graph))
    runs = [
        seconds(lambda seed: measure(copy.copy(network.graph), samples=SAMPLES, rng=seed), seed)
        for seed in range(10)
    ]
    found = [correlation(scores, exact) for _, scores in runs]
    report.add_row(
        f"Estimates from {SAMPLES} sources, over ten seeds",
        {
            "Network": network.name,
            "Measure": f"`{measure.__name__}`",
            "Median r": f"{np.median(found):.3f}",
            "Lowest r": f"{min(found):.3f}",
            "Sum / the exact sum": f"{np.mean([s.sum() for _, s in runs]) / exact.sum():.3f}",
            "Time, ms": figure(1e3 * np.median([time for time, _ in runs])),
            "Exact, ms": figure(1e3 * exact_time),
            "Target": f"0.97, {verdict(min(found) >= 0.97)}",
        },
    )


@four_networks
@pytest.mark.parametrize("workers", [1, 2])
def test_speed(network, workers, race):
    close = ft.betweenness(network.graph, samples=4 * SAMPLES, rng=99)

    def theirs(seed):
        networkit = library("networkit")
        networkit.setSeed(seed, True)
        networkit.setNumberOfThreads(workers)
        try:
            estimate = networkit.centrality.EstimateBetweenness
            return estimate(network.networkit, SAMPLES, False, workers > 1).run()
        finally:
            networkit.setNumberOfThreads(1)

    race(
        Target(f"`betweenness` from {SAMPLES} sources, `workers={workers}`", each=8),
        network.name,
        lambda seed: ft.betweenness(
            copy.copy(network.graph), samples=SAMPLES, rng=seed, workers=workers
        ),
        lambda scores, _: correlation(scores, close) > 0.8,
        arguments=range(15 if network.n < 10_000 else 3),
        against=[
            Peer(
                "NetworKit",
                theirs,
                lambda result, _: correlation(result.scores(), close) > 0.5,
                prepare=lambda: network.networkit,
            )
        ],
    )
