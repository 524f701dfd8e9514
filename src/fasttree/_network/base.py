"""What ``Graph`` and ``Tree`` have in common."""

from __future__ import annotations

import copy
from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from types import MappingProxyType
from typing import Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from fasttree import _pickle
from fasttree._interop import igraph, matrix, networkx, pandas
from fasttree._network.alignment import align
from fasttree._network.nodes import Nodes
from fasttree._network.pairs import Position, Positions, map_pairs
from fasttree._util.arguments import as_weights
from fasttree._util.arrays import Array, EdgeList, FloatArray, Int32Array, frozen, sealed
from fasttree._util.cache import cached_array


class Network(ABC):
    """Nodes with labels and data, and edges with optional weights. Immutable."""

    # __dict__ is the cache. It is made on first use, and is neither copied nor pickled.
    __slots__ = ("__dict__", "__weakref__", "_nodes", "_weights")

    _nodes: Nodes
    _weights: FloatArray | None

    @property
    def n_nodes(self) -> int:
        """The number of nodes, isolated ones included."""
        return self._nodes.count

    @property
    @abstractmethod
    def n_edges(self) -> int:
        """The number of edges."""

    @cached_array
    def degree(self) -> Int32Array:
        """Each node's number of neighbours."""
        return self._count_degrees()

    @abstractmethod
    def _count_degrees(self) -> Int32Array: ...

    @abstractmethod
    def edges(self) -> Int32Array:
        """A new m x 2 array of positions."""

    @cached_array
    def labels(self) -> Array:
        """Each node's name: 0..n-1 unless others were given. Text is ``str``, of dtype object."""
        return self._nodes.labels

    @property
    def weights(self) -> FloatArray | None:
        """One float per row of ``edges()``, or None."""
        return None if self._weights is None else self._sealed_weights

    @cached_array
    def _sealed_weights(self) -> FloatArray:
        return np.asarray(self._weights)

    @property
    def node_data(self) -> Mapping[str, Array]:
        """A read-only mapping from names to arrays with one row per node."""
        return MappingProxyType({name: sealed(array) for name, array in self._nodes.data.items()})

    @overload
    def index(self, labels: list[Any] | Array) -> Int32Array: ...
    @overload
    def index(self, labels: Hashable) -> int: ...
    def index(self, labels: Any) -> int | Int32Array:
        """Map a label to its position, or a list or array of labels to an array of positions.

        Raises
        ------
        KeyError
            If no node has the label.
        ValueError
            If several nodes have it, as Pajek files allow.

        Examples
        --------
        >>> graph = ft.Graph.from_edges([("a", "b"), ("b", "c")])
        >>> graph.index("c"), graph.index(["b", "a"]).tolist()
        (2, [1, 0])
        """
        return self._nodes.index(labels)

    @overload
    def has_edge(self, u: Position, v: Position) -> bool: ...
    @overload
    def has_edge(self, u: Positions, v: Position | Positions) -> NDArray[np.bool_]: ...
    @overload
    def has_edge(self, u: Position, v: Positions) -> NDArray[np.bool_]: ...
    def has_edge(self, u: Any, v: Any) -> Any:
        """Return whether an edge joins `u` and `v`, in either direction.

        A pair costs O(1) on a tree, and the logarithm of the smaller degree on a graph.

        Parameters
        ----------
        u, v : int or array of int
            Positions. Arrays broadcast, and two scalars give a ``bool``. A position that is out of
            range, or negative, is a ``ValueError``.

        Examples
        --------
        >>> graph = ft.Graph.from_edges([(0, 1), (1, 2)])
        >>> graph.has_edge(1, 0), graph.has_edge(0, [0, 1, 2]).tolist()
        (True, [False, True, False])
        """
        return map_pairs(self._mark_edges, u, v, self.n_nodes, np.bool_)

    @abstractmethod
    def _mark_edges(self, u: Int32Array, v: Int32Array, out: Array) -> None: ...

    def with_node_data(self, /, **arrays: Any) -> Self:
        """Return a copy with these values added to ``node_data``, or replacing it by name. O(n).

        An array or a list has a row for each position. A dict goes by label, and so does a pandas
        Series, unless it has the default index; where that is in doubt, there is a warning or an
        error. A node that is left out gets NaN among numbers, and else None. The edges are shared.

        Examples
        --------
        >>> graph = ft.Graph.from_edges([("a", "b")]).with_node_data(age=[31, 47], kg={"b": 70})
        >>> graph.node_data["age"].tolist(), graph.node_data["kg"].tolist()
        ([31, 47], [nan, 70.0])
        """
        data = dict(self._nodes.data)
        for name, values in arrays.items():
            data[name] = align(self._nodes, values, f"node data {name!r}")
        result = copy.copy(self)
        result._nodes = Nodes(self.n_nodes, self._nodes.given_labels, data)
        return result

    def to_networkx(self) -> Any:
        """Return an undirected ``networkx.Graph`` whose keys are the labels, in order. O(n + m).

        Node data become node attributes, and weights the edge attribute ``weight``. Labels that
        repeat are a ``ValueError``.

        Examples
        --------
        >>> graph = ft.Graph.from_edges([("a", "b")], weights=[2]).to_networkx()
        >>> list(graph.edges(data=True))
        [('a', 'b', {'weight': 2.0})]
        """
        return networkx.from_edge_list(self._to_edge_list())

    def to_igraph(self) -> Any:
        """Return an undirected ``igraph.Graph``, with edges in the order of ``edges()``. O(n + m).

        Vertex ids are positions. Labels, if any were given, become the vertex attribute ``name``,
        node data further attributes, and weights the edge attribute ``weight``.

        Examples
        --------
        >>> ft.Graph.from_edges([("a", "b")]).to_igraph().vs["name"]
        ['a', 'b']
        """
        return igraph.from_edge_list(self._to_edge_list())

    def to_scipy(self) -> Any:
        """Return the symmetric n x n adjacency matrix, a float64 ``csr_array``. O(n + m).

        It holds the weights, or else ones. A weight of zero is stored, with a warning, because a
        zero in a matrix is no edge.

        Examples
        --------
        >>> ft.Tree.from_parent([-1, 0]).to_scipy().toarray().tolist()
        [[0.0, 1.0], [1.0, 0.0]]
        """
        return matrix.from_edge_list(self._to_edge_list())

    def to_pandas(self) -> Any:
        """Return a ``DataFrame`` with a row for each of ``edges()``, in labels. O(n + m).

        The columns are ``source``, ``target``, and ``weight`` if there are weights. In a tree the
        source is the parent. Isolated nodes and node data have no place in it.

        Examples
        --------
        >>> ft.Graph.from_edges([("a", "b")]).to_pandas().to_dict("records")
        [{'source': 'a', 'target': 'b'}]
        """
        return pandas.from_edge_list(self._to_edge_list())

    def __repr__(self) -> str:
        weighted = "" if self._weights is None else ", weighted"
        return f"<{type(self).__name__}: {self.n_nodes} nodes, {self.n_edges} edges{weighted}>"

    def _to_edge_list(self) -> EdgeList:
        source, target = self.edges().T
        nodes = self._nodes
        return EdgeList(nodes.count, source, target, nodes.given_labels, self._weights, nodes.data)

    @abstractmethod
    def __copy__(self) -> Self:
        """The same arrays, with an empty cache."""

    def _reduce(self, kind: str, **structure: Int32Array) -> tuple[Any, ...]:
        state = {**structure, "weights": self._weights, **self._nodes.state()}
        return _pickle.restore, (kind, _pickle.VERSION, state)

    def _restore_attributes(self, state: dict[str, Any]) -> Self:
        """Check and adopt a pickle's labels, node data and weights, without copying them."""
        self._nodes = Nodes.restore(self.n_nodes, state)
        if state["weights"] is not None:
            weights = as_weights(state["weights"], self.n_edges)
            self._weights = frozen(np.require(weights, requirements=["C", "A"]))
        return self
