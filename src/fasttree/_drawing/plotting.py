"""``plot``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from fasttree._drawing import layouts, values
from fasttree._io.convert import GraphLike, as_graph
from fasttree._network.base import Network
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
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
    palette: Any = None,
    size: Any = None,
    text: Any = None,
    width: Any = None,
    legend: bool = True,
    ax: Axes | None = None,
    layout: layouts.LayoutLike = "radial",
    inset: GraphLike | None = None,
    n_labels: int = 0,
    title: str | None = None,
    rng: RngLike = None,
) -> Axes:
    """Draw a tree, a backbone or another graph, and return the Axes.

    It needs the ``plot`` extra, and no display. It takes O(n log n + m) with the radial layout. A
    forest's trees are packed, and an empty graph gives an empty panel. All text is drawn as it is,
    never as mathematics.

    Parameters
    ----------
    x : Tree, Graph, or anything that `as_graph` takes
        A graph with cycles has the layout of its ``"compact"`` tree, and all of its edges.
    color : str, array, dict or Series, optional
        The name of node data, ``"degree"`` or a tree's ``"depth"``; or values by position or by
        label, as in `Graph.with_node_data`. Classes get a legend, and numbers a colour bar. Beyond
        the eight largest, classes share a grey. A node with None, NaN or "" is hollow.
    categorical : bool, optional
        Whether the values are classes. Unset, they are if they are not numbers, if they are at
        most eight different integers, or if they are node data that counts up from 0 or 1.
    palette : str, Colormap, list or dict, optional
        A colormap of Matplotlib's or its name, a list of colours, or a dict from class to colour.
        Classes beyond its colours, of which a colormap gives at most 20, share a grey. Numbers
        blend a list's colours. Without `color`, every node has the first.
    size : str, array, dict or Series, optional
        Numbers of at least 0 that the nodes' areas follow, given as for `color`; by default the
        degrees in `x`. A node without one is the smallest.
    text : str, array, dict or Series, optional
        What the nodes are called, given as for `color`; by default their labels. A node without
        one is not named. Without `n_labels`, all are named if it is a dict or has at most 100
        names, and otherwise the 20 largest.
    width : "weight", array or float, optional
        The edges' widths follow their weights, or a number of at least 0 for each row of
        ``edges()``. One number is a width in points. Unset, a tree's trunk is heavier.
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
        How many of the largest nodes are named; the higher degree settles a tie. Names stay inside
        the axes and clear of each other, in smaller type if they must. A warning on drawing counts
        those that find no room even so.
    title : str, optional
    rng : None, int or numpy.random.Generator
        Seeds the layout.

    Examples
    --------
    >>> graph = ft.generators.barabasi_albert(100, 4, rng=0)
    >>> ax = ft.plot(ft.spanning_tree(graph, rng=0), color="depth", n_labels=3, title="BFS")
    >>> ax.get_title()
    'BFS'
    >>> ax = ft.plot(ft.backbone(graph, rng=0), size=graph.degree, text={0: "the first"})
    >>> ax.texts[0].get_text()
    'the first'
    """
    require("matplotlib", "plot", extra="plot")
    from matplotlib.axes import Axes

    from fasttree._drawing import annotations, colors, figure, marks, names, palettes

    if ax is not None and not isinstance(ax, Axes):
        raise TypeError(f"ax must be one Matplotlib Axes, not {show(ax)}")
    if isinstance(inset, bool):
        raise TypeError(named("inset") + f" must be the whole network or None, not {inset}")
    n_labels = as_integer("n_labels", n_labels, 0)
    check_rng(rng)
    network = _as_drawn(x, width)
    whole = None if inset is None else layouts.as_network(inset)
    paints = palettes.as_palette(palette)
    coloring = colors.as_coloring(network, color, categorical, paints)
    sizes, widths = values.as_sizes(network, size), values.as_widths(network, width)
    chosen, words = values.choose_named(network, text, n_labels, sizes, network.degree)
    xy = layouts.coordinates(network, layout, rng)

    if ax is None:
        (ax,) = figure.new_panels()
    panel, plain, corner = marks.width_in_points(ax), paints.pick(1)[0], None
    paint = marks.node_colors(coloring, network.n_nodes, plain)
    share = 1.0 if whole is None else marks.ROOM_BESIDE_INSET
    diameter = marks.draw(ax, network, xy, paint, panel * share, sizes=sizes, widths=widths)
    if whole is not None:
        corner = ax.inset_axes(marks.clear_corner(ax, xy, _INSET))
        match = _match(whole, network)
        if isinstance(layout, str) and layout == "lgl":
            places = layouts.layout(whole, layout, rng=rng)
        else:
            places = xy[match] if (match >= 0).all() else layouts.layout(whole)
        paint = np.vstack([paint, marks.unmatched_color(coloring, plain)])[match]
        marks.draw(corner, whole, places, paint, panel * _INSET, is_inset=True)
        marks.outline(corner)
    names.add_names(ax, chosen, words.tolist(), xy, diameter, corner)
    if legend:
        annotations.add_key(ax, coloring)
    if title is not None:
        annotations.add_title(ax, title)
    return ax


def _as_drawn(x: GraphLike, width: Any) -> Graph | Tree:
    """A file's or another library's weights are read only if the widths are to follow them."""
    is_by_weight = width is True or (isinstance(width, str) and width == "weight")
    if is_by_weight and not isinstance(x, Network):
        return as_graph(x, weight=True)
    return layouts.as_network(x)


def _match(whole: Network, drawn: Network) -> Array:
    """The position in `drawn` of each node of `whole`, or -1."""
    if np.array_equal(whole.labels, drawn.labels):
        return np.arange(whole.n_nodes)
    position = {label: v for v, label in enumerate(drawn.labels.tolist())}
    return np.array([position.get(label, -1) for label in whole.labels.tolist()], np.intp)
