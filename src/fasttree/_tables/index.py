"""The named levels of a pandas index are columns, in a frame and in what Arrow stores of one.

They are numbered after the other columns, whose numbers therefore do not depend on the index.
"""

from __future__ import annotations

import json
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from fasttree._tables.columns import (
    SET_COLUMNS,
    choose_ends,
    choose_weight,
    is_quantity,
    is_row_numbers,
)
from fasttree._tables.names import known_ends
from fasttree._util.arguments import show
from fasttree._util.errors import warn


class Index(NamedTuple):
    """Which columns are `levels` of the index, and the NumPy kind of every column's type."""

    levels: Sequence[int] = ()
    kinds: Sequence[str] = ()


def choose_indexed_ends(
    names: Sequence[Hashable], index: Index, columns: Any, advice: str = SET_COLUMNS
) -> tuple[int, int]:
    """As `choose_ends`. Failing known names, the ends are the first neighbours of one kind."""
    if not index.levels or columns is not None or len(names) < 2:
        return choose_ends(names, columns, advice)
    if ends := known_ends(names):
        return ends
    others = [i for i, x in enumerate(names) if i not in index.levels and not is_row_numbers(x)]
    order = [*index.levels, *others]
    pairs = list(pairwise(order))
    # A single level before two more columns is as likely a row's id or time as an end.
    if len(index.levels) == 1 and len(others) > 1 and not is_quantity(names[others[1]]):
        pairs.insert(0, (others[0], others[1]))
    kinds = [kind.replace("u", "i") for kind in index.kinds]
    ends = next(((i, j) for i, j in pairs if kinds[i] == kinds[j]), None)
    ends = ends or (order[0], order[1] if len(order) > 1 else 0)
    if len(order) != 2:
        warn(f"the columns {show([names[i] for i in ends])} were taken for the ends; " + advice)
    return ends


def choose_indexed_weight(
    names: Sequence[Hashable], index: Index, ends: tuple[int, int], weight: Any
) -> int | None:
    """As `choose_weight`. True takes a level only if there is no other column."""
    if weight is not True or not index.levels:
        return choose_weight(names, ends, weight)
    others = [i for i in range(len(names)) if i not in index.levels]
    has_other = any(i not in ends for i in others)
    order = [i for i in index.levels if i in ends or not has_other] + others
    moved = order.index(ends[0]), order.index(ends[1])
    column = choose_weight([names[i] for i in order], moved, True)
    return None if column is None else order[column]


class Stored(NamedTuple):
    """An Arrow schema's columns. A ``RangeIndex`` has none, and its `numbers` are the last."""

    names: list[Hashable]
    levels: Index
    numbers: range | None = None

    def range_column(self) -> Any:
        import pyarrow as pa

        numbers = self.numbers or range(0)
        # Unlike NumPy's own start, stop and step, this never passes through floats.
        step = np.uint64(numbers.step % 2**64)
        offsets = np.arange(len(numbers), dtype=np.uint64) * step
        return pa.array(offsets.view(np.int64) + numbers.start)


def read_schema(schema: Any, n_rows: int) -> Stored:
    names: list[Hashable] = list(schema.names)
    try:
        entries = list(json.loads((schema.metadata or {})[b"pandas"])["index_columns"])
    except (KeyError, TypeError, ValueError, RecursionError):
        return Stored(names, Index())
    levels = [i for i, name in enumerate(names) if name in entries and not is_row_numbers(name)]
    kinds = list(map(_kind, schema.types))
    numbers = _as_range(entries[0], n_rows) if len(entries) == 1 else None
    if numbers is None or entries[0]["name"] in names:
        return Stored(names, Index(levels, kinds))
    return Stored([*names, entries[0]["name"]], Index([len(names)], [*kinds, "i"]), numbers)


def _as_range(entry: Any, n_rows: int) -> range | None:
    """None unless it is a named range of `n_rows` numbers. A slice of a table keeps the whole's."""
    try:
        numbers = range(entry["start"], entry["stop"], entry["step"])
        fits = len(numbers) == n_rows and max(abs(numbers.start), abs(numbers.stop)) < 2**63
        return numbers if fits and isinstance(entry["name"], str | int) else None
    except (KeyError, TypeError, ValueError, OverflowError):
        return None


def _kind(arrow_type: Any) -> str:
    from pyarrow import types

    tests = {"i": types.is_integer, "f": types.is_floating, "M": types.is_temporal}
    tests["b"] = types.is_boolean
    return next((kind for kind, test in tests.items() if test(arrow_type)), "O")
