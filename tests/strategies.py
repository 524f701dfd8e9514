"""Graphs and forests for property-based tests, and a check of random draws."""

from collections import Counter
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
from hypothesis import strategies as st
from scipy.stats import chisquare

import fasttree as ft


def build(n, edges):
    return ft.Graph.from_edges(np.array(list(edges), np.int64).reshape(-1, 2), n_nodes=n)


def path(n):
    return ft.Graph.from_edges(np.stack([np.arange(n - 1), np.arange(1, n)], axis=1), n_nodes=n)


def star(n):
    return build(n, ((0, v) for v in range(1, n)))


def complete(n):
    return build(n, combinations(range(n), 2))


def cycle(n):
    return build(n, pairwise([*range(n), 0]))


def as_networkx(x):
    """By positions, and without the product's own conversion."""
    graph = nx.empty_graph(x.n_nodes)
    graph.add_edges_from(x.edges().tolist())
    return graph


def shuffled(n, edges, rng):
    return build(n, rng.permutation(n)[np.array(edges, np.int64).reshape(-1, 2)])


def _uniform(n, rng):
    return rng.integers(n, size=(int(n * rng.choice([0.3, 0.7, 1.5, 4, 20])), 2))


def _hubs(n, rng):
    return (n * rng.random((int(n * rng.choice([1, 3, 10])), 2)) ** [1, 5]).astype(int)


def _band(n, rng):
    u = rng.integers(n, size=3 * n)
    return np.stack([u, np.minimum(u + rng.integers(1, 4, len(u)), n - 1)], axis=1)


def _cliques(n, rng):
    size = rng.integers(1, 9)
    return [edge for v in range(0, n, size) for edge in combinations(range(v, min(v + size, n)), 2)]


def _lollipop(n, rng):
    return [*combinations(range(min(n // 2, 80)), 2), *pairwise(range(n))]


def _tree(n, rng):
    return [(v, rng.integers(v)) for v in range(1, n)]


def _islands(n, rng):
    """Dense parts of halving sizes, so that a search pulls in one component after another."""
    parts = [(n >> k, n >> k) for k in range(1, int(n).bit_length())]
    edges = [start + rng.integers(size, size=(8 * size, 2)) for start, size in parts]
    return np.concatenate(edges) if edges else []


def _beads(n, rng):
    """Dense parts in a row, so that a search turns from pulling back to pushing."""
    return [*_islands(n, rng), *pairwise(range(n // 3, n))]


SHAPES = [_uniform, _hubs, _band, _cliques, _lollipop, _tree, _islands, _beads]

SPECIAL = {
    "empty": build(0, []),
    "single": build(1, []),
    "two apart": build(2, []),
    "edge": path(2),
    "isolated": build(40, []),
    "path": path(70),
    "cycle": cycle(33),
    "star": star(150),
    "complete": complete(70),
    "pairs": build(200, ((v, v + 100) for v in range(100))),
}

seeds = st.integers(0, 2**32)


@st.composite
def graphs(draw, max_nodes=60):
    """Sparse, dense, thin and many-component graphs, with shuffled positions."""
    n = draw(st.integers(1, max_nodes))
    rng = np.random.default_rng(draw(seeds))
    return shuffled(n, draw(st.sampled_from(SHAPES))(n, rng), rng)


@st.composite
def forests(draw, max_nodes=60):
    """From bushes to paths, in one component or many."""
    n = draw(st.integers(0, max_nodes))
    rng = np.random.default_rng(draw(seeds))
    reach, cut = draw(st.sampled_from([1, 3, max_nodes])), draw(st.sampled_from([0, 0, 0.1, 0.6]))
    position, parent = rng.permutation(n), np.full(n, -1)
    for v in range(1, n):
        if rng.random() >= cut:
            parent[position[v]] = position[rng.integers(max(v - reach, 0), v)]
    return ft.Tree.from_parent(parent)


def check_law(draws, law):
    """Seeded draws must fit `law`, a mapping from outcomes to probabilities."""
    counts = Counter(draws)
    assert set(counts) <= set(law)
    expected = [float(chance) * counts.total() for chance in law.values()]
    assert chisquare([counts[outcome] for outcome in law], expected).pvalue > 1e-4


@st.composite
def reducible_graphs(draw, max_nodes=25):
    """Graphs rich in twins of both kinds, hanging trees and components."""
    graph, rng = draw(graphs(max_nodes)), np.random.default_rng(draw(seeds))
    rows = [set(graph.indices[a:b].tolist()) for a, b in pairwise(graph.indptr)]
    kinds = draw(st.sampled_from(["tth", "tah", "aah", "t", "a", "h"]))
    for new in range(len(rows), len(rows) + draw(st.integers(0, 3 * max_nodes))):
        old = int(rng.integers(new))
        row = {"t": rows[old], "a": rows[old] | {old}, "h": {old}}[rng.choice(list(kinds))]
        rows.append(set(row))
        for v in rows[new]:
            rows[v].add(new)
    return shuffled(len(rows), [(u, v) for u, row in enumerate(rows) for v in row], rng)
