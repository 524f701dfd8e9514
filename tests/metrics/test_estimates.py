import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import fasttree as ft
from fasttree._metrics.sampling import draw_by_component, draw_by_weight

import reference
import reference.centrality
from strategies import SPECIAL, forests, graphs, seeds

each_measure = pytest.mark.parametrize("measure", [ft.closeness, ft.harmonic, ft.betweenness])


def beside(*parts):
    starts = np.cumsum([0, *(part.n_nodes for part in parts)])
    edges = [part.edges() + start for part, start in zip(parts, starts, strict=False)]
    return ft.Graph.from_edges(np.concatenate(edges), n_nodes=starts[-1])


@each_measure
@given(graph=graphs(20), seed=seeds)
def test_as_many_sources_as_the_largest_component_has_are_exact(measure, graph, seed):
    exact = measure(graph)
    largest = np.bincount(graph.components()).max(initial=1)
    assert_allclose(measure(graph, samples=largest, rng=seed), exact, rtol=1e-12)
    assert_array_equal(measure(graph, samples=10**30, rng=seed), exact)


@each_measure
@given(tree=forests(30))
def test_a_forest_is_exact(measure, tree):
    for x in tree, ft.as_graph(tree):
        assert_allclose(measure(x, samples=1), measure(tree), rtol=1e-12)


@each_measure
@pytest.mark.parametrize("name", SPECIAL)
@pytest.mark.parametrize("samples", [1, 2])
def test_the_fewest_sources_give_values_in_range(measure, name, samples):
    found, exact = measure(SPECIAL[name], samples=samples, rng=0), measure(SPECIAL[name])
    assert_array_equal(np.isnan(found), np.isnan(exact))
    assert not np.any((found < 0) | (found > 1))
    assert not found[exact == 0].any()


@given(graphs(20), st.integers(1, 6), seeds)
def test_closeness_and_harmonic_are_means_over_the_other_sources(graph, samples, seed):
    sizes, n = np.bincount(graph.components()), graph.n_nodes
    if graph.n_edges == n - len(sizes):
        return
    sources = draw_by_component(graph, sizes, samples, seed).tolist()
    closeness, harmonic = np.zeros((2, n))
    for v in np.flatnonzero(graph.degree).tolist():
        hops, _ = reference.centrality.shortest_paths(reference.rows(graph), v)
        assert len(hops.keys() & sources) == min(samples, len(hops))
        del hops[v]
        seen = np.array([hops[s] for s in sources if s in hops] or list(hops.values()))
        closeness[v] = len(hops) / (n - 1) / seen.mean()
        harmonic[v] = len(hops) / (n - 1) * (1 / seen).mean()
    assert_allclose(ft.closeness(graph, samples=samples, rng=seed), closeness, rtol=1e-12)
    assert_allclose(ft.harmonic(graph, samples=samples, rng=seed), harmonic, rtol=1e-12)


@given(st.lists(st.lists(st.integers(1, 40), min_size=1), min_size=1), st.integers(1, 9), seeds)
def test_each_part_keeps_its_weight_on_its_own_sources(parts, samples, seed):
    sizes = np.array([len(part) for part in parts])
    drawn = draw_by_weight(np.concatenate(parts).astype(float), sizes, samples, seed)
    for part, found in zip(parts, np.split(drawn, sizes.cumsum()[:-1]), strict=True):
        assert np.count_nonzero(found) == min(samples, len(part))
        assert found.sum() == pytest.approx(sum(part))
        assert len(part) > samples or found.tolist() == part


@pytest.mark.parametrize("measure", [ft.harmonic, ft.betweenness])
def test_the_mean_of_many_estimates_is_the_exact_value(measure):
    """The graph has hanging trees, twins and several components."""
    twins = ft.as_graph([(u, v) for u in range(3) for v in range(3, 7)] + [(6, 7), (7, 8), (8, 5)])
    graph = beside(ft.generators.erdos_renyi(40, 2.5, rng=1), twins)
    found = np.array([measure(graph, samples=3, rng=seed) for seed in range(600)])
    error = np.abs(found.mean(axis=0) - measure(graph))
    assert found.std(axis=0).max() > 1e-3
    assert np.all(error <= 4.5 * found.std(axis=0) / np.sqrt(len(found)) + 1e-12)


@each_measure
def test_small_components_are_exact_and_a_large_one_close_for_any_workers(measure):
    small = [ft.generators.triangular_lattice(side) for side in (2, 5, 12)]
    graph = beside(ft.generators.barabasi_albert(3000, 6, rng=0), *small)
    found, exact = measure(graph, samples=600, rng=1, workers=1), measure(graph)
    assert_allclose(found[3000:], exact[3000:], rtol=1e-10)
    assert 0.98 < np.corrcoef(found[:3000], exact[:3000])[0, 1] < 1 - 1e-9
    assert found.sum() == pytest.approx(exact.sum(), rel=0.02)
    for workers in (2, 5):
        assert_array_equal(measure(graph, samples=600, rng=1, workers=workers), found)
    assert not np.array_equal(measure(graph, samples=600, rng=2), found)


@each_measure
@pytest.mark.parametrize("x", [ft.Tree.from_parent([-1]), [(0, 1), (1, 2), (2, 0)]])
def test_bad_arguments_are_refused_even_where_nothing_is_drawn(measure, x):
    for samples, error in [(0, ValueError), (0.5, TypeError), (True, TypeError)]:
        with pytest.raises(error, match="samples"):
            measure(x, samples=samples)
    with pytest.raises(ValueError, match="rng"):
        measure(x, rng=-1)
