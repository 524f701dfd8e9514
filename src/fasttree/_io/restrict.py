"""``restrict``: the caller's own object, with only the edges of a tree or a backbone."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, TypedDict, TypeVar, Unpack, overload

import numpy as np

from fasttree._formats.options import File, Weight
from fasttree._interop import Table
from fasttree._io.convert import ForeignGraph, GraphLike, SparseMatrix, Stream
from fasttree._io.kinds import kind_of
from fasttree._io.selection import Selection
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arguments import show
from fasttree._util.arrays import Array

# What comes back as the type that it was.
_Same = TypeVar(
    "_Same",
    bound=Graph | Tree | ForeignGraph | Table | SparseMatrix | Array | set[Any] | frozenset[Any],
)
_Pair = TypeVar("_Pair", bound=Iterable[Hashable])


class _Options(TypedDict, total=False):
    parallel: bool
    columns: Any
    weight: Weight


# A path, a file object and most sources are iterable too, so the first overload that fits decides.
@overload
def restrict(source: File | Stream, tree: Graph | Tree, **options: Unpack[_Options]) -> Graph: ...  # type: ignore[overload-overlap]
@overload
def restrict(source: _Same, tree: Graph | Tree, **options: Unpack[_Options]) -> _Same: ...
@overload
def restrict(  # type: ignore[overload-overlap]
    source: tuple[_Pair, ...], tree: Graph | Tree, **options: Unpack[_Options]
) -> tuple[_Pair, ...]: ...
@overload
def restrict(
    source: Iterable[_Pair], tree: Graph | Tree, **options: Unpack[_Options]
) -> list[_Pair]: ...
def restrict(
    source: GraphLike,
    tree: Graph | Tree,
    *,
    parallel: bool = False,
    columns: Any = None,
    weight: Weight = None,
) -> Any:
    """Return a copy of `source`, of the same type, with one of its edges per edge of `tree`.

    Every node stays, isolated or not, with all attributes of the nodes, the edges and the graph, or
    all columns of a table. Edges keep their order and direction. It takes O(n + m), and a sort of
    the tree's edges if some have parallel ones.

    Parameters
    ----------
    source : anything that `as_graph` takes
        The object that the tree came from; it is not changed. A file gives a `Graph`. A symmetric
        matrix stays symmetric.
    tree : Tree or Graph
        A tree or a `backbone`. Its nodes are matched by label. It may span a part of `source`, such
        as one component.
    parallel : bool
        Keep all edges between the ends of a tree edge. Otherwise the one that has the tree's weight
        stays, and the first if the tree has no weights or they are sums.
    columns : pair of int or str, optional
        The columns of a file or table that hold the ends of each edge. Unset, a file's are found as
        in `as_graph`, and a table's are those in which the tree is found.
    weight : bool, int or str, optional
        The column or edge attribute that the tree's weights came from, as in `as_graph`. Unset, it
        is the first that holds them all. With False, the first of parallel edges stays. The graph
        of a file has the tree's weights, or if it has none these: the smallest of parallel ones.

    Raises
    ------
    ValueError
        If `source` lacks a node or an edge of the tree.

    Examples
    --------
    >>> pairs = [("a", "b"), ("b", "c"), ("c", "a")]
    >>> ft.restrict(pairs, ft.spanning_tree(pairs, root_label="a"))
    [('a', 'b'), ('c', 'a')]
    """
    if not isinstance(tree, Graph | Tree):
        raise TypeError(f"tree must be a Tree, or a Graph as from backbone, not {show(tree)}")
    if not isinstance(parallel, bool | np.bool_):
        raise TypeError(f"parallel must be True or False, not {show(parallel)}")
    kind = kind_of("source", source, weight, columns, "side" in tree.node_data)
    return kind.restrict(source, Selection(tree, parallel, weight), columns)
