"""``salience``, against its definition from all distances."""

from fractions import Fraction
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csgraph

import fasttree as ft
from fasttree._kernels.metrics.batch_search import vector_units
from fasttree._metrics import multi_source

from reference import backbones as reference
from strategies import SPECIAL, as_networkx, build, complete, cycle, graphs, seeds


def weighted(graph, weights):
    return ft.Graph.from_edges(graph.edges(), n_nodes=graph.n_nodes, weights=weights)


def from_all_hops(graph):
    hops, (u, v) = csgraph.shortest_path(graph.to_scipy(), "D"), graph.edges().T
    return (hops[u] != hops[v]).sum(axis=1) / np.isfinite(hops[u]).sum(axis=1)


@given(graphs(40))
def test_hops_equal_the_plain_version(graph):
    assert ft.salience(graph).tolist() == reference.salience(as_networkx(graph))


@pytest.mark.parametrize("name", SPECIAL)
def test_degenerate_graphs(name):
    graph = SPECIAL[name]
    expected = reference.salience(as_networkx(graph))
    assert ft.salience(graph).tolist() == expected
    thirds = weighted(graph, np.full(graph.n_edges, 3))
    assert ft.salience(thirds, weight=True).tolist() == expected


@settings(max_examples=20)
@given(graphs(900))
def test_every_vector_unit_and_number_of_workers_agrees_with_scipy(graph):
    expected = from_all_hops(graph)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(multi_source, "_TASK_WORK", 1)
        for workers, unit in enumerate(vector_units(), 1):
            patch.setattr(multi_source, "vector_units", lambda unit=unit: [unit])
            assert np.array_equal(ft.salience(graph, workers=workers), expected)
    ones = weighted(graph, np.ones(graph.n_edges))
    assert np.array_equal(ft.salience(ones, weight=True, workers=3), expected)


@given(graphs(25), seeds, st.sampled_from(["strengths", "tenths", "whole", "huge"]))
def test_ties_are_those_of_exact_arithmetic(graph, seed, kind):
    draws = np.random.default_rng(seed).integers(7, size=graph.n_edges).tolist()
    exact = {
        "strengths": [Fraction(1, k + 1) for k in draws],
        "tenths": [Fraction(k, 10) for k in draws],
        "whole": draws,
        "huge": [10**13 + k for k in draws],
    }[kind]
    weights = [float(1 / x if kind == "strengths" else x) for x in exact]
    plain = as_networkx(graph)
    for (u, v), length in zip(graph.edges().tolist(), exact, strict=True):
        plain[u][v]["weight"] = length
    found = ft.salience(weighted(graph, weights), weight=True, lengths=kind != "strengths")
    assert found.tolist() == reference.salience(plain)


@pytest.mark.parametrize(("excess", "share"), [(0, 2 / 3), (1e-13, 2 / 3), (1e-11, 0)])
def test_the_tolerance(excess, share):
    triangle = weighted(complete(3), [0.3 * (1 + excess), 0.1, 0.2])
    assert ft.salience(triangle, weight=True, lengths=True)[0] == share


def test_weights_are_unread_unless_asked_for():
    assert ft.salience(weighted(complete(3), [1, 5, 5])).tolist() == [2 / 3] * 3


def test_a_bipartite_graph_scores_one():
    assert set(ft.salience(nx.grid_2d_graph(30, 30), samples=50)) == {1}


def test_the_shortest_of_parallel_edges_stays():
    multi = nx.MultiGraph([(0, 1, {"w": 1}), (0, 1, {"w": 20}), (0, 2, {"w": 5}), (1, 2, {"w": 5})])
    for lengths in (False, True):
        assert ft.salience(multi, weight="w", lengths=lengths).tolist() == [2 / 3] * 3
    assert ft.backbone(multi, "salience", weight="w").weights.tolist() == [20, 5, 5]


@settings(max_examples=25)
@given(graphs(8), seeds, st.integers(1, 3))
def test_samples_are_roots_of_each_component(graph, seed, samples):
    found, plain = ft.salience(graph, samples=samples, rng=seed), as_networkx(graph)
    for nodes in nx.connected_components(plain):
        own = found[np.isin(graph.edges()[:, 0], list(nodes))].tolist()
        choices = combinations(nodes, min(samples, len(nodes)))
        assert any(own == reference.salience(plain.subgraph(nodes), roots) for roots in choices)
    ones = weighted(graph, np.ones(graph.n_edges))
    assert np.array_equal(ft.salience(ones, weight=True, samples=samples, rng=seed), found)


def test_samples_estimate_it():
    graph = ft.generators.barabasi_albert(3000, 6, rng=0)
    error = ft.salience(graph, samples=600, rng=0) - ft.salience(graph)
    assert 0 < np.sqrt(np.mean(error**2)) < 0.5 / np.sqrt(600)


def test_the_backbone_has_the_edges_at_or_over_the_threshold():
    graph = build(4, [*pairwise(range(4)), (0, 2)])
    kept = [ft.backbone(graph, "salience", threshold=t).n_edges for t in (0, 0.5, 0.51, 0.75, 1)]
    assert kept == [4, 4, 3, 3, 1]
    triangle = weighted(complete(3), [1, 5, 5])
    assert ft.backbone(triangle, "salience", weight=True).weights.tolist() == [5, 5]


@pytest.mark.parametrize(
    ("weight", "lengths", "words"),
    [
        (0, False, "between 0 and 2 has the weight 0.0, but a strength must be"),
        (-1, False, "strength must be"),
        (np.inf, False, "strength must be"),
        (-1, True, "length must be"),
        (np.inf, True, "length must be"),
        (1e-320, False, "past float64"),
        (1e308, True, "past float64"),
    ],
)
def test_bad_weights(weight, lengths, words):
    with pytest.raises(ValueError, match=words):
        ft.salience(weighted(complete(3), [1, weight, 1]), weight=True, lengths=lengths)


def test_bad_arguments():
    with pytest.raises(ValueError, match="lengths=True needs weights"):
        ft.salience(cycle(5), lengths=True)
    with pytest.raises(TypeError, match="lengths must be True or False"):
        ft.salience(cycle(5), lengths=[1] * 5)
    with pytest.raises(ValueError, match="samples must be at least 1"):
        ft.salience(cycle(5), samples=0)
    with pytest.raises(ValueError, match="has no weights"):
        ft.salience(cycle(5), weight=True)
