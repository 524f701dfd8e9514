"""The rows of a comparison: flat dicts of plain values, all with the same keys."""

from __future__ import annotations

import functools
import math
import sys
import time
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from fasttree._comparison.centrality import centralities, correlation
from fasttree._comparison.cost import choose_samples, estimate_cost, with_near_numbers
from fasttree._comparison.settings import Settings
from fasttree._kernels.tree.ancestors import summed_distance
from fasttree._metrics.balance import sackin, sackin_over_roots
from fasttree._metrics.clustering import clustering
from fasttree._metrics.distances import Distances, distances
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._spanning import METHODS, Method, MethodName, spanning_tree
from fasttree._spanning.methods import tree_sampler
from fasttree._util.arrays import Array, Int32Array
from fasttree._util.errors import warn
from fasttree._util.workers import run_tasks

if TYPE_CHECKING:
    from numpy.random import PCG64, Generator

Row: TypeAlias = dict[str, Any]

GRAPH = "graph"
# Each of these keys is followed by the same with "_stderr".
FIGURES = ("mean_distance", "diameter", "cv", "dispersion", "mean_stretch", "sackin", "seconds")
CORRELATIONS = ("degree_correlation", "harmonic_correlation", "betweenness_correlation")

# Work that is expected to take longer than this gets a warning first.
_LONG_SECONDS = 600
# On a smaller graph a trial is mostly Python, and threads would only wait for each other.
_THREADED_NODES = 10_000
# Enough for every method at a few hundred trials, in about 2 MB.
_KEPT_STATES = 4096
# The thread's own time leaves out its waits for other threads; on Windows it ticks too slowly.
_clock = time.perf_counter if sys.platform == "win32" else time.thread_time


def measure(graph: Graph, settings: Settings) -> list[Row]:
    """The graph's row, then each method's."""
    # A seed of its own, so that whether a graph is sampled depends on that graph alone.
    search = spanning_tree(graph, "bfs", rng=0, workers=settings.workers)
    cost = estimate_cost(graph, search)
    samples = settings.samples
    if samples == "auto":
        samples = choose_samples(graph.n_nodes, cost)
    with_scores = settings.centrality and bool(settings.methods)
    if samples is None:
        _announce("exact distances", cost.exact / settings.workers)
    if with_scores:
        _announce("centrality, which is never sampled,", cost.centrality / settings.workers)

    figures = distances(
        # Samples are drawn by position, so their graph must keep its numbers.
        with_near_numbers(graph, search, cost) if samples is None else graph,
        samples=samples,
        rng=np.random.Generator(_bits(settings.seed, GRAPH, 0)),
        workers=settings.workers,
        progress=settings.progress,
    )
    scores = centralities(graph, settings.workers, settings.progress) if with_scores else []

    first = _blank_row(GRAPH, graph, search, settings) | _distance_figures(figures)
    if graph.n_nodes:
        local = clustering(graph, workers=settings.workers, progress=settings.progress)
        first["clustering"] = float(local.mean())
    first["mean_distance_stderr"] = figures.stderr
    if figures.exact:
        for key in ("diameter", "cv", "dispersion"):
            first[f"{key}_stderr"] = math.nan if math.isnan(first[key]) else 0.0
    else:
        first |= {"exact": False, "samples": samples}
    ends = np.ascontiguousarray(graph.edges().T)
    return [first] + [
        _blank_row(name, search, search, settings)
        | _run_trials(graph, ends, len(search.roots), name, scores, settings)
        for name in settings.methods
    ]


def undefined_row(settings: Settings) -> Row:
    """The row of a network that could not be measured."""
    nothing = Tree.from_parent([])
    keys = _blank_row(GRAPH, nothing, nothing, settings)
    return dict.fromkeys(keys, math.nan) | {"method": None, "exact": None}


def _announce(work: str, seconds: float) -> None:
    if seconds > _LONG_SECONDS:
        wait = f"{seconds / 60:.0f} minutes" if seconds < 7200 else f"{seconds / 3600:,.0f} hours"
        warn(f"{work} may take about {wait} on this network", UserWarning)


def _bits(seed: int, name: str, trial: int) -> PCG64:
    return np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(trial, *name.encode())))


@functools.lru_cache(_KEPT_STATES)
def _first_state(seed: int, name: str, trial: int) -> Mapping[str, Any]:
    """Many networks share these, and seeding holds the GIL as long as a small search takes."""
    return _bits(seed, name, trial).state


def _blank_row(name: str, x: Graph | Tree, search: Tree, settings: Settings) -> Row:
    n, m = x.n_nodes, x.n_edges
    keys = FIGURES + CORRELATIONS if settings.centrality else FIGURES
    return {
        "method": name,
        "n_nodes": n,
        "n_edges": m,
        "n_components": len(search.roots),
        "mean_degree": 2 * m / n if n else math.nan,
        "clustering": 0.0 if n else math.nan,
        "trials": 1,
        "exact": True,
        "samples": 0,
        **{key + suffix: math.nan for key in keys for suffix in ("", "_stderr")},
    }


def _distance_figures(figures: Distances) -> dict[str, float]:
    return {
        "mean_distance": figures.mean,
        "diameter": float(figures.diameter),
        "cv": figures.cv,
        "dispersion": figures.dispersion,
    }


def _run_trials(
    graph: Graph,
    ends: Int32Array,
    n_components: int,
    name: MethodName,
    scores: list[Array | None],
    settings: Settings,
) -> Row:
    """A trial avoids NumPy, whose calls may each hand the GIL over and wait to get it back."""
    method = METHODS[name]
    u, v = ends

    def start_worker() -> Callable[[int], dict[str, float]]:
        start = _clock()
        sample = tree_sampler(graph, name)
        # Each tree's time counts the set-up, as that of a single call would.
        set_up = _clock() - start
        return functools.partial(run, sample, set_up, np.random.Generator(np.random.PCG64(0)))

    def run(
        sample: Callable[[Generator], Tree], set_up: float, rng: Generator, trial: int
    ) -> dict[str, float]:
        rng.bit_generator.state = _first_state(settings.seed, name, trial)
        start = _clock()
        tree = sample(rng)
        seconds = set_up + _clock() - start
        figures = {"seconds": seconds, **_distance_figures(distances(tree, workers=1))}
        # Not by stretch(), which would check in each trial that the tree is the graph's.
        figures["mean_stretch"] = (
            summed_distance(tree._parent, tree._order, u, v) / len(u) if len(u) else math.nan
        )
        figures["sackin"] = _balance(tree, n_components, method, rng)
        if scores:
            pairs = zip(CORRELATIONS, scores, centralities(tree, 1, False), strict=True)
            figures |= {key: correlation(ours, theirs) for key, ours, theirs in pairs}
        return figures

    trials = range(settings.trials if method.is_random else 1)
    workers = settings.workers if graph.n_nodes >= _THREADED_NODES else 1
    results = list(run_tasks(start_worker, trials, workers, settings.progress, name))
    row: Row = {"trials": len(trials)}
    for key in results[0]:
        varies = method.is_random or key == "seconds"
        row[key], row[f"{key}_stderr"] = _summarise([result[key] for result in results], varies)
    return row


def _balance(tree: Tree, n_components: int, method: Method, rng: Generator) -> float:
    if method.has_root or n_components == 0:
        return sackin(tree)
    if n_components == 1:
        return sackin_over_roots(tree)
    # A forest has too many rootings to average, so each trial draws one, as a search would.
    return sackin(spanning_tree(tree, "bfs", rng=rng, workers=1)) if method.is_random else math.nan


def _summarise(values: list[float], varies: bool) -> tuple[float, float]:
    """The mean and its standard error. One undefined value leaves both undefined."""
    count = len(values)
    # Measured from the first value, equal values keep their mean exactly and have no error.
    mean = values[0] + math.fsum(value - values[0] for value in values) / count
    if count == 1:
        return mean, math.nan if varies or math.isnan(mean) else 0.0
    return mean, math.sqrt(math.fsum((value - mean) ** 2 for value in values) / (count - 1) / count)
