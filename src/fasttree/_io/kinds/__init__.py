"""The kinds of input that ``as_graph`` and ``restrict`` take: a module a kind, behind one table."""

from __future__ import annotations

from typing import Any, Protocol

import numpy as np

from fasttree._formats.options import Weight
from fasttree._io.kinds import file, foreign, matrix, network, pairs, table
from fasttree._io.kinds.request import Request
from fasttree._io.selection import Selection
from fasttree._network.graph import Graph
from fasttree._util.arguments import as_array, show
from fasttree._util.messages import argument, given


class Kind(Protocol):
    def recognise(self, obj: object) -> bool: ...

    def to_graph(self, obj: Any, request: Request) -> Graph: ...

    def restrict(self, obj: Any, selection: Selection, columns: Any) -> Any:
        """A copy of `obj` with only the selected edges."""


# The first that recognises an object takes it. Tables precede files because pandas gives each
# column as an attribute, and one may be named "read".
_KINDS: tuple[Kind, ...] = (network, table, file, foreign, matrix, pairs)
_WITH_COLUMNS: tuple[Kind, ...] = (table, file)
_WITH_NAMED_WEIGHTS: tuple[Kind, ...] = (table, file, foreign)


def kind_of(
    name: str, obj: object, weight: Weight, columns: Any, two_mode: bool, format: str | None = None
) -> Kind:
    """The kind of the argument `name`, which must be one that the other arguments apply to."""
    for kind in _KINDS:
        if kind.recognise(obj) or (two_mode and kind is matrix and matrix.is_rectangle(obj)):
            break
    else:
        raise TypeError(
            f"{name} must be a Graph, a Tree, a path, a graph of NetworkX, igraph, rustworkx or "
            "NetworKit, a table of pandas, Polars or Arrow, a SciPy sparse matrix, a NumPy array "
            f"or a list of pairs, not {type(obj).__name__} {show(obj)}"
        )
    if isinstance(obj, np.ndarray):
        as_array(name, obj)  # refuses masked entries
    if columns is not None and kind not in _WITH_COLUMNS:
        raise ValueError(
            given("columns", columns) + f" is for files and tables, not for a {type(obj).__name__}"
        )
    if format is not None and (columns is not None or kind not in (*_WITH_COLUMNS, matrix)):
        raise ValueError(
            given("format", format)
            + " is for files, tables and square arrays, and excludes "
            + argument("columns")
        )
    if weight is not None and not isinstance(weight, bool) and kind not in _WITH_NAMED_WEIGHTS:
        raise ValueError(
            given("weight", weight)
            + f" names a column, and a {type(obj).__name__} has none; pass "
            + argument("weight", True)
        )
    return kind
