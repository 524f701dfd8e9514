"""``minimum_spanning_tree``, and the table of its methods."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Literal

import numpy as np

from fasttree._formats.options import Weight
from fasttree._io.convert import GraphLike, as_graph
from fasttree._kernels.spanning.minimum_boruvka import boruvka
from fasttree._kernels.spanning.minimum_kruskal import kruskal
from fasttree._kernels.spanning.minimum_prim import prim
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._spanning.roots import as_root
from fasttree._util.arguments import as_flag, check_choice
from fasttree._util.arrays import FloatArray
from fasttree._util.errors import FormatError, NoWeightsError, NoWeightsInFileError
from fasttree._util.messages import given, message_of

WeightedMethod = Literal["kruskal", "prim", "boruvka"]
WEIGHTED_METHODS = {"kruskal": kruskal, "prim": prim, "boruvka": boruvka}

_WAY_OUT = "for a network without weights, use spanning_tree"


def minimum_spanning_tree(
    graph: GraphLike,
    method: WeightedMethod = "kruskal",
    *,
    weight: Weight = True,
    maximum: bool = False,
    root: int | None = None,
    root_label: Hashable | None = None,
) -> Tree:
    """Return the spanning tree of least total weight in each component.

    Among equal weights the earlier row of ``graph.edges()`` wins, so all methods give one and the
    same tree. Weights may be zero, negative or infinite; -0.0 counts, and comes back, as 0.0.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        It must have weights. Of parallel edges the smallest counts, or the largest with `maximum`.
        A `Graph` has merged them already. An empty graph gives an empty forest.
    method : {"kruskal", "prim", "boruvka"}
        Each takes O(n + m log n) at worst. Kruskal's is the fastest, and near linear in practice.
    weight : True, int or str
        A column or an attribute, or True for the input's own weights.
    maximum : bool
        Find the tree of greatest total weight.
    root : int, optional
        The position of its component's root. It changes no edge, so on a `Tree` this roots it anew
        and keeps its weights.
    root_label : hashable, optional
        The same, by label. Where positions cannot be seen, as in a file, and differ from the
        labels, only this is accepted.

    Returns
    -------
    Tree
        With one of ``weights`` per row of ``edges()``. A component's default root is its lowest
        node.

    References
    ----------
    .. [1] J. B. Kruskal, "On the shortest spanning subtree of a graph and the traveling salesman
       problem", Proceedings of the American Mathematical Society 7(1), 1956.
    .. [2] R. C. Prim, "Shortest connection networks and some generalizations", Bell System
       Technical Journal 36(6), 1957.
    .. [3] O. Borůvka, "O jistém problému minimálním", Práce Moravské Přírodovědecké Společnosti 3,
       1926.

    Examples
    --------
    >>> triangle = ft.Graph.from_edges([(0, 1), (1, 2), (0, 2)], weights=[5, 1, 2])
    >>> tree = ft.minimum_spanning_tree(triangle)
    >>> tree.edges().tolist(), tree.weights.tolist()
    ([[2, 1], [0, 2]], [1.0, 2.0])
    >>> ft.minimum_spanning_tree(triangle, maximum=True).weights.tolist()
    [5.0, 2.0]
    """
    check_choice("method", method, WEIGHTED_METHODS)
    maximum = as_flag("maximum", maximum)
    converted, values = as_weighted_graph(graph, weight, "max" if maximum else "min")
    start = as_root(graph, converted, root, root_label)
    parent, order, weights = WEIGHTED_METHODS[method](
        converted._indptr, converted._indices, values, maximum, start
    )
    return Tree._wrap(parent, order, converted._nodes, weights)


def as_weighted_graph(source: GraphLike, weight: Weight, combine: str) -> tuple[Graph, FloatArray]:
    """The graph and its weights, for a tree that needs them."""
    if weight is None or weight is False:
        raise ValueError(given("weight", weight) + f" reads no weights; {_WAY_OUT}")
    with advice_without_weights(_WAY_OUT):
        graph = as_graph(source, weight=weight, combine=combine)
    # An input with no edges may have had no place for weights.
    if graph._weights is None and graph.n_edges:
        raise ValueError(f"the network has no weights; {_WAY_OUT}")
    return graph, np.empty(0) if graph._weights is None else graph._weights


@contextmanager
def advice_without_weights(advice: str) -> Iterator[None]:
    """Add `advice` to an error which says that the input has no weights."""
    try:
        yield
    except NoWeightsInFileError as error:
        raise FormatError(error.cause + "; " + advice, error.file, error.line) from None
    except NoWeightsError as error:
        raise ValueError(message_of(error) + "; " + advice) from None
