"""From the columns of a table, in a file or in memory, to positions, labels and weights.

A table's ids are labels. Integers take positions in ascending order, and all others in order of
first appearance, row by row. PyArrow is imported only for a column that is already Arrow's.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from fasttree._tables.columns import choose_ends, choose_weight
from fasttree._tables.hashing import number_distinct
from fasttree._tables.positions import (
    as_integer_ids,
    as_machine_integers,
    invert,
    rank,
    rank_distinct,
)
from fasttree._tables.times import restore_nanoseconds
from fasttree._util.arguments import (
    as_label_array,
    as_weights,
    is_number,
    show,
)
from fasttree._util.arrays import Array, EdgeList, FloatArray
from fasttree._util.errors import warn
from fasttree._util.messages import argument, message_of


def from_arrow(table: Any, weight: Any = None, columns: Any = None) -> EdgeList:
    """One edge per row of a ``pyarrow.Table`` or ``RecordBatch``. Faults are ``ValueError``."""
    names = table.schema.names
    i, j = ends = choose_ends(names, columns)
    k = choose_weight(names, ends, weight)
    edges = from_ids(table.column(i), table.column(j), (names[i], names[j]))
    return edges if k is None else edges._replace(weights=to_weights(table.column(k), names[k]))


def from_ids(source: Any, target: Any, names: tuple[Hashable, Hashable]) -> EdgeList:
    """One edge per row of two NumPy or Arrow arrays. `names` are the columns', for messages."""
    if not isinstance(source, np.ndarray):
        return _from_arrow_ids(source, target, names)
    for name, column in zip(names, (source, target), strict=True):
        if column.dtype.kind == "f":
            check_present(np.isnan(column), name)
    first, second = as_machine_integers(source), as_machine_integers(target)
    if first is not None and second is not None:
        labels, positions = rank(np.concatenate([first, second]))
        return EdgeList(len(labels), positions[: len(source)], positions[len(source) :], labels)
    ids = as_label_array(source).tolist() + as_label_array(target).tolist()
    try:
        distinct, codes = number_distinct(ids)
    except TypeError as error:
        raise _not_labels(names, error) from None
    return from_codes(as_label_array(distinct), np.array(codes, np.int64), names)


def _from_arrow_ids(source: Any, target: Any, names: tuple[Hashable, Hashable]) -> EdgeList:
    import pyarrow as pa

    source, target = _decoded(source, names[0]), _decoded(target, names[1])
    kind = source.type
    if pa.types.is_nested(kind) or pa.types.is_nested(target.type):
        raise _not_labels(names, f"{kind} and {target.type}")
    # Older PyArrow cannot combine the chunks of an empty dictionary.
    if kind != target.type or kind != pa.large_string() or not len(source):
        return from_ids(_to_numpy(source), _to_numpy(target), names)
    coded = pa.chunked_array(source.chunks + target.chunks, kind).dictionary_encode()
    coded = coded.combine_chunks()
    values = coded.dictionary.to_numpy(zero_copy_only=False)
    return from_codes(values, coded.indices.to_numpy(), names)


def _decoded(column: Any, name: Hashable) -> Any:
    """A chunked array with no dictionary and no null, and with one type for all kinds of text."""
    import pyarrow as pa

    if not isinstance(column, pa.ChunkedArray):
        column = pa.chunked_array([column])
    is_coded = pa.types.is_dictionary(column.type)
    kind = column.type.value_type if is_coded else column.type
    if str(kind) in ("string", "string_view"):
        kind = pa.large_string()
    if is_coded:
        # In two steps, because Arrow cannot look up in a dictionary of string views.
        column = column.cast(pa.dictionary(column.type.index_type, kind))
    column = column.cast(kind)
    if column.null_count:
        check_present(column.is_null().to_numpy(), name)
    return column


def _to_numpy(column: Any) -> Array:
    import pyarrow as pa

    if pa.types.is_temporal(column.type):
        # NumPy's own dates and times have no time zone.
        if column.type != pa.time64("ns"):
            return as_label_array(column.to_pylist())
        times = column.cast(pa.time64("us"), safe=False).to_pylist()
        restore_nanoseconds(times, column.cast(pa.int64()).to_numpy())
        return as_label_array(times)
    return np.asarray(column.to_numpy())


def from_codes(values: Array, codes: Array, names: tuple[Hashable, Hashable]) -> EdgeList:
    """`codes` index the distinct `values`, all of them: first the m sources, then the m targets."""
    m = len(codes) // 2
    items = values.tolist()
    kinds = set(map(type, items))
    if "" in items if kinds == {str} else any(map(_is_blank, items)):
        missing = np.array([_is_blank(item) for item in items])[codes]
        check_present(missing[:m], names[0])
        check_present(missing[m:], names[1])
    if kinds & {bool, np.bool_}:
        raise _not_labels(names, "true and false")
    if (integers := as_integer_ids(values)) is not None:
        labels, position = rank_distinct(integers)
    else:
        if str in kinds and len(kinds) > 1:
            _warn_of_twins(items)
        first = np.full(len(values), 2 * m)
        np.minimum.at(first, codes[:m], np.arange(0, 2 * m, 2))
        np.minimum.at(first, codes[m:], np.arange(1, 2 * m, 2))
        order = np.argsort(first)
        labels, position = values[order], invert(order)
    return EdgeList(len(labels), position.take(codes[:m]), position.take(codes[m:]), labels)


def _is_blank(value: object) -> bool:
    # Arrow's CSV reader gives an empty cell as empty text.
    return not value if isinstance(value, str) else is_missing(value)


def _warn_of_twins(items: list[Any]) -> None:
    """A CSV reader makes numbers of one column, and text of another that has a single word."""
    texts = {item for item in items if isinstance(item, str)}
    for item in filter(is_number, items):
        if (text := str(item).removesuffix(".0")) in texts:
            warn(f"the number {text} and the text {text!r} are two nodes; give both ends one type")
            return


def _not_labels(names: tuple[Hashable, Hashable], cause: object) -> ValueError:
    return ValueError(
        f"the columns {show(list(names))} hold no labels ({cause}); set " + argument("columns")
    )


def check_present(missing: Array, name: Hashable) -> None:
    if missing.any():
        raise ValueError(
            f"column {show(name)} has a missing value in row {missing.argmax()} (counted from 0), "
            f"and {np.count_nonzero(missing):,} in all; drop or fill those rows"
        )


def to_weights(column: Any, name: Hashable) -> FloatArray:
    """A NumPy or Arrow column as float64, which may be the column itself."""
    values = column if isinstance(column, np.ndarray) else _to_numpy(_decoded(column, name))
    if values.dtype.kind == "f":
        check_present(np.isnan(values), name)
    try:
        return as_weights(values, len(values))
    except TypeError as error:
        raise ValueError(f"column {show(name)}: " + message_of(error)) from None


def is_missing(value: object) -> bool:
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas.NA has no truth value
        return True
