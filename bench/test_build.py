"""``Graph.from_edges`` on a huge network, and on edges of other shapes."""

import numpy as np
import pytest

import fasttree as ft

from harness import Peer, Target, figure, peak_bytes, same_rows, scipy_build, verdict

PEER = "SciPy COO to CSR plus transpose"


def race_build(race, target, name, edges, n, workers):
    ends = tuple(edges.T.copy())
    expected = scipy_build(*ends, n)
    race(
        target,
        name,
        lambda _: ft.Graph.from_edges(edges, n_nodes=n, workers=workers),
        lambda graph, _: same_rows(graph, expected),
        arguments=range(5),
        against=[
            Peer(PEER, lambda _: scipy_build(*ends, n), lambda got, _: same_rows(got, expected))
        ],
    )


@pytest.mark.parametrize(("workers", "overall"), [(1, 3), (2, 5)])
def test_random_edges(huge, race, workers, overall):
    target = Target(f"`Graph.from_edges`, huge, `workers={workers}`", overall=overall)
    race_build(race, target, huge.name, huge.edges, huge.n, workers)


def test_peak_memory(huge, report):
    size, graph = peak_bytes(lambda _: ft.Graph.from_edges(huge.edges, n_nodes=huge.n), None)
    assert same_rows(graph, huge.expected)
    ratio = size / (graph.indptr.nbytes + graph.indices.nbytes)
    row = {"Network": huge.name, "Peak": f"{figure(ratio)}x", "1.6x": verdict(ratio <= 1.6)}
    report.add_row("`Graph.from_edges`: peak memory over the CSR", row)


def sorted_edges(m, rng):
    return ft.generators.erdos_renyi(m // 10, 20, rng=rng).edges()


SHAPES = {
    "sorted": sorted_edges,
    "both directions": lambda m, rng: np.vstack([half := sorted_edges(m // 2, rng), half[:, ::-1]]),
    "path": lambda m, _: np.column_stack([np.arange(m), np.arange(1, m + 1)]),
    "star": lambda m, rng: np.column_stack([np.zeros(m, int), 1 + rng.permutation(m)]),
    "scale-free": lambda m, rng: rng.permutation(
        ft.generators.barabasi_albert(m // 10, 20, rng=rng).edges()
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(race, quick, shape):
    edges = SHAPES[shape](20_000 if quick else 4_000_000, np.random.default_rng(0)).astype(np.int32)
    target = Target("`Graph.from_edges`, other shapes, `workers=2`")
    race_build(race, target, shape, edges, int(edges.max()) + 1, 2)
