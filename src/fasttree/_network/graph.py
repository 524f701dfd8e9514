"""The ``Graph`` type."""

from __future__ import annotations

from typing import Any, Self, overload

import numpy as np

from fasttree import _pickle
from fasttree._kernels.graph.adjacency import mark_edges
from fasttree._kernels.graph.components import label_components
from fasttree._kernels.graph.csr import is_canonical
from fasttree._kernels.graph.edges import list_edges
from fasttree._kernels.graph.small_csr import build_small
from fasttree._network.base import Network
from fasttree._network.csr import build_csr, merge_weights
from fasttree._network.csr_input import as_canonical, check_indptr
from fasttree._network.edges import as_edge_list, warn_of_unused
from fasttree._network.nodes import Nodes, as_labels
from fasttree._network.pairs import Position, Positions, map_pairs
from fasttree._network.searches import Searches
from fasttree._util.arguments import (
    as_integer,
    as_position,
    check_combine,
)
from fasttree._util.arrays import Array, EdgeList, FloatArray, Int32Array, frozen
from fasttree._util.cache import cached, cached_array
from fasttree._util.workers import limit_workers

# Up to these many edges, `from_edges` is one call of a kernel. A longer array repays the set-up of
# the general way; a list never does, but the call holds the GIL.
_SMALL_ARRAY = 2**13
_SMALL_LIST = 2**19
# Only pairs of one batch can share a search. A batch takes 32 bytes a pair.
_PAIRS_AT_ONCE = 2**22
_SCALARS = (int, np.integer)


class Graph(Network):
    """An immutable, simple, undirected graph, as an int32 CSR with ascending rows.

    Make one with `Graph.from_edges`, `Graph.from_csr`, `read` or `as_graph`. Direction and
    self-loops are dropped, parallel edges are merged, and isolated nodes stay. Nodes are the
    positions 0..n-1 in every array and argument; `labels` and `index` translate.
    """

    __module__ = "fasttree"
    __slots__ = ("_indices", "_indptr")

    _indptr: Int32Array
    _indices: Int32Array

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("make a Graph with Graph.from_edges, Graph.from_csr, read or as_graph")

    @classmethod
    def _wrap(
        cls,
        indptr: Int32Array,
        indices: Int32Array,
        nodes: Nodes,
        weights: FloatArray | None = None,
    ) -> Self:
        """Take over arrays that are known to be canonical."""
        graph = cls.__new__(cls)
        graph._indptr = frozen(indptr)
        graph._indices = frozen(indices)
        graph._nodes = nodes
        graph._weights = None if weights is None else frozen(weights)
        return graph

    @classmethod
    def _from_edge_list(cls, edges: EdgeList, combine: str | None = None) -> Self:
        """Build from positions. The labels and node data are taken over, not copied."""
        indptr, indices = build_csr(edges)
        weights = None if edges.weights is None else merge_weights(edges, indptr, indices, combine)
        nodes = Nodes(edges.n_nodes, edges.labels, edges.node_data)
        return cls._wrap(indptr, indices, nodes, weights)

    @classmethod
    def from_edges(
        cls,
        edges: Any,
        *,
        n_nodes: int | None = None,
        labels: Any = None,
        weights: Any = None,
        combine: str | None = None,
        relabel: bool = False,
        workers: int | None = None,
    ) -> Self:
        """Build a graph from its edges, in O(n + m). Widely spread integer labels need a sort.

        Parameters
        ----------
        edges : m x 2 array, or iterable of pairs
            Positions. With ``relabel=True``, or if they are not numbers, they are labels: integers
            take positions in ascending order, and other labels in order of first appearance.
        n_nodes : int, optional
            By default, one more than the largest position, with a warning if some are unused.
        labels : sequence, optional
            One name per node. If `edges` holds labels, this declares the nodes and their order.
        weights : sequence of float, optional
            One per edge, stored as float64. Zero is an edge and NaN is an error.
        combine : {"min", "max", "sum"}, optional
            Merges the weights of parallel edges. Unset, the smallest stays and unequal ones warn.
        relabel : bool
            Take numbers for labels too.
        workers : int, optional
            Threads for a large input; by default ``OMP_NUM_THREADS``, or else one per usable core.
            No result depends on it.

        Examples
        --------
        >>> ft.Graph.from_edges([(0, 1), (2, 1), (1, 0)]).edges().tolist()
        [[0, 1], [1, 2]]
        >>> ft.Graph.from_edges([(5_000_000_000, 7)], relabel=True).labels.tolist()
        [7, 5000000000]
        """
        check_combine(combine)
        if labels is None and weights is None and relabel is False:
            if workers is not None:
                as_integer("workers", workers, 1)
            if small := build_small(edges, n_nodes, _SMALL_ARRAY, _SMALL_LIST):
                indptr, indices = small
                return cls._wrap(indptr, indices, Nodes(len(indptr) - 1))
        with limit_workers(workers):
            edge_list = as_edge_list(edges, n_nodes, labels, weights, relabel)
            graph = cls._from_edge_list(edge_list, combine)
        if n_nodes is None and edge_list.labels is None:
            warn_of_unused(edge_list, graph._indptr)
        return graph

    @classmethod
    def from_csr(cls, indptr: Any, indices: Any, *, labels: Any = None, copy: bool = True) -> Self:
        """Build a graph from compressed sparse rows, in O(n + m).

        Rows may be unsorted, repeat a neighbour, or list an edge in one direction only.

        Parameters
        ----------
        indptr, indices : 1-D integer arrays
            The neighbours of ``v`` are ``indices[indptr[v]:indptr[v + 1]]``.
        labels : sequence, optional
            One name per node.
        copy : bool
            With False, contiguous int32 arrays that are already canonical are shared, memory maps
            included; any others are still copied. **Changing a shared array afterwards can crash
            the interpreter.**

        Examples
        --------
        >>> ft.Graph.from_csr([0, 2, 2, 2], [2, 1]).indices.tolist()
        [1, 2, 0, 0]
        """
        indptr, indices = as_canonical(indptr, indices, copy)
        n = len(indptr) - 1
        return cls._wrap(indptr, indices, Nodes(n, as_labels(labels, n)))

    @cached_array
    def indptr(self) -> Int32Array:
        """Where each node's row starts in `indices`; n + 1 entries."""
        return self._indptr

    @cached_array
    def indices(self) -> Int32Array:
        """The rows of neighbours, each ascending; 2m entries."""
        return self._indices

    @property
    def n_edges(self) -> int:
        """The number of edges."""
        return len(self._indices) // 2

    def _count_degrees(self) -> Int32Array:
        return np.diff(self._indptr)

    def edges(self) -> Int32Array:
        """Return a new m x 2 array of the edges (u, v), with u < v, in ascending order."""
        return list_edges(self._indptr, self._indices)

    def _mark_edges(self, u: Int32Array, v: Int32Array, out: Array) -> None:
        mark_edges(self._indptr, self._indices, u, v, out.view(np.uint8))

    @cached
    def _searches(self) -> Searches:
        return Searches(self._indptr, self._indices)

    @overload
    def distance(self, u: Position, v: Position, *, workers: int | None = None) -> int: ...
    @overload
    def distance(
        self, u: Positions, v: Position | Positions, *, workers: int | None = None
    ) -> Int32Array: ...
    @overload
    def distance(self, u: Position, v: Positions, *, workers: int | None = None) -> Int32Array: ...
    def distance(self, u: Any, v: Any, *, workers: int | None = None) -> Any:
        """Return the number of edges on a shortest path from `u` to `v`, or -1 across components.

        It searches from both ends, and reads no weights. A pair costs O(n + m) at worst, and far
        less in a small world. Pairs that share an end share its search. The first call sets aside
        O(n) memory, which the graph keeps but does not pickle.

        Parameters
        ----------
        u, v : int or array of int
            Positions. Arrays broadcast, and two scalars give an ``int``. A position that is out of
            range, or negative, is a ``ValueError``.
        workers : int, optional
            Threads for many pairs; by default ``OMP_NUM_THREADS``, or else one per usable core.

        References
        ----------
        .. [1] M. Borassi and E. Natale, "KADABRA is an adaptive algorithm for betweenness via
           random approximation", ESA 2016.

        Examples
        --------
        >>> graph = ft.Graph.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)], n_nodes=5)
        >>> graph.distance(0, 2), graph.distance(0, [0, 3, 4]).tolist()
        (2, [0, 1, -1])
        """
        n = self._nodes.count
        if workers is not None:
            as_integer("workers", workers, 1)
        if isinstance(u, _SCALARS) and isinstance(v, _SCALARS):
            return self._searches.distance(as_position("u", u, n), as_position("v", v, n))
        with limit_workers(workers):
            return map_pairs(self._searches.distances, u, v, n, np.int32, _PAIRS_AT_ONCE)

    def path(self, u: Position, v: Position) -> Int32Array:
        """Return a shortest path's nodes from `u` to `v`, or an empty array across components.

        Both ends are included. Where several paths tie, the one returned depends on the graph, `u`
        and `v` alone. The cost is that of `distance`.

        Parameters
        ----------
        u, v : int
            One position each.

        Examples
        --------
        >>> graph = ft.Graph.from_edges([(0, 1), (1, 2)], n_nodes=4)
        >>> graph.path(2, 0).tolist(), graph.path(2, 2).tolist(), graph.path(2, 3).tolist()
        ([2, 1, 0], [2], [])
        """
        n = self._nodes.count
        return self._searches.path(as_position("u", u, n), as_position("v", v, n))

    def components(self) -> Int32Array:
        """Return each node's component, numbered from 0 by their lowest nodes.

        The graph finds them once, in O(n + m), and each call returns a new copy.

        Examples
        --------
        >>> ft.Graph.from_edges([(0, 3), (1, 2)], n_nodes=5).components().tolist()
        [0, 1, 1, 0, 2]
        """
        return self._components.copy()

    @cached_array
    def _components(self) -> Int32Array:
        return label_components(self._indptr, self._indices)

    def largest_component(self) -> Self:
        """Return the component with the most nodes, and the first of those if several tie.

        Its nodes keep their order, labels and data, and its edges their weights. A connected or
        empty graph is returned as it is. O(n + m).

        Examples
        --------
        >>> ft.Graph.from_edges([(0, 1), (2, 3), (3, 4)]).largest_component().labels.tolist()
        [2, 3, 4]
        """
        component = self._components
        if not component.any():
            return self
        keep = component == np.bincount(component).argmax()
        # The new numbering keeps the order, so the rows stay ascending.
        position = np.cumsum(keep, dtype=np.int32) - 1
        indptr = np.zeros(position[-1] + 2, np.int32)
        np.cumsum(self.degree[keep], out=indptr[1:])
        indices = position[self._indices[np.repeat(keep, self.degree)]]
        weights = None if self._weights is None else self._weights[keep[self.edges()[:, 0]]]
        return self._wrap(indptr, indices, self._nodes.take(np.flatnonzero(keep)), weights)

    def _keep_edges(self, keep: Array) -> Self:
        """The same nodes, with the rows of ``edges()`` that are flagged."""
        source, target = self.edges().compress(keep, axis=0).T
        rows = build_csr(EdgeList(self.n_nodes, source, target))
        return self._wrap(
            *rows, self._nodes, None if self._weights is None else self._weights[keep]
        )

    def __copy__(self) -> Self:
        return self._wrap(self._indptr, self._indices, self._nodes.copy(), self._weights)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._reduce("Graph", indptr=self._indptr, indices=self._indices)


def restore_state(state: dict[str, Any]) -> Graph:
    indptr, indices = (_pickle.stored_int32(name, state[name]) for name in ("indptr", "indices"))
    check_indptr(indptr, len(indices))
    if not is_canonical(indptr, indices):
        raise ValueError("its rows are not in range, ascending, symmetric and free of loops")
    return Graph._wrap(indptr, indices, Nodes(len(indptr) - 1))._restore_attributes(state)
