"""Breadth-first search of a graph in shards, with the queue on the client.

In a round, shards offer nodes a parent, as (the parent's place in the queue, the node). A FIFO
search gives each node to its lowest-placed neighbour, and queues it by that place and then by its
own number. So taking the offers in ascending order gives the same parents and the same queue.

A small level is pushed: each shard gets only its own waiting nodes, and names their neighbours.
A large one is pulled: each worker gets all n places, and unreached nodes look for a parent. A level
is pulled only when its arcs outweigh that, so all rounds together read O(m) arcs.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from fasttree._kernels.distributed import shard_steps
from fasttree._kernels.distributed.client_steps import claim
from fasttree._kernels.distributed.shard_steps import UNREACHED
from fasttree._util.arrays import Array, ForestArrays, Int32Array
from fasttree.distributed._shards import Shard, ShardGraph, kernel_arguments
from fasttree.distributed._tasks import PIECE_BYTES, run_each, send

# Rough costs, in units of one arc that a pull reads: of an arc that is pushed, whose offer crosses
# the network and is sorted, and of sending one node's place.
PUSH_COST = 32
SEND_COST = 8
# A round pushes at most n arcs, so that the client holds O(n), or this many if that is more.
MIN_PUSHED = 2**22


def search(client: Any, graph: ShardGraph, roots: Int32Array) -> ForestArrays:
    """Grow from all `roots` at once, one for each component. Return the parents and the queue."""
    n = len(graph.degree)
    parent, place = np.full(n, -1, np.int32), np.full(n, UNREACHED, np.int32)
    queue = np.empty(n, np.int32)
    head, tail = 0, len(roots)
    queue[:tail], place[roots] = roots, np.arange(tail)
    # The arcs out of nodes that have not had their turn, reached or not.
    arcs_left = int(graph.degree.sum(dtype=np.int64))
    while head < tail < n:
        volumes = np.cumsum(graph.degree[queue[head:tail]], dtype=np.int64)
        volume = int(volumes[-1])
        if PUSH_COST * volume >= arcs_left - volume + SEND_COST * n:
            count = tail - head
            reports = _pull_round(client, graph, place)
        else:
            # No degree reaches n, so one node at least is taken.
            count = int(np.searchsorted(volumes, max(n, MIN_PUSHED), side="right"))
            reports = _push_round(client, graph, queue[head : head + count], head)
        offers = np.concatenate(client.gather(reports))
        offers.sort()
        arcs_left -= int(volumes[count - 1])
        head, tail = head + count, claim(offers, parent, place, queue, tail)
    if tail < n:
        raise ValueError("a partition of edges changed when Dask computed it again")
    return parent, queue


def _pull_round(client: Any, graph: ShardGraph, place: Int32Array) -> Any:
    shared = send(client, place)
    unfinished = np.flatnonzero(np.maximum.reduceat(place, graph.bounds[:-1]) == UNREACHED)
    return run_each(client, _pull, [(graph.shards[i], shared) for i in unfinished])


def _push_round(client: Any, graph: ShardGraph, nodes: Int32Array, head: int) -> Any:
    owner = np.searchsorted(graph.bounds, nodes, side="right") - 1
    by_owner = np.argsort(owner, kind="stable").astype(np.int64, copy=False)
    waiting = (head + by_owner) << 32 | nodes[by_owner]
    owners, starts = np.unique(owner[by_owner], return_index=True)
    shares = np.split(waiting, starts[1:])
    if waiting.nbytes > PIECE_BYTES:
        shares = [send(client, share) for share in shares]
    n = len(graph.degree)
    calls = [(graph.shards[i], share, n) for i, share in zip(owners, shares, strict=True)]
    return run_each(client, _push, calls)


def _pull(shard: Shard, place: Int32Array) -> Array:
    return shard_steps.pull(*kernel_arguments(shard, place))


def _push(shard: Shard, waiting: Array, n: int) -> Array:
    return shard_steps.push(*kernel_arguments(shard, waiting), n)
