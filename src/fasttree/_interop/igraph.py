"""igraph's graphs. Vertex ids are positions, and the attribute ``name`` holds the labels."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from fasttree._interop import common
from fasttree._tables.attributes import as_column, as_items
from fasttree._util.arguments import as_label_array
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn
from fasttree._util.extras import require


def to_edge_list(graph: Any) -> EdgeList:
    source, target = common.as_pairs(graph.get_edgelist()).T
    columns = {name: graph.vs[name] for name in graph.vs.attributes()}
    labels = None
    if (names := columns.pop("name", None)) is not None:
        try:
            hash(tuple(names))
        except TypeError as error:
            raise TypeError(f"the vertices' names must be hashable ({error})") from None
        labels = as_label_array(names)
    data = {name: as_column(values) for name, values in columns.items()}
    return EdgeList(graph.vcount(), source, target, labels, None, data)


def attribute_names(graph: Any) -> list[Hashable]:
    return list(graph.es.attributes())


def edge_values(graph: Any, name: Hashable) -> list[Any]:
    name = common.attribute_name(name)
    return list(graph.es[name]) if name in graph.es.attributes() else [None] * graph.ecount()


def keep_edges(graph: Any, rows: Array) -> Any:
    result = graph.copy()
    result.delete_edges(common.others(rows, graph.ecount()).tolist())
    return result


def from_edge_list(edges: EdgeList, directed: bool = False) -> Any:
    ig = require("igraph", "to_igraph")
    pairs = zip(edges.source.tolist(), edges.target.tolist(), strict=True)
    graph = ig.Graph(edges.n_nodes, pairs, directed)
    data = dict(edges.node_data)
    if edges.labels is not None:
        if "name" in data:
            spare = "name_"
            while spare in data:
                spare += "_"
            warn(f"igraph keeps the labels in 'name', so the node data 'name' became {spare!r}")
            data[spare] = data["name"]
        data["name"] = edges.labels
    for name, values in data.items():
        graph.vs[name] = as_items(values)
    if edges.weights is not None:
        graph.es["weight"] = edges.weights.tolist()
    return graph
