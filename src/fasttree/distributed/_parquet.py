"""Parquet files as a Dask table of the two ends."""

from __future__ import annotations

from typing import Any

import dask.dataframe as dd
import fsspec
import pandas as pd
import pyarrow as pa
import pyarrow.dataset as ds

from fasttree._tables.columns import SET_COLUMNS
from fasttree._tables.index import Stored, choose_indexed_ends, read_schema
from fasttree.distributed._partitions import select_ends


def read_ends(path: str, columns: Any) -> Any:
    filesystem, _, paths = fsspec.get_fs_token_paths(path)
    is_folder = len(paths) == 1 and filesystem.isdir(paths[0])
    # With a schema, no file is opened yet.
    dataset = ds.dataset(paths[0] if is_folder else paths, pa.schema([]), filesystem=filesystem)
    files = list(dataset.get_fragments())
    # Dask passes over a folder's other files too.
    files = [x for x in files if not is_folder or x.path.endswith((".parquet", ".parq", ".pq"))]
    if not files:
        raise ValueError(f"{path}: found no Parquet file")
    stored = _stored(files[0])
    if not stored.levels.levels:
        return select_ends(dd.read_parquet(path), columns, SET_COLUMNS)
    # Dask loses an index that is stored as a range, and any one file may store it so.
    names = [str(stored.names[i]) for i in choose_indexed_ends(*stored[:2], columns)]
    meta = pd.DataFrame(columns=names, dtype="int64")
    return dd.from_map(_read_file, files, names=names, meta=meta, enforce_metadata=False)


def _stored(file: Any) -> Stored:
    return read_schema(file.physical_schema, file.metadata.num_rows)


def _read_file(file: Any, names: list[str]) -> Any:
    stored = _stored(file)
    ranged = None if stored.numbers is None else str(stored.names[-1])
    if absent := set(names) - set(map(str, stored.names)):
        raise ValueError(f"{file.path}: the file lacks the column {absent.pop()!r} of the first")
    table = file.to_table(columns=[name for name in names if name != ranged])
    if ranged in names:
        table = table.append_column(ranged, stored.range_column())
    return table.to_pandas(ignore_metadata=True)
