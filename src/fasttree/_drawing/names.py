"""The names of nodes: inside the axes, and clear of each other.

Their places are chosen as the figure is drawn, since only then are the sizes of the axes and of
the text known. All lengths are in points.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase

from fasttree._drawing import text
from fasttree._drawing.room import Room
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.errors import warn

# Tried in turn until all names fit. Smaller text cannot be read in print.
_FONT_SIZES = (text.FONT_SIZE, 7.5, 6, 5, 4)
# Names keep clear of this many of the largest nodes. It bounds the time.
_MAX_OBSTACLES = 500
# After this many names in a row have found no room, the picture is full.
_MAX_MISSES = 50
# Above the nodes, and under the names.
_LINE_ORDER = 3.5


def add_names(
    ax: Axes,
    nodes: Array,
    words: Sequence[object],
    xy: FloatArray,
    diameter: FloatArray,
    inset: Axes | None,
) -> None:
    """Name `nodes`. The earlier get the better places."""
    if not len(nodes):
        return
    names = [_Name(ax, xy[v], diameter[v] / 2, x) for v, x in zip(nodes, words, strict=True)]
    largest = np.argsort(-diameter, kind="stable")[:_MAX_OBSTACLES]
    dots = np.union1d(nodes[:_MAX_OBSTACLES], largest)
    ax.add_artist(_Placer(ax, names, xy[dots], diameter[dots] / 2, np.isin(dots, nodes), inset))


class _Name:
    """A label and the line to its node. What the caller does to the label afterwards stands."""

    def __init__(self, ax: Axes, at: FloatArray, radius: float, word: object) -> None:
        self.at, self.radius = at, radius
        self.label = label = ax.annotate(
            "", tuple(at), (0, 0), textcoords="offset points", zorder=4
        )
        text.write(label, text.short(word), fontsize=text.FONT_SIZE, ha="center", va="center")
        label.set_bbox({"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.85})
        style = {"arrowstyle": "-", "lw": 0.6, "color": text.INK, "shrinkA": 0, "shrinkB": radius}
        self.line = ax.annotate(
            "", tuple(at), (0, 0), textcoords="offset points", arrowprops=style, zorder=_LINE_ORDER
        )
        for artist in label, self.line:
            artist.set_in_layout(False)
        # As they were last set here.
        self._font_size, self._place = label.get_fontsize(), self.place

    @property
    def place(self) -> tuple[object, ...]:
        return self.label.axes is not None, self.label.get_visible(), *self.label.xyann

    @property
    def is_free(self) -> bool:
        """Whether the caller has neither removed, hidden nor moved it."""
        return self.place == self._place

    def follow_label(self) -> None:
        self.line.set_visible(self.label.axes is not None and self.label.get_visible())
        self.line.xyann = self.label.xyann

    def measure(self, font_size: float, renderer: RendererBase) -> FloatArray:
        """Its width and height in pixels, in this font size unless the caller has set one."""
        if self.label.get_fontsize() == self._font_size:
            self._font_size = font_size
            self.label.set_fontsize(font_size)
        self.label.set_visible(True)
        return np.asarray(self.label.get_window_extent(renderer).size)

    def move(self, found: tuple[FloatArray, FloatArray] | None) -> None:
        for artist in self.label, self.line:
            artist.set_visible(found is not None)
        if found is not None:
            self.label.xyann, self.line.xyann = map(tuple, found)
        self._place = self.place


class _Placer(Artist):
    """Draws nothing, but has its turn before the names."""

    def __init__(
        self,
        ax: Axes,
        names: list[_Name],
        dots: FloatArray,
        radius: FloatArray,
        is_named: Array,
        inset: Axes | None,
    ) -> None:
        super().__init__()
        self.set(zorder=_LINE_ORDER - 0.1, in_layout=False)
        self._ax, self._names, self._inset = ax, names, inset
        self._dots, self._radius, self._is_named = dots, radius, is_named
        self._placed_for: object = None
        self._has_warned = False

    def draw(self, renderer: RendererBase) -> None:
        if self._state(renderer) == self._placed_for:
            return
        names = []
        for name in self._names:
            if not name.is_free:
                name.follow_label()
            # Matplotlib hides the name of a node that is out of view.
            elif self._ax.bbox.contains(*self._ax.transData.transform(name.at)):
                names.append(name)
        for font_size in _FONT_SIZES:
            if not (n_missed := self._place(names, font_size, renderer)):
                break
        self._placed_for = self._state(renderer)
        if n_missed and not self._has_warned:
            self._has_warned = True
            warn(
                f"there is no room for {n_missed:,} of the {len(names):,} names; "
                "name fewer nodes, or draw larger"
            )

    def _state(self, renderer: RendererBase) -> object:
        """All that the places depend on."""
        ax = self._ax
        labels = [(x.label.get_text(), x.label.get_fontsize(), x.place) for x in self._names]
        return ax.bbox.bounds, ax.viewLim.bounds, ax.figure.dpi, type(renderer), labels

    def _place(self, names: list[_Name], font_size: float, renderer: RendererBase) -> int:
        """Return how many found no room. One is enough if there is a smaller font to try."""
        room, pixels = self._empty_room(renderer), self._ax.figure.dpi / 72
        n_missed = in_a_row = 0
        for name in names:
            found = None
            if in_a_row < _MAX_MISSES:
                half = name.measure(font_size, renderer) / (2 * pixels)
                point = self._in_points(self._ax.transData.transform(name.at))
                found = room.place(point, name.radius, half)
            name.move(found)
            n_missed += found is None
            in_a_row = in_a_row + 1 if found is None else 0
            if n_missed and font_size > _FONT_SIZES[-1]:
                break
        return n_missed

    def _empty_room(self, renderer: RendererBase) -> Room:
        ax, inset = self._ax, self._inset
        dots = self._in_points(ax.transData.transform(self._dots))
        room = Room(self._in_points(np.array(ax.bbox.max)), dots, self._radius, self._is_named)
        if inset is not None and inset in ax.child_axes and inset.get_visible():
            box = inset.get_axes_locator()(inset, renderer)
            low, high = self._in_points(ax.figure.transSubfigure.transform_bbox(box).get_points())
            room.reserve((low + high) / 2, (high - low) / 2)
        return room

    def _in_points(self, pixels: FloatArray) -> FloatArray:
        """From the figure's pixels to points from the lower left corner of the axes."""
        return np.asarray((pixels - self._ax.bbox.min) * 72 / self._ax.figure.dpi)
