"""Objects of other libraries, to and from plain arrays: a module a library, behind one table.

An object can exist only once its library is loaded, so recognising one imports nothing.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, Protocol, TypeVar

from fasttree._interop import arrow, igraph, networkit, networkx, pandas, polars, rustworkx
from fasttree._tables.index import Index
from fasttree._util.arrays import Array, EdgeList


class Table(Protocol):
    """A table of any library, as a type checker knows it without an import."""

    @property
    def columns(self) -> Any: ...


class GraphLibrary(Protocol):
    """Edges are numbered by their rows in ``to_edge_list``, loops and parallel ones included."""

    def to_edge_list(self, graph: Any) -> EdgeList: ...

    def attribute_names(self, graph: Any) -> Sequence[Hashable]:
        """What ``weight=`` may be."""

    def edge_values(self, graph: Any, name: Hashable) -> list[Any]:
        """One value per edge, or None where it has none. True names the natural weight."""

    def keep_edges(self, graph: Any, rows: Array) -> Any:
        """A copy with all nodes and attributes, and only these edges, which are ascending."""


class TableLibrary(Protocol):
    """Rows and columns go by their numbers."""

    def column_names(self, table: Any) -> Sequence[Hashable]: ...

    def index_of(self, table: Any) -> Index:
        """Which of the columns are levels of a pandas index."""

    def to_edge_list(self, table: Any, source: int, target: int) -> EdgeList: ...

    def column_values(self, table: Any, column: int) -> Any:
        """A NumPy or Arrow array. A missing value is an error, here or in ``to_weights``."""

    def column_items(self, table: Any, column: int) -> list[Any]:
        """Python's values, missing ones included."""

    def keep_rows(self, table: Any, rows: Array) -> Any: ...


class _Classes(NamedTuple):
    module: str
    names: tuple[str, ...]


_GRAPHS: dict[_Classes, GraphLibrary] = {
    _Classes("networkx", ("Graph",)): networkx,
    _Classes("igraph", ("Graph",)): igraph,
    _Classes("rustworkx", ("PyGraph", "PyDiGraph")): rustworkx,
    _Classes("networkit", ("Graph",)): networkit,
}
_TABLES: dict[_Classes, TableLibrary] = {
    _Classes("pandas", ("DataFrame",)): pandas,
    _Classes("polars", ("DataFrame", "LazyFrame")): polars,
    _Classes("pyarrow", ("Table", "RecordBatch")): arrow,
}
_Library = TypeVar("_Library")


def graph_library(obj: object) -> GraphLibrary | None:
    return _recognise(obj, _GRAPHS)


def table_library(obj: object) -> TableLibrary | None:
    return pandas if pandas.is_grouped(obj) else _recognise(obj, _TABLES)


def _recognise(obj: object, libraries: dict[_Classes, _Library]) -> _Library | None:
    for (module, names), library in libraries.items():
        if (loaded := sys.modules.get(module)) is not None:
            for name in names:
                if isinstance(obj, getattr(loaded, name, ())):
                    return library
    return None
