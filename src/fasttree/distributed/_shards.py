"""Sort the edges into CSR shards that stay on the workers.

Each edge is two arcs, packed as u << 32 | v. A shard takes the arcs out of one range of nodes, so
it has whole rows, and a repeated edge meets its copies. The ranges are cut to hold equal numbers of
arcs, by a sample.
"""

from __future__ import annotations

from itertools import count, pairwise
from typing import Any, NamedTuple

import numpy as np

from fasttree._util.arrays import Array, Int32Array, distinct
from fasttree.distributed._partitions import Partition
from fasttree.distributed._tasks import LOW_HALF, aligned, batches, run_each, union

# Its indptr, its indices and its first node, as _kernels/distributed/shard_steps.pyx takes them.
Shard = tuple[Array, Int32Array, int]

# There is a shard for each partition, and more if they would pass Dask's usual chunk of 128 MiB.
MAX_ARCS = 2**25
# A stage cuts each range into at most this many. One stage would take shards^2 tasks.
FAN_OUT = 16
# The sizes of shards then vary by about a sixteenth.
_SAMPLES_PER_SHARD = 256


class ShardGraph(NamedTuple):
    """The client's view. The future ``shards[i]`` has the nodes from ``bounds[i]`` to the next."""

    shards: list[Any]
    bounds: Array
    degree: Int32Array


def build_shards(
    client: Any, parts: list[Any], shared_labels: Any, bounds: list[int]
) -> ShardGraph:
    """Empties the list `parts`, so that Dask may forget each partition once it is sorted."""
    arcs = run_each(client, _to_arcs, [(part, shared_labels) for part in parts])
    parts.clear()
    ranges = [(bounds, arcs)]
    del arcs
    while any(len(cuts) > 2 for cuts, _ in ranges):
        ranges = [narrower for wide in ranges for narrower in _split(client, *wide)]
    shards = run_each(client, _to_shard, [(arcs, *cuts) for cuts, arcs in ranges])
    del ranges
    degree = np.concatenate(client.gather(run_each(client, _degrees, zip(shards), soon=True)))
    return ShardGraph(shards, np.array(bounds), degree)


def sample_arcs(client: Any, parts: list[Any]) -> Any:
    """For each partition, a future of its number of arcs and a sample of their sources."""
    return run_each(client, _sample, zip(parts, count()), soon=True)


def _sample(part: Partition, seed: int) -> tuple[int, Array]:
    ids, ends = part
    size = _SAMPLES_PER_SHARD * -(-ends.size // MAX_ARCS)
    return ends.size, ids.take(np.random.default_rng(seed).choice(ends.ravel(), size))


def choose_bounds(samples: list[tuple[int, Array]], labels: Array) -> list[int]:
    """Each shard's first node, and then n."""
    samples = [(size, ids) for size, ids in samples if size]
    total = sum(size for size, _ in samples)
    n_shards = max(len(samples), -(-total // MAX_ARCS))
    sources = np.concatenate([ids for _, ids in samples])
    weights = np.concatenate([np.full(len(ids), size / len(ids)) for size, ids in samples])
    order = np.argsort(sources)
    marks = np.searchsorted(np.cumsum(weights[order]), np.arange(1, n_shards) * (total / n_shards))
    return sorted({0, *np.searchsorted(labels, sources[order[marks]]).tolist(), len(labels)})


def _to_arcs(part: Partition, labels: Array) -> Array:
    """Ascending, and without loops and repeats."""
    ids, ends = part
    position = np.searchsorted(labels, ids).astype(np.int64, copy=False)
    if not np.array_equal(labels.take(position, mode="clip"), ids):
        raise ValueError("a partition of edges changed when Dask computed it again")
    u, v = position[ends[0]], position[ends[1]]
    if (is_loop := u == v).any():
        u, v = u[~is_loop], v[~is_loop]
    return distinct(np.concatenate([u << 32 | v, v << 32 | u]))


def _split(client: Any, bounds: list[int], arcs: list[Any]) -> list[tuple[list[int], list[Any]]]:
    """One stage: divide the shards of `bounds`, and their arcs, among narrower ranges."""
    n_shards = len(bounds) - 1
    if n_shards == 1:
        return [(bounds, arcs)]
    # The fewest stages, and then the least fan-out that needs no more: 7 x 7 for 48, not 16 x 3.
    stages = next(stages for stages in count(1) if FAN_OUT**stages >= n_shards)
    k = next(k for k in count(2) if k**stages >= n_shards)
    marks = [n_shards * i // k for i in range(k + 1)]
    ranges = [bounds[low : high + 1] for low, high in pairwise(marks)]
    calls = [(some, cuts[0], cuts[-1]) for some in arcs for cuts in ranges]
    pieces = run_each(client, _cut, calls, soon=True)
    narrower = []
    for i, cuts in enumerate(ranges):
        own = pieces[i::k]
        narrower.append((cuts, run_each(client, union, batches(own, k)) if len(cuts) > 2 else own))
    return narrower


def _cut(arcs: Array, first: int, end: int) -> Array:
    start, stop = np.searchsorted(arcs, [first << 32, end << 32])
    # A view would keep the whole array in memory, where Dask counts only the part.
    return arcs[start:stop].copy()


def _to_shard(pieces: list[Array], first: int, end: int) -> Shard:
    arcs = union(pieces)
    indptr = np.searchsorted(arcs, np.arange(first, end + 1, dtype=np.int64) << 32)
    arcs &= LOW_HALF
    return indptr.astype(np.int64, copy=False), arcs.astype(np.int32), first


def _degrees(shard: Shard) -> Int32Array:
    return np.diff(shard[0]).astype(np.int32)


def kernel_arguments(shard: Shard, array: Array) -> tuple[Array, Int32Array, int, Array]:
    indptr, indices, first = shard
    return aligned(indptr), aligned(indices), first, aligned(array)
