"""``layout``: coordinates for each component, which are then packed."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal, cast, get_args

import numpy as np

from fasttree._drawing import force
from fasttree._drawing.packing import pack
from fasttree._io.convert import GraphLike, as_graph
from fasttree._kernels.drawing import radial
from fasttree._kernels.tree import forest
from fasttree._metrics.acyclic import forest_or_graph
from fasttree._network.alignment import align, is_keyed
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._spanning import spanning_tree
from fasttree._util.arguments import RngLike, as_array, check_choice, check_rng, draw_seed
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.messages import named
from fasttree._util.workers import limit_workers

LayoutName = Literal["radial", "lgl", "force"]
LAYOUTS: tuple[LayoutName, ...] = get_args(LayoutName)
LayoutLike = LayoutName | Array | Sequence[Sequence[float]] | Mapping[Any, Any]


def as_network(x: GraphLike) -> Graph | Tree:
    return x if isinstance(x, Graph | Tree) else as_graph(x)


def layout(
    x: GraphLike,
    method: LayoutName = "radial",
    *,
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> FloatArray:
    """Return an n x 2 array of coordinates, one row per node, within the unit circle.

    The largest component is in the middle and the others lie round it, none overlapping. An empty
    graph gives an array of shape (0, 2).

    Parameters
    ----------
    x : Tree, Graph, or anything that `as_graph` takes
    method : {"radial", "lgl", "force"}
        ``"radial"``
            Each tree spreads outwards from its centroid, and no two of its edges cross. A graph
            with cycles gets the layout of its ``"compact"`` tree. Deterministic. O(n + m), and a
            sort of the components by size.
        ``"lgl"``
            igraph's Large Graph Layout, which is force-directed and far slower. It needs the
            ``plot`` extra, and runs in a child process, so igraph's generator is left alone.
        ``"force"``
            Force-directed and multilevel [3]_, for large trees, whose nodes it spreads evenly.
            Edges may cross. A graph with cycles gets the layout of its ``"compact"`` tree.
            O(n log n + m).
    rng : None, int or numpy.random.Generator
        Seeds ``"force"`` and ``"lgl"``. One seed gives the same coordinates on one machine, with
        the same versions of the libraries.
    workers : int, optional
        The most threads to use: by default ``OMP_NUM_THREADS``, else one per core. No result
        depends on it.
    progress : bool
        Whether ``"force"`` shows a bar on standard error.

    References
    ----------
    .. [1] P. Eades, "Drawing free trees", Bulletin of the Institute of Combinatorics and its
       Applications 5, 1992.
    .. [2] A. T. Adai, S. V. Date, S. Wieland and E. M. Marcotte, "LGL: creating a map of protein
       function with an algorithm for visualizing very large biological networks", Journal of
       Molecular Biology 340(1), 2004.
    .. [3] C. Walshaw, "A multilevel algorithm for force-directed graph-drawing", Journal of Graph
       Algorithms and Applications 7(3), 2003.

    Examples
    --------
    >>> path = ft.Tree.from_parent([-1, 0, 1])
    >>> np.hypot(*ft.layout(path).T).round(6).tolist()
    [1.0, 0.0, 1.0]
    >>> ft.layout(ft.generators.barabasi_albert(1000, 4, rng=0), "force", rng=0).shape
    (1000, 2)
    """
    check_choice("method", method, LAYOUTS)
    check_rng(rng)
    with limit_workers(workers):
        network = as_network(x)
        found = forest_or_graph(network)
        tree = found if isinstance(found, Tree) else spanning_tree(found[0], "compact")
        tree = _centred(tree, lowest=method == "force")
        xy = force.positions(tree, draw_seed(rng), progress) if method == "force" else _radial(tree)
    number = np.cumsum(tree.parent < 0) - 1
    component = number[forest.root_of(tree.parent, tree.order)]
    if method == "lgl":
        from fasttree._drawing import lgl

        lgl.place(xy, network.edges(), component, tree.roots, draw_seed(rng))
    return pack(xy, component, to_scale=method == "force")


def coordinates(network: Graph | Tree, given: Any, rng: RngLike) -> FloatArray:
    """From ``layout=``, which is the name of a method or the coordinates themselves."""
    if given is None or isinstance(given, str):
        check_choice("layout", given, LAYOUTS)
        return layout(network, cast(LayoutName, given), rng=rng)
    if is_keyed(given):
        given = align(network._nodes, given, named("layout"), complete=True)
    xy = as_array("layout", given)
    if xy.shape != (network.n_nodes, 2):
        raise ValueError(
            named("layout") + f" must have shape ({network.n_nodes}, 2), not {xy.shape}"
        )
    if xy.dtype.kind not in "iuf" or not np.isfinite(xy).all():
        raise ValueError(named("layout") + " must hold finite numbers")
    return xy.astype(np.float64)


def _centred(tree: Tree, lowest: bool) -> Tree:
    """Rooted at centroids. Of two, it takes the `lowest`, or else the nearer to the old root."""
    parent = tree.parent.copy()
    radial.centre(parent, tree.order, tree.subtree_size, lowest)
    return Tree._wrap(parent, forest.top_down_order(parent), tree._nodes)


def _radial(tree: Tree) -> FloatArray:
    # Hubs often have neighbouring positions, and would crowd one side. Taking siblings in steps of
    # n over the golden ratio, coprime to n, spreads them evenly.
    n = tree.n_nodes
    stride = round(n * (math.sqrt(5) - 1) / 2)
    while n and math.gcd(stride, n) != 1:
        stride += 1
    siblings = (np.arange(n, dtype=np.int64) * stride % max(n, 1)).astype(np.int32)
    return radial.positions(tree.parent, tree.order, tree.subtree_size, siblings)
