"""The ``Tree`` type."""

from __future__ import annotations

from typing import Any, Self, overload

import numpy as np

from fasttree import _pickle
from fasttree._kernels.tree import forest
from fasttree._kernels.tree.ancestors import Ancestors
from fasttree._network.base import Network
from fasttree._network.nodes import Nodes, as_labels
from fasttree._network.pairs import Position, Positions, map_pairs
from fasttree._util.arguments import as_integer_vector, as_position, node_range
from fasttree._util.arrays import Array, FloatArray, Int32Array, frozen
from fasttree._util.cache import cached, cached_array
from fasttree._util.limits import check_size


class Tree(Network):
    """An immutable rooted forest: one tree per component of the graph that it spans.

    Get one from `spanning_tree` or `Tree.from_parent`. It has its graph's nodes, labels and node
    data, but does not keep the graph alive. Arrays other than `parent` and `order` are computed on
    first use, in O(n).
    """

    __module__ = "fasttree"
    __slots__ = ("_order_or_root", "_parent")

    _parent: Int32Array
    _order_or_root: Int32Array | int

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("make a Tree with spanning_tree or Tree.from_parent")

    @classmethod
    def _wrap(
        cls,
        parent: Int32Array,
        order: Int32Array | int,
        nodes: Nodes,
        weights: FloatArray | None = None,
    ) -> Self:
        """Take over arrays that are known to be a forest. Users get read-only views.

        An integer for `order` is the root, or -1, from which to list the nodes on first use.
        """
        tree = cls.__new__(cls)
        tree._parent = parent
        tree._order_or_root = order
        tree._nodes = nodes
        tree._weights = None if weights is None else frozen(weights)
        return tree

    @classmethod
    def from_parent(cls, parent: Any, *, labels: Any = None) -> Self:
        """Build a forest from each node's parent, in O(n).

        Parameters
        ----------
        parent : 1-D integer array
            Positions, with -1 at each root. A cycle is a ``ValueError``.
        labels : sequence, optional
            One name per node.

        Examples
        --------
        >>> ft.Tree.from_parent([-1, 0, 1, 0]).depth.tolist()
        [0, 1, 2, 1]
        """
        parent = as_integer_vector("parent", parent)
        n = len(parent)
        check_size(n)
        # The copy is what is checked, since another thread may write to the caller's array.
        parent = parent.copy()
        _check_range(parent)
        parent = parent.astype(np.int32, copy=False)
        order = forest.top_down_order(parent)
        if len(order) < n:
            v = np.setdiff1d(np.arange(n), order)[0]
            raise ValueError(f"parent has a cycle through node {v}; a root's parent is -1")
        return cls._wrap(parent, order, Nodes(n, as_labels(labels, n)))

    @cached_array
    def parent(self) -> Int32Array:
        """Each node's parent, or -1 at a root."""
        return self._parent

    @property
    def _order(self) -> Int32Array:
        order = self._order_or_root
        if isinstance(order, int):
            # Threads that race list the same nodes.
            order = self._order_or_root = forest.breadth_first_order(self._parent, order)
        return order

    @cached_array
    def order(self) -> Int32Array:
        """The nodes, each after its parent. For a search, the order in which it found them."""
        return self._order

    @cached_array
    def roots(self) -> Int32Array:
        """The root of each component, ascending."""
        return np.flatnonzero(self._parent < 0).astype(np.int32)

    @cached_array
    def depth(self) -> Int32Array:
        """Each node's distance from its root."""
        return forest.depths(self._parent, self._order)

    @cached_array
    def subtree_size(self) -> Int32Array:
        """The number of nodes in each node's subtree, itself included."""
        return forest.subtree_sizes(self._parent, self._order)

    @property
    def n_edges(self) -> int:
        """The number of edges: n less the number of roots."""
        return self.n_nodes - len(self.roots)

    def _count_degrees(self) -> Int32Array:
        return forest.degrees(self._parent)

    def edges(self) -> Int32Array:
        """Return a new m x 2 array of the edges (parent, child), by ascending child."""
        edges = np.empty((self.n_edges, 2), np.int32)
        forest.list_edges(self._parent, edges[:, 0], edges[:, 1])
        return edges

    def _mark_edges(self, u: Int32Array, v: Int32Array, out: Array) -> None:
        np.logical_or(self._parent.take(u) == v, self._parent.take(v) == u, out=out)

    @cached
    def _ancestors(self) -> Ancestors:
        return Ancestors(self._parent, self._order)

    @overload
    def distance(self, u: Position, v: Position) -> int: ...
    @overload
    def distance(self, u: Positions, v: Position | Positions) -> Int32Array: ...
    @overload
    def distance(self, u: Position, v: Positions) -> Int32Array: ...
    def distance(self, u: Any, v: Any) -> Any:
        """Return the number of edges between `u` and `v`, or -1 across components.

        A pair costs O(1) at any depth. The first call of `distance`, `lca` or `path` builds an
        index in O(n), which the tree keeps but does not pickle.

        Parameters
        ----------
        u, v : int or array of int
            Positions. Arrays broadcast, and two scalars give an ``int``. A position that is out of
            range, or negative, is a ``ValueError``.

        Examples
        --------
        >>> tree = ft.Tree.from_parent([-1, 0, 1, 0, -1])
        >>> tree.distance(2, 3), tree.distance(2, [0, 2, 4]).tolist()
        (3, [2, 0, -1])
        """
        return map_pairs(self._ancestors.distance, u, v, self.n_nodes, np.int32)

    @overload
    def lca(self, u: Position, v: Position) -> int: ...
    @overload
    def lca(self, u: Positions, v: Position | Positions) -> Int32Array: ...
    @overload
    def lca(self, u: Position, v: Positions) -> Int32Array: ...
    def lca(self, u: Any, v: Any) -> Any:
        """Return the lowest common ancestor of `u` and `v`, or -1 across components.

        A node is its own ancestor. The arguments and the cost are those of `distance`.

        References
        ----------
        .. [1] M. A. Bender and M. Farach-Colton, "The LCA problem revisited", LATIN 2000.

        Examples
        --------
        >>> tree = ft.Tree.from_parent([-1, 0, 1, 0, -1])
        >>> tree.lca(2, 3), tree.lca(2, [1, 2, 4]).tolist()
        (0, [1, 2, -1])
        """
        return map_pairs(self._ancestors.lca, u, v, self.n_nodes, np.int32)

    def path(self, u: Position, v: Position) -> Int32Array:
        """Return the nodes from `u` to `v`, both included, or an empty array across components.

        It takes time in proportion to the path's length, after the index of `distance`.

        Parameters
        ----------
        u, v : int
            One position each.

        Examples
        --------
        >>> tree = ft.Tree.from_parent([-1, 0, 1, 0, -1])
        >>> tree.path(2, 3).tolist(), tree.path(2, 2).tolist(), tree.path(2, 4).tolist()
        ([2, 1, 0, 3], [2], [])
        """
        u, v = as_position("u", u, self.n_nodes), as_position("v", v, self.n_nodes)
        return self._ancestors.path(u, v)

    def __copy__(self) -> Self:
        return self._wrap(self._parent, self._order, self._nodes.copy(), self._weights)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._reduce("Tree", parent=frozen(self._parent), order=frozen(self._order))


def _check_range(parent: Array) -> None:
    n = len(parent)
    if n and (parent.min() < -1 or parent.max() >= n):
        i = np.argmax((parent < -1) | (parent >= n))
        raise ValueError(
            f"parent[{i}] = {parent[i]} is out of range: {node_range(n)}, and -1 marks a root"
        )


def restore_state(state: dict[str, Any]) -> Tree:
    parent, order = (_pickle.stored_int32(name, state[name]) for name in ("parent", "order"))
    _check_range(parent)
    if len(order) != len(parent) or not forest.is_top_down(parent, order):
        raise ValueError("order does not list each node once, after its parent")
    return Tree._wrap(parent, order, Nodes(len(parent)))._restore_attributes(state)
