"""Columns as lines of text, for every line-based format."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import Any, BinaryIO, NamedTuple

import numpy as np

from fasttree._kernels.text import printer
from fasttree._util.arrays import Array, EdgeList, FloatArray
from fasttree._util.errors import warn
from fasttree._util.progress import progress_bar
from fasttree._util.workers import run_tasks, workers_for

# The lines of a batch stay in the level-2 cache.
_BATCH = 2**15
# A few milliseconds of printing.
_LINES_EACH = 2**18

_progress = ContextVar("progress", default=False)


class Column(NamedTuple):
    """Numbers to print, or with `text`, the numbers of its pieces ``offset[i]:offset[i + 1]``.

    With `convert`, each batch of values stands for the column that it returns. That runs on the
    batch's thread, and spares a copy of the whole column.
    """

    values: Array
    text: bytes | None = None
    offset: Array | None = None
    convert: Callable[[Array], Column] | None = None


def shifted_column(values: Array, shift: int) -> Column:
    return Column(values, convert=lambda batch: Column(batch.astype(np.int64) + shift))


def spelled_column(values: Array, spell: Callable[[list[Any]], Sequence[str]]) -> Column:
    """The texts that `spell` gives for a list of the values. It holds the GIL."""
    return Column(values, convert=lambda batch: text_column(spell(batch.tolist())))


def text_column(texts: Sequence[str]) -> Column:
    """The texts in order. Replace `values` to pick among them."""
    joined = "".join(texts)
    sizes = map(len, texts if joined.isascii() else map(str.encode, texts))
    offset = np.zeros(len(texts) + 1, np.int64)
    np.cumsum(np.fromiter(sizes, np.int64, len(texts)), out=offset[1:])
    return Column(np.arange(len(texts)), joined.encode(), offset)


def weight_columns(weights: FloatArray | None) -> list[Column]:
    """No column, or one with the shortest text that reads back as each weight."""
    if weights is None:
        return []
    if printer.are_whole(weights):
        return [Column(weights, convert=lambda batch: Column(batch.astype(np.int64)))]
    return [Column(weights)]


@contextmanager
def show_progress(shown: bool) -> Iterator[None]:
    """Give each `write_lines` and `write_texts` inside the block a bar."""
    token = _progress.set(shown)
    try:
        yield
    finally:
        _progress.reset(token)


def write_lines(out: BinaryIO, columns: Sequence[Column], delimiter: str) -> None:
    """Threads print the batches, and only the caller's writes to `out`."""

    def print_batch(start: int) -> memoryview:
        return printer.join([_batch(column, start) for column in columns], ord(delimiter))

    n_lines = len(columns[0].values)
    if 0 < n_lines <= _BATCH:
        out.write(print_batch(0))
        return
    starts, workers = range(0, n_lines, _BATCH), workers_for(n_lines, _LINES_EACH)
    batches = run_tasks(lambda: print_batch, starts, workers)
    with closing(batches), progress_bar(_progress.get(), n_lines, "writing", " rows") as advance:
        for start, lines in zip(starts, batches, strict=True):
            out.write(lines)
            advance(min(_BATCH, n_lines - start))


def write_texts(out: BinaryIO, texts: Iterable[str]) -> None:
    """Write the texts with nothing between them."""
    texts = iter(texts)
    with progress_bar(_progress.get(), None, "writing", "B") as advance:
        while batch := list(islice(texts, _BATCH)):
            out.write(joined := "".join(batch).encode())
            advance(len(joined))


def _batch(column: Column, start: int) -> tuple[Array, bytes | None, Array | None]:
    values, text, offset, convert = column
    values = values[start : start + _BATCH]
    if convert is not None:
        values, text, offset, _ = convert(values)
    dtype = np.float64 if values.dtype.kind == "f" else np.int64
    return np.ascontiguousarray(values, dtype), text, offset


def warn_of_node_data(edges: EdgeList, format_name: str) -> None:
    if edges.node_data:
        warn(f"{format_name} holds no node data; left out: {', '.join(edges.node_data)}")
