"""``restrict``: the caller's own object, with only the edges of a tree.

Each kind of source lists its edges as rows, `_choose_rows` picks among them, and the kind's own
module makes the copy.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import combinations
from typing import Any

import numpy as np

from fasttree._interop import GraphLibrary, TableLibrary, graph_library, matrix, table_library
from fasttree._interop.common import labels_of
from fasttree._interop.reading import edge_weights
from fasttree._io.convert import as_graph, check_pairs, is_adjacency, is_file
from fasttree._network.edges import as_edge_list
from fasttree._network.graph import Graph
from fasttree._network.matching import check_tree, match_nodes
from fasttree._network.nodes import UNKNOWN, Nodes
from fasttree._network.tree import Tree
from fasttree._tables.columns import WEIGHT_NAMES, choose_ends, known_ends, name_key
from fasttree._tables.labels import to_weights
from fasttree._util.arguments import as_array, as_label_array, show
from fasttree._util.arrays import Array, EdgeList, FloatArray, Int32Array
from fasttree._util.errors import warn
from fasttree._util.limits import check_size


def restrict(source: Any, tree: Tree, *, parallel: bool = False) -> Any:
    """Return a copy of `source`, of the same type, with one of its edges per edge of `tree`.

    Every node stays, isolated or not, with all attributes of the nodes, the edges and the graph, or
    all columns of a table. Edges keep their order and direction. It takes O(n + m), and a sort of
    the tree's edges if some have parallel ones.

    Parameters
    ----------
    source : anything that `as_graph` takes
        The object that the tree came from; it is not changed. A file gives a `Graph`. A symmetric
        matrix stays symmetric. A table's ends are the columns in which the tree is found.
    tree : Tree
        Its nodes are matched by label. It may span a part of `source`, such as one component.
    parallel : bool
        Keep all edges between the ends of a tree edge. Otherwise the one that has the tree's weight
        stays, and the first if the tree has no weights or they are sums.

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
    check_tree(tree)
    if not isinstance(parallel, bool | np.bool_):
        raise TypeError(f"parallel must be True or False, not {show(parallel)}")
    if tables := table_library(source):
        return _restrict_table(tables, source, tree, parallel)
    if graphs := graph_library(source):
        return _restrict_foreign(graphs, source, tree, parallel)
    if is_file(source):
        return _restrict_file(source, tree)
    if isinstance(source, Graph):
        return _restrict_graph(source, tree)
    if isinstance(source, Tree):
        return _restrict_tree(source, tree)
    if matrix.is_sparse(source) or (
        isinstance(source, np.ndarray) and is_adjacency(as_array("source", source))
    ):
        return _restrict_matrix(source, tree, parallel)
    check_pairs("source", source)
    return _restrict_pairs(source, tree, parallel)


def _tree_rows(edges: EdgeList, tree: Tree) -> Int32Array:
    """For each edge, the row of ``tree.edges()`` that joins the same nodes, or -1."""
    position = match_nodes(Graph._from_edge_list(edges._replace(weights=None)), tree)
    above, below = position[tree.edges()].T
    parent, row = np.full((2, edges.n_nodes), -1, np.int32)
    parent[below], row[below] = above, np.arange(len(below))
    u, v = edges.source, edges.target
    return np.where(parent[u] == v, row[u], np.where(parent[v] == u, row[v], -1))


def _choose_rows(
    edges: EdgeList, tree: Tree, parallel: bool = False, candidates: Iterable[Array] = ()
) -> Array:
    """The edges that stay, ascending.

    A tree does not know which attribute its weights came from. It is taken to be the first of
    `candidates` that has the weight of every tree edge on one of the edges between its ends.
    """
    tree_row = _tree_rows(edges, tree)
    rows = np.flatnonzero(tree_row >= 0)
    if parallel or len(rows) == tree.n_edges:
        return rows
    if (wanted := tree.weights) is not None:
        for weights in candidates:
            winners = rows[weights[rows] == wanted[tree_row[rows]]]
            if len(np.unique(tree_row[winners])) == tree.n_edges:
                rows = winners
                break
    return np.sort(rows[np.unique(tree_row[rows], return_index=True)[1]])


def _candidates(names: Iterable[Any], read: Callable[[Any], FloatArray]) -> Iterator[FloatArray]:
    """The attributes or columns that could be weights."""
    for name in names:
        try:
            yield read(name)
        except (TypeError, ValueError):
            continue


def _restrict_foreign(library: GraphLibrary, graph: Any, tree: Tree, parallel: bool) -> Any:
    def names() -> Iterator[Any]:
        yield True
        yield from library.attribute_names(graph)

    edges = library.to_edge_list(graph)
    candidates = _candidates(names(), lambda name: edge_weights(library, graph, edges, name))
    return library.keep_edges(graph, _choose_rows(edges, tree, parallel, candidates))


def _restrict_table(library: TableLibrary, table: Any, tree: Tree, parallel: bool) -> Any:
    names = library.column_names(table)

    def rows_by(ends: tuple[int, int]) -> Array:
        others = [i for i in range(len(names)) if i not in ends]
        others.sort(key=lambda i: name_key(names[i]) not in WEIGHT_NAMES)
        weights = _candidates(others, lambda i: to_weights(library.column_values(table, i), i))
        return _choose_rows(library.to_edge_list(table, *ends), tree, parallel, weights)

    if len(names) <= 2:
        return library.keep_rows(table, rows_by(choose_ends(names)))
    fault = ValueError(
        f"the tree does not belong to the table: no two of {show(names)} hold all of its edges"
    )
    if ends := known_ends(names):
        try:
            return library.keep_rows(table, rows_by(ends))
        except ValueError as error:
            fault = error
    # The tree may have been made with columns=.
    fits = {}
    for ends in _covering_columns(library, table, tree):
        with suppress(ValueError):
            fits[ends] = rows_by(ends)
    if not fits:
        raise fault
    ends, rows = next(iter(fits.items()))
    if any(not np.array_equal(rows, other) for other in fits.values()):
        warn(
            f"the tree is found in several pairs of columns, and {show([names[i] for i in ends])} "
            'were taken for the ends; name them "source" and "target" to be sure'
        )
    return library.keep_rows(table, rows)


def _covering_columns(library: TableLibrary, table: Any, tree: Tree) -> list[tuple[int, int]]:
    """The pairs of columns that between them name every node of the tree."""
    holds = {}
    for i in range(len(library.column_names(table))):
        with suppress(ValueError):
            ids = library.to_edge_list(table, i, i)
            holds[i] = Nodes(ids.n_nodes, ids.labels).find(tree.labels) != UNKNOWN
    return [(i, j) for i, j in combinations(holds, 2) if (holds[i] | holds[j]).all()]


def _restrict_graph(graph: Graph, tree: Tree) -> Graph:
    edges = graph._to_edge_list()
    return _take(edges, _choose_rows(edges, tree))


def _restrict_file(file: Any, tree: Tree) -> Graph:
    """The file's weights are not read, so the tree's stand for them."""
    edges = as_graph(file)._to_edge_list()
    tree_row = _tree_rows(edges, tree)
    if tree.weights is not None:
        edges = edges._replace(weights=np.append(tree.weights, 0)[tree_row])
    return _take(edges, np.flatnonzero(tree_row >= 0))


def _take(edges: EdgeList, rows: Array) -> Graph:
    weights = None if edges.weights is None else edges.weights[rows]
    kept = edges._replace(source=edges.source[rows], target=edges.target[rows], weights=weights)
    return Graph._from_edge_list(kept)


def _restrict_tree(source: Tree, tree: Tree) -> Tree:
    edges = source._to_edge_list()
    rows = _choose_rows(edges, tree)
    parent = np.full(source.n_nodes, -1, np.int32)
    parent[edges.target[rows]] = edges.source[rows]
    weights = None if edges.weights is None else edges.weights[rows]
    return Tree._wrap(parent, source._order, source._nodes, weights)


def _restrict_matrix(adjacency: Any, tree: Tree, parallel: bool) -> Any:
    matrix.check_matrix(adjacency)
    check_size(adjacency.shape[0])
    u, v, values = matrix.entries(
        adjacency if matrix.is_sparse(adjacency) else np.asarray(adjacency)
    )
    # In a symmetric matrix, an entry and its mirror image are one edge.
    both = parallel or matrix.is_symmetric(u, v, values)
    rows = _choose_rows(EdgeList(adjacency.shape[0], u, v), tree, both, [values])
    return matrix.with_entries(adjacency, u[rows], v[rows], values[rows])


def _restrict_pairs(source: Any, tree: Tree, parallel: bool) -> Any:
    pairs = source if hasattr(source, "__array__") else list(source)
    # A position is its own label, so this serves for both.
    edges = as_edge_list(pairs, None, None, None, relabel=True)
    # Pairs cannot name an isolated node, which the tree has from n_nodes= or an unused position.
    named, isolated = labels_of(edges), tree.labels[tree.degree == 0]
    if len(unnamed := isolated[Nodes(len(named), named).find(isolated) == UNKNOWN]):
        labels = as_label_array(named.tolist() + unnamed.tolist())
        edges = edges._replace(n_nodes=len(labels), labels=labels)
    rows = _choose_rows(edges, tree, parallel)
    if hasattr(pairs, "take"):
        return pairs.take(rows, axis=0)
    kept = [pairs[row] for row in rows.tolist()]
    return type(source)(kept) if type(source) in (tuple, set, frozenset) else kept
