import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import fasttree as ft
from fasttree._kernels.metrics.eccentricity import bound_diameter
from fasttree._metrics import direct

import reference
from shared_data import BENCH_NETWORKS, bench_path, reference_row
from strategies import SPECIAL, build, cycle, forests, graphs, path


@pytest.fixture(autouse=True)
def general_kernels(monkeypatch):
    """Most of these graphs are small enough for the direct way, which test_direct.py covers."""
    monkeypatch.setattr(direct, "_BUDGET", 0)
    monkeypatch.setattr(direct, "_LINEAR_BUDGET", 0)


def by_igraph(graph):
    peer = igraph.Graph(graph.n_nodes, graph.edges().tolist())
    return peer.diameter() if graph.n_edges else 0


@given(graphs() | forests())
def test_equals_the_plain_version(x):
    found = reference.pair_distances(reference.rows(ft.as_graph(x)))
    assert ft.diameter(x) == max(found, default=0)


@given(graphs(500))
def test_equals_igraph(graph):
    assert ft.diameter(graph) == by_igraph(graph)


@pytest.mark.parametrize("name", SPECIAL)
def test_special_graphs(name):
    found = ft.diameter(SPECIAL[name])
    assert type(found) is int
    assert found == by_igraph(SPECIAL[name])


def test_every_graph_of_up_to_seven_nodes():
    for small in nx.graph_atlas_g():
        graph = build(len(small), small.edges)
        assert ft.diameter(graph) == by_igraph(graph)


@pytest.mark.parametrize("seed", range(20))
def test_graphs_whose_nodes_are_about_equally_eccentric(seed):
    for peer in nx.random_regular_graph(3, 150, seed), nx.watts_strogatz_graph(300, 4, 0.02, seed):
        graph = build(len(peer), peer.edges)
        assert ft.diameter(graph) == by_igraph(graph)


def test_multi_source_searches_find_what_the_bounds_have_left():
    raised = 0
    for seed in range(30):
        peer = nx.disjoint_union_all(nx.random_regular_graph(3, n, seed) for n in (400, 600, 900))
        graph = build(len(peer), peer.edges)
        expected = by_igraph(graph)
        assert ft.diameter(graph) == expected
        raised += bound_diameter(graph.indptr, graph.indices)[0] < expected
    assert raised


def test_shapes_on_which_a_search_per_node_would_not_end():
    n = 300_000
    assert (ft.diameter(path(n)), ft.diameter(cycle(n + 1))) == (n - 1, n // 2)
    assert ft.diameter(ft.Graph.from_edges(np.delete(path(n).edges(), np.s_[3::4], axis=0))) == 3
    grid = np.arange(n).reshape(500, 600)
    edges = [np.stack([rows[:-1].ravel(), rows[1:].ravel()], axis=1) for rows in (grid, grid.T)]
    assert ft.diameter(np.concatenate(edges)) == 499 + 599


@pytest.mark.parametrize("network", [name for name in BENCH_NETWORKS if name != "roads"])
def test_real_networks(network):
    assert ft.diameter(ft.read(bench_path(network))) == int(reference_row(network)["diameter"])
