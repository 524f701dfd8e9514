"""The components of a graph in shards, by Borůvka's rounds.

The client keeps the nodes in groups. In a round each node names up to two other groups among its
neighbours, and the client merges them. Every group that is not yet a component merges, so there
are O(log n) rounds at any depth, and seldom over three. One large group need not look: its
neighbours see the same edges.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from fasttree._kernels.distributed import shard_steps
from fasttree._kernels.distributed.client_steps import merge_groups
from fasttree._util.arrays import Array, Int32Array
from fasttree.distributed._shards import Shard, ShardGraph, kernel_arguments
from fasttree.distributed._tasks import run_each, send

# Enough nodes to find a group that holds much of the graph.
_SAMPLES = 1024


def find_components(client: Any, graph: ShardGraph) -> Int32Array:
    """For each node, the lowest node of its component."""
    group = np.arange(len(graph.degree), dtype=np.int32)
    while group.any():
        seen, counts = np.unique(group[:: len(group) // _SAMPLES + 1], return_counts=True)
        largest, shared = int(seen[counts.argmax()]), send(client, group)
        calls = [(shard, shared, largest) for shard in graph.shards]
        links = np.concatenate(client.gather(run_each(client, _find_links, calls)))
        if not len(links):
            break
        merge_groups(group, links)
    return group


def _find_links(shard: Shard, group: Int32Array, skipped: int) -> Array:
    return shard_steps.find_links(*kernel_arguments(shard, group), skipped)
