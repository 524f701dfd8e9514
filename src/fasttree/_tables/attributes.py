"""A node attribute, between a list of Python's values and a typed array."""

from __future__ import annotations

from types import NoneType
from typing import Any

import numpy as np

from fasttree._util.arguments import as_label_array
from fasttree._util.arrays import Array

# Past this, a float would round an integer.
_EXACT_IN_FLOAT = 2**53


def as_column(values: list[Any], *, none_is_nan: bool = False) -> Array:
    """The narrowest array that loses nothing: booleans, integers, floats, or else objects.

    With `none_is_nan`, a None among numbers is a gap, and becomes NaN.
    """
    kinds = set(map(type, values))
    if all(issubclass(kind, float | np.floating) for kind in kinds):
        return np.array(values, np.float64)
    if kinds <= {bool, np.bool_}:
        return np.array(values, bool)
    numbers = {int, float, NoneType} if none_is_nan else {int, float}
    is_mixed = kinds <= numbers and kinds != {int}
    if is_mixed and all(abs(x) <= _EXACT_IN_FLOAT for x in values if type(x) is int):
        return np.array(values, np.float64)
    return as_label_array(values)


def take_with_gaps(array: Array, rows: Array) -> Array:
    """``array[rows]``, with a gap for each negative row: NaN, NaT, or else None among objects."""
    is_given = rows >= 0
    given: Array = array[rows[is_given]]
    if is_given.all():
        return given
    if given.dtype.kind in "iu" and (np.abs(given.astype(np.float64)) < _EXACT_IN_FLOAT).all():
        given = given.astype(np.float64)
    # NumPy stores None as NaN or NaT.
    dtype = given.dtype if given.dtype.kind in "fcmM" else object
    result = np.full((len(rows), *array.shape[1:]), None, dtype)
    result[is_given] = given
    return result


def as_items(array: Array) -> list[Any]:
    """Python's own numbers, which every library's writers know. Dates and times stay NumPy's."""
    items: list[Any] = list(array) if array.dtype.kind in "mM" else array.tolist()
    return items
