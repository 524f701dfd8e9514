"""Distances, their histogram, closeness and harmonic centrality, on graphs."""

import math
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from scipy.sparse import csgraph, csr_array

import fasttree as ft
from fasttree._kernels.metrics.batch_search import vector_units
from fasttree._metrics import direct, multi_source

import reference
from shared_data import bench_path, reference_row
from strategies import SPECIAL, as_networkx, build, cycle, forests, graphs, path, seeds, star


@pytest.fixture(autouse=True)
def general_kernels(monkeypatch):
    """Most of these graphs are small enough for the direct way, which test_direct.py covers."""
    monkeypatch.setattr(direct, "_BUDGET", 0)
    monkeypatch.setattr(direct, "_LINEAR_BUDGET", 0)


def all_distances(graph):
    """SciPy's matrix of distances, with 0 for a pair in two components."""
    arrays = np.ones(len(graph.indices)), graph.indices.copy(), graph.indptr.copy()
    matrix = csgraph.shortest_path(csr_array(arrays, (graph.n_nodes,) * 2), "D", unweighted=True)
    return np.where(np.isinf(matrix), 0, matrix).astype(np.int64)


@given(graphs())
def test_distances_equal_the_plain_version(graph):
    found = reference.pair_distances(reference.rows(graph))
    counts, summary = Counter(found), ft.distances(graph)
    expected = [counts[d] for d in range(max(found, default=0) + 1)]
    assert ft.distance_histogram(graph).tolist() == expected
    assert summary[:2] == (len(found), sum(found))
    assert (summary.diameter, summary.exact) == (max(found, default=0), True)
    assert not found or summary.std == pytest.approx(np.std(found))


def check_centralities(graph):
    peer, n = as_networkx(graph), graph.n_nodes
    closeness, harmonic = nx.closeness_centrality(peer), nx.harmonic_centrality(peer)
    assert ft.closeness(graph).tolist() == pytest.approx([closeness[v] for v in range(n)])
    expected = [harmonic[v] / (n - 1) if n > 1 else math.nan for v in range(n)]
    assert ft.harmonic(graph).tolist() == pytest.approx(expected, nan_ok=True)


@given(graphs())
def test_centralities_equal_networkx(graph):
    check_centralities(graph)


@pytest.mark.parametrize("name", SPECIAL)
def test_centralities_of_special_graphs(name):
    check_centralities(SPECIAL[name])


@pytest.mark.parametrize("unit", vector_units())
@settings(max_examples=15)
@given(graph=graphs(1100), seed=seeds)
def test_each_vector_unit_equals_scipy(unit, graph, seed):
    if not graph.n_edges:
        return
    matrix, arguments = all_distances(graph), (graph, graph.components(), 1, False)
    sources = np.random.default_rng(seed).permutation(np.flatnonzero(graph.degree))[
        : 1 + seed % 700
    ]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(multi_source, "vector_units", lambda: [unit])
        whole = multi_source.sum_distances(*arguments, score="distance")
        part = multi_source.sum_distances(*arguments, score="inverse", sources=sources)
    assert whole.pairs.tolist() == np.bincount(matrix[matrix > 0]).tolist()
    assert whole.score.tolist() == matrix.sum(axis=0).tolist()
    rows = matrix[sources]
    assert part.score == pytest.approx(((rows > 0) / np.maximum(rows, 1)).sum(axis=0))
    assert sorted(zip(part.source_sums, part.source_counts, strict=True)) == sorted(
        zip(rows.sum(axis=1), (rows > 0).sum(axis=1), strict=True)
    )


@given(forests(200))
def test_the_graph_path_agrees_with_the_tree_path(tree):
    if tree.n_edges:
        graph = ft.as_graph(tree)
        found = multi_source.sum_distances(graph, graph.components(), 1, False, score="inverse")
        assert (found.pairs // 2).tolist() == ft.distance_histogram(tree).tolist()
        assert found.score / (tree.n_nodes - 1) == pytest.approx(ft.harmonic(tree))


@pytest.mark.parametrize("n", [513, 1025, 3000])
def test_a_cycle_has_its_closed_form(n):
    assert ft.distances(cycle(n)).wiener == n * (n * n // 4) // 2


def test_long_paths_given_as_graphs():
    assert ft.distances(path(3000)).wiener == 4_499_999_500
    n = 4_000_000
    summary = ft.distances(path(n))
    assert summary.wiener == (n**3 - n) // 6
    assert summary.std**2 == pytest.approx((n + 1) * (n - 2) / 18, rel=1e-14)


def test_a_star_of_60000_leaves_with_one_more_edge():
    graph, leaves = build(60_001, [*star(60_001).edges(), (1, 2)]), 60_000
    assert ft.distance_histogram(graph).tolist() == [0, leaves + 1, math.comb(leaves, 2) - 1]


def test_many_small_components():
    corners = 3 * np.arange(100_000)[:, None, None]
    graph = ft.Graph.from_edges((corners + np.array([[0, 1], [1, 2], [2, 0]])).reshape(-1, 2))
    assert ft.distance_histogram(graph).tolist() == [0, 300_000]
    assert set(ft.harmonic(graph)) == {2 / 299_999}


@pytest.mark.parametrize("measure", [ft.harmonic, ft.closeness, ft.distance_histogram])
def test_bits_do_not_depend_on_workers(measure):
    graph = ft.generators.erdos_renyi(8000, 3, rng=0)
    assert len({measure(graph, workers=workers).tobytes() for workers in (1, 2, 5)}) == 1


@pytest.mark.parametrize("network", ["caltech", "collaborations", "internet", "powergrid", "users"])
def test_real_networks(network):
    summary, row = ft.distances(ft.read(bench_path(network))), reference_row(network)
    assert (summary.wiener, summary.diameter) == (int(row["wiener"]), int(row["diameter"]))
    assert summary.std == pytest.approx(float(row["std_distance"]), abs=1e-6)


@pytest.mark.parametrize("mean_degree", [1.5, 4])
def test_estimates_scatter_as_their_standard_error_says(mean_degree):
    graph, rng = ft.generators.erdos_renyi(600, mean_degree, rng=0), np.random.default_rng(0)
    truth = ft.distances(graph)
    estimates = [ft.distances(graph, samples=200, rng=rng) for _ in range(300)]
    scores = [(estimate.mean - truth.mean) / estimate.stderr for estimate in estimates]
    assert abs(np.mean(scores)) < 0.2
    assert np.std(scores) == pytest.approx(1, abs=0.15)
    assert {(estimate.pairs, estimate.exact) for estimate in estimates} == {(truth.pairs, False)}
    assert estimates[0].wiener == pytest.approx(estimates[0].mean * truth.pairs, abs=1)


def test_enough_samples_are_exact_and_one_has_no_error_bar():
    graph = build(9, cycle(5).edges())
    assert ft.distances(graph, samples=5) == ft.distances(graph)
    assert math.isnan(ft.distances(graph, samples=1).stderr)


@pytest.mark.parametrize(
    ("arguments", "error"),
    [({"samples": 0}, ValueError), ({"samples": 0.5}, TypeError), ({"workers": 0}, ValueError)],
)
def test_bad_arguments_are_named(arguments, error):
    with pytest.raises(error, match=next(iter(arguments))):
        ft.distances(cycle(5), **arguments)
