"""Searches from many sources of a graph: the sums behind distances, closeness and salience."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from fasttree._kernels import metrics
from fasttree._kernels.metrics.batch_search import BatchSearch, vector_units
from fasttree._kernels.metrics.batches import Balls, cut_batches
from fasttree._kernels.metrics.component_layout import lay_out, split_components
from fasttree._network.graph import Graph
from fasttree._util.arrays import Array, FloatArray, Int32Array
from fasttree._util.workers import as_workers, run_tasks

# Sources times nodes and edges in one task: about a millisecond, against 50 µs to hand it over.
_TASK_WORK = 2**24


class DistanceSums(NamedTuple):
    # Pairs of a source and another node, by distance.
    pairs: Array
    # For each node, its distances to the sources summed, or their inverses; 0 unless asked for.
    score: FloatArray
    # For each of the given sources, in no set order: its distances' sum and their number.
    source_sums: Array
    source_counts: Array


class _Searches:
    """The graph renumbered by component, and its sources cut into batches and tasks."""

    def __init__(self, graph: Graph, component: Int32Array, sources: Array | None) -> None:
        self.nodes, self.starts = nodes, starts = lay_out(graph.degree, component)
        self._rows = split_components(graph._indptr, graph._indices, nodes, starts)
        wanted = np.ones(len(nodes), bool) if sources is None else np.isin(nodes, sources)
        self.n_sources = np.add.reduceat(wanted, starts[:-1], dtype=np.int32)
        self.batches = cut_batches(self.n_sources)
        self.balls = Balls(*self._rows, starts, self.batches, wanted.view(np.uint8))
        self.sizes = np.diff(starts)
        n_entries = np.diff(self._rows[0][starts]).astype(np.int64)
        self.tasks = _cut_tasks(self.batches, self.sizes + n_entries)

    def start(self, edges: Int32Array | None = None) -> BatchSearch:
        kernel = import_module(f"{metrics.__name__}.multi_source_bfs_{vector_units()[0]}").kernel
        largest = self.sizes.max()
        return BatchSearch(*self._rows, self.starts, self.balls.sources, largest, kernel, edges)

    def batches_of(self, task: slice) -> Int32Array:
        self.balls.fill(task.stop)
        return self.batches[task]


def sum_distances(
    graph: Graph,
    component: Int32Array,
    workers: int | None,
    progress: bool,
    *,
    score: Literal["distance", "inverse"] | None = None,
    sources: Array | None = None,
) -> DistanceSums:
    """Search from all nodes, or from `sources`. The graph has an edge, and each source has one."""
    searches = _Searches(graph, component, sources)
    nodes, starts, sizes = searches.nodes, searches.starts, searches.sizes
    sums = None if sources is None else np.zeros(len(searches.balls.sources), np.int64)

    def start_worker() -> Callable[[slice], tuple[Array, slice, FloatArray | None]]:
        search = searches.start()

        def work(task: slice) -> tuple[Array, slice, FloatArray | None]:
            batches = searches.batches_of(task)
            span = slice(starts[batches[0, 0]], starts[batches[-1, 0] + 1])
            part = np.zeros(span.stop - span.start) if score else None
            return search.run(batches, part, score == "inverse", sums), span, part

        return work

    results = run_tasks(start_worker, searches.tasks, as_workers(workers), progress, "distances")
    pairs, laid_out = np.zeros(sizes.max(), np.int64), np.zeros(len(nodes))
    for found, span, part in results:
        pairs[: len(found)] += found
        if part is not None:
            laid_out[span] += part
    scores = np.zeros(graph.n_nodes)
    scores[nodes] = laid_out
    pairs = pairs[: np.flatnonzero(pairs)[-1] + 1].copy()
    if sums is None:
        return DistanceSums(pairs, scores, np.empty(0), np.empty(0))
    return DistanceSums(pairs, scores, sums, np.repeat(sizes - 1, searches.n_sources))


def count_sources_by_edge(graph: Graph, sources: Array | None, progress: bool) -> Int32Array:
    """For each edge, the nodes or `sources` from which it lies on a shortest path. There is one."""
    component, edges = graph._components, graph.edges()
    searches = _Searches(graph, component, sources)
    place = np.empty(graph.n_nodes, np.int32)
    place[searches.nodes] = np.arange(len(searches.nodes))
    place[searches.nodes] -= np.repeat(searches.starts[:-1], searches.sizes)
    is_split = len(searches.sizes) > 1
    order = np.argsort(component[edges[:, 0]], kind="stable") if is_split else slice(None)
    edges = place.take(edges[order])
    # Counts are integers, so each thread may keep a total of its own.
    totals: list[Int32Array] = []

    def start_worker() -> Callable[[slice], object]:
        search = searches.start(edges)
        totals.append(search.by_edge)
        return lambda task: search.run(searches.batches_of(task), None, False, None)

    for _ in run_tasks(start_worker, searches.tasks, as_workers(None), progress, "salience"):
        pass
    counts = np.empty(len(edges), np.int32)
    counts[order] = sum(totals[1:], totals[0])
    return counts


def _cut_tasks(batches: Int32Array, component_work: Array) -> list[slice]:
    """Cut by the graph alone, so that floats add up in one order for any number of threads."""
    work = np.minimum(component_work[batches[:, 0]] * batches[:, 2], _TASK_WORK)
    firsts = np.flatnonzero(np.diff((np.cumsum(work) - work) // _TASK_WORK, prepend=-1))
    return [slice(first, end) for first, end in pairwise([*firsts, len(batches)])]
