"""What the modules of the libraries share."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import chain
from typing import Any

import numpy as np

from fasttree._tables.hashing import as_keys
from fasttree._util.arrays import Array, EdgeList


def attribute_name(weight: Hashable) -> Hashable:
    return "weight" if weight is True else weight


def as_pairs(pairs: Any) -> Array:
    """An m x 2 array from an iterable of pairs of integers."""
    return np.fromiter(chain.from_iterable(pairs), np.int64).reshape(-1, 2)


def from_indices(indices: Any, pairs: Any) -> EdgeList:
    """For a library that numbers its nodes, ascending, and leaves a gap where one is removed."""
    labels, ends = np.fromiter(indices, np.int64), as_pairs(pairs)
    n = len(labels)
    if n == 0 or labels[-1] == n - 1:
        return EdgeList(n, ends[:, 0], ends[:, 1])
    position = np.empty(labels[-1] + 1, np.int32)
    position[labels] = np.arange(n)
    return EdgeList(n, position[ends[:, 0]], position[ends[:, 1]], labels)


def labels_of(edges: EdgeList) -> Array:
    return np.arange(edges.n_nodes, dtype=np.int64) if edges.labels is None else edges.labels


def count_repeats(edges: EdgeList) -> int:
    """How many nodes have the label of an earlier one."""
    if edges.labels is None:
        return 0
    return edges.n_nodes - len(set(as_keys(edges.labels.tolist())))


def others(rows: Array, count: int) -> Array:
    """The numbers under `count` that are not in `rows`, ascending."""
    return np.delete(np.arange(count), rows)
