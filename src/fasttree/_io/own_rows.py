"""A table's own rows for the edges of a tree or a backbone, from a file to a file."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from fasttree import _formats
from fasttree._formats.delimited.cell_table import write_cells
from fasttree._formats.files.sink import open_sink
from fasttree._formats.options import File
from fasttree._formats.own_rows import ArrowTable, Cells, OwnRows, TableOptions
from fasttree._interop.arrow import keep_rows
from fasttree._io.reading import read_edges
from fasttree._io.selection import Selection
from fasttree._network.graph import Graph
from fasttree._util.arrays import Array, EdgeList

WRITTEN_TABLES = ("csv", "tsv", "edgelist", "parquet")


class EdgeTable(NamedTuple):
    own: OwnRows
    edges: EdgeList
    # The row of each of `edges`, if rows with a zero were left out.
    numbers: Array | None

    def rows(self, selection: Selection) -> Array:
        """The rows that ``restrict`` would keep."""
        rows = selection.rows(self.edges)
        return rows if self.numbers is None else self.numbers[rows]

    def write(self, rows: Array, path: File, format: str, escape: bool) -> None:
        with open_sink(path) as out:
            if format == "parquet":
                _formats.load(format).write_arrow(self._as_arrow(rows), out)
            else:
                write_cells(self._as_cells(rows), out, format, escape)

    def _as_cells(self, rows: Array) -> Cells:
        if not isinstance(self.own, ArrowTable):
            return self.own.cells(rows)
        from fasttree._io.arrow_rows import to_cells

        return to_cells(self._as_arrow(rows), self.own.ends)

    def _as_arrow(self, rows: Array) -> Any:
        if isinstance(self.own, ArrowTable):
            return keep_rows(self.own.table, rows)
        from fasttree._io.arrow_rows import from_cells

        return from_cells(self.own.cells(rows))


def read_table(path: File, **arguments: Any) -> tuple[Graph, EdgeTable]:
    """As ``read``, in the same one pass, and with the whole table kept in memory."""
    options = TableOptions(**arguments)
    edges = read_edges(path, options)
    ((own, every_row),) = options.tables
    numbers = None
    if every_row.weights is not None and len(every_row.source) > len(edges.source):
        numbers = np.flatnonzero(every_row.weights)
    return Graph._from_edge_list(edges, options.combine), EdgeTable(own, edges, numbers)
