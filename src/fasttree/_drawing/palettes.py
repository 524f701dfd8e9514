"""From ``palette=`` to colours."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Colormap, LinearSegmentedColormap, is_color_like, to_hex

from fasttree._drawing.colors import DEFAULT, Palette
from fasttree._interop import pandas
from fasttree._network.alignment import is_keyed
from fasttree._util.arguments import show
from fasttree._util.messages import given, named

# A colormap of no more colours is a list of them, and a legend of more is too long to read.
_MOST_CLASSES = 20


def as_palette(palette: Any) -> Palette:
    if palette is None:
        return DEFAULT
    if pandas.has_index(palette) and pandas.has_default_index(palette):
        palette = list(palette)
    if isinstance(palette, str) and palette in colormaps:
        palette = colormaps[palette]
    if isinstance(palette, Colormap):
        return _from_colormap(palette)
    if is_keyed(palette):
        by_class = {key: _as_hex(color) for key, color in palette.items()}
        return DEFAULT._replace(by_class=by_class)
    if isinstance(palette, str) and not is_color_like(palette):
        raise ValueError(
            given("palette", palette) + " is no colour, and no colormap such as 'tab10' or 'magma'"
        )
    if not isinstance(palette, Iterable):
        raise TypeError(
            named("palette") + f" must be a colormap, colours or a dict, not {show(palette)}"
        )
    colors = [_as_hex(color) for color in ([palette] if isinstance(palette, str) else palette)]
    if not colors:
        raise ValueError(named("palette") + " must have a colour")
    # One colour is the dark end of a scale.
    stops = colors if len(colors) > 1 else ["#e8e8e8", *colors]
    scale = LinearSegmentedColormap.from_list("palette", stops)
    return Palette(len(colors), lambda count: colors[:count], scale)


def _from_colormap(colormap: Colormap) -> Palette:
    def pick(count: int) -> list[str]:
        # A scale's ends are often too near white or black.
        spread = (np.arange(count) + 0.5) / max(count, 1)
        places = np.arange(count) if colormap.N <= _MOST_CLASSES else spread
        return [to_hex(color) for color in colormap(places)]

    return Palette(min(colormap.N, _MOST_CLASSES), pick, colormap)


def _as_hex(color: Any) -> str:
    if not is_color_like(color):
        raise ValueError(named("palette") + f" has {show(color)}, which is no colour")
    return to_hex(color, keep_alpha=True)
