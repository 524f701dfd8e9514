"""Backbones: what four trees keep, and the speed of ``salience`` and of the convex skeleton."""

import copy
from collections import Counter
from statistics import mean

import numpy as np
import pytest
from scipy.sparse import csgraph

import fasttree as ft

from harness import Peer, Target, figure, library, seconds, verdict
from harness.networks import REFERENCE_FOLDER

SKELETONS = REFERENCE_FOLDER.parents[1] / "skeletons"
# The network's convexity, and its skeleton's clustering and convexity (Šubelj, 2018).
PUBLISHED = {
    "jazz": (0.12, 0.81, 0.84),
    "netscience": (0.85, 0.75, 0.95),
    "baywet": (0.03, 0.79, 0.92),
}


def published_network(name):
    if not SKELETONS.is_dir():
        pytest.skip(f"needs {SKELETONS}")
    return ft.read(SKELETONS / f"{name}.txt")


def samples_for(graph, count):
    return None if graph.n_nodes < 30_000 else count


def test_four_trees(suite, report):
    title, rows = "`backbone` of four trees", []
    for name in suite.sources:
        graph = suite.load(name).graph
        time, kept = seconds(lambda x: ft.backbone(x, rng=0, workers=1), graph)
        assert not kept.components().any()
        assert graph.has_edge(*kept.edges().T).all()
        before, after = (
            ft.distances(x, samples=samples_for(graph, 512), rng=0).mean for x in (graph, kept)
        )
        rows.append((name, kept.n_edges / graph.n_nodes, after / before, 1e3 * time))
    rows.append(("Mean", *map(mean, list(zip(*rows, strict=True))[1:])))
    for name, size, ratio, time in rows:
        has_target = name == "Mean" and suite.is_reference
        report.add_row(
            title,
            {
                "Network": name,
                "Edges / n": figure(size),
                "Mean distance / the network's": f"{ratio:.3f}",
                "Time, ms": figure(time),
                "Target": f"1.09, {verdict(ratio <= 1.09)}" if has_target else "",
            },
        )


def test_salience_in_hops(network, race):
    graph, samples = network.graph, samples_for(network.graph, 512)
    probes = np.random.default_rng(0).integers(network.m, size=4)
    u, v = (csgraph.dijkstra(network.scipy, indices=ends) for ends in network.edges[probes].T)
    exact, error = (u != v).mean(axis=1), 3 / np.sqrt(samples) if samples else 1e-12
    race(
        Target("`salience` without weights; 512 roots from 30,000 nodes on", each=1 / 5),
        network.name,
        lambda seed: ft.salience(copy.copy(graph), samples=samples, rng=seed, workers=1),
        lambda shares, _: np.allclose(shares[probes], exact, rtol=0, atol=error),
        arguments=range(15 if network.n < 10_000 else 3),
        against=[
            Peer(
                "`distances`",
                lambda seed: ft.distances(copy.copy(graph), samples=samples, rng=seed, workers=1),
                lambda result, _: result.pairs == network.n * (network.n - 1) // 2,
            )
        ],
    )


@pytest.mark.parametrize("name", ["jazz", "netscience"])
def test_salience_with_weights(name, race):
    networkx, edges = library("networkx"), published_network(name).edges()
    graph = ft.Graph.from_edges(edges, weights=1 + 9 * np.random.default_rng(0).random(len(edges)))
    peer = networkx.Graph()
    peer.add_weighted_edges_from(zip(*edges.T.tolist(), (1 / graph.weights).tolist(), strict=True))

    def theirs(_):
        counts = Counter()
        for root in peer:
            before, _ = networkx.dijkstra_predecessor_and_distance(peer, root)
            counts.update((u, v) for v in before for u in before[v])
        return [(counts[u, v] + counts[v, u]) / len(peer) for u, v in edges.tolist()]

    def check(shares, _, expected=theirs(None)):  # noqa: B008
        return np.array_equal(shares, expected)

    race(
        Target("`salience` with weights", each=30),
        name,
        lambda _: ft.salience(copy.copy(graph), weight=True, workers=1),
        check,
        arguments=range(5),
        against=[Peer("NetworkX's Dijkstra from each node", theirs, check)],
    )


@pytest.mark.parametrize("name", PUBLISHED)
def test_convex_against_the_article(name, report):
    graph, published = published_network(name), PUBLISHED[name]
    kept = ft.backbone(graph, "convex")
    found = ft.convexity(graph, rng=0), ft.clustering(kept).mean(), ft.convexity(kept, rng=0)
    gaps = np.subtract(found, published)
    headings = "Convexity", "Skeleton's clustering", "Skeleton's convexity"
    report.add_row(
        "The convex skeleton, ours (published)",
        {
            "Network": name,
            **{h: f"{x:.3f} ({y})" for h, x, y in zip(headings, found, published, strict=True)},
            "Target": verdict(abs(gaps[0]) <= 0.02 and gaps[1] >= -0.03 and gaps[2] >= -0.05),
        },
    )


def test_convex_time(network, report):
    time, kept = seconds(lambda x: ft.backbone(x, "convex", workers=1), copy.copy(network.graph))
    before, after = (ft.clustering(x).mean() for x in (network.graph, kept))
    assert not kept.components().any()
    assert after >= 0.969 * before
    report.add_row(
        "The convex skeleton's time",
        {
            "Network": network.name,
            "Edges kept": f"{kept.n_edges / network.m:.0%}",
            "Mean clustering": f"{before:.2f} to {after:.2f}",
            "Seconds": figure(time),
            "Under a minute": verdict(time < 60),
        },
    )
