"""Decide whether a measure can take its fast path for forests."""

from __future__ import annotations

from fasttree._core import OrderedKruskal
from fasttree._io.convert import GraphLike, as_graph
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arrays import Int32Array


def forest_or_graph(x: GraphLike) -> Tree | tuple[Graph, Int32Array]:
    """`x` as a `Tree` if it has no cycle; else as a `Graph`, with each node's component."""
    if isinstance(x, Tree):
        return x
    graph = x if isinstance(x, Graph) else as_graph(x)
    component = graph._components
    if graph.n_edges > graph.n_nodes - 1 - component.max(initial=-1):
        return graph, component
    return Tree._wrap(*OrderedKruskal(graph._indptr, graph._indices).tree(-1, None), graph._nodes)
