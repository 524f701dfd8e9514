"""Data frames that are matrices, by the rules for the CSV that would hold them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fasttree._interop import TableLibrary, arrow, pandas, polars
from fasttree._tables.columns import is_row_numbers
from fasttree._tables.labels import is_missing
from fasttree._tables.matrices.edges import from_dense, to_edge_list
from fasttree._tables.matrices.layout import Table, find_layout, is_counting, sample_size, value_of
from fasttree._tables.matrices.likeness import Likeness, judge, names_ends
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn
from fasttree._util.messages import argument, given

_IF_EDGES = "if each row is an edge, name its ends with " + argument("columns")
_EITHER_WAY = (
    "if it is a matrix, pass " + argument("format", "matrix") + " to as_graph, and " + _IF_EDGES
)


class _Frame(NamedTuple):
    """`index` is pandas' own, unless it is the default. `names` are the columns'."""

    library: TableLibrary
    table: Any
    names: Sequence[Any]
    index: Any

    def items(self, column: int, n_rows: int | None = None) -> list[Any]:
        if self.library is pandas:
            return list(self.table.iloc[:n_rows, column].tolist())
        if self.library is polars:
            return list(self.table.to_series(column)[:n_rows].to_list())
        return list(self.table.column(column)[:n_rows].to_pylist())

    def numbers(self, column: int) -> Array:
        """NaN where a value is missing."""
        items = self.items(column)
        if set(map(type, items)) <= {int, float, bool, type(None)}:
            return np.array(items, np.float64)
        texts = list(map(_text, items))
        values = {text: value_of(text) for text in set(texts)}
        if wrong := [text for text in values if values[text] is None]:
            raise ValueError(
                f"the matrix's cell {show(min(wrong))} in column {show(self.names[column])} is not "
                "a number; " + _IF_EDGES
            )
        return np.array([values[text] for text in texts])

    def sample(self) -> Table:
        count = sample_size(len(self.names))
        if self.library is pandas:
            rows = self.table.iloc[:count].to_numpy(object).tolist()
        else:
            columns = (self.items(i, count) for i in range(len(self.names)))
            rows = list(zip(*columns, strict=True))
        header = list(map(str, self.names))
        if self.index is not None:
            header = ["" if self.index.name is None else str(self.index.name), *header]
            rows = [[str(name), *row] for name, row in zip(self.index[:count], rows, strict=True)]
        return [header, *([_text(cell) for cell in row] for row in rows)]


def _text(cell: Any) -> str:
    if hasattr(cell, "__len__"):
        return cell if isinstance(cell, str) else "list"
    return "NA" if is_missing(cell) else str(cell).removesuffix(".0")


def read_matrix(
    library: TableLibrary,
    table: Any,
    weight: Any,
    two_mode: bool,
    zero_is_edge: bool | None,
    is_certain: bool = False,
) -> EdgeList | None:
    """None for a table of edges. An ambiguity warns, unless the caller `is_certain` of a matrix."""
    if library is pandas and table.ndim != 2:
        if is_certain:
            raise ValueError("a Series is no matrix; pass series.unstack()")
        return None
    names = table.columns.tolist() if library is pandas else library.column_names(table)
    if library is arrow:
        names = names[: table.num_columns]
    has_index = library is pandas and not pandas.has_default_index(table)
    frame = _Frame(library, table, names, table.index if has_index else None)
    if is_certain and not (names and len(table)):
        raise ValueError("the matrix has no cells")
    if not is_certain and _is_plainly_edges(frame):
        return None
    sample, n_rows = frame.sample(), len(table) + 1
    # Names that pandas made up say nothing.
    header = has_index or not is_counting(names)
    if not header:
        sample, n_rows = sample[1:], n_rows - 1
    likeness = Likeness.PLAIN if is_certain else judge(sample, n_rows, header)
    if likeness < Likeness.LIKELY and _is_pivoted(frame):
        likeness = Likeness.LIKELY
    is_weighted = weight is not None and weight is not False
    is_column = is_weighted and weight is not True
    if is_column and likeness < Likeness.PLAIN:
        return None
    if is_column and weight != "weight":
        raise ValueError(
            given("weight", weight)
            + ": a matrix has no columns; pass "
            + argument("weight", True)
            + ", or "
            + _IF_EDGES
        )
    if likeness < Likeness.LIKELY and _has_alike_axes(frame):
        raise ValueError(
            "this table's rows and columns have the same names, as in an adjacency matrix; "
            + _EITHER_WAY
        )
    if likeness == Likeness.POSSIBLE:
        warn("each row was read as an edge; " + _EITHER_WAY)
    if likeness < Likeness.LIKELY:
        return None
    if likeness == Likeness.LIKELY and not two_mode:
        warn("the rows were read as a matrix; " + _EITHER_WAY)
    layout = find_layout(sample, n_rows, header)
    first = layout.has_row_numbers + (not has_index and layout.left)
    row_names = frame.items(first - 1) if first else frame.index.tolist() if has_index else []
    if any(map(is_missing, row_names)):
        raise ValueError("a row of the matrix has no name, though others have")
    matrix = from_dense(_cells(frame, first), zero_is_edge)
    matrix = matrix._replace(row_names=row_names, column_names=names[first:] if header else [])
    return to_edge_list(matrix, is_weighted, two_mode, zero_is_edge)


def _is_plainly_edges(frame: _Frame) -> bool:
    """A quick way out for most tables: known names, two columns, or ids in the second."""
    n_rows, width = len(frame.table), len(frame.names)
    if min(n_rows, width) < 2 or (frame.index is not None and _has_ends_in_index(frame)):
        return True
    if width in (n_rows, n_rows + 1):
        return False
    if width > 4 and (width == n_rows + 2 or is_row_numbers(frame.names[0])):
        return names_ends(frame.names)
    has_names = frame.index is not None and frame.index.dtype.kind not in "iu"
    if names_ends(frame.names) or (width == 2 and not has_names):
        return True
    is_pandas = frame.library is pandas
    cells = (frame.table.iat[i, 1] for i in (0, -1)) if is_pandas else frame.items(1, 2)
    values = [value_of(_text(cell)) for cell in cells]
    are_ids = all(x is not None and x > 1 and x % 1 == 0 for x in values)
    is_narrow = width < 8 if is_counting(frame.names) else width + (frame.index is not None) < 4
    return None in values or (are_ids and is_narrow and n_rows > 2 * width and not has_names)


def _is_pivoted(frame: _Frame) -> bool:
    """``crosstab`` and ``pivot`` name the axis of the columns."""
    if frame.index is None or frame.table.columns.name is None or len(frame.names) < 3:
        return False
    return not names_ends(frame.names) and _are_numbers(frame)


def _has_alike_axes(frame: _Frame) -> bool:
    """As from ``to_pandas_adjacency``. Three edges with no header have them by chance."""
    n = len(frame.names)
    if frame.library is not pandas or len(frame.table) != n:
        return False
    is_chance = frame.names == list(range(n)) and (n < 4 or not _are_numbers(frame))
    return not is_chance and set(frame.table.index) == set(frame.names)


def _are_numbers(frame: _Frame) -> bool:
    return all(dtype.kind in "biuf" for dtype in frame.table.dtypes)


def _has_ends_in_index(frame: _Frame) -> bool:
    """As after ``groupby``. A matrix has such levels on both sides."""
    return frame.index.nlevels not in (1, frame.table.columns.nlevels)


def _cells(frame: _Frame, first: int) -> Array:
    if frame.library is pandas:
        cells = frame.table.iloc[:, first:].to_numpy()
        if cells.dtype.kind in "biuf":
            return np.asarray(cells)
    return np.column_stack([frame.numbers(i) for i in range(first, len(frame.names))])
