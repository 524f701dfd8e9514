"""Find a tree in a graph that holds the same labels, perhaps in another order or among others."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from fasttree._network.csr import edge_rows
from fasttree._network.graph import Graph
from fasttree._network.nodes import UNKNOWN, Nodes, same_labels
from fasttree._network.tree import Tree
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList, Int32Array


def match_nodes(graph: Graph | Tree, tree: Graph | Tree) -> Int32Array:
    """The position in `graph` of each of the tree's nodes; no two are the same.

    It is a ``ValueError`` unless each node and each edge of the tree is the graph's. The graph may
    have further nodes, as when the tree spans its largest component. `tree` may be a backbone.
    """
    position = _find_nodes(
        graph._nodes, tree, graph.components if isinstance(graph, Graph) else None
    )
    parent, child = tree.edges().T
    found = graph.has_edge(position[parent], position[child])
    if not found.all():
        i = found.argmin()
        raise _missing_edge(tree, parent[i], child[i])
    return position


def match_edges(edges: EdgeList, tree: Graph | Tree) -> Int32Array:
    """For each of `edges`, the row of ``tree.edges()`` that joins the same nodes, or -1.

    It refuses what `match_nodes` does, but builds no `Graph`. `tree` may be a backbone.
    """

    def components() -> Int32Array:
        return Graph._from_edge_list(edges._replace(weights=None)).components()

    position = _find_nodes(Nodes(edges.n_nodes, edges.labels), tree, components)
    if isinstance(tree, Tree):
        match = _rows_in_tree(edges, tree, position)
    else:
        match = _rows_in_graph(edges, tree, position)
    # The spare entry takes the -1s.
    found = np.zeros(tree.n_edges + 1, bool)
    found[match] = True
    if not found[:-1].all():
        raise _missing_edge(tree, *tree.edges()[found.argmin()])
    return match


def _rows_in_tree(edges: EdgeList, tree: Tree, position: Int32Array) -> Int32Array:
    above, below = position[tree.edges()].T
    parent, row = np.full((2, edges.n_nodes), -1, np.int32)
    parent[below], row[below] = above, np.arange(len(below))
    match = np.full(len(edges.source), -1, np.int32)
    for u, v in ((edges.source, edges.target), (edges.target, edges.source)):
        upward = np.flatnonzero(parent.take(u) == v)
        match[upward] = row[u[upward]]
    return match


def _rows_in_graph(edges: EdgeList, graph: Graph, position: Int32Array) -> Int32Array:
    own = np.full(edges.n_nodes, -1, np.int32)
    own[position] = np.arange(graph.n_nodes)
    return edge_rows(graph._indptr, graph._indices, own[edges.source], own[edges.target])


def check_tree(tree: object) -> None:
    if not isinstance(tree, Tree):
        raise TypeError(f"tree must be a Tree, as from spanning_tree, not {show(tree)}")


def show_edge(x: Graph | Tree, u: int, v: int) -> str:
    return f"between {show(x.labels[u])} and {show(x.labels[v])}"


def _find_nodes(
    nodes: Nodes, tree: Graph | Tree, components: Callable[[], Int32Array] | None
) -> Int32Array:
    """`components` gives the component of each of `nodes`, and is called only if labels repeat."""
    if nodes is tree._nodes or same_labels(nodes.labels, tree.labels):
        return np.arange(tree.n_nodes, dtype=np.int32)
    position = nodes.find(tree.labels)
    if (unknown := position == UNKNOWN).any():
        raise _foreign(f"the graph has no node labelled {show(tree.labels[unknown.argmax()])}")
    if position.min(initial=0) >= 0:
        if (twice := np.bincount(position) > 1).any():
            label = show(nodes.labels[twice.argmax()])
            raise _foreign(f"the graph has one node labelled {label}, and the tree has several")
        return position
    # Repeated labels tell nodes apart only by their order, which largest_component() keeps.
    if components is not None:
        component = components()
        largest = np.flatnonzero(component == np.bincount(component).argmax())
        if same_labels(nodes.labels[largest], tree.labels):
            return largest.astype(np.int32)
    raise ValueError(
        f"several of the graph's nodes have the label {show(tree.labels[position.argmin()])}, so "
        "the tree's nodes must come in the graph's order; pass the graph that the tree came from"
    )


def _missing_edge(tree: Graph | Tree, u: int, v: int) -> ValueError:
    return _foreign(f"the graph has no edge {show_edge(tree, u, v)}")


def _foreign(cause: str) -> ValueError:
    return ValueError(f"the tree does not belong to the graph: {cause}")
