"""The edges of a foreign graph or table, with the weights that ``as_graph`` was asked for."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from fasttree._interop import GraphLibrary, TableLibrary, common, pandas
from fasttree._tables.columns import choose_ends, choose_weight
from fasttree._tables.labels import is_missing, to_weights
from fasttree._util.arguments import as_weights, show
from fasttree._util.arrays import EdgeList, FloatArray
from fasttree._util.errors import NoWeightsError
from fasttree._util.messages import argument, given


def read_table(library: TableLibrary, table: Any, weight: Any, columns: Any) -> EdgeList:
    names = library.column_names(table)
    if library is pandas and columns is None:
        pandas.check_not_adjacency(table)
    ends = choose_ends(names, columns)
    column = choose_weight(names, ends, weight)
    edges = library.to_edge_list(table, *ends)
    if column is None:
        return edges
    weights = to_weights(library.column_values(table, column), names[column])
    return edges._replace(weights=weights)


def read_graph(library: GraphLibrary, graph: Any, weight: Any) -> EdgeList:
    edges = library.to_edge_list(graph)
    if weight is None or weight is False:
        return edges
    if not isinstance(weight, Hashable):
        raise TypeError(f"weight must be True or an attribute's name, not {show(weight)}")
    return edges._replace(weights=edge_weights(library, graph, edges, weight))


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
