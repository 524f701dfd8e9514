"""A graph of another library."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, cast

from fasttree._interop import GraphLibrary, graph_library
from fasttree._interop.reading import edge_weights, read_graph
from fasttree._io.kinds.request import Request
from fasttree._io.selection import Selection, readable
from fasttree._network.graph import Graph
from fasttree._tables.meanings import weight_to_read, without_zeros


def recognise(obj: object) -> bool:
    return graph_library(obj) is not None


def to_graph(graph: Any, request: Request) -> Graph:
    library = _library(graph)
    names = library.attribute_names(graph) if request.zero_is_edge is False else ()
    has_values = "weight" in names or True in names
    weight = weight_to_read(request.weight, request.zero_is_edge, has_values)
    edges = read_graph(library, graph, weight)
    if request.zero_is_edge is False:
        edges = without_zeros(edges, request.weight)
    return Graph._from_edge_list(edges, request.combine)


def restrict(graph: Any, selection: Selection, columns: None) -> Any:
    library = _library(graph)

    def names() -> Iterator[Any]:
        # Listing the attributes can take a pass over the edges, which is seldom needed.
        yield True
        yield from library.attribute_names(graph)

    edges = read_graph(library, graph, selection.weight)
    guesses = readable(names(), lambda name: edge_weights(library, graph, edges, name))
    return library.keep_edges(graph, selection.rows(edges, guesses))


def _library(graph: object) -> GraphLibrary:
    return cast("GraphLibrary", graph_library(graph))
