"""Attributes that are computed on first use and then kept, without a lock.

Threads that race may each compute the value, and all get the one that was stored first. In Python
3.11, ``functools.cached_property`` holds one lock for all instances instead: a child that is forked
while another thread computes would wait for that lock for ever.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from fasttree._util.arrays import sealed

_Value = TypeVar("_Value")
_Scalar = TypeVar("_Scalar", bound=np.generic)


class cached(Generic[_Value]):
    """Keeps the value in the owner's ``__dict__``, where later look-ups find it directly."""

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute = compute
        self._name = compute.__name__
        self.__doc__ = compute.__doc__

    def __get__(self, owner: object, kind: type | None = None) -> _Value:
        if owner is None:
            return self  # type: ignore[return-value]
        return self._store(owner, self._compute(owner))

    def _store(self, owner: object, value: _Value) -> _Value:
        return owner.__dict__.setdefault(self._name, value)  # type: ignore[no-any-return]


class cached_array(cached[NDArray[_Scalar]]):
    """The same for an array that users may see: it can be neither written to nor replaced.

    Each use gives a new view, so that reshaping one in place cannot reach a kernel.
    """

    def __get__(self, owner: object, kind: type | None = None) -> NDArray[_Scalar]:
        if owner is None:
            return self  # type: ignore[return-value]
        array: NDArray[_Scalar] | None = owner.__dict__.get(self._name)
        if array is None:
            array = self._store(owner, sealed(self._compute(owner)))
        return array.view()

    def __set__(self, owner: object, value: object) -> None:
        raise AttributeError(f"{self._name} is read-only")
