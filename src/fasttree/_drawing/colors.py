"""From ``color=`` to classes or numbers, and the colours of classes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from fasttree._drawing.values import node_values
from fasttree._network.base import Network
from fasttree._util.arguments import is_number, show
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.messages import named

# Okabe and Ito's palette, with Tol's indigo for its black. More hues cannot be told apart under
# every kind of colour blindness, so the smaller classes share a grey.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#56B4E9", "#CC79A7", "#F0E442", "#332288")
OTHER = "#999999"
MISSING = "#FFFFFF"
COLORMAP = "viridis"


class Palette(NamedTuple):
    # The most classes that get a colour each, and the colours for a number of them.
    size: int
    pick: Callable[[int], list[str]]
    # Matplotlib's, or its name.
    colormap: Any
    # If set, only these classes have colours.
    by_class: Mapping[Any, str] | None = None


DEFAULT = Palette(len(PALETTE), lambda count: list(PALETTE[:count]), COLORMAP)


class Classes(NamedTuple):
    title: str
    # Each node's place in `names` and `colors`, or -1 if it has no class.
    codes: Array
    names: list[str]
    colors: list[str]


class Numbers(NamedTuple):
    title: str
    # NaN where a node has none.
    values: FloatArray
    colormap: Any = COLORMAP


Coloring = Classes | Numbers | None


def as_coloring(
    network: Network, color: Any, categorical: bool | None, palette: Palette = DEFAULT
) -> Coloring:
    if categorical is not None and not isinstance(categorical, bool | np.bool_):
        raise TypeError(
            named("categorical") + f" must be True, False or None, not {show(categorical)}"
        )
    if palette.by_class is not None:
        if color is None or (categorical is not None and not categorical):
            raise ValueError(
                named("palette")
                + " gives classes their colours, so "
                + named("color")
                + " must give classes"
            )
        categorical = True
    if color is None:
        return None
    title, is_stored = "", False
    if isinstance(color, str):
        title, is_stored = color, color in network.node_data
        categorical = categorical if is_stored else bool(categorical)
    elif categorical is None and str(getattr(color, "dtype", "")) == "category":
        categorical = True
    values = node_values(network, color, "color")
    try:
        distinct = Counter(values)
    except TypeError as error:
        raise TypeError(
            named("color") + f" must hold numbers or names of classes ({error})"
        ) from None
    distinct.pop(None, None)
    words = [value for value in distinct if not is_number(value)]
    if categorical is None:
        categorical = bool(words) or _are_codes(list(distinct), None in values, is_stored)
    if categorical or not distinct:
        return _classes(title, values, distinct, palette)
    if words:
        raise ValueError(
            "a colour bar needs numbers, and " + named("color") + f" has {show(words[0])}"
        )
    numbers = np.array(values, np.float64)
    return Numbers(title, np.where(np.isfinite(numbers), numbers, np.nan), palette.colormap)


def _are_codes(distinct: list[Any], has_gaps: bool, is_stored: bool) -> bool:
    """Whether numbers stand for classes: a few integers, or those of a stored partition."""
    # A column of integers turns into floats where one is missing.
    if not all(isinstance(v, int | np.integer) or (has_gaps and v % 1 == 0) for v in distinct):
        return False
    if len(distinct) <= len(PALETTE):
        return True
    return is_stored and min(distinct) in (0, 1) and max(distinct) <= len(distinct)


def _classes(title: str, values: list[Any], counts: Counter[Any], palette: Palette) -> Classes:
    ordered = sorted(counts, key=lambda v: (0, v, "") if is_number(v) else (1, 0, str(v)))
    if palette.by_class is None:
        largest = set(sorted(ordered, key=lambda value: -counts[value])[: palette.size])
        shown = [value for value in ordered if value in largest]
        color_of = dict(zip(shown, palette.pick(len(shown)), strict=True))
    else:
        color_of = _look_up(ordered, palette.by_class)
    shown, rest = list(color_of), [value for value in ordered if value not in color_of]
    names, colors = list(map(_name, shown)), list(color_of.values())
    if rest:
        names.append(_name(rest[0]) if len(rest) == 1 else f"{len(rest):,} others")
        colors.append(OTHER)
    code = {None: -1, **{value: i for i, value in enumerate(shown)}}
    codes = np.array([code.get(value, len(shown)) for value in values], np.intp)
    return Classes(title, codes, names, colors)


def _look_up(classes: list[Any], by_class: Mapping[Any, str]) -> dict[Any, str]:
    """A key is a class, or its name in the legend."""
    found = {value: by_class.get(value) or by_class.get(_name(value)) for value in classes}
    if classes and not any(found.values()):
        raise ValueError(
            named("palette")
            + f" has none of the classes, such as {show(classes[0])}, among its keys"
        )
    return {value: color for value, color in found.items() if color}


def _name(value: object) -> str:
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
