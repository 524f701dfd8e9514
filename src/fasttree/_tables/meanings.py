"""What ``two_mode=`` and ``zero_is_edge=`` make of a list of edges."""

from __future__ import annotations

from typing import Any

import numpy as np

from fasttree._util.arrays import Array, EdgeList
from fasttree._util.limits import check_size


def weight_to_read(weight: Any, zero_is_edge: bool | None, has_values: bool = True) -> Any:
    """To leave out the zeros, the values are read even if they are not to be kept as weights."""
    if zero_is_edge is False and has_values and (weight is None or weight is False):
        return True
    return weight


def without_zeros(edges: EdgeList, weight: Any) -> EdgeList:
    """Every node stays, and so do the weights if the caller's `weight` asks for them."""
    if edges.weights is None:
        return edges
    kept = np.flatnonzero(edges.weights)
    weights = None if weight is None or weight is False else edges.weights[kept]
    return edges._replace(source=edges.source[kept], target=edges.target[kept], weights=weights)


def part_sides(edges: EdgeList) -> EdgeList:
    """The sources become side 0 and the targets side 1, so a label may be on both.

    A node without edges is on side 0.
    """
    n = edges.n_nodes
    labels = np.arange(n, dtype=np.int64) if edges.labels is None else edges.labels
    is_left, is_right = np.zeros((2, n), bool)
    is_left[edges.source], is_right[edges.target] = True, True
    left, right = np.flatnonzero(is_left | ~is_right), np.flatnonzero(is_right)
    if labels.dtype == object and not all(type(label) is int for label in labels):
        left, right = _as_first_seen(left, edges.source, n), _as_first_seen(right, edges.target, n)
    nodes = np.concatenate([left, right])
    check_size(len(nodes))
    position = np.empty((2, n), np.int32)
    position[0, left], position[1, right] = np.split(np.arange(len(nodes)), [len(left)])
    data = {name: values[nodes] for name, values in edges.node_data.items()}
    data["side"] = np.repeat([0, 1], [len(left), len(right)])
    source, target = position[0].take(edges.source), position[1].take(edges.target)
    return EdgeList(len(nodes), source, target, labels[nodes], edges.weights, data)


def _as_first_seen(nodes: Array, column: Array, n: int) -> Array:
    first = np.full(n, len(column))
    np.minimum.at(first, column, np.arange(len(column)))
    return nodes[np.argsort(first[nodes], kind="stable")]
