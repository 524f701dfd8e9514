"""A `Graph` or a `Tree`."""

from __future__ import annotations

import numpy as np

from fasttree._formats.options import Weight
from fasttree._io.kinds.request import Request
from fasttree._io.selection import Selection
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._tables.meanings import without_zeros
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import NoWeightsError
from fasttree._util.messages import given


def recognise(obj: object) -> bool:
    # As Network is an ABC, isinstance would take several times as long.
    return Graph in (classes := type(obj).__mro__) or Tree in classes


def to_graph(network: Graph | Tree, request: Request) -> Graph:
    _check_weights(network, request.weight)
    if request.zero_is_edge is False and network.weights is not None:
        return Graph._from_edge_list(without_zeros(network._to_edge_list(), True))
    return network if isinstance(network, Graph) else Graph._from_edge_list(network._to_edge_list())


def restrict(network: Graph | Tree, selection: Selection, columns: None) -> Graph | Tree:
    _check_weights(network, selection.weight)
    edges = network._to_edge_list()
    kept = take(edges, selection.rows(edges))
    if isinstance(network, Graph):
        return Graph._from_edge_list(kept)
    parent = np.full(network.n_nodes, -1, np.int32)
    parent[kept.target] = kept.source
    return Tree._wrap(parent, network._order, network._nodes, kept.weights)


def take(edges: EdgeList, rows: Array) -> EdgeList:
    weights = None if edges.weights is None else edges.weights[rows]
    return edges._replace(source=edges.source[rows], target=edges.target[rows], weights=weights)


def _check_weights(network: Graph | Tree, weight: Weight) -> None:
    if weight and network.weights is None:
        raise NoWeightsError(
            given("weight", weight) + f", but this {type(network).__name__} has no weights"
        )
