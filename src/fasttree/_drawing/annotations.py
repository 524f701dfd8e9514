"""What explains a picture: its title, its key, and the names of nodes."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from fasttree._drawing import marks, text
from fasttree._drawing.colors import COLORMAP, MISSING, Classes, Coloring, Numbers
from fasttree._drawing.figure import Picture
from fasttree._network.base import Network
from fasttree._util.arguments import show
from fasttree._util.arrays import FloatArray

_FONT_SIZE = 9
# A longer name would crowd out the picture.
_MAX_NAME = 40
# Where a label may stand, seen from its node, in order of preference.
_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
# How far from the node's rim, in points. A line bridges the gap, so that it is clear whose it is.
_GAPS = (6, 16, 28, 44, 62)
# The area, in square points, that a label would rather hide than stand one point further off.
_COST_OF_GAP = 6
# Labels keep clear of this many of the largest nodes, and of as many labels. It bounds the time.
_MAX_OBSTACLES = 500


def add_title(ax: Axes, title: object) -> None:
    text.write(ax.set_title(""), title, fontsize=_FONT_SIZE + 3)


def add_key(ax: Axes, coloring: Coloring) -> None:
    if isinstance(coloring, Classes):
        entries = list(zip(coloring.names, coloring.colors, strict=True))
        if (coloring.codes < 0).any():
            entries.append(("no value", MISSING))
        _add_legend(ax, entries, coloring.title, 0.5)
    elif isinstance(coloring, Numbers):
        scale = ScalarMappable(marks.scale_of(coloring), COLORMAP)
        bar = ax.figure.colorbar(scale, cax=ax.inset_axes((1.03, 0.25, 0.025, 0.5)))
        if not np.nansum(coloring.values % 1):
            bar.locator = MaxNLocator(6, integer=True, min_n_ticks=1)
        bar.ax.tick_params(labelsize=_FONT_SIZE, width=0.5)
        bar.ax.spines[:].set_linewidth(0.5)
        text.write(bar.ax.yaxis.label, _short(coloring.title), fontsize=_FONT_SIZE + 1)
        if np.isnan(coloring.values).any():
            _add_legend(ax, [("no value", MISSING)], "", 0.19)


def _add_legend(ax: Axes, entries: list[tuple[str, str]], title: str, height: float) -> None:
    if not entries:
        return
    dots = [
        Line2D([], [], ls="", marker="o", ms=8, mfc=c, mec=marks.OUTLINE if c == MISSING else c)
        for _, c in entries
    ]
    # The names go in afterwards: Matplotlib may drop one that opens with an underscore.
    legend = ax.legend(
        dots,
        ["-"] * len(dots),
        loc="center left",
        bbox_to_anchor=(1, height),
        frameon=False,
        fontsize=_FONT_SIZE + 1,
        title="-" if title else None,
        alignment="left",
        handletextpad=0.3,
        handlelength=1.2,
    )
    text.write(legend.get_title(), _short(title), fontsize=_FONT_SIZE + 1, fontweight="bold")
    for label, (name, _) in zip(legend.get_texts(), entries, strict=True):
        text.write(label, _short(name))
    if isinstance(ax.figure, Picture):
        # Long names would otherwise take their room from the drawing.
        longest = max(2 * text.half_size(t)[0] for t in [legend.get_title(), *legend.get_texts()])
        ax.figure.set_figwidth(ax.figure.get_figwidth() + longest / 72)


def _short(name: object) -> str:
    try:
        line = str(name).replace("\n", " ")
    except ValueError:  # Python prints no integer of over 4,300 digits.
        line = show(name)
    return line if len(line) <= _MAX_NAME else line[: _MAX_NAME - 1] + "…"


def add_labels(
    ax: Axes, network: Network, xy: FloatArray, diameter: FloatArray, count: int, width: float
) -> None:
    """Name the `count` nodes of highest degree, each where it hides least of the others."""
    nodes = np.argsort(-network.degree, kind="stable")[: max(count, _MAX_OBSTACLES)]
    (left, right), (bottom, _) = ax.get_xlim(), ax.get_ylim()
    points = (xy[nodes] - (left, bottom)) * width / (right - left)
    # The boxes that are taken, as middles and half sizes.
    middles = points[:_MAX_OBSTACLES]
    halves = np.repeat(diameter[nodes[:_MAX_OBSTACLES], None] / 2, 2, axis=1)
    sides = np.tile(_SIDES, (len(_GAPS), 1))
    directions = sides / np.hypot(*sides.T)[:, None]
    gaps = np.repeat(_GAPS, len(_SIDES))
    for i, v in enumerate(nodes[:count]):
        label = ax.annotate("", tuple(xy[v]), (0, 0), textcoords="offset points", zorder=4)
        text.write(label, _short(network.labels[v]), fontsize=_FONT_SIZE, ha="center", va="center")
        label.set_bbox({"boxstyle": "round,pad=0.15", "fc": "white", "ec": "none", "alpha": 0.85})
        half = text.half_size(label) + 2
        anchors = directions * (diameter[v] / 2 + gaps[:, None])
        places = points[i] + anchors + sides * half
        shared = _overlaps(places, half, middles, halves)
        outside = np.maximum(np.abs(places - width / 2) + half - width / 2, 0) @ half[::-1]
        best = np.argmin(shared + outside + _COST_OF_GAP * gaps)
        if i < _MAX_OBSTACLES:
            middles, halves = np.vstack([middles, places[best]]), np.vstack([halves, half])
        label.xyann = tuple(places[best] - points[i])
        line = {"arrowstyle": "-", "lw": 0.6, "color": text.INK, "shrinkA": 0}
        line["shrinkB"] = diameter[v] / 2
        # A label's corner is round, so a line that ends there is drawn a little longer.
        end = tuple(anchors[best] + sides[best] * np.abs(sides[best]).min() * 1.5)
        ax.annotate("", tuple(xy[v]), end, textcoords="offset points", arrowprops=line, zorder=5)


def _overlaps(
    places: FloatArray, half: FloatArray, middles: FloatArray, halves: FloatArray
) -> FloatArray:
    """The area that a box would cover at each place. It may touch a dot, but hardly a label."""
    depth = halves + half - np.abs(places[:, None] - middles)
    areas = np.clip(depth, 0, 2 * np.minimum(halves, half)).prod(axis=2)
    # Large nodes and labels count for more than their area.
    return np.asarray(areas @ halves[:, 1])
