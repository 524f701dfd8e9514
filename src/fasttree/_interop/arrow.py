"""PyArrow's tables and record batches, a row an edge."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from fasttree._tables.labels import from_ids
from fasttree._util.arrays import Array, EdgeList


def column_names(table: Any) -> list[Hashable]:
    return list(table.schema.names)


def to_edge_list(table: Any, source: int, target: int) -> EdgeList:
    names = table.schema.names[source], table.schema.names[target]
    return from_ids(table.column(source), table.column(target), names)


def column_values(table: Any, column: int) -> Any:
    return table.column(column)


def keep_rows(table: Any, rows: Array) -> Any:
    columns = [_take(column, rows) for column in table.columns]
    return type(table).from_arrays(columns, schema=table.schema)


def _take(column: Any, rows: Array) -> Any:
    import pyarrow as pa

    # Arrow cannot take rows from views, which is how Polars hands over its text.
    if str(column.type) == "string_view":
        return column.cast(pa.large_string()).take(rows).cast(column.type)
    try:
        return column.take(rows)
    except NotImplementedError:
        whole = column.combine_chunks() if isinstance(column, pa.ChunkedArray) else column
        return pa.concat_arrays([whole[:0], *(whole.slice(row, 1) for row in rows.tolist())])
