"""From an `EdgeList` to a canonical CSR and its weights."""

from __future__ import annotations

import numpy as np

from fasttree._kernels.graph import csr
from fasttree._kernels.graph.edges import count_lower_entries, find_rows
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


def _find_rows(indptr: Int32Array, indices: Int32Array, source: Array, target: Array) -> Int32Array:
    rows, skipped = np.empty(len(source), np.int32), count_lower_entries(indptr, indices)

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
    rows = _find_rows(indptr, indices, source, target)
    if len(rows) and rows.min() < 0:
        weights, rows = weights[rows >= 0], rows[rows >= 0]
    merged = np.zeros(m)
    if combine == "sum":
        with np.errstate(invalid="ignore", over="ignore"):
            np.add.at(merged, rows, weights)
        if np.isnan(merged).any():
            raise ValueError(
                argument("combine", "sum") + " adds inf and -inf on parallel edges, which gives NaN"
            )
        return merged
    merged[rows] = weights
    if len(rows) > m:
        (np.maximum if combine == "max" else np.minimum).at(merged, rows, weights)
        if combine is None and (unequal := np.count_nonzero(merged[rows] != weights)):
            warn(
                f"parallel edges have unequal weights: the smallest stays and {unequal} are "
                "dropped; choose with " + argument("combine", "min") + ', "max" or "sum"'
            )
    return merged
