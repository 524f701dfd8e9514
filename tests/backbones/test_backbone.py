"""What holds for every method of ``backbone``, and the union of trees."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import fasttree as ft
from fasttree._backbones import BACKBONE_METHODS, trees

from shared_data import bench_path
from strategies import SPECIAL, complete, forests, graphs, seeds

each_method = pytest.mark.parametrize("method", BACKBONE_METHODS)


def edge_set(x):
    return {tuple(sorted(edge)) for edge in x.edges().tolist()}


def check_part(graph, method):
    n, m = graph.n_nodes, graph.n_edges
    labels, weights = [f"v{n - i}" for i in range(n)], np.arange(m) + 1.0
    rich = ft.Graph.from_edges(
        np.array(labels, object)[graph.edges()], labels=labels, weights=weights
    ).with_node_data(age=np.arange(n))
    kept = ft.backbone(rich, method, rng=0)
    assert type(kept) is ft.Graph
    assert kept.labels.tolist() == labels
    assert kept.node_data["age"].tolist() == list(range(n))
    assert np.array_equal(kept.edges(), graph.edges()[kept.weights.astype(int) - 1])
    assert edge_set(kept) == edge_set(ft.backbone(graph, method, rng=0))
    if method != "salience":
        assert np.array_equal(kept.components(), graph.components())


@each_method
@settings(max_examples=25)
@given(graphs())
def test_it_keeps_nodes_and_weights(method, graph):
    check_part(graph, method)


@each_method
@pytest.mark.parametrize("name", SPECIAL)
def test_degenerate_graphs(method, name):
    check_part(SPECIAL[name], method)


@each_method
@settings(max_examples=15)
@given(forests())
def test_a_forest_is_its_own_backbone(method, forest):
    assert edge_set(ft.backbone(forest, method)) == edge_set(forest)


@each_method
def test_workers_change_nothing(method, monkeypatch):
    monkeypatch.setattr(trees, "_NODES_PER_WORKER", 1)
    graph = ft.generators.barabasi_albert(1500, 8, rng=0)
    one, three = (ft.backbone(graph, method, rng=1, workers=k).edges() for k in (1, 3))
    assert np.array_equal(one, three)


@settings(max_examples=25)
@given(graphs(), seeds)
def test_each_tree_adds_to_the_compact_one(graph, seed):
    first = edge_set(ft.spanning_tree(graph, "compact"))
    before = set()
    for count in (1, 2, 4, 9):
        kept = edge_set(ft.backbone(graph, count=count, rng=seed))
        assert first | before <= kept
        assert len(kept) <= count * len(first)
        before = kept


@settings(max_examples=25)
@given(graphs(), seeds)
def test_each_step_adds_no_more_than_one_tree_can(graph, seed):
    before = set()
    for count in range(1, 10):
        kept = edge_set(ft.backbone(graph, count=count, rng=seed))
        assert not nx.cycle_basis(nx.Graph(list(kept - before)))
        before = kept


def test_trees_stop_once_every_edge_is_kept():
    assert ft.backbone(complete(9), count=10**30, rng=0).n_edges == 36


@pytest.mark.parametrize("name", ["collaborations", "internet", "powergrid"])
def test_four_trees_keep_the_distances_of_sparse_networks(name):
    graph = ft.read(bench_path(name))
    assert ft.distances(ft.backbone(graph, rng=0)).mean <= 1.05 * ft.distances(graph).mean


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"method": "tree"}, ValueError, "method must be one of 'trees'"),
        ({"count": 0}, ValueError, "count must be at least 1"),
        ({"count": 2.0}, TypeError, "count must be an integer"),
        ({"threshold": np.nan}, ValueError, "threshold must be a number from 0 to 1"),
        ({"threshold": "half"}, TypeError, "threshold must be a number from 0 to 1"),
        ({"threshold": 0.3}, ValueError, "threshold=0.3 is for the method 'salience'"),
        ({"samples": 9}, ValueError, "samples=9 is for the method 'salience'"),
        ({"weight": True}, ValueError, "has no weights"),
        ({"workers": 0}, ValueError, "workers must be at least 1"),
        ({"rng": -1}, ValueError, "rng must be"),
    ],
)
def test_bad_arguments(options, error, words):
    with pytest.raises(error, match=words):
        ft.backbone(complete(4), **options)


def test_restrict_takes_a_backbone(tmp_path):
    club = nx.relabel_nodes(nx.karate_club_graph(), lambda v: f"n{v}")
    kept = ft.backbone(club, count=2, weight="weight", rng=0)
    wanted = kept.to_networkx()
    assert len(club) <= kept.n_edges < club.number_of_edges()
    assert nx.utils.edges_equal(ft.restrict(club, kept).edges(data=True), wanted.edges(data=True))
    table = nx.to_pandas_edgelist(club).iloc[::-1]
    is_kept = [wanted.has_edge(u, v) for u, v in zip(table.source, table.target, strict=True)]
    assert ft.restrict(table, kept).equals(table[is_kept])
    # Of parallel rows, the one with the backbone's weight stays.
    doubled = pd.concat([table.assign(weight=99), table])
    assert ft.restrict(doubled, kept).equals(table[is_kept])
    assert len(ft.restrict(doubled, kept, parallel=True)) == 2 * kept.n_edges
    table.to_csv(path := tmp_path / "club.csv", index=False)
    assert ft.restrict(path, kept).to_networkx().adj == wanted.adj
    with pytest.raises(ValueError, match="has no edge between"):
        ft.restrict(kept, ft.as_graph(club))


@settings(max_examples=25)
@given(graphs(), seeds)
def test_restrict_to_the_backbone_of_a_component(graph, seed):
    kept = ft.backbone(graph.largest_component(), count=2, rng=seed)
    wanted = set(map(tuple, kept.labels[kept.edges()].tolist()))
    assert edge_set(ft.restrict(graph, kept)) == wanted
    assert edge_set(ft.as_graph(ft.restrict(graph.to_scipy(), kept))) == wanted
    pairs = [(v, u) for u, v in graph.edges().tolist()]
    assert ft.restrict(pairs, kept) == [(v, u) for v, u in pairs if (u, v) in wanted]
