"""Which of a source's edges ``restrict`` keeps. Edges go by their rows in an `EdgeList`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from fasttree._formats.options import Weight
from fasttree._interop.common import labels_of
from fasttree._network.graph import Graph
from fasttree._network.matching import match_edges
from fasttree._network.nodes import Nodes
from fasttree._network.tree import Tree
from fasttree._util.arrays import Array, EdgeList, FloatArray, Int32Array
from fasttree._util.errors import warn
from fasttree._util.messages import given


class Selection(NamedTuple):
    """The arguments of ``restrict`` that say which edges stay."""

    # A `Graph` is a backbone, and is matched as a tree is.
    tree: Graph | Tree
    parallel: bool
    weight: Weight

    @property
    def names_weights(self) -> bool:
        return self.weight is not None and self.weight is not False

    def rows(self, edges: EdgeList, guesses: Iterable[Array] = ()) -> Array:
        """The rows that stay, ascending. It is a ``ValueError`` if a tree edge has none.

        If `weight` names weights, `edges` holds them. If it is unset, the tree's weights are taken
        to come from the first of `guesses` that has each on one of the rows between its ends.
        """
        return self.choose(match_edges(edges, self.tree), edges.weights, guesses)

    def choose(self, match: Int32Array, weights: Array | None, guesses: Iterable[Array]) -> Array:
        """As `rows`, from the result of `match_edges`."""
        rows, wanted = np.flatnonzero(match >= 0), self.tree.weights
        if self.parallel or len(rows) == self.tree.n_edges:
            return rows
        if wanted is not None and self.weight is None:
            winners = (_with_weight(rows, match, guess, wanted) for guess in guesses)
            rows = next((found for found in winners if found is not None), rows)
        elif wanted is not None and weights is not None and self.names_weights:
            if (found := _with_weight(rows, match, weights, wanted)) is not None:
                rows = found
            elif not np.allclose(np.bincount(match[rows], weights[rows].real), wanted, atol=0):
                warn(
                    "the tree's weights are neither those of "
                    + given("weight", self.weight)
                    + " nor their sums, so the first of parallel edges stays"
                )
        first = np.full(self.tree.n_edges, len(match))
        np.minimum.at(first, match[rows], rows)
        return np.sort(first)


def is_two_mode(tree: Graph | Tree) -> bool:
    """Whether the nodes are those of side 0 and then of side 1, as ``two_mode=True`` makes them."""
    side = tree.node_data.get("side")
    if side is None or side.dtype.kind != "i" or side.ndim != 1 or not len(side):
        return False
    is_sorted = side[0] == 0 and side[-1] == 1 and (side[1:] >= side[:-1]).all()
    return bool(is_sorted and (side[tree.edges()].sum(axis=1) == 1).all())


def match_rows(edges: EdgeList, tree: Graph | Tree) -> Int32Array:
    """`match_edges` for a list. A two-mode tree's sides are looked for in one column each."""
    if is_two_mode(tree):
        ends, labels = [], labels_of(edges)
        for side, column in enumerate((edges.source, edges.target)):
            nodes = np.flatnonzero(tree.node_data["side"] == side)
            found = Nodes(len(nodes), tree.labels[nodes]).find(labels)
            ends.append(np.where(found < 0, -1, nodes[found.clip(0)])[column])
        # A row that names a node outside the tree becomes a loop, which matches nothing.
        source, target = np.where(np.minimum(*ends) < 0, 0, ends)
        with suppress(ValueError):
            return match_edges(EdgeList(tree.n_nodes, source, target, tree.labels), tree)
    return match_edges(edges, tree)


def _with_weight(rows: Array, match: Int32Array, weights: Array, wanted: Array) -> Array | None:
    """The rows that have the weight of their tree edge, or None if a tree edge has no such row."""
    found: Array = rows[weights[rows] == wanted[match[rows]]]
    return found if np.bincount(match[found], minlength=len(wanted)).all() else None


def readable(names: Iterable[Any], read: Callable[[Any], FloatArray]) -> Iterator[FloatArray]:
    """The values of those attributes or columns that could be weights."""
    for name in names:
        try:
            yield read(name)
        except (TypeError, ValueError):
            continue
