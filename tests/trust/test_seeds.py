"""Seeded results are part of the contract. A change to seeds.json belongs in the release notes.

``python tests/trust/test_seeds.py`` writes that file anew. Integers are pinned exactly, by digest;
floats, which may differ between platforms in their last bits, to a tolerance.
"""

import hashlib
import json
from functools import cache, partial
from pathlib import Path

import numpy as np
import pytest

import fasttree as ft
from fasttree._spanning import METHODS

PINNED = Path(__file__).with_name("seeds.json")


def scattered(count, bound, salt):
    """Numbers under `bound` that owe nothing to our generators, nor to NumPy's."""
    words = np.frombuffer(hashlib.shake_128(salt.encode()).digest(4 * count), "<u4")
    return words.astype(np.int64) % bound


def random_part(n, m, salt):
    return scattered(2 * m, n, salt).reshape(-1, 2)


@cache
def graph(name):
    """Each has several components, and isolated nodes."""
    n = 20_000
    line = np.column_stack([np.arange(n - 1), np.arange(1, n)])
    hubs = random_part(n, 4 * n, "hubs")
    hubs[:, 0] = hubs[:, 0] ** 4 // n**3
    parts = {
        # Long rows, levels that pull, and many nodes of degree one.
        "hubs": [hubs, random_part(700, 2000, "second"), line[:50]],
        # Most draws are wasted here, which brings on the sweeps of Prim and Kruskal.
        "dense": [random_part(1500, 150_000, "dense"), np.column_stack(np.triu_indices(90, 1))],
        # Hundreds of thin levels, and thousands of small components.
        "sparse": [np.vstack([line, line[:-70] + np.array([0, 70])]), random_part(n, n // 2, "s")],
        "small": [random_part(300, 700, "small"), line[:9]],
    }[name]
    starts = np.cumsum([0, *(part.max() + 3 for part in parts)])
    edges = np.vstack([part + start for part, start in zip(parts, starts, strict=False)])
    shuffled = np.argsort(scattered(starts[-1], 2**32, name), kind="stable")
    return ft.Graph.from_edges(shuffled[edges], n_nodes=starts[-1])


def digest(*arrays):
    return hashlib.sha256(np.concatenate(arrays).astype("<i8").tobytes()).hexdigest()[:16]


def trees(name, method):
    generator = np.random.Generator(np.random.MT19937(5))
    choices = [{"rng": 0}, {"rng": 2**70, "root": 17}, {"rng": generator}, {"rng": generator}]
    found = [ft.spanning_tree(graph(name), method, **choice) for choice in choices]
    return {
        "parent": digest(*(tree.parent for tree in found)),
        "order": digest(*(tree.order for tree in found)),
    }


def series(name, method):
    """A few trees and many, since the graph is reduced only for many."""
    generator = np.random.Generator(np.random.MT19937(5))
    choices = [{"count": 70, "rng": 0}, {"roots": [17, 3, 17], "rng": generator}]
    found = [ft.spanning_trees(graph(name), method=method, **choice) for choice in choices]
    return {
        "parents": digest(*(each.parents.ravel() for each in found)),
        "order": digest(*(each[-1].order for each in found)),
    }


def frequency(name, method):
    return {"counts": digest(np.rint(20 * ft.edge_frequency(graph(name), 20, method, rng=2**70)))}


def backbone(name, method):
    options = {"trees": {"count": 9}, "salience": {"samples": 40}, "convex": {}}[method]
    return {"edges": digest(ft.backbone(graph(name), method, rng=2**70, **options).edges())}


def salience(name):
    plain = graph(name)
    weights = 1 + scattered(plain.n_edges, 6, "strengths")
    weighted = ft.Graph.from_edges(plain.edges(), n_nodes=plain.n_nodes, weights=weights)
    shares = ft.salience(weighted, weight=True, samples=8, rng=1)
    return {"shares": digest(np.rint(840 * shares))}


def convexity(name):
    return {"convexity": ft.convexity(graph(name), runs=30, rng=2**70)}


def few_in_series(name, method):
    return {"parents": digest(*ft.spanning_trees(graph(name), 3, method, rng=1).parents)}


def weighted(name):
    plain = graph(name)
    weights = scattered(plain.n_edges, 50, "weights")
    return ft.Graph.from_edges(plain.edges(), n_nodes=plain.n_nodes, weights=weights)


def minimum(name, method):
    plain = graph(name)
    weights = scattered(plain.n_edges, 50, "weights")
    weighted = ft.Graph.from_edges(plain.edges(), n_nodes=plain.n_nodes, weights=weights)
    return {"parent": digest(ft.minimum_spanning_tree(weighted, method).parent)}


def shortest(name):
    choices = [{"rng": 0}, {"rng": 2**70, "root": 17}]
    found = [ft.shortest_path_tree(weighted(name), **choice) for choice in choices]
    return {"parent": digest(*(tree.parent for tree in found))}


def generated(kind, *arguments, **options):
    return {"edges": digest(getattr(ft.generators, kind)(*arguments, **options).edges())}


def sampled(name, samples):
    return ft.distances(graph(name), samples=samples, rng=1)._asdict()


def estimated(name, measure):
    scores = getattr(ft, measure)(graph(name), samples=20, rng=2**70)
    return {"sum": scores.sum(), "mixed": scores @ scattered(len(scores), 1000, "mixed")}


def bootstrap(xmin):
    values = 10_000 // (1 + scattered(600, 10_000, "tail"))
    return ft.fit_power_law(values, xmin=xmin, bootstrap=40, rng=2)._asdict()


def compared(name, methods, **options):
    rows = ft.compare(graph(name), methods, trials=3, rng=3, **options).rows
    return {
        f"{row['method']} {key}": value
        for row in rows
        for key, value in row.items()
        if not key.startswith(("seconds", "method", "n_")) and value == value
    }


LARGE = ("hubs", "dense", "sparse")
CALLS = [
    *(partial(trees, name, method) for name in (*LARGE, "small") for method in METHODS),
    *(partial(minimum, name, how) for name in LARGE for how in ("kruskal", "prim", "boruvka")),
    *(partial(shortest, name) for name in LARGE),
    partial(generated, "triangular_lattice", 101),
    *(
        partial(generated, kind, *size, rng=4)
        for kind in ("erdos_renyi", "barabasi_albert")
        for size in [(30_000, 10), (30_000, 3), (5000, 0.5), (300, 250)]
    ),
    *(partial(sampled, name, samples) for name in LARGE for samples in (5, 600)),
    *(partial(bootstrap, xmin) for xmin in (None, 3)),
    partial(compared, "small", tuple(METHODS), centrality=True),
    partial(compared, "hubs", ("bfs", "kruskal"), samples=100),
    *(partial(call, "small", method) for call in (series, frequency) for method in METHODS),
    *(partial(few_in_series, name, method) for name in LARGE for method in METHODS),
    *(partial(frequency, name, "wilson") for name in LARGE),
    *(partial(backbone, name, how) for name in ("hubs", "small") for how in ("trees", "salience")),
    partial(backbone, "small", "convex"),
    partial(salience, "small"),
    partial(convexity, "small"),
    *(
        partial(estimated, name, measure)
        for name in (*LARGE, "small")
        for measure in ("closeness", "harmonic", "betweenness")
    ),
]


def title(call):
    words = [word for word in call.args if not isinstance(word, tuple)]
    return " ".join(map(str, [call.func.__name__, *words]))


@pytest.mark.parametrize("call", CALLS, ids=title)
def test_result_is_as_pinned(call):
    found, pinned = call(), json.loads(PINNED.read_text())[title(call)]
    # The exponent is the end of an iteration.
    tolerance = 1e-6 if call.func is bootstrap else 1e-9
    assert found == {
        key: pytest.approx(value, tolerance) if isinstance(value, float) else value
        for key, value in pinned.items()
    }


if __name__ == "__main__":
    PINNED.write_text(json.dumps({title(call): call() for call in CALLS}, indent=1) + "\n")
