import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft
from fasttree._kernels.spanning.best_root import best_searches
from fasttree._kernels.spanning.rewiring import rewire

import reference
from shared_data import BENCH_NETWORKS, bench_path, reference_row
from strategies import as_networkx, build, graphs, seeds


def wiener(n, edges):
    return sum(reference.pair_distances(reference.adjacency(n, edges)))


def by_component(graph, tree):
    """Each component's Wiener index."""
    component, size = graph.components(), tree.subtree_size
    return np.bincount(component, size * (np.bincount(component)[component] - size))


@given(graphs(300))
def test_never_worse_than_a_search_from_any_components_hub(graph):
    found, component = by_component(graph, ft.spanning_tree(graph, "compact")), graph.components()
    for c in range(len(found)):
        hub = int(np.where(component == c, graph.degree, -1).argmax())
        assert found[c] <= by_component(graph, ft.spanning_tree(graph, root=hub, rng=0))[c]


@given(graphs(300))
def test_the_chosen_searches_are_algorithm_2(graph):
    tree, rows = (
        ft.Tree.from_parent(best_searches(graph.indptr, graph.indices)[0]),
        as_networkx(graph),
    )
    expected = {edge for root in tree.roots.tolist() for edge in nx.bfs_edges(rows, root)}
    assert set(map(tuple, tree.edges().tolist())) == expected


@given(graphs(), seeds, st.sampled_from([1, 20, 10**6]))
def test_a_pass_saves_what_it_says(graph, seed, allowance):
    if graph.n_edges:
        tree = ft.spanning_tree(graph, "kruskal", rng=seed)
        parent, n = tree.parent.copy(), graph.n_nodes
        gain, walked = rewire(graph.indptr, graph.indices, parent, tree.order, allowance)
        after = ft.Tree.from_parent(parent)
        reference.check_spanning_forest(
            reference.rows(graph), parent.tolist(), after.order.tolist()
        )
        ratio = wiener(n, after.edges().tolist()) / wiener(n, tree.edges().tolist())
        assert 0 <= gain == pytest.approx(1 - ratio)
        assert walked <= allowance + n


def test_near_the_optimum_of_small_graphs():
    excess = []
    for seed in range(12):
        graph = ft.generators.erdos_renyi(9, 2.8, rng=seed).largest_component()
        best = min(map(nx.wiener_index, nx.SpanningTreeIterator(as_networkx(graph))))
        excess.append(ft.distances(ft.spanning_tree(graph, "compact")).wiener / best - 1)
    assert min(excess) == np.median(excess) == 0
    assert np.mean(excess) < 0.02


@given(graphs(), seeds)
def test_a_root_changes_no_edge(graph, seed):
    root = seed % graph.n_nodes
    trees = ft.spanning_tree(graph, "compact"), ft.spanning_tree(graph, "compact", root=root)
    assert reference.edge_set(trees[0].edges().tolist()) == reference.edge_set(
        trees[1].edges().tolist()
    )
    assert trees[1].parent[root] == -1


def test_a_component_gets_the_same_tree_beside_others():
    part = ft.generators.barabasi_albert(400, 20, rng=0)
    whole = build(1200, np.concatenate([part.edges() + 400 * i for i in range(3)]))
    alone, together = (ft.distances(ft.spanning_tree(x, "compact")) for x in (part, whole))
    assert together.wiener == 3 * alone.wiener


@pytest.mark.parametrize("network", BENCH_NETWORKS)
def test_real_networks_reach_their_targets(network):
    tree = ft.spanning_tree(ft.read(bench_path(network)), "compact")
    assert ft.distances(tree).mean <= float(reference_row(network)["compact_target"])
