"""The edges of a foreign graph or table, with the weights that ``as_graph`` was asked for."""

from __future__ import annotations

from collections.abc import Hashable
from functools import partial
from typing import Any

import numpy as np

from fasttree._interop import (
    GraphLibrary,
    TableLibrary,
    common,
    graph_library,
    matrix,
    pandas,
    table_library,
)
from fasttree._tables.ambiguities import warn_of_ambiguous_edges
from fasttree._tables.ambiguities.table import FIRST_ROWS, typed_table
from fasttree._tables.columns import WEIGHT_NAMES
from fasttree._tables.index import choose_indexed_ends, choose_indexed_weight
from fasttree._tables.labels import is_missing, to_weights
from fasttree._tables.names import known_ends, name_key
from fasttree._util.arguments import as_weights, show
from fasttree._util.arrays import EdgeList, FloatArray
from fasttree._util.errors import NoWeightsError
from fasttree._util.messages import argument, given


def read_table(
    library: TableLibrary,
    table: Any,
    weight: Any,
    columns: Any,
    two_mode: bool = False,
    zero_is_edge: bool | None = None,
) -> EdgeList:
    names = library.column_names(table)
    if library is pandas and columns is None and not known_ends(names):
        pandas.warn_of_unnamed_levels(table)
    index = library.index_of(table)
    ends = choose_indexed_ends(names, index, columns)
    column = choose_indexed_weight(names, index, ends, weight)
    edges = library.to_edge_list(table, *ends)
    if column is not None:
        weights = to_weights(library.column_values(table, column), names[column])
        edges = edges._replace(weights=weights)
    cells = partial(_first_cells, library, table, min(len(edges.source), FIRST_ROWS))
    warn_of_ambiguous_edges(edges, typed_table(names, ends, cells, columns, two_mode, zero_is_edge))
    return edges


def _first_cells(library: TableLibrary, table: Any, count: int, column: int) -> list[Any]:
    try:
        values = library.column_values(getattr(table, "iloc", table)[:count], column)
    except ValueError:  # A cell is missing.
        return []
    return list(values.tolist() if isinstance(values, np.ndarray) else values.to_pylist())


def read_graph(library: GraphLibrary, graph: Any, weight: Any) -> EdgeList:
    edges = library.to_edge_list(graph)
    if weight is None or weight is False:
        return edges
    if not isinstance(weight, Hashable):
        raise TypeError(f"weight must be True or an attribute's name, not {show(weight)}")
    return edges._replace(weights=edge_weights(library, graph, edges, weight))


def has_weights(obj: Any) -> bool:
    """Whether an object has weights in their natural place. A matrix of ones has none."""
    if (graphs := graph_library(obj)) is not None:
        return any(hasattr(value, "__float__") for value in graphs.edge_values(obj, True))
    if (tables := table_library(obj)) is not None:
        return any(name_key(name) in WEIGHT_NAMES for name in tables.column_names(obj))
    if matrix.is_sparse(obj):
        obj = obj.tocoo().data
    elif not isinstance(obj, np.ndarray) or obj.ndim != 2 or obj.shape[0] != obj.shape[1]:
        return False
    return bool(((obj != 0) & (obj != 1)).any())


def edge_weights(library: GraphLibrary, graph: Any, edges: EdgeList, name: Hashable) -> FloatArray:
    values = library.edge_values(graph, name)
    loops = np.flatnonzero(edges.source == edges.target).tolist()
    # A loop is dropped, so it needs no weight.
    for row in loops:
        values[row] = 0
    if set(map(type, values)) <= {int, float} and not any(value != value for value in values):
        return as_weights(values, len(values))
    column = np.fromiter(values, object, len(values))
    missing = [i for i, value in enumerate(values) if _is_missing(value)]
    if not missing:
        return as_weights(column, len(values))
    if all(values[row] is None for row in missing) and len(missing) + len(loops) == len(values):
        names = list(library.attribute_names(graph))
        raise NoWeightsError(
            given("weight", name)
            + f", but no edge has {show(common.attribute_name(name))}"
            + ("; " + argument("weight") + f" may be one of {show(names)}" if names else "")
        )
    row, labels = missing[0], common.labels_of(edges)
    raise ValueError(
        given("weight", name) + f", but the edge between {show(labels[edges.source[row]])} and "
        f"{show(labels[edges.target[row]])} has {'none' if values[row] is None else 'NaN'} "
        f"({len(missing):,} such in all); drop those edges or give them weights"
    )


def _is_missing(value: object) -> bool:
    # An array is no weight either, which as_weights will say.
    return not hasattr(value, "__len__") and is_missing(value)
