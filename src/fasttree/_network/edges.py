"""From the edges that a caller gives to an `EdgeList`."""

from __future__ import annotations

from itertools import chain
from typing import Any

import numpy as np

from fasttree._network.nodes import Nodes, as_labels
from fasttree._tables.hashing import as_keys
from fasttree._tables.labels import is_missing
from fasttree._tables.positions import (
    as_integer_ids,
    as_machine_integers,
    to_positions,
)
from fasttree._util.arguments import (
    as_array,
    as_integer,
    as_integers,
    as_label_array,
    as_weights,
    is_number,
    show,
)
from fasttree._util.arrays import Array, EdgeList, Int32Array
from fasttree._util.errors import warn
from fasttree._util.limits import MAX_NODES
from fasttree._util.messages import argument, given

# Beyond both, the largest id is surely a name and not a position, unless n_nodes says otherwise.
_MANY_NODES = 2**26
_NODES_PER_EDGE = 64

RELABEL = "pass " + argument("relabel", True) + " to Graph.from_edges if the ids are labels"


def as_edge_list(edges: Any, n_nodes: Any, labels: Any, weights: Any, relabel: bool) -> EdgeList:
    """Interpret the arguments of ``Graph.from_edges``."""
    n = None if n_nodes is None else as_integer("n_nodes", n_nodes, 0)
    labels = as_labels(labels, n)
    pairs = _as_pairs(edges)
    if relabel or not _holds_numbers(pairs):
        labels, pairs = _relabel(pairs, labels)
        if n is not None and n != len(labels):
            raise ValueError(
                given("n_nodes", n)
                + f", but the edges name {len(labels)} nodes; list isolated nodes in "
                + argument("labels")
            )
    else:
        pairs = as_integers("edges", pairs)
    if labels is not None:
        n = len(labels)
    elif n is None:
        n = _count_nodes(pairs)
    if weights is not None:
        weights = as_weights(weights, len(pairs))
    return EdgeList(n, pairs[:, 0], pairs[:, 1], labels, weights)


def _as_pairs(edges: Any) -> Array:
    if hasattr(edges, "__array__"):
        pairs = as_array("edges", edges)
        if pairs.shape == (0,):
            return pairs.reshape(0, 2)
        if pairs.ndim == 2 and pairs.shape[1] == 2:
            return pairs
        if pairs.ndim != 1 or pairs.dtype != object:
            raise ValueError(f"edges must have shape (m, 2), not {pairs.shape}{_hint(pairs)}")
    if isinstance(edges, str | bytes) or not hasattr(edges, "__iter__"):
        raise TypeError(f"edges must be an m x 2 array or a list of pairs, not {show(edges)}")
    # A view of NetworkX's is a Mapping, whose keys are the pairs.
    rows = list(edges)
    if set(map(type, rows)) - {tuple, list} or set(map(len, rows)) - {2}:
        for i, row in enumerate(rows):
            # A record such as {"source": 1, "target": 2} would give its keys for the ends.
            is_pair = hasattr(row, "__len__") and len(row) == 2
            if not is_pair or isinstance(row, str | bytes | dict):
                raise ValueError(f"edges[{i}] must be a pair of nodes, not {show(row)}")
    return as_label_array(chain.from_iterable(rows)).reshape(-1, 2)


def _hint(array: Array) -> str:
    if array.ndim == 2 and len(array) == 2:
        return "; for a 2 x m array, call Graph.from_edges(edges.T)"
    if array.ndim == 2 and array.shape[1] == 3:
        return "; for a column of weights, pass edges[:, :2] and weights=edges[:, 2]"
    return ""


def _holds_numbers(pairs: Array) -> bool:
    if pairs.dtype == object:
        return all(map(is_number, pairs.flat))
    # Booleans and complex numbers count, so that they are refused and not taken for names.
    return pairs.dtype.kind in "biufc"


def _relabel(pairs: Array, declared: Array | None) -> tuple[Array, Array]:
    """Return the labels, and the pairs as positions."""
    ids = as_machine_integers(pairs.ravel())
    if ids is None:
        ids = as_label_array(pairs.ravel())
    if ids.dtype == object:
        _check_names(ids)
    if declared is None:
        labels, positions = to_positions(ids)
        return labels, positions.reshape(-1, 2)
    if (integers := as_integer_ids(ids)) is not None:
        ids = integers
    try:
        return declared, Nodes(len(declared), declared).index_many(ids).reshape(-1, 2)
    except KeyError as error:
        raise ValueError(f"edges name a node that is not in labels: {error.args[0]}") from None


def _check_names(ids: Array) -> None:
    try:
        distinct = set(as_keys(ids.tolist()))
    except TypeError as error:
        raise TypeError(f"the nodes in edges must be hashable ({error})") from None
    if any(map(is_missing, distinct)):
        first = next(i for i, value in enumerate(ids) if is_missing(value))
        raise ValueError(f"edges[{first // 2}] has a missing end: {show(ids[first])}")


def _count_nodes(pairs: Array) -> int:
    n = int(pairs.max(initial=-1)) + 1
    if n > MAX_NODES:
        raise ValueError(f"edges holds {n - 1}, past the limit of n < 2^31 nodes; " + RELABEL)
    if n > max(_MANY_NODES, _NODES_PER_EDGE * len(pairs)):
        raise ValueError(
            f"edges holds {n - 1}, which would make {n:,} nodes, nearly all unused; "
            + RELABEL
            + ", or "
            + argument("n_nodes", n)
            + " if they are positions"
        )
    return n


def warn_of_unused(edges: EdgeList, indptr: Int32Array) -> None:
    unused = indptr[1:] == indptr[:-1]
    if not unused.any():
        return
    unused[edges.source[edges.source == edges.target]] = False
    if count := np.count_nonzero(unused):
        warn(
            f"{count} of the positions 0..{edges.n_nodes - 1} are unused (the first is "
            f"{unused.argmax()}) and became isolated nodes; "
            + RELABEL
            + ", or "
            + argument("n_nodes", int(edges.n_nodes))
        )
