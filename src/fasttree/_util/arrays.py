"""Array types, and the plain-array form in which networks cross between layers."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Int32Array = NDArray[np.int32]
FloatArray = NDArray[np.float64]
# A forest as kernels return it: (parent, order).
ForestArrays = tuple[Int32Array, Int32Array]

_Scalar = TypeVar("_Scalar", bound=np.generic)


class EdgeList(NamedTuple):
    """A network as a file or a foreign object gives it: loops and parallel edges allowed.

    Edge ``i`` joins the positions ``source[i]`` and ``target[i]``, which are int32 or int64
    arrays and may be strided. ``labels=None`` stands for 0..n-1. Integer labels are int64; text
    labels are ``str`` in an array of objects.
    """

    n_nodes: int
    source: Array
    target: Array
    labels: Array | None = None
    weights: FloatArray | None = None
    node_data: Mapping[str, Array] = MappingProxyType({})


def frozen(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """Make an array of ours read-only, and return a view of it."""
    array.setflags(write=False)
    return array.view()


def distinct(values: Array, kind: Literal["stable"] | None = None) -> Array:
    """Sort `values` in place, and return each once. ``np.unique`` would hash, which is slower."""
    values.sort(kind=kind)
    is_first = np.ones(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=is_first[1:])
    return values[is_first]


class _Seal:
    """Keeps an array alive and lends its memory, for reading only."""

    __slots__ = ("__array_interface__", "_array")

    def __init__(self, array: Array) -> None:
        # NumPy leaks a reference to a None that stands for the strides.
        interface = {**array.__array_interface__, "strides": array.strides}
        interface["data"] = interface["data"][0], True
        self.__array_interface__, self._array = interface, array


def sealed(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """A read-only view for users. A plain view's ``base`` could be made writeable, or resized."""
    if array.dtype.kind in "if" and array.dtype.isnative:
        # Several times quicker than a _Seal, which matters for the many small trees of a loop.
        return np.asarray(array.data.toreadonly())
    view = np.asarray(_Seal(array))
    # The interface cannot describe every structured type.
    return view if view.dtype == array.dtype else frozen(array.copy())
