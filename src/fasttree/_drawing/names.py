"""The names of nodes: inside the axes, clear of each other, and hiding as little as they can.

Their places are chosen as the figure is drawn, since only then are the sizes of the axes and of
the text known. All lengths are in points, and a box is its middle and its half size.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.text import Annotation

from fasttree._drawing import text
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.errors import warn

# The directions in which a name may stand from its node, in order of preference.
_ANGLES = np.radians([90, 270, 0, 180, 45, 135, 315, 225, *np.arange(22.5, 360, 45)])
# How far from the node's rim. A line bridges the gap, so that it is clear whose name it is.
_GAPS = (6, 16, 28, 44, 62, 84, 110, 140)
_DIRECTIONS = np.tile(np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]), (len(_GAPS), 1)).round(9)
_DISTANCES = np.repeat(_GAPS, len(_ANGLES))
# Where a name's middle lies from the end of its line, in half sizes.
_SIDES = _DIRECTIONS / np.abs(_DIRECTIONS).max(axis=1, keepdims=True)
# The room round the text, which holds its white background.
_MARGIN = 2
# Costs, as the square points of a small node that a name would rather hide. Chosen by eye.
_COST_OF_GAP = 6
_COST_OF_CROSSING = 400
_COST_OF_HIDING_NAMED = 2000
# Names keep clear of this many of the largest nodes. It bounds the time.
_MAX_OBSTACLES = 500
# After this many names in a row have found no room, the picture is full.
_MAX_MISSES = 50
# Above the nodes, and under the names.
_LINE_ORDER = 3.5


def add_names(
    ax: Axes,
    nodes: Array,
    names: Sequence[object],
    xy: FloatArray,
    diameter: FloatArray,
    inset: Axes | None,
) -> None:
    """Name `nodes`. The earlier get the better places."""
    if not len(nodes):
        return
    pairs = [_annotate(ax, xy[v], diameter[v] / 2, x) for v, x in zip(nodes, names, strict=True)]
    largest = np.argsort(-diameter, kind="stable")[:_MAX_OBSTACLES]
    dots = np.concatenate([nodes, np.setdiff1d(largest, nodes)])
    ax.add_artist(_Placer(ax, pairs, xy[dots], diameter[dots] / 2, inset))


def _annotate(
    ax: Axes, at: FloatArray, radius: float, name: object
) -> tuple[Annotation, Annotation]:
    label = ax.annotate("", tuple(at), (0, 0), textcoords="offset points", zorder=4)
    text.write(label, text.short(name), fontsize=text.FONT_SIZE, ha="center", va="center")
    label.set_bbox({"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.85})
    style = {"arrowstyle": "-", "lw": 0.6, "color": text.INK, "shrinkA": 0, "shrinkB": radius}
    line = ax.annotate(
        "", tuple(at), (0, 0), textcoords="offset points", arrowprops=style, zorder=_LINE_ORDER
    )
    for artist in label, line:
        artist.set_in_layout(False)
    return label, line


class _Placer(Artist):
    """Draws nothing, but has its turn before the names. The first dots are the named ones."""

    def __init__(
        self,
        ax: Axes,
        pairs: list[tuple[Annotation, Annotation]],
        xy: FloatArray,
        radius: FloatArray,
        inset: Axes | None,
    ) -> None:
        super().__init__()
        self.set(zorder=_LINE_ORDER - 0.1, in_layout=False)
        self._ax, self._pairs, self._xy, self._radius, self._inset = ax, pairs, xy, radius, inset
        self._state: object = None
        self._has_warned = False

    def draw(self, renderer: RendererBase) -> None:
        ax, pixels = self._ax, self._ax.figure.dpi / 72
        texts = [(label.get_text(), label.get_fontsize()) for label, _ in self._pairs]
        state = ax.bbox.bounds, ax.viewLim.bounds, pixels, type(renderer), texts
        if state == self._state:
            return
        self._state = state
        points = (ax.transData.transform(self._xy) - ax.bbox.min) / pixels
        room = _Room(np.divide(ax.bbox.size, pixels), points, self._radius, len(self._pairs))
        if self._inset is not None:
            box = self._inset.get_axes_locator()(self._inset, renderer)
            corners = (
                ax.figure.transSubfigure.transform_bbox(box).get_points() - ax.bbox.min
            ) / pixels
            room.reserve(corners.mean(axis=0), (corners[1] - corners[0]) / 2)
        n_missed = in_a_row = 0
        for i, (label, line) in enumerate(self._pairs):
            # Matplotlib hides the name of a node that is out of view.
            if not ((points[i] >= 0) & (points[i] <= room.size)).all():
                continue
            found = None
            if in_a_row < _MAX_MISSES:
                label.set_visible(True)
                half = np.divide(label.get_window_extent(renderer).size, 2 * pixels) + _MARGIN
                found = room.place(points[i], self._radius[i], half)
            label.set_visible(found is not None)
            line.set_visible(found is not None)
            if found is None:
                n_missed, in_a_row = n_missed + 1, in_a_row + 1
            else:
                label.xyann, line.xyann = map(tuple, found)
                in_a_row = 0
        if n_missed and not self._has_warned:
            self._has_warned = True
            warn(f"there is no room for {n_missed:,} of the {len(self._pairs):,} names")


class _Room:
    """The panel, with the nodes, and the names and their lines so far."""

    def __init__(
        self, size: FloatArray, dots: FloatArray, radius: FloatArray, n_named: int
    ) -> None:
        self.size = size
        kept = np.r_[: min(n_named, _MAX_OBSTACLES), n_named : len(dots)]
        self._dots, self._radius = dots[kept], radius[kept, None]
        self._is_named = kept < n_named
        # Of hiding a square point of each node.
        self._price = (
            radius[kept] + self._is_named * _COST_OF_HIDING_NAMED / (2 * radius[kept]) ** 2
        )
        self._middles, self._halves, self._starts, self._ends = np.empty((4, 0, 2))

    def reserve(self, middle: FloatArray, half: FloatArray) -> None:
        self._middles = np.vstack([self._middles, middle])
        self._halves = np.vstack([self._halves, half])

    def place(
        self, point: FloatArray, radius: float, half: FloatArray
    ) -> tuple[FloatArray, FloatArray] | None:
        """Take the best free place. Return its middle and its line's end, as seen from `point`."""
        if (2 * half > self.size).any():
            return None
        wanted = point + _DIRECTIONS * (radius + _DISTANCES[:, None]) + _SIDES * half
        places = np.clip(wanted, half, self.size - half)
        is_apart = np.abs(places[:, None] - self._middles) >= self._halves + half
        is_beside = (np.abs(places - point) >= half + radius).any(axis=1)
        places = places[is_apart.any(axis=2).all(axis=1) & is_beside]
        if not len(places):
            return None
        # The line runs to the nearest point of the text.
        ends = np.clip(point, places - half + _MARGIN / 2, places + half - _MARGIN / 2)
        depth = self._radius + half - np.abs(places[:, None] - self._dots)
        hidden = np.clip(depth, 0, 2 * np.minimum(self._radius, half)).prod(axis=2) @ self._price
        crossings = _crosses(point, ends[:, None], self._middles, self._halves).sum(axis=1)
        crossings += _crosses(self._starts, self._ends, places[:, None], half).sum(axis=1)
        # A line through another named node would seem to end there.
        is_other = self._is_named & (np.abs(self._dots - point) > self._radius).any(axis=1)
        others = self._dots[is_other], self._radius[is_other]
        crossings += _crosses(point, ends[:, None], *others).sum(axis=1)
        # Nearer than the least gap is no better, so that the order of the directions decides.
        gaps = np.maximum(np.hypot(*(ends - point).T) - radius, _GAPS[0] + _MARGIN)
        best = np.argmin(hidden + _COST_OF_GAP * gaps + _COST_OF_CROSSING * crossings)
        self.reserve(places[best], half)
        self._starts = np.vstack([self._starts, point])
        self._ends = np.vstack([self._ends, ends[best]])
        return places[best] - point, ends[best] - point


def _crosses(start: FloatArray, end: FloatArray, middle: FloatArray, half: FloatArray) -> Array:
    """Whether segments meet boxes: no axis of the box, nor the segment's normal, parts them."""
    reach, offset = (end - start) / 2, (end + start) / 2 - middle
    across = np.abs(reach[..., 0] * offset[..., 1] - reach[..., 1] * offset[..., 0])
    is_near = (np.abs(offset) < half + np.abs(reach)).all(axis=-1)
    return np.asarray(is_near & (across < (half * np.abs(reach[..., ::-1])).sum(axis=-1)))
