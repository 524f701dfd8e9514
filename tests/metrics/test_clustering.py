import igraph
import networkx as nx
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_array_equal

import fasttree as ft
from fasttree._metrics import clustering

import reference
import reference.centrality
from shared_data import BENCH_NETWORKS, bench_path, reference_row
from strategies import SPECIAL, as_networkx, build, forests, graphs


@given(graphs() | forests())
def test_equals_the_plain_version(x):
    expected = reference.centrality.clustering(reference.rows(ft.as_graph(x)))
    assert ft.clustering(x).tolist() == expected
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(clustering, "_EDGES_PER_TASK", 1)
        assert ft.clustering(x, workers=1).tolist() == expected


@pytest.mark.parametrize("name", SPECIAL)
def test_special_graphs_equal_networkx(name):
    expected = nx.clustering(as_networkx(SPECIAL[name]))
    assert ft.clustering(SPECIAL[name]).tolist() == list(expected.values())


def test_many_tasks_equal_igraph_for_any_workers():
    graph = ft.generators.barabasi_albert(10_000, 40, rng=0)
    scores = ft.clustering(graph, workers=1)
    peer = igraph.Graph(graph.n_nodes, graph.edges().tolist())
    assert_allclose(scores, peer.transitivity_local_undirected(mode="zero"), rtol=1e-14)
    assert_array_equal(ft.clustering(graph, workers=3, progress=True), scores)


def test_a_hub_with_more_pairs_than_an_int32_holds():
    leaves = 70_000
    graph = build(leaves + 1, [(1, 2), *((0, v + 1) for v in range(leaves))])
    assert ft.clustering(graph)[:4].tolist() == [2 / (leaves * (leaves - 1)), 1, 1, 0]


@pytest.mark.parametrize("network", BENCH_NETWORKS)
def test_real_networks(network):
    mean = ft.clustering(ft.read(bench_path(network))).mean()
    assert mean == pytest.approx(float(reference_row(network)["clustering"]), abs=1e-6)
