"""PyArrow's tables and record batches, a row an edge."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from fasttree._tables.index import Index, read_schema
from fasttree._tables.labels import from_ids
from fasttree._util.arrays import Array, EdgeList


def column_names(table: Any) -> list[Hashable]:
    return read_schema(table.schema, table.num_rows).names


def index_of(table: Any) -> Index:
    return read_schema(table.schema, table.num_rows).levels


def to_edge_list(table: Any, source: int, target: int) -> EdgeList:
    names = column_names(table)
    ends = column_values(table, source), column_values(table, target)
    return from_ids(*ends, (names[source], names[target]))


def column_values(table: Any, column: int) -> Any:
    if column < table.num_columns:
        return table.column(column)
    return read_schema(table.schema, table.num_rows).range_column()


def column_items(table: Any, column: int) -> list[Any]:
    return list(column_values(table, column).to_pylist())


def keep_rows(table: Any, rows: Array) -> Any:
    columns = [_take(column, rows) for column in table.columns]
    stored = read_schema(table.schema, table.num_rows)
    if stored.numbers is not None:
        # Some rows of a range are no range, so it becomes a column.
        columns.append(stored.range_column().take(rows))
        return type(table).from_arrays(columns, names=list(map(str, stored.names)))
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
