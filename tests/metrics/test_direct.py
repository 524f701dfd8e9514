"""The direct way to the distance measures of a small graph."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose, assert_equal

import fasttree as ft
from fasttree._kernels.metrics import small_graphs
from fasttree._metrics import direct

import reference
from strategies import SPECIAL, as_networkx, build, complete, cycle, forests, graphs, path, star

EXACT = [ft.distances, ft.distance_histogram, ft.closeness, ft.diameter]
UNLIMITED = 2**40


def with_budget(budget, measure, graph):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(direct, "_BUDGET", budget)
        patch.setattr(direct, "_LINEAR_BUDGET", budget)
        return measure(graph)


def check_against_the_general_way(graph, budget=UNLIMITED):
    for measure in EXACT:
        found, expected = with_budget(budget, measure, graph), with_budget(0, measure, graph)
        assert type(found) is type(expected)
        assert np.asarray(found).dtype == np.asarray(expected).dtype
        assert_equal(found, expected)
    found, expected = with_budget(budget, ft.harmonic, graph), with_budget(0, ft.harmonic, graph)
    assert_allclose(found, expected, rtol=1e-14)


@given(graphs(140) | forests(140).map(ft.as_graph))
def test_equals_the_plain_version_and_networkx(graph):
    counts = Counter(reference.pair_distances(reference.rows(graph)))
    expected = [counts[d] for d in range(max(counts, default=0) + 1)]
    assert with_budget(UNLIMITED, ft.distance_histogram, graph).tolist() == expected
    closeness = nx.closeness_centrality(as_networkx(graph))
    expected = [closeness[v] for v in range(graph.n_nodes)]
    assert_allclose(with_budget(UNLIMITED, ft.closeness, graph), expected, rtol=1e-14)


@pytest.mark.parametrize("budget", [2000, UNLIMITED])
@given(graph=graphs(300) | forests(300).map(ft.as_graph))
def test_equals_the_general_way(budget, graph):
    check_against_the_general_way(graph, budget)


@pytest.mark.parametrize("name", SPECIAL)
def test_special_graphs(name):
    check_against_the_general_way(SPECIAL[name])


@pytest.mark.parametrize("n", [63, 64, 65, 128, 129])
@pytest.mark.parametrize("shape", [path, cycle, star, complete])
def test_sizes_around_a_word(shape, n):
    check_against_the_general_way(shape(n))


def test_the_budget_goes_by_work_and_not_by_size():
    def is_direct(graph):
        return direct.if_small(small_graphs.histogram, graph) is not None

    assert all(map(is_direct, [complete(100), path(50), cycle(100), build(1000, [(0, 1)])]))
    assert not any(map(is_direct, [complete(500), path(100), cycle(1000), star(100_000)]))


def test_a_small_graph_is_still_sampled():
    assert not ft.distances(cycle(10), samples=9, rng=0).exact
    assert ft.distances(cycle(10), samples=10, rng=0) == ft.distances(cycle(10))


@pytest.mark.parametrize("measure", [*EXACT, ft.harmonic])
@pytest.mark.parametrize("network", [cycle(5), ft.Tree.from_parent([-1, 0])])
def test_workers_is_checked(measure, network):
    with pytest.raises(ValueError, match="workers"):
        measure(network, workers=0)
