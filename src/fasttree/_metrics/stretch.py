"""How far a tree pulls apart the ends of each edge of its graph."""

from __future__ import annotations

import numpy as np

from fasttree._io.convert import GraphLike, as_graph
from fasttree._network.graph import Graph
from fasttree._network.matching import check_tree, match_nodes, show_edge
from fasttree._network.tree import Tree
from fasttree._util.arrays import Int32Array


def stretch(graph: GraphLike, tree: Tree) -> Int32Array:
    """Return the tree distance between the ends of each edge of the graph.

    It is 1 for an edge of the tree. A graph without edges gives an empty array. O(n log n + m).

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        The result has one entry per row of its ``edges()``, after conversion.
    tree : Tree
        Its nodes are matched to the graph's by label, so their order may differ. Where labels
        repeat, it must be the same.

    Raises
    ------
    ValueError
        If the tree has a node or an edge that the graph lacks, or does not connect the ends of
        some edge. For a tree of the largest component, pass ``graph.largest_component()``.

    References
    ----------
    .. [1] N. Alon, R. M. Karp, D. Peleg and D. West, "A graph-theoretic game and its application to
       the k-server problem", SIAM Journal on Computing 24(1), 1995.

    Examples
    --------
    >>> square = ft.Graph.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)])
    >>> ft.stretch(square, ft.spanning_tree(square, root=0)).tolist()
    [1, 1, 1, 3]
    """
    # A Tree is not converted, so that the result follows its own edges().
    network: Graph | Tree = graph if isinstance(graph, Tree) else as_graph(graph)
    check_tree(tree)
    position = match_nodes(network, tree)
    edges = ends = network.edges()
    if not np.array_equal(position, np.arange(network.n_nodes)):
        in_tree = np.full(network.n_nodes, -1, np.int32)
        in_tree[position] = np.arange(tree.n_nodes)
        ends = in_tree[edges]
        if ends.min(initial=0) < 0:
            raise ValueError(
                f"the tree has {tree.n_nodes} of the graph's {network.n_nodes} nodes, so the edge "
                f"{show_edge(network, *edges[ends.argmin() // 2])} has no stretch; span the whole "
                "graph, or pass the part that the tree spans, such as graph.largest_component()"
            )
    result = tree.distance(ends[:, 0], ends[:, 1])
    if result.min(initial=0) < 0:
        raise ValueError(
            "the tree does not span the graph: it has no path "
            f"{show_edge(network, *edges[result.argmin()])}, which are neighbours in the graph"
        )
    return result
