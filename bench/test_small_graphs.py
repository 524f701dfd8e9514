"""``from_edges``, ``betweenness`` and ``clustering`` on many small graphs, each used once."""

import numpy as np
import pytest

import fasttree as ft

from harness import Peer, Target, library

ROUNDS = 5
SHAPES = ["tree", "sparse", "dense", "disconnected"]
SIZES = [(10, 10), (20, 50), (64, 65), (100, 100), (200, 200), (500, 500), (1000, 1000)]


def draw_edges(shape, n, rng):
    """Distinct edges in random order, which leave no node isolated."""
    later = np.arange(1, n)
    edges = np.c_[later, rng.integers(later)]
    if shape == "sparse":
        edges = np.r_[edges, rng.integers(n, size=(n, 2))]
    elif shape == "dense":
        edges = np.r_[edges, np.argwhere(np.triu(rng.random((n, n)) < min(0.5, 50 / n)))]
    elif shape == "disconnected":
        edges = np.r_[np.c_[later[2:], later[2:] - 3], rng.integers(n, size=(3 * n, 2))]
        edges = edges[edges[:, 0] % 3 == edges[:, 1] % 3]
    return rng.permutation(ft.Graph.from_edges(rng.permutation(n)[edges]).edges())


@pytest.fixture(params=[(shape, *sizes) for shape in SHAPES for sizes in SIZES], ids=str)
def batches(request, quick):
    """A row's name, and for each round its own list of (n, edges)."""
    shape, low, high = request.param
    if quick and high > 50:
        pytest.skip("only the smallest in a quick run")
    rng, count = np.random.default_rng(0), 3 if quick else max(1, 100_000 // high**2)
    sizes = rng.integers(low, high + 1, (ROUNDS, count)).tolist()
    name = f"{shape}, {low} nodes" if low == high else f"{shape}, {low} to {high} nodes"
    return name, [[(n, draw_edges(shape, n, rng)) for n in row] for row in sizes]


def as_pairs(edges):
    return list(map(tuple, edges.tolist()))


FORMS = {"int32": np.int32, "int64": np.int64, "pairs": as_pairs}


@pytest.mark.parametrize("counted", [False, True])
@pytest.mark.parametrize("form", FORMS)
def test_from_edges(form, counted, batches, race):
    name, rounds = batches
    given = [[(n if counted else None, FORMS[form](e)) for n, e in batch] for batch in rounds]

    def check(graphs, i):
        return all(
            graph.n_nodes == n and graph.edges().tolist() == sorted(edges.tolist())
            for graph, (n, edges) in zip(graphs, rounds[i], strict=True)
        )

    def igraph_from(kind):
        inputs = [[(n, FORMS[kind](edges)) for n, edges in batch] for batch in rounds]

        def build(i):
            make = library("igraph").Graph
            return [make(n, edges) for n, edges in inputs[i]]

        return Peer(f"igraph, {kind}", build, lambda out, i: out[0].vcount() == rounds[i][0][0])

    race(
        Target(f"Small graphs: `from_edges`, {form}" + ", `n_nodes`" * counted, each=1),
        name,
        lambda i: [ft.Graph.from_edges(edges, n_nodes=n) for n, edges in given[i]],
        check,
        arguments=range(ROUNDS),
        against=[igraph_from("pairs"), igraph_from("int64")],
    )


BY_IGRAPH = {
    ft.betweenness: lambda graph: graph.betweenness(),
    ft.clustering: lambda graph: graph.transitivity_local_undirected(mode="zero"),
}


@pytest.mark.parametrize("measure", BY_IGRAPH)
def test_measure(measure, batches, race):
    name, rounds = batches
    igraph, by_igraph = pytest.importorskip("igraph"), BY_IGRAPH[measure]
    ours = [[ft.Graph.from_edges(edges) for _, edges in batch] for batch in rounds]
    theirs = [[igraph.Graph(n, as_pairs(edges)) for n, edges in batch] for batch in rounds]

    def check(results, i):
        for scores, graph in zip(results, theirs[i], strict=True):
            n = len(scores)
            scale = (n - 1) * (n - 2) / 2 if measure is ft.betweenness else 1
            if not np.allclose(scores * scale, by_igraph(graph), rtol=1e-9, atol=0):
                return False
        return True

    race(
        Target(f"Small graphs: `{measure.__name__}`", each=1),
        name,
        lambda i: [measure(graph, workers=1) for graph in ours[i]],
        check,
        arguments=range(ROUNDS),
        against=[
            Peer(
                "igraph",
                lambda i: [by_igraph(graph) for graph in theirs[i]],
                lambda results, i: len(results[0]) == rounds[i][0][0],
            )
        ],
    )
