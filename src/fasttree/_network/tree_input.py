"""A caller's arrays for a ``Tree``, checked: parents, weights and values to sum."""

from __future__ import annotations

from typing import Any

import numpy as np

from fasttree._kernels.tree import forest
from fasttree._util.arguments import (
    as_integer_vector,
    as_integers,
    as_weights,
    is_number,
    node_range,
    show,
)
from fasttree._util.arrays import Array, FloatArray, Int32Array
from fasttree._util.limits import check_size

# What SciPy's searches give as the predecessor of a node that has none.
_SCIPY_ROOT = -9999


def as_forest(parent: Any) -> tuple[Int32Array, Int32Array]:
    """A copy of the parents, and the nodes from the top down."""
    parent = as_integer_vector("parent", parent)
    n = len(parent)
    check_size(n)
    # The copy is what is checked, since another thread may write to the caller's array.
    parent = np.where(parent == _SCIPY_ROOT, -1, parent)
    check_range(parent)
    parent = parent.astype(np.int32, copy=False)
    order = forest.top_down_order(parent)
    if len(order) < n:
        v = np.setdiff1d(np.arange(n), order)[0]
        raise ValueError(f"parent has a cycle through node {v}; a root's parent is -1")
    return parent, order


def check_range(parent: Array) -> None:
    n = len(parent)
    if n and (parent.min() < -1 or parent.max() >= n):
        i = np.argmax((parent < -1) | (parent >= n))
        raise ValueError(
            f"parent[{i}] = {parent[i]} is out of range: {node_range(n)}, and -1 marks a root"
        )


def edge_weights(by_node: Array, is_root: Array) -> FloatArray:
    if by_node.ndim != 1:
        raise ValueError(f"weights must be 1-D, one per node, not of shape {by_node.shape}")
    if by_node.dtype.kind in "fO":
        by_node[is_root] = 0
    return as_weights(by_node, len(by_node))[~is_root]


def as_terms(values: Array) -> Array:
    """As contiguous int64 or float64."""
    if values.dtype.kind not in "biuf":
        for value in values.flat:
            if not (is_number(value) or isinstance(value, bool | np.bool_)):
                raise TypeError(f"values must be real numbers, not {show(value)}")
    is_float = values.dtype.kind == "f" or (
        values.dtype == object and any(isinstance(x, float | np.floating) for x in values.flat)
    )
    try:
        if values.dtype.kind == "u":
            values = as_integers("values", values)
        return np.ascontiguousarray(values, np.float64 if is_float else np.int64)
    except OverflowError as error:
        raise ValueError(f"values must fit in 64 bits ({error})") from None
