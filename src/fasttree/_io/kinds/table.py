"""A table of pandas, Polars or Arrow, with an edge a row, or a labelled matrix."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from itertools import combinations
from typing import Any, cast

import numpy as np

from fasttree._formats.options import Weight
from fasttree._interop import TableLibrary, table_library
from fasttree._interop.matrix_frames import read_matrix
from fasttree._interop.reading import read_table
from fasttree._io.kinds.request import Request
from fasttree._io.selection import Selection, match_rows, readable
from fasttree._network.graph import Graph
from fasttree._network.nodes import UNKNOWN, Nodes
from fasttree._network.tree import Tree
from fasttree._tables.columns import WEIGHT_NAMES, choose_weight
from fasttree._tables.index import choose_indexed_ends, choose_indexed_weight
from fasttree._tables.labels import to_weights
from fasttree._tables.meanings import part_sides, weight_to_read, without_zeros
from fasttree._tables.names import known_ends, name_key
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, FloatArray, Int32Array
from fasttree._util.errors import collect_warnings, warn
from fasttree._util.messages import argument

# The numbers of the two columns that hold the ends of the edges.
Ends = tuple[int, int]


def recognise(obj: object) -> bool:
    return table_library(obj) is not None


def to_graph(table: Any, request: Request) -> Graph:
    library = _library(table)
    meanings = request.weight, request.two_mode, request.zero_is_edge, request.format is not None
    if request.columns is None and (cells := read_matrix(library, table, *meanings)) is not None:
        return Graph._from_edge_list(cells, request.combine)
    has_values = request.zero_is_edge is False and len(library.column_names(table)) > 2
    weight = weight_to_read(request.weight, request.zero_is_edge, has_values)
    edges = read_table(
        library, table, weight, request.columns, request.two_mode, request.zero_is_edge
    )
    if request.two_mode:
        edges = part_sides(edges)
    if request.zero_is_edge is False:
        edges = without_zeros(edges, request.weight)
    return Graph._from_edge_list(edges, request.combine)


def restrict(table: Any, selection: Selection, columns: Any) -> Any:
    try:
        return _restrict_rows(table, selection, columns)
    except ValueError:
        with collect_warnings():
            if columns is not None or read_matrix(_library(table), table, None, True, None) is None:
                raise
    raise ValueError("this table is a matrix, so it has no rows to keep; pass as_graph(table)")


def _restrict_rows(table: Any, selection: Selection, columns: Any) -> Any:
    library = _library(table)
    names = library.column_names(table)
    if columns is None and len(names) > 2:
        matches = _search_ends(library, table, selection.tree)
    else:
        ends = choose_indexed_ends(names, library.index_of(table), columns)
        matches = {ends: _match(library, table, ends, selection.tree)}
    if len(matches) > 1 and selection.names_weights:
        # A column of small whole weights can pass for an end.
        possible = {
            ends: x for ends, x in matches.items() if _leaves(names, ends, selection.weight)
        }
        matches = possible or matches
    rows, *others = (_choose_rows(library, table, selection, *x) for x in matches.items())
    if not all(np.array_equal(rows, other) for other in others):
        ends = next(iter(matches))
        warn(
            f"the tree is found in several pairs of columns, and {show([names[i] for i in ends])} "
            "were taken for the ends; set " + argument("columns")
        )
    return library.keep_rows(table, rows)


def _library(table: object) -> TableLibrary:
    return cast("TableLibrary", table_library(table))


def _match(library: TableLibrary, table: Any, ends: Ends, tree: Graph | Tree) -> Int32Array:
    return match_rows(library.to_edge_list(table, *ends), tree)


def _leaves(names: Sequence[Hashable], ends: Ends, weight: Weight) -> bool:
    """Whether `weight` names a column beside these ends."""
    try:
        return weight is True or choose_weight(names, ends, weight) is not None
    except ValueError:
        return False


def _choose_rows(
    library: TableLibrary, table: Any, selection: Selection, ends: Ends, match: Int32Array
) -> Array:
    names = library.column_names(table)

    def read(column: int) -> FloatArray:
        return to_weights(library.column_values(table, column), names[column])

    named = choose_indexed_weight(names, library.index_of(table), ends, selection.weight)
    others = [i for i in range(len(names)) if i not in ends]
    others.sort(key=lambda i: name_key(names[i]) not in WEIGHT_NAMES)
    return selection.choose(match, None if named is None else read(named), readable(others, read))


def _search_ends(library: TableLibrary, table: Any, tree: Graph | Tree) -> dict[Ends, Int32Array]:
    """The ends in which the tree is found, at least one, each with the result of `match_edges`.

    The tree may have been made with ``columns=``, so other pairs than the usual one are tried.
    """
    names = library.column_names(table)
    fault = ValueError(
        f"the tree does not belong to the table: no two of {show(names)} hold all of its edges"
    )
    if ends := known_ends(names):
        try:
            return {ends: _match(library, table, ends, tree)}
        except ValueError as error:
            fault = error
    holds, matches = {}, {}
    for i in range(len(names)):
        with suppress(ValueError):
            ids = library.to_edge_list(table, i, i)
            holds[i] = Nodes(ids.n_nodes, ids.labels).find(tree.labels) != UNKNOWN
    for i, j in combinations(holds, 2):
        if (holds[i] | holds[j]).all():
            with suppress(ValueError):
                matches[i, j] = _match(library, table, (i, j), tree)
    if not matches:
        raise fault
    return matches
