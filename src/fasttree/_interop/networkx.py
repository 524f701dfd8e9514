"""NetworkX's four graph classes, with their views and subclasses. Keys are labels."""

from __future__ import annotations

import copy
from collections import Counter
from collections.abc import Hashable
from itertools import chain, compress
from operator import itemgetter
from typing import Any

import numpy as np

from fasttree._interop import common
from fasttree._kernels.graph.dict_walk import list_pairs
from fasttree._tables.attributes import as_column, as_items, take_with_gaps
from fasttree._util.arguments import as_label_array
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn
from fasttree._util.extras import require

# Each attribute takes a cell for every node, so a name for each node would take n^2 of them.
_MOST_RARE = 100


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
    """An attribute that a node lacks is NaN among numbers, and else None."""
    n = len(attributes)
    counts = Counter(chain.from_iterable(filter(None, attributes)))
    rare = {name for name, count in counts.items() if count * _MOST_RARE < n}
    if len(rare) > _MOST_RARE:
        warn(f"{len(rare):,} attributes that under 1% of the nodes have were left out")
        counts = Counter({name: count for name, count in counts.items() if name not in rare})
    data = {}
    for name in filter(lambda name: isinstance(name, str), counts):
        if counts[name] == n:
            data[name] = as_column(list(map(itemgetter(name), attributes)))
        else:
            rows = np.cumsum(has := [name in node for node in attributes]) * has - 1
            column = as_column([node[name] for node in compress(attributes, has)])
            data[name] = take_with_gaps(column, rows)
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


def from_edge_list(edges: EdgeList, directed: bool = False) -> Any:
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
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_nodes_from((label, {}) for label in labels.tolist())
    for name, values in edges.node_data.items():
        for data, value in zip(graph.nodes.values(), as_items(values), strict=True):
            # NetworkX's writers refuse None.
            if value is not None:
                data[name] = value
    ends = labels[edges.source].tolist(), labels[edges.target].tolist()
    if edges.weights is None:
        graph.add_edges_from(zip(*ends, strict=True))
    else:
        graph.add_weighted_edges_from(zip(*ends, edges.weights.tolist(), strict=True))
    return graph
