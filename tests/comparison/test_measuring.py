import itertools
import math
import statistics
import sys
from functools import partial

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import fasttree as ft
from fasttree._comparison import cost, measuring
from fasttree._spanning import METHODS

from shared_data import bench_path, reference_row
from strategies import as_networkx, graphs

KARATE = ft.as_graph(list(nx.karate_club_graph().edges))


def from_networkx(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return ft.Graph.from_edges(np.reshape(list(graph.edges), (-1, 2)), n_nodes=len(graph))


def untimed(table):
    """Each method's row as text, in which NaN equals itself and every bit counts."""
    return {
        row["method"]: repr({key: value for key, value in row.items() if "seconds" not in key})
        for row in table.rows
    }


def close(value):
    return pytest.approx(value, abs=1e-9, nan_ok=True)


def plain_figures(graph):
    lengths = [d for _, row in nx.all_pairs_shortest_path_length(graph) for d in row.values() if d]
    mean, variance = (np.mean(lengths), np.var(lengths)) if lengths else (math.nan, math.nan)
    return {
        "mean_distance": mean,
        "diameter": max(lengths, default=0),
        "cv": math.sqrt(variance) / mean,
        "dispersion": variance / mean,
    }


@settings(max_examples=30)
@given(graphs(max_nodes=25))
def test_the_graph_row_agrees_with_networkx(graph):
    rows = ft.compare(graph, METHODS, trials=2, centrality=True, rng=0).rows
    peer = as_networkx(graph)
    expected = plain_figures(peer) | {
        "n_nodes": len(peer),
        "n_edges": peer.number_of_edges(),
        "n_components": nx.number_connected_components(peer),
        "mean_degree": np.mean([k for _, k in peer.degree]) if peer else math.nan,
        "clustering": nx.average_clustering(peer) if peer else math.nan,
    }
    assert {key: rows[0][key] for key in expected} == close(expected)
    for row in rows:
        assert list(row) == list(rows[0])
        assert {type(value) for value in row.values()} <= {str, int, float, bool}
    assert {row["n_edges"] for row in rows[1:]} == {len(peer) - expected["n_components"]}


@pytest.mark.parametrize("method", ["bfs", "prim", "kruskal"])
def test_a_method_row_summarises_its_trees(method, monkeypatch):
    trees = []

    def record(graph, method, rng):
        trees.append(ft.spanning_tree(graph, method, rng=rng))
        return trees[-1]

    monkeypatch.setattr(measuring, "tree_sampler", lambda *args: partial(record, *args))
    row = ft.compare(KARATE, method, trials=4, centrality=True, rng=1).rows[1]
    centralities = {
        "degree": nx.degree_centrality,
        "harmonic": nx.harmonic_centrality,
        "betweenness": nx.betweenness_centrality,
    }
    trials = []
    for tree in trees[-4:]:
        figures = plain_figures(as_networkx(tree))
        lengths = dict(nx.all_pairs_shortest_path_length(as_networkx(tree)))
        figures["mean_stretch"] = np.mean([lengths[u][v] for u, v in KARATE.edges().tolist()])
        roots = range(34) if method == "kruskal" else tree.roots
        figures["sackin"] = np.mean([ft.sackin(ft.spanning_tree(tree, root=v)) for v in roots])
        for name, centrality in centralities.items():
            scores = (centrality(as_networkx(x)) for x in (KARATE, tree))
            vectors = ([score[v] for v in range(34)] for score in scores)
            figures[f"{name}_correlation"] = statistics.correlation(*vectors)
        trials.append(figures)
    for key in trials[0]:
        values = [float(figures[key]) for figures in trials]
        assert row[key] == close(statistics.mean(values)), key
        assert row[f"{key}_stderr"] == close(statistics.stdev(values) / 2), key
    assert row["trials"] == 4
    assert row["mean_distance_stderr"] > 0
    assert row["seconds"] > 0


def test_a_row_depends_on_the_seed_alone(monkeypatch):
    monkeypatch.setattr(measuring, "_THREADED_NODES", 0)
    graph = ft.generators.erdos_renyi(700, 3, rng=0)

    def rows(methods, **options):
        return untimed(ft.compare(graph, methods, trials=5, centrality=True, samples=50, **options))

    together = rows(["bfs", "prim", "kruskal"], rng=3, workers=1)
    assert rows(["kruskal", "prim", "bfs"], rng=3, workers=3) == together
    assert rows("prim", rng=np.random.default_rng(3)).items() < together.items()
    assert not rows(["bfs", "prim", "kruskal"], rng=4).items() & together.items()


def test_one_tree_has_an_error_only_if_it_is_the_only_one_possible():
    _, fixed = ft.compare(KARATE, ["kruskal-ordered"] * 2).rows
    assert (fixed["trials"], fixed["mean_distance_stderr"]) == (1, 0)
    assert math.isnan(fixed["seconds_stderr"])
    assert math.isnan(ft.compare(KARATE, "bfs", trials=1).rows[1]["mean_distance_stderr"])


@pytest.mark.parametrize("edges", [[], [(0, 1)]])
@pytest.mark.parametrize("isolated", [0, 1, 2])
@pytest.mark.parametrize("samples", ["auto", 1])
def test_tiny_graphs(edges, isolated, samples):
    graph = ft.Graph.from_edges(edges, n_nodes=2 * len(edges) + isolated)
    table = ft.compare(graph, METHODS, trials=2, centrality=True, samples=samples, rng=0)
    for row in table.rows[1:]:
        assert row["mean_distance"] == close(1 if edges else math.nan)
        assert row["mean_stretch"] == close(1 if edges else math.nan)
        assert math.isnan(row["sackin"])
    assert "nan" not in str(table) + table._repr_html_()


@pytest.mark.parametrize(
    "peer", [nx.cycle_graph(31), nx.complete_graph(7), nx.grid_2d_graph(7, 9, periodic=True)]
)
def test_equal_scores_have_no_correlation_whatever_their_rounding(peer):
    row = ft.compare(from_networkx(peer), "prim", trials=2, centrality=True, rng=0).rows[1]
    assert all(math.isnan(row[key]) for key in measuring.CORRELATIONS)


def test_a_forest_without_roots_gets_random_ones():
    legs = [(0, 1), (0, 2), (0, 3), (3, 4)]
    forest = ft.Graph.from_edges(legs + [(u + 5, v + 5) for u, v in legs])
    parents = [ft.spanning_tree(legs, root=v).parent for v in range(5)]
    rootings = [
        ft.Tree.from_parent([*a, *np.where(b < 0, -1, b + 5)])
        for a, b in itertools.product(parents, repeat=2)
    ]
    _, drawn, fixed = ft.compare(forest, ["kruskal", "kruskal-ordered"], trials=600, rng=0).rows
    assert abs(drawn["sackin"] - np.mean([*map(ft.sackin, rootings)])) < 4 * drawn["sackin_stderr"]
    assert math.isnan(fixed["sackin"])


def test_auto_samples_past_its_budget_and_none_overrides_it(monkeypatch):
    graph = ft.generators.triangular_lattice(30)
    (exact,) = ft.compare(graph, []).rows
    assert (exact["exact"], exact["samples"], exact["mean_distance_stderr"]) == (True, 0, 0)
    monkeypatch.setattr(cost, "_EXACT_SECONDS", 0)
    monkeypatch.setattr(cost, "_SAMPLING_SECONDS", 0)
    (sampled,) = ft.compare(graph, [], rng=0).rows
    assert (sampled["exact"], sampled["samples"]) == (False, 64)
    assert (
        abs(sampled["mean_distance"] - exact["mean_distance"])
        < 4 * (sampled["mean_distance_stderr"])
    )
    assert sampled["diameter"] <= exact["diameter"]
    assert ft.compare(graph, [], samples=None).rows[0]["exact"]
    assert ft.compare(graph, [], samples=900).rows[0]["exact"]


def test_the_rule_weighs_depth_and_components():
    def samples(graph):
        search = ft.spanning_tree(graph, rng=0)
        return cost.choose_samples(graph.n_nodes, cost.estimate_cost(graph, search))

    v = np.arange(300_000)
    assert samples(ft.generators.barabasi_albert(350**2, 6, rng=0)) is None
    assert samples(ft.generators.triangular_lattice(350)) >= 64
    assert samples(ft.Graph.from_edges(np.column_stack([v, v - v % 100 + (v + 1) % 100]))) is None


def shuffled_ring(n):
    v = np.random.default_rng(0).permutation(n)
    return ft.Graph.from_edges(np.column_stack([v, np.roll(v, 1)]))


def test_a_long_ring_is_sampled_sooner_but_from_no_fewer_sources():
    def samples(n):
        graph = shuffled_ring(n)
        return cost.choose_samples(n, cost.estimate_cost(graph, ft.spanning_tree(graph, rng=0)))

    assert [samples(n) for n in (80_000, 120_000, 300_000)] == [None, 4096, 2083]


def test_a_deep_graph_is_measured_in_the_order_of_a_search(monkeypatch):
    monkeypatch.setattr(cost, "_RENUMBERING_SECONDS", 0)
    graph = ft.Graph.from_edges(shuffled_ring(500).edges(), n_nodes=503)
    search = ft.spanning_tree(graph, rng=0)
    near = cost.with_near_numbers(graph, search, cost.estimate_cost(graph, search))
    assert np.diff(near.edges()).max() == 2
    assert ft.compare(graph, []).rows[0]["mean_distance"] == ft.distances(graph).mean


def test_a_long_path_is_exact():
    n = 300_000
    path = ft.Graph.from_edges(np.column_stack([np.arange(n - 1), np.arange(1, n)]))
    (row,) = ft.compare(path, []).rows
    assert (row["exact"], row["mean_distance"]) == (True, close((n + 1) / 3))


@pytest.mark.parametrize(
    ("options", "work"), [({"centrality": True}, "centrality"), ({"samples": None}, "exact")]
)
def test_long_work_is_announced_before_it_starts(options, work):
    # Warnings are errors here, which ends the call.
    with pytest.raises(UserWarning, match=rf"{work}.* may take about \d+ (minutes|hours)"):
        ft.compare(ft.generators.triangular_lattice(800), workers=1, **options)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"methods": ["bfs", "best"]}, ValueError, "methods must be one of 'bfs'.*not 'best'"),
        ({"methods": 3}, TypeError, "methods must be a name or a list of names, not 3"),
        ({"trials": 0}, ValueError, "trials must be at least 1, not 0"),
        ({"samples": "all"}, ValueError, "samples must be 'auto', None or an integer, not 'all'"),
        ({"samples": 0.5}, TypeError, "samples must be an integer, not 0.5"),
        ({"workers": 0}, ValueError, "workers must be at least 1, not 0"),
        ({"rng": -1}, ValueError, "rng must be"),
    ],
)
def test_bad_arguments(options, error, message):
    with pytest.raises(error, match=message):
        ft.compare(KARATE, **options)


def test_to_pandas(monkeypatch):
    table = ft.compare(KARATE, "bfs", trials=2)
    assert repr(table.to_pandas().to_dict("records")) == repr(table.rows)
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install"):
        table.to_pandas()


def test_a_real_network():
    graph, bfs = ft.compare(bench_path("internet"), "bfs", rng=0).rows
    known = reference_row("internet")
    for key in ("mean_distance", "diameter", "clustering"):
        assert graph[key] == pytest.approx(float(known[key]), abs=1e-6)
    assert bfs["mean_distance"] == pytest.approx(float(known["bfs_mean_distance"]), rel=0.1)
