import warnings

import numpy as np
import pytest
from threaded import thread_everything

import fasttree as ft
from fasttree._network import bucket_sort
from fasttree._tables import symmetry
from fasttree._util.arrays import EdgeList
from fasttree._util.workers import limit_workers

RULES = {
    None: lambda weights: min(reversed(weights)),
    "min": lambda weights: min(reversed(weights)),
    "max": lambda weights: max(reversed(weights)),
    "sum": lambda weights: np.cumsum([0.0, *weights])[-1],
}


@pytest.fixture(autouse=True, params=[1, 2, 3, 8])
def workers(request, monkeypatch):
    thread_everything(monkeypatch.setattr)
    monkeypatch.setattr(symmetry, "_FEWEST_TO_PROBE", 1)
    with limit_workers(request.param):
        yield request.param


@pytest.mark.parametrize("combine", RULES)
@pytest.mark.parametrize("order", ["random", "upper", "lower", "lower, then a repeat"])
def test_parallel_weights_merge_in_their_order(combine, order):
    rng = np.random.default_rng(0)
    matrix = rng.random((40, 40)) < 0.5
    pairs = {
        "random": rng.integers(0, 40, (2500, 2)),
        "upper": np.argwhere(np.triu(matrix, 1)),
        "lower": np.argwhere(np.tril(matrix)),
        "lower, then a repeat": np.vstack([np.argwhere(np.tril(matrix)), [[39, 3]] * 2]),
    }[order]
    weights = rng.choice([0.0, -0.0, 0.1, 0.7, -1e17, np.inf], len(pairs))
    groups = {}
    for (u, v), weight in zip(pairs.tolist(), weights, strict=True):
        if u != v:
            groups.setdefault((min(u, v), max(u, v)), []).append(weight)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph = ft.Graph.from_edges(pairs, n_nodes=40, weights=weights, combine=combine)
    expected = np.array([RULES[combine](groups[pair]) for pair in sorted(groups)])
    assert graph.weights.tobytes() == expected.tobytes()
    dropped = sum(weight != min(group) for group in groups.values() for weight in group)
    expected_warnings = [True] if dropped and combine is None else []
    assert [f" {dropped} are" in str(x.message) for x in caught] == expected_warnings


@pytest.mark.parametrize("flaw", [None, "weight", "entry", "repeat", "order"])
@pytest.mark.parametrize("by_columns", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_sorted_entries_skip_the_sort_only_if_symmetric(flaw, by_columns, seed, workers):
    rng, n = np.random.default_rng(seed), 60
    matrix = rng.random((n, n)) * (rng.random((n, n)) < 0.1)
    matrix[[0, 7, -1]] = matrix[:, [0, 7, -1]] = 0
    matrix = matrix + matrix.T
    u, v = np.nonzero(matrix)
    weights, order = matrix[u, v], list(range(len(u)))
    i = rng.choice(np.flatnonzero(u != v)[1:])
    if flaw == "weight":
        weights[i] += 1
    elif flaw == "entry":
        del order[i]
    elif flaw == "repeat":
        order.insert(i, i)
    elif flaw == "order":
        order.insert(0, order.pop(i))
    u, v = (v[order], u[order]) if by_columns else (u[order], v[order])
    entries = EdgeList(n, u, v, weights=weights[order])

    copied = bucket_sort._copy_sorted(u, v, n, workers)
    assert (copied is None) == (flaw not in (None, "weight"))
    indptr, indices = bucket_sort.build(u, v, n, workers)
    np.fill_diagonal(matrix, 0)
    assert np.array_equal(np.diff(indptr), np.count_nonzero(matrix, axis=1))
    assert np.array_equal(indices, np.nonzero(matrix)[1])

    assert (symmetry._halve_sorted(entries, entries.weights) is None) == bool(flaw)
    half = symmetry.without_mirror_images(entries)
    if flaw in (None, "order"):
        assert np.array_equal([half.source, half.target], np.nonzero(np.triu(matrix)))
        assert np.array_equal(half.weights, matrix[half.source, half.target])
    else:
        assert half is entries
