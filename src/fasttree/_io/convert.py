"""``as_graph``: whatever the caller holds, as a `Graph`."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, Literal, Protocol, TypeGuard

from fasttree._formats.options import File, ReadOptions, Weight
from fasttree._interop import Table, graph_library, igraph
from fasttree._io.kinds import file, kind_of, pairs
from fasttree._io.kinds.request import Request
from fasttree._network.base import Network
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arguments import check_choice, check_combine
from fasttree._util.arrays import Array
from fasttree._util.messages import given
from fasttree._util.workers import limit_workers


# Other libraries' classes are known to a type checker by one member each, which costs no import.
class SparseMatrix(Protocol):
    def tocsr(self) -> Any: ...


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
    obj: GraphLike,
    *,
    weight: Weight = None,
    combine: str | None = None,
    columns: Any = None,
    format: Literal["matrix"] | None = None,
    two_mode: bool = False,
    zero_is_edge: bool | None = None,
    workers: int | None = None,
) -> Graph:
    """Convert a network to a `Graph`. Every function that takes a graph calls this first.

    Convert once and keep the result if you need a network more than once.

    Parameters
    ----------
    obj : Graph, Tree, path, another library's graph, table, matrix or list of pairs
        A `Graph` is returned as it is. A graph of NetworkX, igraph, rustworkx or NetworKit keeps
        the order of its nodes. A table of pandas, Polars or Arrow has an edge a row. A NumPy array
        is a list of edges if it is m x 2, and an adjacency matrix if it is square; 2 x 2 and 2 x m
        are refused. A zero in a matrix, SciPy's or NumPy's, stored or not, is by default no edge.
    weight : bool, int or str, optional
        Where the weights are: a column, an edge attribute, or True for their natural place. Unset,
        none are read. A missing weight is an error.
    combine : {"min", "max", "sum"}, optional
        Merges the weights of parallel edges. Unset, the smallest stays and unequal ones warn. In a
        symmetric matrix, an entry and its mirror image are one edge.
    columns : pair of int or str, optional
        The columns of a file or table that hold the ends of each edge. Unset, they are found by
        their names, such as ``source`` and ``target``; a guess among more than two warns.
    format : "matrix", optional
        Settles that a table or a file is a matrix, and does not have an edge a row.
    two_mode : bool
        The two ends of a row, or a matrix's rows and columns, are different kinds of node, even
        where they share an id. The node data ``side`` is 0 for the first kind and 1 for the second.
    zero_is_edge : bool, optional
        Whether a value of zero is an edge. By default it is in a list, and is not in a matrix.
    workers : int, optional
        Threads for a large input; by default ``OMP_NUM_THREADS``, or else one per usable core.
        No result depends on it.

    Examples
    --------
    >>> ft.as_graph([("a", "b"), ("b", "c")])
    <Graph: 3 nodes, 2 edges>
    >>> ft.as_graph(np.array([[0, 2, 0], [2, 0, 5], [0, 5, 0]]), weight=True).weights.tolist()
    [2.0, 5.0]
    """
    check_combine(combine)
    if format is not None:
        check_choice("format", format, ("matrix",))
    if two_mode is not False or zero_is_edge is not None:
        checked = ReadOptions(two_mode=two_mode, zero_is_edge=zero_is_edge)
        two_mode, zero_is_edge = checked.two_mode, checked.zero_is_edge
    elif weight is None and columns is None and format is None and pairs.is_plain(obj):
        return Graph.from_edges(obj, workers=workers)
    request = Request(weight, combine, columns, two_mode, zero_is_edge, format)
    with limit_workers(workers):
        graph = kind_of("graph", obj, weight, columns, two_mode, format).to_graph(obj, request)
    if two_mode and "side" not in graph.node_data:
        raise ValueError(given("two_mode", True) + f" does not apply to this {type(obj).__name__}")
    return graph


def shows_positions(obj: object, graph: Graph) -> bool:
    """Whether a caller who holds `obj`, which became `graph`, can tell its nodes' positions."""
    return (
        isinstance(obj, Network)
        or graph_library(obj) is igraph
        or graph._nodes.labels_are_positions
    )


def is_file(obj: object) -> TypeGuard[File]:
    return file.recognise(obj)
