"""The ``Tree`` type."""

from __future__ import annotations

from typing import Any, Literal, Self, overload

import numpy as np

from fasttree import _pickle
from fasttree._interop import igraph, networkx
from fasttree._kernels.tree import forest
from fasttree._kernels.tree.ancestors import Ancestors
from fasttree._kernels.tree.path_sums import PathSums
from fasttree._network.alignment import align
from fasttree._network.base import Network
from fasttree._network.nodes import Nodes, as_labels
from fasttree._network.pairs import Position, Positions, map_pairs
from fasttree._network.tree_input import as_forest, as_terms, check_range, edge_weights
from fasttree._util.arguments import (
    as_flag,
    as_position,
)
from fasttree._util.arrays import Array, FloatArray, Int32Array, frozen
from fasttree._util.cache import cached, cached_array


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
    def from_parent(cls, parent: Any, *, labels: Any = None, weights: Any = None) -> Self:
        """Build a forest from each node's parent, in O(n).

        Parameters
        ----------
        parent : 1-D integer array
            Positions, with -1 at each root, or SciPy's -9999. A cycle is a ``ValueError``.
        labels : sequence, optional
            One name per node.
        weights : sequence of float, optional
            One per node, for the edge to its parent. A root's is ignored, and only there may it be
            NaN. A dict or a Series is matched to the nodes as in `with_node_data`.

        Examples
        --------
        >>> ft.Tree.from_parent([-1, 0, 1, 0]).depth.tolist()
        [0, 1, 2, 1]
        >>> ft.Tree.from_parent([1, -9999, 1], weights=[5, 0, 7]).weights.tolist()
        [5.0, 7.0]
        """
        parent, order = as_forest(parent)
        nodes = Nodes(len(parent), as_labels(labels, len(parent)))
        if weights is not None:
            weights = edge_weights(align(nodes, weights, "weights"), parent < 0)
        return cls._wrap(parent, order, nodes, weights)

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

    def subtree_sum(self, values: Any) -> Array:
        """Return, for each node, the sum of `values` over its subtree, itself included. O(n).

        Parameters
        ----------
        values : array, dict or pandas Series
            A number, or a row of numbers, for every node, matched as in `with_node_data`. Integers
            and booleans give int64, and a ``ValueError`` if that overflows. Floats give float64,
            and a NaN spreads to its ancestors.

        Examples
        --------
        >>> ft.Tree.from_parent([-1, 0, 1, 0]).subtree_sum([1, 10, 100, 1000]).tolist()
        [1111, 110, 100, 1000]
        """
        sums = as_terms(align(self._nodes, values, "values", complete=True))
        if sums.size and not forest.add_up_subtrees(
            self._parent, self._order, sums.reshape(len(sums), -1)
        ):
            raise ValueError("a sum of values does not fit in int64; pass them as floats")
        return sums

    def children(self, u: Position) -> Int32Array:
        """Return the children of the position `u`, ascending, in a new array.

        The first call lists those of all nodes in O(n). After that the time is their number.

        Examples
        --------
        >>> tree = ft.Tree.from_parent([-1, 0, 1, 0])
        >>> tree.children(0).tolist(), tree.children(3).tolist()
        ([1, 3], [])
        """
        u = as_position("u", u, self.n_nodes)
        starts, children = self._children
        return children[starts[u] : starts[u + 1]].copy()

    @cached
    def _children(self) -> tuple[Int32Array, Int32Array]:
        return forest.group_children(self._parent)

    def components(self) -> Int32Array:
        """Return each node's component, numbered from 0 by their lowest nodes, in O(n).

        The numbers are those of `Graph.components`, and need not follow the order of `roots`.

        Examples
        --------
        >>> ft.Tree.from_parent([3, -1, 1, -1, -1]).components().tolist()
        [0, 1, 1, 0, 2]
        """
        return forest.components(self._parent, self._order)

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

    @cached
    def _path_sums(self) -> PathSums:
        weights = np.empty(0) if self._weights is None else self._weights
        return PathSums(self._parent, self._order, self.depth, weights)

    def _sum_paths(self, u: Int32Array, v: Int32Array, out: FloatArray) -> None:
        top = np.empty_like(u)
        self._ancestors.lca(u, v, top)
        out.fill(np.nan)
        self._path_sums.fill(u, v, top, out)

    @overload
    def distance(  # type: ignore[overload-overlap]
        self, u: Position, v: Position, *, weighted: Literal[False] = False
    ) -> int: ...
    @overload
    def distance(self, u: Position, v: Position, *, weighted: bool) -> float: ...
    @overload
    def distance(
        self, u: Positions, v: Position | Positions, *, weighted: Literal[False] = False
    ) -> Int32Array: ...
    @overload
    def distance(
        self, u: Position, v: Positions, *, weighted: Literal[False] = False
    ) -> Int32Array: ...
    @overload
    def distance(self, u: Positions, v: Position | Positions, *, weighted: bool) -> Array: ...
    @overload
    def distance(self, u: Position, v: Positions, *, weighted: bool) -> Array: ...
    def distance(self, u: Any, v: Any, *, weighted: bool = False) -> Any:
        """Return the number of edges between `u` and `v`, or -1 across components.

        A pair costs O(1) at any depth. The first call of `distance`, `lca` or `path` builds an
        index in O(n), which the tree keeps but does not pickle.

        Parameters
        ----------
        u, v : int or array of int
            Positions. Arrays broadcast, and two scalars give an ``int``. A position that is out of
            range, or negative, is a ``ValueError``.
        weighted : bool
            Return the sum of the weights on the path, as a float, in O(log depth) a pair. No other
            edge affects it, however heavy. It is NaN across components, and on a path with both
            infinities. A tree with edges but no weights is a ``ValueError``.

        Examples
        --------
        >>> tree = ft.Tree.from_parent([-1, 0, 1, 0, -1])
        >>> tree.distance(2, 3), tree.distance(2, [0, 2, 4]).tolist()
        (3, [2, 0, -1])
        >>> tree = ft.Tree.from_parent([-1, 0, 1, -1], weights=[0, 1e30, 0.5, 0])
        >>> tree.distance(2, [0, 1, 3], weighted=True).tolist()
        [1e+30, 0.5, nan]
        """
        if as_flag("weighted", weighted):
            if self._weights is None and self.n_edges:
                raise ValueError(
                    "weighted=True needs a tree with weights, as from shortest_path_tree, "
                    "minimum_spanning_tree or Tree.from_parent(weights=...)"
                )
            return map_pairs(self._sum_paths, u, v, self.n_nodes, np.float64)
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

    def to_networkx(self, *, directed: bool = False) -> Any:
        """Return a ``networkx.Graph``, as `Graph.to_networkx` does. O(n).

        With `directed`, it is a ``DiGraph`` with an arc from each parent to its child.

        Examples
        --------
        >>> list(ft.Tree.from_parent([1, -1]).to_networkx(directed=True).edges)
        [(1, 0)]
        """
        return networkx.from_edge_list(self._to_edge_list(), as_flag("directed", directed))

    def to_igraph(self, *, directed: bool = False) -> Any:
        """Return an ``igraph.Graph``, as `Graph.to_igraph` does. O(n).

        With `directed`, it has an arc from each parent to its child.

        Examples
        --------
        >>> ft.Tree.from_parent([1, -1]).to_igraph(directed=True).get_edgelist()
        [(1, 0)]
        """
        return igraph.from_edge_list(self._to_edge_list(), as_flag("directed", directed))

    def __copy__(self) -> Self:
        return self._wrap(self._parent, self._order, self._nodes.copy(), self._weights)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._reduce("Tree", parent=frozen(self._parent), order=frozen(self._order))


def restore_state(state: dict[str, Any]) -> Tree:
    parent, order = (_pickle.stored_int32(name, state[name]) for name in ("parent", "order"))
    check_range(parent)
    if len(order) != len(parent) or not forest.is_top_down(parent, order):
        raise ValueError("order does not list each node once, after its parent")
    return Tree._wrap(parent, order, Nodes(len(parent)))._restore_attributes(state)
