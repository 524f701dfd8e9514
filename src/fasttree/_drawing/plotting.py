"""``plot``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from fasttree._drawing import layouts
from fasttree._io.convert import GraphLike
from fasttree._network.base import Network
from fasttree._util.arguments import RngLike, as_integer, check_rng, show
from fasttree._util.arrays import Array
from fasttree._util.extras import require
from fasttree._util.messages import named

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# The inset's share of the panel's width.
_INSET = 0.3


def plot(
    x: GraphLike,
    *,
    color: Any = None,
    categorical: bool | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    layout: layouts.LayoutLike = "radial",
    inset: GraphLike | None = None,
    n_labels: int = 0,
    title: str | None = None,
    rng: RngLike = None,
) -> Axes:
    """Draw a tree or a graph, with larger nodes for higher degrees, and return the Axes.

    It needs the ``plot`` extra, and no display. It takes O(n log n + m) with the radial layout. A
    forest's trees are packed, and an empty graph gives an empty panel. All text is drawn as it is,
    never as mathematics.

    Parameters
    ----------
    x : Tree, Graph, or anything that `as_graph` takes
    color : str, array, dict or Series, optional
        The name of node data, ``"degree"`` or a tree's ``"depth"``; or values by position or by
        label, as in `Graph.with_node_data`. Classes get a legend, and numbers a colour bar. Beyond
        the eight largest, classes share a grey. A node with None, NaN or "" is hollow.
    categorical : bool, optional
        Whether the values are classes. Unset, they are if they are not numbers, if they are at
        most eight different integers, or if they are node data that counts up from 0 or 1.
    legend : bool
        Whether to draw the legend or colour bar.
    ax : matplotlib.axes.Axes, optional
        Where to draw. Unset, a new figure is made without pyplot: save it with
        ``ax.figure.savefig``.
    layout : {"radial", "lgl", "force"}, n x 2 array or dict
        A method of `layout`, or coordinates by position or by label, as NetworkX gives them.
    inset : Graph, or anything that `as_graph` takes, optional
        The whole network, drawn small in a corner. Labels match its nodes to their colours.
        From 100,000 edges on, only an even sample is drawn.
    n_labels : int
        How many of the nodes of highest degree are named.
    title : str, optional
    rng : None, int or numpy.random.Generator
        Seeds the layout.

    Examples
    --------
    >>> graph = ft.generators.barabasi_albert(100, 4, rng=0)
    >>> ax = ft.plot(ft.spanning_tree(graph, rng=0), color="depth", n_labels=3, title="BFS")
    >>> ax.get_title()
    'BFS'
    """
    require("matplotlib", "plot", extra="plot")
    from matplotlib.axes import Axes

    from fasttree._drawing import annotations, colors, figure, marks

    if ax is not None and not isinstance(ax, Axes):
        raise TypeError(f"ax must be one Matplotlib Axes, not {show(ax)}")
    if isinstance(inset, bool):
        raise TypeError(named("inset") + f" must be the whole network or None, not {inset}")
    n_labels = as_integer("n_labels", n_labels, 0)
    check_rng(rng)
    network = layouts.as_network(x)
    whole = None if inset is None else layouts.as_network(inset)
    coloring = colors.as_coloring(network, color, categorical)
    xy = layouts.coordinates(network, layout, rng)

    if ax is None:
        (ax,) = figure.new_panels()
    width = marks.width_in_points(ax)
    paint = marks.node_colors(coloring, network.n_nodes)
    share = 1.0 if whole is None else marks.ROOM_BESIDE_INSET
    diameter = marks.draw(ax, network, xy, paint, width * share)
    if whole is not None:
        corner = ax.inset_axes(marks.clear_corner(ax, xy, _INSET))
        match = _match(whole, network)
        if isinstance(layout, str) and layout == "lgl":
            places = layouts.layout(whole, layout, rng=rng)
        else:
            places = xy[match] if (match >= 0).all() else layouts.layout(whole)
        paint = np.vstack([paint, marks.unmatched_color(coloring)])[match]
        marks.draw(corner, whole, places, paint, width * _INSET, is_inset=True)
        marks.outline(corner)
    annotations.add_labels(ax, network, xy, diameter, n_labels, width)
    if legend:
        annotations.add_key(ax, coloring)
    if title is not None:
        annotations.add_title(ax, title)
    return ax


def _match(whole: Network, drawn: Network) -> Array:
    """The position in `drawn` of each node of `whole`, or -1."""
    if np.array_equal(whole.labels, drawn.labels):
        return np.arange(whole.n_nodes)
    position = {label: v for v, label in enumerate(drawn.labels.tolist())}
    return np.array([position.get(label, -1) for label in whole.labels.tolist()], np.intp)
