"""Parquet tables with an edge a row, through PyArrow."""

from __future__ import annotations

import re
from typing import IO, Any, BinaryIO

import numpy as np

from fasttree._formats.delimited import edge_table
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._formats.own_rows import ArrowTable
from fasttree._tables.ambiguities import warn_of_ambiguous_edges
from fasttree._tables.ambiguities.table import FIRST_ROWS, Table, typed_table
from fasttree._tables.columns import as_format_error, is_quantity
from fasttree._tables.index import choose_indexed_ends, choose_indexed_weight, read_schema
from fasttree._tables.labels import from_arrow
from fasttree._tables.matrices.likeness import names_ends
from fasttree._tables.meanings import part_sides, weight_to_read, without_zeros
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import FormatError, warn
from fasttree._util.extras import missing
from fasttree._util.messages import argument

try:
    import pyarrow as pa
    import pyarrow.compute as pc
    import pyarrow.parquet as pq
except ImportError as error:
    raise missing("pyarrow", "Parquet", extra="parquet") from error

# Two int32 positions: the least that a row takes once it is read, however well it was packed.
_BYTES_PER_ROW = 8
# PyArrow's own size for a group of rows. Smaller batches each repeat their group's dictionary.
_BATCH = 2**20


def read(source: Source, options: ReadOptions) -> EdgeList:
    file = source.seekable()
    try:
        table, found = _read_columns(file, source, options)
        edges = from_arrow(table, 2 if table.num_columns > 2 else None, (0, 1))
        warn_of_ambiguous_edges(edges, found)
        edges = part_sides(edges) if options.two_mode else edges
        if (tables := options.kept_tables()) is not None:
            tables.append((_read_all(file, source, found.ends), edges))
        return without_zeros(edges, options.weight) if options.zero_is_edge is False else edges
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise FormatError(f"the Parquet data is cut off or cannot be read ({error})") from None
    except FormatError:
        raise
    except ValueError as error:
        raise as_format_error(error) from None


def _may_be_matrix(names: list[str], n_rows: int) -> bool:
    """One column may hold the rows' names."""
    is_square = n_rows > 3 and len(names) - n_rows in (0, 1)
    return is_square and not names_ends(names) and not any(map(is_quantity, names))


def _read_columns(file: IO[bytes], source: Source, options: ReadOptions) -> tuple[Any, Table]:
    """The two ends, then any weights. The sizes in the footer are checked, and then the true."""
    footer = pq.ParquetFile(file)
    schema, metadata = footer.schema_arrow, footer.metadata
    groups = [metadata.row_group(i) for i in range(metadata.num_row_groups)]
    n_rows = sum(max(group.num_rows, 0) for group in groups)
    stored = read_schema(schema, n_rows)
    if options.columns is None and _may_be_matrix(schema.names, n_rows):
        warn("the table is square; if it is a matrix, load it as a data frame, and pass that")
    ends = choose_indexed_ends(stored.names, stored.levels, options.columns)
    wanted = weight_to_read(options.weight, options.zero_is_edge, len(stored.names) > 2)
    weight = choose_indexed_weight(stored.names, stored.levels, ends, wanted)
    chosen = [i for i in (*ends, weight) if i is not None]
    names = [schema.names[i] for i in chosen if i < len(schema)]
    for name in names:
        if schema.names.count(name) > 1 or pa.types.is_nested(schema.field(name).type):
            raise FormatError(
                f"the column {name!r} is nested or shares its name; set " + argument("columns")
            )
    # Not by column: on a damaged footer, PyArrow's group.column() aborts the process.
    unpacked = sum(max(group.total_byte_size, 0) for group in groups)
    kinds = [schema.field(name).type for name in names]
    fixed = sum(kind.byte_width for kind in kinds if pa.types.is_fixed_size_binary(kind))
    source.check_expansion("Parquet", max(unpacked, max(fixed, _BYTES_PER_ROW) * n_rows))

    # Text stays in dictionaries until it is measured: one long value may fill a million rows.
    reader = pq.ParquetFile(file, metadata=metadata, read_dictionary=names, pre_buffer=False)
    batches, size = [], 0
    for batch in reader.iter_batches(_BATCH, columns=names, use_threads=False):
        size += sum(map(_full_size, batch.columns))
        source.check_expansion("Parquet", size)
        batches.append(batch.select(names))
    table = pa.Table.from_batches(batches) if batches else schema.empty_table().select(names)
    if len(schema) in chosen:
        table = table.add_column(
            chosen.index(len(schema)), str(stored.names[-1]), stored.range_column()
        )

    def values(column: int) -> list[Any]:
        if column >= len(schema):
            return list((stored.numbers or range(0))[:FIRST_ROWS])
        return _first_values(file, metadata, schema.field(column))

    meanings = options.two_mode, options.zero_is_edge
    return table, typed_table(stored.names, ends, values, options.columns, *meanings)


def _read_all(file: IO[bytes], source: Source, ends: tuple[int, int]) -> ArrowTable:
    """Every column. Its text is first measured in dictionaries, as that of the ends is."""
    whole, size = pq.ParquetFile(file, pre_buffer=False), 0
    leaves = list(range(whole.metadata.num_columns))
    packed = pq.ParquetFile(file, read_dictionary=leaves, pre_buffer=False)
    for group in range(whole.metadata.num_row_groups):
        for batch in packed.iter_batches(_BATCH, row_groups=[group], use_threads=False):
            size += sum(map(_full_size, batch.columns))
            source.check_expansion("Parquet", size)
    return ArrowTable(whole.read(use_threads=False), ends)


def _first_values(file: IO[bytes], metadata: Any, field: Any) -> list[Any]:
    """Empty unless the column holds numbers or short text."""
    kind = field.type.value_type if pa.types.is_dictionary(field.type) else field.type
    if not re.fullmatch(r"u?int\d+|float|double|bool|(large_)?string", str(kind)):
        return []
    names = [field.name]
    reader = pq.ParquetFile(file, metadata=metadata, read_dictionary=names, pre_buffer=False)
    batch = next(reader.iter_batches(FIRST_ROWS, columns=names, use_threads=False), None)
    if batch is None or _full_size(batch.column(0)) > _BATCH:
        return []
    return list(batch.column(0).to_pylist())


def _full_size(column: Any) -> int:
    column.validate(full=True)
    if not pa.types.is_dictionary(column.type):
        return int(column.nbytes)
    return int(pc.sum(pc.binary_length(column.dictionary).take(column.indices)).as_py() or 0)


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    kind = "a Parquet table of edges"
    edge_table.warn_of_losses(edges, kind)
    labels = np.arange(edges.n_nodes) if edges.labels is None else edges.labels
    names = _as_text(labels) if labels.dtype == object else pa.array(labels)
    edge_table.warn_of_repeats(kind, len(names) - len(names.unique()))
    columns = {"source": names.take(edges.source), "target": names.take(edges.target)}
    if edges.weights is not None:
        columns["weight"] = edges.weights
    write_arrow(pa.table(columns), out)


def write_arrow(table: Any, out: BinaryIO) -> None:
    # PyArrow asks its file for the position, which a pipe does not have.
    buffer = pa.BufferOutputStream()
    pq.write_table(table, buffer)
    out.write(memoryview(buffer.getvalue()).cast("B"))


def _as_text(labels: Array) -> Any:
    texts = list(map(str, labels.tolist()))
    if "" in texts:
        raise ValueError("a Parquet table of edges cannot hold a label that is empty")
    if not all(isinstance(label, str) for label in labels):
        warn("a Parquet column has one type, so the labels became text")
    return pa.array(texts, pa.large_string())
