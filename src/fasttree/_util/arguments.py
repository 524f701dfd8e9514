"""Coerce the arguments that many public functions share, and word their errors."""

from __future__ import annotations

import operator
import os
from collections.abc import Collection
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from fasttree._util.arrays import Array, FloatArray
from fasttree._util.messages import given, named
from fasttree._util.messages import show as show

if TYPE_CHECKING:
    from numpy.random import BitGenerator, Generator, SeedSequence

RngLike: TypeAlias = "int | np.integer[Any] | Generator | BitGenerator | SeedSequence | None"

COMBINE_RULES = ("min", "max", "sum")
# NumPy would turn each into a float: by parsing it, or by dropping its imaginary part or its unit.
_NOT_REAL = (str, bytes, complex, np.complexfloating, np.datetime64, np.timedelta64, np.void)


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        error = ValueError if isinstance(value, str) else TypeError
        known = ", ".join(map(repr, choices))
        raise error(named(name) + f" must be one of {known}, not {show(value)}")


def check_combine(combine: object) -> None:
    if combine is not None:
        check_choice("combine", combine, COMBINE_RULES)


def as_flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(named(name) + f" must be True or False, not {show(value)}")
    return bool(value)


def as_integer(name: str, value: Any, minimum: int | None = None) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool | np.bool_):
        raise TypeError(named(name) + f" must be an integer, not {show(value)}")
    if minimum is not None and number < minimum:
        raise ValueError(named(name) + f" must be at least {minimum}, not {number}")
    return number


def as_position(name: str, value: object, n_nodes: int) -> int:
    position = value if type(value) is int else as_integer(name, value)
    if not 0 <= position < n_nodes:
        raise ValueError(given(name, position) + f" is not a node: {node_range(n_nodes)}")
    return position


def node_range(n_nodes: int) -> str:
    return f"positions run from 0 to {n_nodes - 1}" if n_nodes else "there are no nodes"


def as_array(name: str, values: Any) -> Array:
    """Like ``np.asarray``, but ragged input and masked entries are errors that name `name`."""
    if type(values) is np.ndarray:
        return values
    if np.any(getattr(values, "_mask", False)):
        raise ValueError(f"{name} has missing values; drop or fill them first")
    try:
        return np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} is ragged: its rows differ in length") from None


def as_integers(name: str, values: Any) -> Array:
    """An aligned int32 or int64 array, which may be `values` itself. Whole floats pass."""
    array = as_array(name, values)
    if array.dtype == np.int32 or array.dtype == np.int64:
        return array if array.flags.aligned else array.copy()
    if array.size == 0:
        return np.empty(array.shape, np.int32)
    if array.dtype.kind == "O" and all(map(is_number, array.flat)):
        bad = [
            value
            for value in array.flat
            if not (is_whole(value) and -(2**63) <= int(value) < 2**63)
        ]
    elif array.dtype.kind == "f":
        bad = array[~fits_int64(array)][:1].tolist()
    elif array.dtype.kind in "iu":
        bad = [array.max()] if int(array.max()) >= 2**63 else []
    else:
        raise TypeError(f"{name} must hold integers, not values such as {show(array.flat[0])}")
    if bad:
        raise ValueError(f"{name} must hold whole numbers under 2^63, not {show(bad[0])}")
    return array.astype(np.int64)


def as_integer_vector(name: str, values: Any) -> Array:
    array = as_integers(name, values)
    if array.ndim != 1:
        raise ValueError(f"{name} must be 1-D, not of shape {array.shape}")
    return array


def is_number(value: object) -> bool:
    is_numeric = isinstance(value, int | float | np.integer | np.floating)
    return is_numeric and not isinstance(value, bool | np.timedelta64)


def is_whole(number: Any) -> bool:
    """Without arithmetic, which overflows and warns in NumPy's narrow scalars."""
    return isinstance(number, int | np.integer) or bool(number.is_integer())


def fits_int64(floats: Array) -> Array:
    # A signalling NaN warns in any operation.
    with np.errstate(invalid="ignore"):
        return np.asarray((np.abs(floats) < np.float64(2**63)) & (floats == np.floor(floats)))


def as_label_array(labels: Any) -> Array:
    """A new array: int64 if all are integers that fit, else objects, each kept as it is."""
    if hasattr(labels, "__array__"):
        array = as_array("labels", labels)
        if array.ndim != 1:
            raise ValueError(f"labels must be 1-D, not of shape {array.shape}")
        if array.dtype.kind in "iu" and np.can_cast(array.dtype, np.int64):
            return array.astype(np.int64)
        # tolist() would turn some dates and times into bare integers.
        items = list(array) if array.dtype.kind in "mM" else array.tolist()
    else:
        items = list(labels)
    if all(_is_integer_type(kind) for kind in set(map(type, items))):
        try:
            return np.array(list(map(int, items)), np.int64)
        except OverflowError:
            pass
    return np.fromiter(items, object, len(items))


def _is_integer_type(kind: type) -> bool:
    return kind is int or (issubclass(kind, np.integer) and not issubclass(kind, np.timedelta64))


def as_weights(values: Any, n_edges: int) -> FloatArray:
    """One float per edge, which may be `values` itself."""
    array = as_array("weights", values)
    if array.shape != (n_edges,):
        raise ValueError(f"weights must have shape ({n_edges},), one per edge, not {array.shape}")
    if array.dtype.kind not in "biuf":
        for value in array:
            if isinstance(value, _NOT_REAL) or not hasattr(value, "__float__"):
                raise TypeError(f"weights must be real numbers, not {show(value)}")
    try:
        with np.errstate(over="raise", invalid="ignore"):
            weights = np.require(array, np.float64, "A")
    except (OverflowError, FloatingPointError) as error:
        raise ValueError(f"weights must fit in float64 ({error})") from None
    missing = np.isnan(weights)
    if missing.any():
        raise ValueError(f"weights[{missing.argmax()}] is NaN; drop that edge or give it a weight")
    return weights


def as_generator(rng: RngLike) -> Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"rng must be None, a non-negative integer or a numpy.random.Generator, not {show(rng)}"
        ) from None


def check_rng(rng: RngLike) -> None:
    """Refuse a bad `rng` even where the call needs no draw, without making a generator."""
    if not (rng is None or (rng >= 0 if type(rng) is int else type(rng) is np.random.Generator)):
        as_generator(rng)


def draw_seed(rng: RngLike) -> int:
    """64 bits for a kernel's generator. NumPy keeps raw streams fixed across its releases."""
    if rng is None:
        return int.from_bytes(os.urandom(8), "little")
    generator = rng if type(rng) is np.random.Generator else as_generator(rng)
    raw = generator.bit_generator.random_raw
    # Two draws, because MT19937's raw words have only 32 bits.
    return (raw() << 32 ^ raw()) & (2**64 - 1)
