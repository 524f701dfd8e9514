"""``shortest_path_tree``."""

from __future__ import annotations

from collections.abc import Hashable

from fasttree._formats.options import Weight
from fasttree._io.convert import GraphLike
from fasttree._kernels.spanning.dijkstra import dijkstra
from fasttree._network.tree import Tree
from fasttree._spanning.minimum import as_weighted_graph
from fasttree._spanning.roots import as_root
from fasttree._util.arguments import RngLike, check_rng, show


def shortest_path_tree(
    graph: GraphLike,
    *,
    weight: Weight = True,
    root: int | None = None,
    root_label: Hashable | None = None,
    rng: RngLike = None,
) -> Tree:
    """Return the tree of shortest paths from a root in each component, in O(n + m log n).

    It is the weighted counterpart of ``"bfs"``. Among equally short paths the one with the fewest
    edges wins, and then the lowest parent. Lengths are added from the root in float64, and two
    paths tie only if those sums are equal.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        Its weights are lengths, and of parallel edges the shortest counts. Zero is a length. An
        infinite edge is taken only to nodes that no finite path reaches. An empty graph gives an
        empty forest.
    weight : True, int or str
        A column or an attribute, or True for the input's own weights.
    root : int, optional
        The position of its component's root. The other components get random ones.
    root_label : hashable, optional
        The same, by label. Where positions cannot be seen, as in a file, and differ from the
        labels, only this is accepted.
    rng : None, int or numpy.random.Generator
        Draws the roots that are not given. One seed gives the same tree on every platform.

    Returns
    -------
    Tree
        With one of ``weights`` per row of ``edges()``. ``distance(root, v, weighted=True)`` gives
        the lengths of the paths.

    Raises
    ------
    ValueError
        If a length is negative, or finite lengths add up to a distance too large for float64.

    References
    ----------
    .. [1] E. W. Dijkstra, "A note on two problems in connexion with graphs", Numerische Mathematik
       1, 1959.
    .. [2] U. Meyer and P. Sanders, "Delta-stepping: a parallelizable shortest path algorithm",
       Journal of Algorithms 49(1), 2003.

    Examples
    --------
    >>> triangle = ft.Graph.from_edges([(0, 1), (1, 2), (0, 2)], weights=[5, 1, 2])
    >>> tree = ft.shortest_path_tree(triangle, root=0)
    >>> tree.parent.tolist(), tree.weights.tolist()
    ([-1, 2, 0], [1.0, 2.0])
    """
    check_rng(rng)
    converted, lengths = as_weighted_graph(graph, weight, "min")
    start = as_root(graph, converted, root, root_label)
    if len(lengths) and lengths.min() < 0:
        row = lengths.argmin()
        u, v = converted.labels[converted.edges()[row]]
        raise ValueError(
            f"weights are lengths here and must not be negative, but the edge between {show(u)} "
            f"and {show(v)} has {show(lengths[row])}"
        )
    arrays = dijkstra(converted._indptr, converted._indices, lengths, start, rng)
    if arrays is None:
        raise ValueError("a shortest path is too long for float64; scale the weights down")
    parent, first_root, weights = arrays
    return Tree._wrap(parent, first_root, converted._nodes, weights)
