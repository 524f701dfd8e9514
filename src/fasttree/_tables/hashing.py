"""Keys for dicts and sets of labels, under which no series of integers collides.

Python hashes an integer by its remainder modulo 2^61 - 1, so the multiples of that number make a
dict quadratic. At most nine of them fit in 64 bits; wider integers are hashed as text, with the
interpreter's secret.
"""

from __future__ import annotations

from math import inf
from typing import Any

_WIDE = 2**64


class _WideInteger(int):
    __slots__ = ()

    def __hash__(self) -> int:
        return hash(hex(self))


def as_keys(labels: list[Any]) -> list[Any]:
    """Values equal to `labels`, which may be that list. Look them up only among other such keys."""
    if not any(issubclass(kind, int | float) for kind in set(map(type, labels))):
        return labels
    # A wide float must go on finding the integer that it equals.
    return [
        _WideInteger(x) if isinstance(x, int | float) and _WIDE <= abs(x) < inf else x
        for x in labels
    ]


def number_distinct(labels: list[Any]) -> tuple[list[Any], list[int]]:
    """The distinct labels in order of first appearance, and each label's place among them."""
    keys = as_keys(labels)
    code: dict[Any, int] = {}
    codes = [code.setdefault(key, len(code)) for key in keys]
    if keys is labels:
        return list(code), codes
    first = dict(zip(reversed(codes), reversed(labels), strict=True))
    return [first[i] for i in range(len(code))], codes
