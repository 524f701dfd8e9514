"""The kernels of the "force" layout, each held to a plain version."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fasttree._drawing import force
from fasttree._kernels.drawing import coarsening
from fasttree._kernels.drawing.repulsion import Repulsion
from fasttree._kernels.drawing.springs import Springs

from reference import ancestors, forces
from strategies import forests

seeds = st.integers(0, 2**32)
CLOUDS = {
    "square": lambda rng, n: 40 * rng.random((n, 2)),
    "clusters": lambda rng, n: rng.normal(size=(n, 2)) + 30 * rng.integers(3, size=(n, 2)),
    "line": lambda rng, n: rng.random((n, 1)) * [300, -100],
    "equal points": lambda rng, n: 9.0 * rng.integers(2, size=(n, 2)),
}


def repulsion_error(sizes, cloud, seed, opening, sort=True):
    """The root mean square of the error, and of the exact force."""
    rng, n = np.random.default_rng(seed), sum(sizes)
    xy, mass = CLOUDS[cloud](rng, n), rng.integers(1, 5, n, np.int32)
    repulsion = Repulsion(np.cumsum([0, *sizes], dtype=np.int32), mass, 0.1, opening)
    repulsion.move(rng.permutation(xy), True)
    repulsion.move(xy, sort)
    found = np.full((n, 2), np.nan)
    repulsion.forces(0, repulsion.n_leaves, found)
    exact = forces.repulsion(xy, mass, np.repeat(np.arange(len(sizes)), sizes), 0.1)
    return np.sqrt(np.mean((found - exact) ** 2)), np.sqrt(np.mean(exact**2))


@settings(max_examples=40)
@given(
    st.lists(st.sampled_from([1, 2, 15, 16, 17, 33, 100, 290]), min_size=1, max_size=3),
    st.sampled_from(list(CLOUDS)),
    seeds,
)
def test_repulsion_is_exact_if_every_cell_is_opened(sizes, cloud, seed):
    error, size = repulsion_error(sizes, cloud, seed, 0)
    assert error <= 1e-3 * size


@pytest.mark.parametrize("sort", [True, False])
@pytest.mark.parametrize("cloud", CLOUDS)
def test_repulsion_is_within_two_percent_as_the_layout_uses_it(cloud, sort):
    error, size = repulsion_error([900, 100], cloud, 0, force._OPENING, sort)
    assert error < 0.02 * size


def test_far_cells_do_stand_for_their_points():
    exact, _ = repulsion_error([900], "square", 0, 0)
    assert repulsion_error([900], "square", 0, force._OPENING)[0] > 100 * exact


def in_preorder(tree):
    rank = coarsening.preorder(
        tree.parent, tree.order, tree.subtree_size, tree.roots.astype(np.int32)
    )
    parent = np.empty_like(rank)
    parent[rank] = np.where(tree.parent < 0, -1, rank[tree.parent])
    return rank, parent


@given(forests())
def test_each_subtree_is_consecutive_in_preorder(tree):
    rank, _ = in_preorder(tree)
    assert sorted(rank) == list(range(tree.n_nodes))
    for v in range(tree.n_nodes):
        for above in ancestors(tree.parent, v):
            assert 0 <= rank[v] - rank[above] < tree.subtree_size[above]


@given(forests(), seeds)
def test_springs_move_as_a_dense_solve_does(tree, seed):
    rng, n, (_, parent) = np.random.default_rng(seed), tree.n_nodes, in_preorder(tree)
    mass, stiffness = rng.integers(1, 9, n, np.int32), rng.random(n)
    xy, push = rng.normal(size=(2, n, 2))
    springs = Springs(parent, mass, stiffness, 0.2, 0.5, 0.8)
    velocity = 0
    for rate in 1, 0.3:
        velocity = 0.8 * velocity + forces.spring_move(xy, parent, mass, stiffness, push, 0.2, 0.5)
        expected = xy + rate * velocity
        springs.step(xy, push, rate)
        np.testing.assert_allclose(xy, expected, atol=1e-9)


@given(forests(), seeds, st.integers(2, 9))
def test_coarsening_merges_light_pairs_and_leaves_the_quotient(tree, seed, limit):
    _, parent = in_preorder(tree)
    mass = np.random.default_rng(seed).integers(1, 5, len(parent), np.int32)
    merged, new_parent, new_mass = coarsening.coarsen(parent, mass, limit)
    assert np.array_equal(new_mass, np.bincount(merged, mass))
    assert (new_parent < np.arange(len(new_parent))).all()
    edges = [(v, above) for v, above in enumerate(parent) if above >= 0]
    assert {(merged[v], merged[above]) for v, above in edges if merged[v] != merged[above]} == {
        (v, above) for v, above in enumerate(new_parent) if above >= 0
    }
    count = np.bincount(merged)
    for pair in np.flatnonzero(count > 1):
        u, v = np.flatnonzero(merged == pair)
        assert new_mass[pair] <= limit
        assert parent[v] == u or (parent[u] == parent[v] >= 0 and not {u, v} & set(parent))
    for v, above in edges:
        assert count[merged[v]] + count[merged[above]] > 2 or mass[v] + mass[above] > limit
