"""From an `EdgeList` to a canonical CSR and its weights."""

from __future__ import annotations

import numpy as np

from fasttree._kernels.graph import csr
from fasttree._kernels.graph.edges import count_lower_entries, find_rows
from fasttree._kernels.graph.weights import count_dropped, is_edge_order, merge, place_transposed
from fasttree._network import bucket_sort
from fasttree._network.edges import RELABEL
from fasttree._util.arguments import (
    as_weights,
    node_range,
)
from fasttree._util.arrays import Array, EdgeList, FloatArray, Int32Array
from fasttree._util.errors import warn
from fasttree._util.limits import MAX_NODES, check_size
from fasttree._util.messages import argument
from fasttree._util.workers import in_parallel, slices, workers_for

# Below this many edges, the arrays of a plain counting sort stay in the caches, and it is faster.
_FEWEST_FOR_BUCKETS = 2**19
# About 8 ms of work, against 1 ms to start the threads of each step.
_EDGES_PER_WORKER = 2**18


def build_csr(edges: EdgeList) -> tuple[Int32Array, Int32Array]:
    n, source, target = edges.n_nodes, edges.source, edges.target
    check_size(n)
    # Repeats may bring m under its limit, which is checked again once they are gone.
    check_size(n, len(source) if len(source) > MAX_NODES else len(source) // 2)
    if source.dtype != target.dtype:
        source, target = source.astype(np.int64), target.astype(np.int64)
    try:
        if len(source) < _FEWEST_FOR_BUCKETS:
            return csr.build(source, target, n)
        return bucket_sort.build(source, target, n, workers_for(len(source), _EDGES_PER_WORKER))
    except IndexError as error:
        i = error.args[0]
        pair = int(source[i]), int(target[i])
        cause = "a negative position" if min(pair) < 0 else "out of range"
        raise ValueError(f"edges[{i}] = {pair} is {cause}: {node_range(n)}; " + RELABEL) from None


def edge_rows(indptr: Int32Array, indices: Int32Array, source: Array, target: Array) -> Int32Array:
    """The row of ``Graph.edges()`` that joins each int32 pair, in either direction, or -1."""
    return _find_rows(indptr, indices, count_lower_entries(indptr, indices), source, target)


def _find_rows(
    indptr: Int32Array, indices: Int32Array, skipped: Int32Array, source: Array, target: Array
) -> Int32Array:
    rows = np.empty(len(source), np.int32)

    def find(part: slice) -> None:
        find_rows(indptr, indices, skipped, source[part], target[part], rows[part])

    workers = workers_for(len(rows), _EDGES_PER_WORKER)
    in_parallel(find, slices(len(rows), workers), workers)
    return rows


def merge_weights(
    edges: EdgeList, indptr: Int32Array, indices: Int32Array, combine: str | None
) -> FloatArray:
    """One weight per row of ``Graph.edges()``."""
    m = len(indices) // 2
    weights = as_weights(edges.weights, len(edges.source))
    source = edges.source.astype(np.int32, copy=False)
    target = edges.target.astype(np.int32, copy=False)
    if len(weights) == m and (is_edge_order(source, target) or is_edge_order(target, source)):
        # A sum starts from 0, which turns -0 into 0.
        return weights + 0.0 if combine == "sum" else weights.copy()
    skipped, merged = count_lower_entries(indptr, indices), np.zeros(m)
    if m >= _FEWEST_FOR_BUCKETS:
        # A symmetric matrix's file lists its lower triangle, often by rows.
        cursors = indptr[:-1].copy()
        cursors[1:] -= skipped[:-1]
        if place_transposed(source, target, weights, cursors, merged):
            return merged + 0.0 if combine == "sum" else merged
    rows = _find_rows(indptr, indices, skipped, source, target)
    workers = workers_for(len(rows), _EDGES_PER_WORKER)

    def merge_share(i: int) -> bool:
        first, end = m * i // workers, m * (i + 1) // workers
        return merge(rows, weights, first, merged[first:end], combine)

    def count(part: slice) -> int:
        return count_dropped(rows[part], weights[part], merged)

    if any(in_parallel(merge_share, range(workers), workers)) and combine is None:
        unequal = sum(in_parallel(count, slices(len(rows), workers), workers))
        warn(
            f"parallel edges have unequal weights: the smallest stays and {unequal} are "
            "dropped; to choose, set " + argument("combine") + ' to "min", "max" or "sum"'
        )
    if np.isnan(merged).any():
        raise ValueError(
            argument("combine", "sum") + " adds inf and -inf on parallel edges, which gives NaN"
            if combine == "sum"
            else bucket_sort.CHANGED
        )
    return merged
