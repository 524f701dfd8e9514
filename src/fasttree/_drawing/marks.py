"""Edges and nodes on an Axes, at sizes that suit their number."""

from __future__ import annotations

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize, to_rgba, to_rgba_array
from matplotlib.patches import Rectangle

from fasttree._drawing.colors import MISSING, Classes, Coloring, Numbers
from fasttree._drawing.values import trunk
from fasttree._network.base import Network
from fasttree._util.arrays import FloatArray, Int32Array

OUTLINE = "#444444"
# About how much of its width a round drawing keeps beside an inset.
ROOM_BESIDE_INSET = 0.85
_INSET_MARGIN = 0.02
# Shades of grey. Faint edges are paler too, or thousands of them would add up to a dark mass.
_DARK_EDGE, _PALE_EDGE = 0.4, 0.78
# Above this many nodes and edges, a vector file holds them as an image: they would pass 2 MB.
_MAX_VECTOR_MARKS = 10_000
# A path for each edge is slow to make, and one path for all overflows Agg.
_EDGES_PER_PATH = 200
# An inset is solid grey by this many edges, and a million more would take half a minute.
_MAX_INSET_EDGES = 100_000
# The number of edge widths, by the trunk and by the caller's values: enough to look continuous.
_GRADES, _FINE_GRADES = 12, 1000
# The sizes below are in points on a panel this wide. All were chosen by eye, on trees of 30 to
# 300,000 nodes.
_PANEL = 400
_TRUNK_WIDTH = 1.2
# The lightest and the heaviest edge, as multiples of a plain edge's width.
_LIGHTEST, _HEAVIEST = 0.6, 7
# A leaf's area is this, divided by the sum of the degrees to the power below.
_NODE_AREA = 2200
_CROWDING = 0.74
_MAX_LEAF_AREA = 60
_MAX_HUB_AREA = 420
_MIN_AREA = 0.12
# The area of a node of size 0, as a share of a leaf's.
_LEAST_SIZE = 0.25
_MAX_SPECK_AREA = 1
# A rim would hide the colour of a smaller node.
_MIN_RIMMED_AREA = 4


def width_in_points(ax: Axes) -> float:
    box = ax.bbox
    return float(min(box.width, box.height) * 72 / ax.figure.dpi)


def node_colors(coloring: Coloring, n: int, plain: str) -> FloatArray:
    if coloring is None:
        return np.tile(to_rgba(plain), (n, 1))
    if isinstance(coloring, Classes):
        return np.asarray(to_rgba_array([*coloring.colors, MISSING])[coloring.codes])
    colormap = colormaps.get_cmap(coloring.colormap).with_extremes(bad=MISSING)
    return np.asarray(colormap(scale_of(coloring)(coloring.values)))


def scale_of(numbers: Numbers) -> Normalize:
    known = numbers.values[~np.isnan(numbers.values)]
    low, high = (known.min(), known.max()) if len(known) else (0, 1)
    spread = 0 if low < high else max(abs(low), 1) / 2
    return Normalize(low - spread, high + spread)


def draw(
    ax: Axes,
    network: Network,
    xy: FloatArray,
    colors: FloatArray,
    width: float,
    *,
    sizes: FloatArray | None = None,
    widths: FloatArray | float | None = None,
    is_inset: bool = False,
) -> FloatArray:
    """Draw on a panel `width` points wide, and return each node's diameter in points.

    `sizes` and `widths` are those of `values.as_sizes` and `values.as_widths`.
    """
    zoom = width / _PANEL
    as_image = network.n_nodes + network.n_edges > _MAX_VECTOR_MARKS
    stride = 1 + network.n_edges // _MAX_INSET_EDGES if is_inset else 1
    _draw_edges(ax, network, xy, zoom, as_image, stride, widths)
    sizes = network.degree.astype(np.float64) if sizes is None else sizes
    area = _areas(network.degree, sizes)
    is_hollow = (colors == to_rgba(MISSING)).all(axis=1)
    rim = np.where(is_hollow | (area >= _MIN_RIMMED_AREA), np.minimum(0.09 * area**0.5, 0.7), 0)
    rim[is_hollow] *= 1.5
    # Hubs last, so that nothing hides them.
    order = np.argsort(sizes, kind="stable")
    layers = [(order, "o")]
    if as_image:
        # At a pixel or two, a hexagon looks like a circle and is drawn several times as fast.
        is_speck = area[order] < _MAX_SPECK_AREA
        layers = [(order[is_speck], "h"), (order[~is_speck], "o")]
    for nodes, marker in layers:
        ax.scatter(
            xy[nodes, 0],
            xy[nodes, 1],
            s=area[nodes] * zoom**2,
            marker=marker,
            facecolors=colors[nodes],
            edgecolors=to_rgba_array(["white", OUTLINE])[is_hollow[nodes].astype(np.intp)],
            linewidths=(rim[nodes] * zoom).tolist() if rim[nodes].any() else 0,
            zorder=2,
            clip_on=False,
            rasterized=as_image,
        )
    _frame(ax, xy)
    return np.asarray(np.sqrt(area) * zoom)


def _areas(degree: Int32Array, sizes: FloatArray) -> FloatArray:
    """In proportion to `sizes`, unless the largest would then be too large."""
    weight = np.maximum(degree, 1).astype(np.float64)
    unit = float(np.clip(_NODE_AREA / max(weight.sum(), 1) ** _CROWDING, _MIN_AREA, _MAX_LEAF_AREA))
    if not np.array_equal(sizes, degree):
        # As much ink in all as the degrees would take.
        shares = sizes / sizes.max() if sizes.any() else np.ones(len(sizes))
        weight = np.hypot(shares * weight.mean() / shares.mean(), _LEAST_SIZE)
    top = weight.max(initial=1)
    if unit * top > _MAX_HUB_AREA:
        weight **= np.log(_MAX_HUB_AREA / unit) / np.log(top)
    return unit * weight


def _draw_edges(
    ax: Axes,
    network: Network,
    xy: FloatArray,
    zoom: float,
    as_image: bool,
    stride: int,
    widths: FloatArray | float | None,
) -> None:
    edges = network.edges()[::stride]
    m = max(len(edges), 1)
    width, alpha = np.clip(3.2 * m**-0.28, 0.1, 1.1), np.clip(2.2 * m**-0.18, 0.1, 0.9)
    # A NaN vertex breaks the line between two edges.
    strokes = np.full((len(edges), 3, 2), np.nan)
    strokes[:, :2] = xy[edges]
    thin, thick = width * zoom, _TRUNK_WIDTH * zoom
    if widths is None:
        grades = (np.rint(_GRADES * trunk(network)[::stride]) / _GRADES) ** 2
    elif isinstance(widths, float):
        grades, thin, thick = np.zeros(len(edges)), widths, widths
    else:
        grades = np.rint(widths / (widths.max(initial=0) or 1) * _FINE_GRADES) / _FINE_GRADES
        thin, thick = thin * _LIGHTEST, thin * _HEAVIEST
    paths, strengths = [], []
    for grade in np.unique(grades):
        group = strokes[grades == grade]
        for start in range(0, len(group), _EDGES_PER_PATH):
            paths.append(group[start : start + _EDGES_PER_PATH].reshape(-1, 2))
            strengths.append(grade)
    strength = np.array(strengths)
    opacity = alpha + strength * (1 - alpha)
    grey = _PALE_EDGE + opacity * (_DARK_EDGE - _PALE_EDGE)
    lines = LineCollection(
        paths,
        colors=np.column_stack([grey, grey, grey, opacity]),
        linewidths=thin + strength * (thick - thin),
        zorder=1,
        snap=False,
        rasterized=as_image,
    )
    ax.add_collection(lines, autolim=False)


def _frame(ax: Axes, xy: FloatArray) -> None:
    low, high = (xy.min(axis=0), xy.max(axis=0)) if len(xy) else (np.zeros(2), np.zeros(2))
    x, y = (low + high) / 2
    half = 0.53 * (high - low).max() or 1
    ax.set(xlim=(x - half, x + half), ylim=(y - half, y + half), aspect="equal")
    ax.set_axis_off()


def unmatched_color(coloring: Coloring, plain: str) -> tuple[float, float, float, float]:
    return to_rgba(plain if coloring is None else MISSING)


def clear_corner(ax: Axes, xy: FloatArray, side: float) -> tuple[float, float, float, float]:
    """Shrink the drawing away from a corner until a square of this side is empty; return that."""
    (left, right), (bottom, _) = ax.get_xlim(), ax.get_ylim()
    span = right - left
    unit = (xy - (left, bottom)) / span
    # How far the nodes stay from the opposite corner, along the axis on which they are nearer.
    corners = np.array([(0, 0), (1, 0), (0, 1), (1, 1)])
    reach = [np.abs(unit - (1 - corner)).min(axis=1).max(initial=0) for corner in corners]
    x, y = corners[np.argmin(reach)]
    growth = span * max(min(reach) / (1 - side - _INSET_MARGIN) - 1, 0)
    ax.set_xlim(left - growth * (1 - x), right + growth * x)
    ax.set_ylim(bottom - growth * (1 - y), bottom + span + growth * y)
    return x * (1 - side), y * (1 - side), side, side


def outline(ax: Axes) -> None:
    ax.add_patch(
        Rectangle(
            (0, 0), 1, 1, transform=ax.transAxes, fill=False, ec="0.75", lw=0.5, clip_on=False
        )
    )
