"""Searches from many sources of a graph: the sums that distances and closeness come from."""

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
    nodes, starts = lay_out(graph.degree, component)
    indptr, indices = split_components(graph._indptr, graph._indices, nodes, starts)
    wanted = np.ones(len(nodes), bool) if sources is None else np.isin(nodes, sources)
    n_sources = np.add.reduceat(wanted, starts[:-1], dtype=np.int32)
    batches = cut_batches(n_sources)
    balls = Balls(indptr, indices, starts, batches, wanted.view(np.uint8))
    sizes = np.diff(starts)
    sums = None if sources is None else np.zeros(len(balls.sources), np.int64)
    kernel = import_module(f"{metrics.__name__}.multi_source_bfs_{vector_units()[0]}").kernel

    def start_worker() -> Callable[[slice], tuple[Array, slice, FloatArray | None]]:
        search = BatchSearch(indptr, indices, starts, balls.sources, sizes.max(), kernel)

        def work(task: slice) -> tuple[Array, slice, FloatArray | None]:
            balls.fill(task.stop)
            span = slice(starts[batches[task.start, 0]], starts[batches[task.stop - 1, 0] + 1])
            part = np.zeros(span.stop - span.start) if score else None
            return search.run(batches[task], part, score == "inverse", sums), span, part

        return work

    workers = as_workers(workers)
    tasks = _cut_tasks(batches, sizes + np.diff(indptr[starts]).astype(np.int64))
    pairs, laid_out = np.zeros(sizes.max(), np.int64), np.zeros(len(nodes))
    for found, span, part in run_tasks(start_worker, tasks, workers, progress, "distances"):
        pairs[: len(found)] += found
        if part is not None:
            laid_out[span] += part
    scores = np.zeros(graph.n_nodes)
    scores[nodes] = laid_out
    pairs = pairs[: np.flatnonzero(pairs)[-1] + 1].copy()
    if sums is None:
        return DistanceSums(pairs, scores, np.empty(0), np.empty(0))
    return DistanceSums(pairs, scores, sums, np.repeat(sizes - 1, n_sources))


def _cut_tasks(batches: Int32Array, component_work: Array) -> list[slice]:
    """Cut by the graph alone, so that floats add up in one order for any number of threads."""
    work = np.minimum(component_work[batches[:, 0]] * batches[:, 2], _TASK_WORK)
    firsts = np.flatnonzero(np.diff((np.cumsum(work) - work) // _TASK_WORK, prepend=-1))
    return [slice(first, end) for first, end in pairwise([*firsts, len(batches)])]
