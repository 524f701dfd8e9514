"""``as_graph``: whatever the caller holds, as a `Graph`."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from typing import Any, Protocol, TypeGuard

import numpy as np

from fasttree._formats.options import File, Weight
from fasttree._interop import graph_library, igraph, matrix, table_library
from fasttree._interop.reading import read_graph, read_table
from fasttree._io.reading import read
from fasttree._network.base import Network
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arguments import as_array, check_combine, show
from fasttree._util.arrays import Array
from fasttree._util.errors import NoWeightsError
from fasttree._util.limits import check_size


# Other libraries' classes are known to a type checker by one member each, which costs no import.
class SparseMatrix(Protocol):
    def tocsr(self) -> Any: ...


class Table(Protocol):
    @property
    def columns(self) -> Any: ...


class NetworkXGraph(Protocol):
    def is_multigraph(self) -> Any: ...


class IGraph(Protocol):
    def get_edgelist(self) -> Any: ...


class RustworkxGraph(Protocol):
    def edge_list(self) -> Any: ...


class NetworKitGraph(Protocol):
    def iterEdges(self) -> Any: ...


class Stream(Protocol):
    """A file object that is no ``IO`` to a type checker, such as a ``GzipFile``."""

    def read(self, size: int, /) -> bytes | str: ...


ForeignGraph = NetworkXGraph | IGraph | RustworkxGraph | NetworKitGraph
Pairs = Iterable[Iterable[Hashable]]
# What `as_graph` takes.
GraphLike = Graph | Tree | File | Stream | ForeignGraph | Table | SparseMatrix | Array | Pairs


def as_graph(
    obj: GraphLike, *, weight: Weight = None, combine: str | None = None, columns: Any = None
) -> Graph:
    """Convert a network to a `Graph`. Every function that takes a graph calls this first.

    Convert once and keep the result if you need a network more than once.

    Parameters
    ----------
    obj : Graph, Tree, path, another library's graph, table, matrix or list of pairs
        A `Graph` is returned as it is. A graph of NetworkX, igraph, rustworkx or NetworKit keeps
        the order of its nodes. A table of pandas, Polars or Arrow has an edge a row. A NumPy array
        is a list of edges if it is m x 2, and an adjacency matrix if it is square; 2 x 2 and 2 x m
        are refused. A zero in a matrix, SciPy's or NumPy's, stored or not, is no edge.
    weight : bool, int or str, optional
        Where the weights are: a column, an edge attribute, or True for their natural place. Unset,
        none are read. A missing weight is an error.
    combine : {"min", "max", "sum"}, optional
        Merges the weights of parallel edges. Unset, the smallest stays and unequal ones warn. In a
        symmetric matrix, an entry and its mirror image are one edge.
    columns : pair of int or str, optional
        The columns of a file or table that hold the ends of each edge. Unset, they are found by
        their names, such as ``source`` and ``target``; a guess among more than two warns.

    Examples
    --------
    >>> ft.as_graph([("a", "b"), ("b", "c")])
    <Graph: 3 nodes, 2 edges>
    >>> ft.as_graph(np.array([[0, 2, 0], [2, 0, 5], [0, 5, 0]]), weight=True).weights.tolist()
    [2.0, 5.0]
    """
    check_combine(combine)
    # Tables first: pandas gives each column as an attribute, and one may be named "read".
    if tables := table_library(obj):
        return Graph._from_edge_list(read_table(tables, obj, weight, columns), combine)
    if is_file(obj):
        return read(obj, weight=weight, combine=combine, columns=columns)
    if columns is not None:
        raise ValueError(
            f"columns={show(columns)} is for files and tables, not for a {type(obj).__name__}"
        )
    if graphs := graph_library(obj):
        return Graph._from_edge_list(read_graph(graphs, obj, weight), combine)
    weighted = weight is not None and weight is not False
    if weighted and weight is not True:
        raise ValueError(
            f"weight={show(weight)} names a column, and a {type(obj).__name__} has none; "
            "pass weight=True"
        )
    if isinstance(obj, Network):
        return _from_network(obj, weighted)
    if matrix.is_sparse(obj):
        return _from_matrix(obj, weighted, combine)
    if isinstance(obj, np.ndarray):
        array = as_array("graph", obj)
        if is_adjacency(array):
            return _from_matrix(array, weighted, combine)
    else:
        check_pairs("graph", obj)
    if weighted:
        raise NoWeightsError("pairs hold no weights; call Graph.from_edges(edges, weights=...)")
    return Graph.from_edges(obj)


def shows_positions(obj: object) -> bool:
    """Whether a caller who holds `obj` can tell positions apart from labels."""
    return isinstance(obj, Network) or graph_library(obj) is igraph


def is_file(obj: object) -> TypeGuard[File]:
    return isinstance(obj, str | os.PathLike) or hasattr(obj, "read")


def _from_network(network: Network, weighted: bool) -> Graph:
    if weighted and network.weights is None:
        raise NoWeightsError(f"weight=True, but this {type(network).__name__} has no weights")
    if isinstance(network, Graph):
        return network
    return Graph._from_edge_list(network._to_edge_list())


def _from_matrix(adjacency: Any, weighted: bool, combine: str | None) -> Graph:
    matrix.check_matrix(adjacency)
    check_size(adjacency.shape[0])
    if not weighted and matrix.is_sparse(adjacency):
        pattern = matrix.positive_pattern(adjacency)
        if pattern is not None:
            return Graph.from_csr(*pattern)
    return Graph._from_edge_list(matrix.to_edge_list(adjacency, weighted), combine)


def is_adjacency(array: Array) -> bool:
    if array.shape == (2, 2):
        raise ValueError(
            "a 2 x 2 array could be two edges or an adjacency matrix; call "
            "Graph.from_edges(array) or as_graph(scipy.sparse.csr_array(array))"
        )
    return array.ndim == 2 and array.shape[0] == array.shape[1]


def check_pairs(name: str, obj: object) -> None:
    # Iterating over a table, a dict or another library's graph gives no edges, even where it
    # happens to give pairs.
    looks_like_more = any(hasattr(obj, name) for name in ("columns", "nodes", "vs"))
    if not isinstance(obj, Iterable) or isinstance(obj, bytes | dict) or looks_like_more:
        raise TypeError(
            f"{name} must be a Graph, a Tree, a path, a graph of NetworkX, igraph, rustworkx or "
            "NetworKit, a table of pandas, Polars or Arrow, a SciPy sparse matrix, a NumPy array "
            f"or a list of pairs, not {type(obj).__name__} {show(obj)}"
        )
