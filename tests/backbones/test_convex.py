"""``convexity`` and the convex skeleton, against their definitions and the published values."""

import math
import tracemalloc

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fasttree as ft

from reference import backbones as reference
from shared_data import shared_path
from strategies import SPECIAL, as_networkx, build, complete, cycle, graphs, reducible_graphs, seeds


@st.composite
def sparse_graphs(draw):
    """A tree and a few more edges: long cycles, and several blocks."""
    rng, n = np.random.default_rng(draw(seeds)), draw(st.integers(4, 11))
    tree = [(v, rng.integers(max(v - 3, 0), v)) for v in range(1, n)]
    return build(n, [*tree, *rng.integers(n, size=(draw(st.integers(1, 6)), 2))])


def check_mean(graph):
    largest, runs = graph.largest_component(), 20_000
    mean, variance = reference.convexity(as_networkx(largest))
    found = ft.convexity(graph, runs=runs, rng=0) * graph.n_nodes / largest.n_nodes
    assert found == pytest.approx(mean, abs=5 * math.sqrt(variance / runs) + 1e-12)


@given(st.one_of(sparse_graphs(), graphs(9)))
def test_convexity_is_the_mean_over_all_runs(graph):
    check_mean(graph)


def test_a_run_enters_a_block_where_its_start_hangs():
    # A wheel fills in more steps from its hub than from its rim.
    wheel = list(nx.wheel_graph(6).edges)
    for node in (0, 3):
        edges = np.array([*wheel, (node, 6), *((v, v + 1) for v in range(6, 12))])
        check_mean(build(13, edges))
        check_mean(build(13, 12 - edges))


def test_convexity_of_degenerate_graphs():
    found = {name: ft.convexity(graph) for name, graph in SPECIAL.items()}
    assert math.isnan(found.pop("empty"))
    expected = {"two apart": 1 / 2, "isolated": 1 / 40, "cycle": 18 / 33, "pairs": 2 / 200}
    assert found == dict.fromkeys(found, 1) | expected


def test_convexity_depends_on_the_seed_alone():
    graph = ft.generators.barabasi_albert(2000, 3, rng=0)
    found = [ft.convexity(graph, rng=seed, workers=k) for seed, k in [(0, 1), (0, 3), (1, 1)]]
    assert found[0] == found[1] != found[2]


def test_convexity_takes_linear_memory():
    graph = ft.generators.barabasi_albert(20_000, 6, rng=0)
    ft.convexity(cycle(4))
    tracemalloc.start()
    ft.convexity(graph, runs=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200 * (graph.n_nodes + graph.n_edges)


def test_bad_runs():
    for runs, error in [(0, ValueError), (2**63, ValueError), (1.5, TypeError)]:
        with pytest.raises(error, match="runs must be"):
            ft.convexity(cycle(4), runs=runs)


def check_skeleton(graph):
    found = ft.backbone(graph, "convex").edges().tolist()
    assert list(map(tuple, found)) == reference.convex_skeleton(as_networkx(graph))


@settings(max_examples=30)
@given(st.one_of(sparse_graphs(), graphs(14), reducible_graphs(5)))
def test_the_skeleton_equals_the_plain_version(graph):
    check_skeleton(graph)


def test_rounds_of_several_edges_equal_the_plain_version():
    check_skeleton(ft.generators.erdos_renyi(90, 2.5, rng=0))
    check_skeleton(ft.generators.barabasi_albert(40, 6, rng=0))


def test_a_tree_of_cliques_is_its_own_skeleton():
    for graph in (complete(150), ft.as_graph(nx.barbell_graph(20, 3))):
        assert ft.backbone(graph, "convex").n_edges == graph.n_edges


def test_without_triangles_the_skeleton_is_a_tree():
    assert ft.backbone(nx.grid_2d_graph(20, 20), "convex").n_edges == 399


@pytest.mark.parametrize(
    ("name", "own", "clustering", "convexity"),
    [("jazz", 0.12, 0.81, 0.84), ("netscience", 0.85, 0.75, 0.95), ("baywet", 0.03, 0.79, 0.92)],
)
def test_published_values(name, own, clustering, convexity):
    graph = ft.read(shared_path(f"skeletons/{name}.txt"))
    skeleton = ft.backbone(graph, "convex")
    assert ft.convexity(graph, rng=0) == pytest.approx(own, abs=0.02)
    assert ft.clustering(skeleton).mean() >= clustering - 0.03
    assert ft.convexity(skeleton, rng=0) >= convexity - 0.05
