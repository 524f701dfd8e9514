"""NetworKit's graphs. Node ids are labels, since a removed node leaves a gap in them."""

from __future__ import annotations

import copy
from collections.abc import Hashable
from typing import Any

from fasttree._interop import common
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn
from fasttree._util.messages import argument


def to_edge_list(graph: Any) -> EdgeList:
    return common.from_indices(graph.iterNodes(), graph.iterEdges())


def attribute_names(graph: Any) -> list[Hashable]:
    """NetworKit neither lists its edge attributes nor tells their types."""
    return [True] if graph.isWeighted() else []


def edge_values(graph: Any, name: Hashable) -> list[Any]:
    if graph.isWeighted() and common.attribute_name(name) == "weight":
        return [weight for _, _, weight in graph.iterEdgesWeights()]
    return [None] * int(graph.numberOfEdges())


def keep_edges(graph: Any, rows: Array) -> Any:
    # Only a copy carries the attributes over.
    result = copy.copy(graph)
    edges = list(graph.iterEdgesWeights())
    dropped = [edges[row][:2] for row in common.others(rows, len(edges)).tolist()]
    # NetworKit removes an edge by its ends, so one of several parallel edges cannot be singled out:
    # all go, and the one that stays is added again.
    ends = set(dropped)
    parallel = [edges[row] for row in rows.tolist() if edges[row][:2] in ends]
    for u, v, *_ in dropped + parallel:
        result.removeEdge(u, v)
    for u, v, weight in parallel:
        result.addEdge(u, v, weight)
    if parallel and graph.hasEdgeIds():
        warn(
            f"NetworKit cannot remove a chosen one of parallel edges, so {len(parallel):,} were "
            "added anew, with their weights but without their ids and attributes; "
            + argument("parallel", True)
            + " keeps them whole"
        )
    return result
