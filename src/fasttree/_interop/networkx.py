"""NetworkX's four graph classes, with their views and subclasses. Keys are labels."""

from __future__ import annotations

import copy
from collections.abc import Hashable
from contextlib import suppress
from operator import itemgetter
from typing import Any

import numpy as np

from fasttree._interop import common
from fasttree._kernels.graph.dict_walk import list_pairs
from fasttree._tables.attributes import as_column, as_items
from fasttree._util.arguments import as_label_array
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.extras import require


def to_edge_list(graph: Any) -> EdgeList:
    nodes = list(graph)
    n, labels = len(nodes), as_label_array(nodes)
    is_numbered = labels.dtype != object and np.array_equal(labels, np.arange(n))
    # _adj is what G.edges reads, in a view too. G.adj would wrap each row in a slow proxy.
    rows = graph._adj.items()
    source, target = list_pairs(
        nodes, rows, is_numbered, graph.is_directed(), graph.is_multigraph()
    ).T
    data = _node_data(list(graph._node.values()))
    return EdgeList(n, source, target, None if is_numbered else labels, None, data)


def _node_data(attributes: list[Any]) -> dict[str, Array]:
    """The attributes that every node has."""
    data = {}
    for name in attributes[0] if attributes else ():
        if isinstance(name, str):
            with suppress(KeyError):
                data[name] = as_column(list(map(itemgetter(name), attributes)))
    return data


def attribute_names(graph: Any) -> list[Hashable]:
    return list(dict.fromkeys(name for _, _, data in graph.edges(data=True) for name in data))


def edge_values(graph: Any, name: Hashable) -> list[Any]:
    name = common.attribute_name(name)
    return [data.get(name) for _, _, data in graph.edges(data=True)]


def keep_edges(graph: Any, rows: Array) -> Any:
    """As in ``G.copy()``, the attribute dicts are new and their values shared."""
    try:
        result = type(graph)()
    except TypeError:  # a subclass whose constructor needs arguments
        result = copy.deepcopy(graph)
        result.clear()
    result.graph.update(graph.graph)
    result.add_nodes_from((node, dict(data)) for node, data in graph.nodes(data=True))
    view = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    edges = list(iter(view))
    result.add_edges_from(edges[row] for row in rows.tolist())
    return result


def from_edge_list(edges: EdgeList) -> Any:
    nx = require("networkx", "to_networkx")
    if repeats := common.count_repeats(edges):
        raise ValueError(
            f"NetworkX would merge nodes whose labels repeat, here {repeats:,}; to_igraph() and "
            "to_scipy() keep them apart"
        )
    # As objects, so that all mentions of a node share one key.
    labels = common.labels_of(edges).astype(object)
    if any(label is None for label in labels):
        raise ValueError("NetworkX has no node None; to_igraph() and to_scipy() take any label")
    graph = nx.Graph()
    graph.add_nodes_from((label, {}) for label in labels.tolist())
    for name, values in edges.node_data.items():
        for data, value in zip(graph.nodes.values(), as_items(values), strict=True):
            data[name] = value
    ends = labels[edges.source].tolist(), labels[edges.target].tolist()
    if edges.weights is None:
        graph.add_edges_from(zip(*ends, strict=True))
    else:
        graph.add_weighted_edges_from(zip(*ends, edges.weights.tolist(), strict=True))
    return graph
