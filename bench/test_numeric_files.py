"""Reading Matrix Market and METIS files, beside the libraries that users read them with."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import fasttree as ft

from harness import Peer, Target, library

MEAN_DEGREE = 10
REPEATS = 7


@pytest.fixture
def graph(quick):
    return ft.generators.erdos_renyi(2_000 if quick else 200_000, MEAN_DEGREE, rng=0)


@pytest.mark.parametrize("symmetry", ["symmetric", "general"])
@pytest.mark.parametrize(("field", "weight"), [("pattern", None), ("real", None), ("real", True)])
def test_matrix_market(race, graph, tmp_path, field, symmetry, weight):
    path = str(tmp_path / "graph.mtx")
    values = np.random.default_rng(0).random(graph.n_edges)
    half = scipy.sparse.coo_array((values, tuple(graph.edges().T)), shape=(graph.n_nodes,) * 2)
    scipy.io.mmwrite(path, half + half.T, field=field, symmetry=symmetry)
    peer = Peer(
        "SciPy `mmread` to CSR",
        lambda _: scipy.io.mmread(path).tocsr(),
        lambda matrix, _: matrix.nnz == 2 * graph.n_edges,
    )
    race(
        Target("`read`, Matrix Market" + (", with weights" if weight else ""), overall=1.3),
        f"{graph.n_edges:,} edges, {field}, {symmetry}",
        lambda _: ft.read(path, weight=weight),
        lambda result, _: (
            np.array_equal(result.edges(), graph.edges())
            and (not weight or np.allclose(result.weights, values))
        ),
        arguments=range(REPEATS),
        against=[peer],
    )


def test_metis(race, graph, tmp_path):
    path = tmp_path / "graph.metis"
    rows = np.split(graph.indices + 1, graph.indptr[1:-1])
    lines = [f"{graph.n_nodes} {graph.n_edges}", *(" ".join(map(str, row)) for row in rows)]
    path.write_text("\n".join(lines) + "\n")
    peer = Peer(
        "NetworKit",
        lambda _: library("networkit").graphio.METISGraphReader().read(str(path)),
        lambda result, _: result.numberOfEdges() == graph.n_edges,
    )
    race(
        Target("`read`, METIS", overall=1.0),
        f"{graph.n_edges:,} edges",
        lambda _: ft.read(path),
        lambda result, _: np.array_equal(result.edges(), graph.edges()),
        arguments=range(REPEATS),
        against=[peer],
    )
