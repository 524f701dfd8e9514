"""The experiments on a collection's largest network: degrees, cost and centrality."""

from __future__ import annotations

import itertools
import time
import tracemalloc

import numpy as np

from fasttree._comparison.centrality import centralities, correlation
from fasttree._metrics.power_law import fit_power_law
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._paper.experiments.averages import average
from fasttree._paper.experiments.collection import NetworkFile
from fasttree._paper.folder import Collection
from fasttree._paper.loading import load
from fasttree._paper.results import Results
from fasttree._paper.rows import Row
from fasttree._paper.settings import CENTRALITIES, GRAPH, METHODS, PLAUSIBLE, Settings
from fasttree._spanning import MethodName, spanning_tree
from fasttree._spanning.methods import tree_sampler
from fasttree._util.arrays import Array
from fasttree._util.progress import progress_bar
from fasttree._util.workers import run_tasks

# Tracing slows a call, and the peak hardly depends on the random choices.
_TRACED_CALLS = 3


def measure(
    collection: Collection, networks: list[NetworkFile], settings: Settings, results: Results
) -> None:
    def reread(network: NetworkFile) -> tuple[Graph, Row]:
        if (graph := load(network.path, "", [])) is None:
            raise ValueError(f"{network.path} changed during the run")
        return graph, {"collection": collection.name, "network": collection.name_of(network.path)}

    graph, place = reread(networks[0])
    _fit_degrees(graph, place, settings, results)
    results.timings += _costs(graph, place, settings)
    limit = settings.effort.centrality_steps
    affordable = [one for one in networks if one.n_nodes * one.n_edges <= limit]
    if affordable[:1] != networks[:1]:
        note = f"{collection.name}/{place['network']}: its centralities would take too long"
        if affordable:
            note += f", so {collection.name_of(affordable[0].path)} stands in"
        results.notes.append(note)
    if affordable:
        results.centrality += _correlations(*reread(affordable[0]), settings)


def _fit_degrees(graph: Graph, place: Row, settings: Settings, results: Results) -> None:
    """One tree's p-value is much a matter of its root, so the median of several stands for bfs."""
    rng = settings.rng("degrees", *place.values())
    sample = tree_sampler(graph, "bfs")
    fitted: dict[str, list[Graph | Tree]] = {
        GRAPH: [graph],
        "bfs": [sample(rng) for _ in range(settings.effort.fitted_trees)],
        "compact": [spanning_tree(graph, "compact")],
    }
    with progress_bar(settings.progress, len(fitted), "power laws") as advance:
        for method, group in fitted.items():
            bootstrap = settings.effort.bootstrap
            fits = [fit_power_law(x.degree, bootstrap=bootstrap, rng=rng) for x in group]
            median = np.argsort([fit.p_value for fit in fits], kind="stable")[len(fits) // 2]
            start = place | {"method": method, "n_nodes": graph.n_nodes}
            plausible = sum(fit.p_value >= PLAUSIBLE for fit in fits)
            counts = {"fits": len(fits), "plausible_fits": plausible}
            results.power_laws.append(start | fits[median]._asdict() | counts)
            degrees, nodes = np.unique(group[median].degree, return_counts=True)
            results.degrees += [
                start | {"degree": degree, "nodes": count}
                for degree, count in zip(degrees.tolist(), nodes.tolist(), strict=True)
            ]
            advance(1)


def _costs(graph: Graph, place: Row, settings: Settings) -> list[Row]:
    """The methods take turns, so that other load on the machine falls on all alike."""
    rng = settings.rng("costs", *place.values())
    times: dict[str, list[float]] = {method: [] for method in METHODS}
    with progress_bar(settings.progress, settings.effort.realisations, "timings") as advance:
        for _ in range(settings.effort.realisations):
            for method in METHODS:
                start = time.perf_counter()
                spanning_tree(graph, method, rng=rng, workers=1)
                times[method].append((time.perf_counter() - start) * 1000)
            advance(1)
    return [
        place
        | {"n_nodes": graph.n_nodes, "n_edges": graph.n_edges, "method": method}
        | average("milliseconds", times[method])
        | {"megabytes": max(_peak(graph, method, rng) for _ in range(_TRACED_CALLS)) / 1e6}
        for method in METHODS
    ]


def _peak(graph: Graph, method: MethodName, rng: np.random.Generator) -> int:
    """The most bytes that the call holds at once, its result included."""
    was_tracing = tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before = tracemalloc.get_traced_memory()[0]
        spanning_tree(graph, method, rng=rng, workers=1)
        return tracemalloc.get_traced_memory()[1] - before
    finally:
        if not was_tracing:
            tracemalloc.stop()


def _centralities(x: Graph | Tree, workers: int, progress: bool) -> dict[str, Array | None]:
    return dict(zip(CENTRALITIES, centralities(x, workers, progress), strict=True))


def _correlations(graph: Graph, place: Row, settings: Settings) -> list[Row]:
    """Pearson's coefficient between each centrality in the graph and each in its trees."""
    own = _centralities(graph, settings.workers, settings.progress)
    pairs = list(itertools.product(CENTRALITIES, CENTRALITIES))

    def rows_of(method: MethodName) -> list[Row]:
        rng = settings.rng("centrality", method, *place.values())
        found: dict[tuple[str, str], list[float]] = {pair: [] for pair in pairs}
        sample = tree_sampler(graph, method)
        for _ in range(settings.effort.trials):
            scores = _centralities(sample(rng), 1, False)
            for a, b in pairs:
                found[a, b].append(correlation(own[a], scores[b]))
        return [
            place | {"method": method, "in_graph": a, "in_tree": b} | average("correlation", values)
            for (a, b), values in found.items()
        ]

    results = run_tasks(lambda: rows_of, METHODS, settings.workers, settings.progress, "centrality")
    return [row for rows in results for row in rows]
