"""``spanning_tree``."""

from __future__ import annotations

from collections.abc import Hashable

from fasttree._io.convert import GraphLike, as_graph
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._spanning.breadth_first import large_bfs
from fasttree._spanning.methods import METHODS, Method, MethodName
from fasttree._spanning.roots import as_root
from fasttree._util.arguments import RngLike, check_choice, check_rng
from fasttree._util.workers import limit_workers

# On random graphs of half this size, two threads were no faster than one.
_THREADED_NODES = 1_000_000

__all__ = ["METHODS", "Method", "MethodName", "spanning_tree"]


def spanning_tree(
    graph: GraphLike,
    method: MethodName = "bfs",
    *,
    root: int | None = None,
    root_label: Hashable | None = None,
    rng: RngLike = None,
    workers: int | None = None,
) -> Tree:
    """Return a spanning tree of each component, neither reading nor carrying weights.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        A `Tree` keeps its edges and is rooted anew; `minimum_spanning_tree` does so with its
        weights. An empty graph gives an empty forest.
    method : str
        ``"bfs"``
            Breadth-first search from a random root, neighbours ascending. O(n + m).
        ``"bfs-random"``
            The same with neighbours in random order, so that the numbering has no effect.
        ``"bfs-hub"``
            A breadth-first tree with another rule for ties: a node's parent is its neighbour of
            highest degree in the level above, and the lowest of those. O(n + m).
        ``"compact"``
            The lowest mean distance that can be found quickly; never above that of a search from
            the first node of highest degree. Deterministic, and `root` changes no edge. O(n + m).
        ``"prim"``
            Grow by a uniformly random edge that leaves the tree. O(n + m).
        ``"prim-node"``
            Grow from a uniformly random tree node that has an unvisited neighbour, to a uniformly
            random one of those. O(n + m).
        ``"kruskal"``, ``"kruskal-ordered"``
            Merge trees along the edges in random order, or in ascending order. The root only
            orients the result, and is by default a component's lowest node. O(n + m log n) at
            worst, and near linear in practice.
        ``"boruvka"``
            In rounds, every tree takes its first edge in one random order. The trees have the law
            of ``"kruskal"``, and are rooted as there. O((n + m) log n).
        ``"dfs"``, ``"stack"``
            Depth-first search in preorder; or ``"bfs"`` with a stack for its queue. Both start
            from a random root and take neighbours ascending. O(n + m).
        ``"wilson"``
            Uniform over all spanning trees, and rooted as ``"kruskal"``. Near linear on most
            networks, and on paths and cycles. The random walks take O(n^2) on a long ladder, and
            O(nm) at worst.
    root : int, optional
        The position of its component's root. The other components get theirs from the method.
    root_label : hashable, optional
        The same, by label. Where positions cannot be seen, as in a file, and differ from the
        labels, only this is accepted.
    rng : None, int or numpy.random.Generator
        One seed gives the same tree on every platform. In a loop, pass one generator: making
        one from a seed takes longer than searching a small graph.
    workers : int, optional
        The most threads for converting a large input, and for ``"bfs"`` on a large graph. By
        default ``OMP_NUM_THREADS``, or else the cores. The tree does not depend on it.

    References
    ----------
    .. [1] L. Šubelj, "Computing well-balanced spanning trees of unweighted networks", Algorithms
       18(12), 760, 2025.
    .. [2] S. Beamer, K. Asanović and D. Patterson, "Direction-optimizing breadth-first search", SC
       2012.
    .. [3] R. C. Prim, "Shortest connection networks and some generalizations", Bell System
       Technical Journal 36(6), 1957.
    .. [4] J. B. Kruskal, "On the shortest spanning subtree of a graph and the traveling salesman
       problem", Proceedings of the American Mathematical Society 7(1), 1956.
    .. [5] O. Borůvka, "O jistém problému minimálním", Práce Moravské Přírodovědecké Společnosti 3,
       1926.
    .. [6] D. B. Wilson, "Generating random spanning trees more quickly than the cover time", STOC
       1996.

    Examples
    --------
    >>> square = ft.Graph.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)])
    >>> ft.spanning_tree(square, root=0).parent.tolist()
    [-1, 0, 1, 0]
    >>> ft.spanning_tree(square, "kruskal", rng=0)
    <Tree: 4 nodes, 3 edges>
    """
    if workers is not None:
        # Only here, since entering the block would slow a small call.
        with limit_workers(workers):
            return spanning_tree(graph, method, root=root, root_label=root_label, rng=rng)
    check_choice("method", method, METHODS)
    check_rng(rng)
    converted = graph if type(graph) is Graph else as_graph(graph)
    start = as_root(graph, converted, root, root_label)
    if converted._nodes.count >= _THREADED_NODES and method == "bfs":
        return Tree._wrap(
            *large_bfs(converted._indptr, converted._indices, start, rng), converted._nodes
        )
    parent, order = METHODS[method].builder(converted._indptr, converted._indices).tree(start, rng)
    return Tree._wrap(parent, order, converted._nodes)
