"""Distances in lattices, random graphs and scale-free graphs, and in their trees."""

from __future__ import annotations

import itertools

import numpy as np

from fasttree import generators
from fasttree._metrics.distances import Distances, distances
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._paper.experiments.averages import average
from fasttree._paper.rows import Row
from fasttree._paper.settings import (
    DISTANCE_MEASURES,
    EXAMPLE_NODES,
    GRAPH,
    KINDS,
    LATTICE,
    MEAN_DEGREE,
    METHODS,
    RANDOM,
    SCALE_FREE,
    SIDES,
    Settings,
)
from fasttree._spanning import spanning_tree
from fasttree._spanning.methods import tree_sampler
from fasttree._util.workers import run_tasks

_GENERATORS = {RANDOM: generators.erdos_renyi, SCALE_FREE: generators.barabasi_albert}


def example_trees(settings: Settings) -> dict[str, Tree]:
    """One tree by each method, all of one small random graph."""
    rng = settings.rng("wiring")
    graph = _generate(RANDOM, EXAMPLE_NODES, rng)
    return {method: spanning_tree(graph, method, rng=rng) for method in METHODS}


def example(settings: Settings) -> list[Row]:
    """Graphs like that of `example_trees`. They are so small that a quick run takes them all."""
    return _realise(RANDOM, EXAMPLE_NODES, settings._replace(quick=False))


def scaling(settings: Settings) -> list[Row]:
    tasks = list(itertools.product(KINDS, SIDES))
    results = run_tasks(
        lambda: lambda task: _realise(task[0], task[1] ** 2, settings),
        tasks,
        settings.workers,
        settings.progress,
        "synthetic graphs",
    )
    return [row for rows in results for row in rows]


def _generate(kind: str, n: int, rng: np.random.Generator) -> Graph:
    if kind == LATTICE:
        return generators.triangular_lattice(round(n**0.5))
    return _GENERATORS[kind](n, MEAN_DEGREE, rng=rng).largest_component()


def _realise(kind: str, n: int, settings: Settings) -> list[Row]:
    """A row for the graphs and one per method, each over one tree of each graph."""
    rng = settings.rng(kind, n)
    found: dict[str, list[Distances]] = {name: [] for name in (GRAPH, *METHODS)}
    for number in range(settings.effort.realisations):
        if kind != LATTICE or not number:
            graph = _generate(kind, n, rng)
            own = distances(graph, workers=1)
            samplers = {method: tree_sampler(graph, method) for method in METHODS}
        found[GRAPH].append(own)
        for method, sample in samplers.items():
            found[method].append(distances(sample(rng)))
    rows = []
    for name, records in found.items():
        row: Row = {"kind": kind, "n_nodes": n, "method": name, "realisations": len(records)}
        for key in DISTANCE_MEASURES:
            row |= average(key, [getattr(one, key.removesuffix("_distance")) for one in records])
        diameters = [one.diameter for one in records]
        rows.append(row | {"diameter_min": min(diameters), "diameter_max": max(diameters)})
    return rows
