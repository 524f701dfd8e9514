"""rustworkx's graphs. Node indices are labels, since a removed node leaves a gap in them."""

from __future__ import annotations

import copy
from collections.abc import Hashable, Mapping
from typing import Any

from fasttree._interop import common
from fasttree._util.arrays import Array, EdgeList


def to_edge_list(graph: Any) -> EdgeList:
    return common.from_indices(graph.node_indices(), graph.edge_list())


def attribute_names(graph: Any) -> list[Hashable]:
    names: dict[Hashable, Any] = {}
    for payload in graph.edges():
        if payload is not None:
            names.update(payload if isinstance(payload, Mapping) else {True: None})
    return list(names)


def edge_values(graph: Any, name: Hashable) -> list[Any]:
    """A payload is a mapping of attributes, or else the natural weight itself."""
    key = common.attribute_name(name)
    return [
        payload.get(key) if isinstance(payload, Mapping) else payload if name is True else None
        for payload in graph.edges()
    ]


def keep_edges(graph: Any, rows: Array) -> Any:
    """Indices are kept. As in ``graph.copy()``, payloads are shared."""
    # graph.copy() would forget a subclass.
    result = copy.copy(graph)
    result.attrs = copy.copy(graph.attrs)
    indices = list(graph.edge_indices())
    for row in common.others(rows, len(indices)).tolist():
        result.remove_edge_from_index(indices[row])
    return result
