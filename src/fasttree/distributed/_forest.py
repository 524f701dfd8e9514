"""The steps from partitions of edges to a ``Tree``."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from fasttree._kernels.distributed.client_steps import draw_roots, sort_by_tree
from fasttree._network.nodes import Nodes
from fasttree._network.tree import Tree
from fasttree._util.arguments import RngLike
from fasttree._util.errors import UnknownLabelError
from fasttree._util.limits import check_size
from fasttree.distributed._components import find_components
from fasttree.distributed._partitions import collect_labels
from fasttree.distributed._search import search
from fasttree.distributed._shards import build_shards, choose_bounds, sample_arcs


def grow_forest(
    client: Any, partitions: Callable[[], list[Any]], root_label: int | None, rng: RngLike
) -> Tree:
    # With no current client, Dask would plan a shuffle through one machine's disk, and lose rows.
    with client.as_current():
        parts = client.compute(partitions())
    # Dask keeps a result while a future names it, so each is dropped as soon as it has been used.
    samples = sample_arcs(client, parts)
    shared_labels = collect_labels(client, parts)
    labels = np.array(client.gather(shared_labels))
    n = len(labels)
    check_size(n)
    root = -1
    if root_label is not None:
        # Not Nodes.index, which would sort the labels again.
        root = int(np.searchsorted(labels, root_label)) if -(2**63) <= root_label < 2**63 else n
        if root == n or int(labels[root]) != root_label:
            raise UnknownLabelError(f"no node has the label {root_label}")
    if n == 0:
        return Tree.from_parent([])
    graph = build_shards(
        client, parts, shared_labels, choose_bounds(client.gather(samples), labels)
    )
    del shared_labels

    component = find_components(client, graph)
    roots, starts = draw_roots(component, root, rng)
    parent, order = search(client, graph, roots)
    if len(roots) > 1:
        start = np.empty(n, np.int32)
        start[component[roots]] = starts
        order = sort_by_tree(order, component, start)
    return Tree._wrap(parent, order, Nodes(n, labels))
