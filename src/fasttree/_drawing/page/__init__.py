"""``explore``: one HTML file in which to pan, zoom and search a tree."""

from __future__ import annotations

import os
from typing import IO, Any

import numpy as np

from fasttree._drawing import layouts
from fasttree._drawing.page.columns import as_text, coloring_of
from fasttree._drawing.page.content import Drawing, describe
from fasttree._drawing.page.document import Page, render
from fasttree._drawing.values import NETWORK_DEGREE, as_names, as_sizes
from fasttree._io.convert import GraphLike
from fasttree._network.graph import Graph
from fasttree._network.matching import match_nodes
from fasttree._network.tree import Tree
from fasttree._util.arguments import RngLike, check_rng, show
from fasttree._util.arrays import Array
from fasttree._util.errors import warn


def explore(
    x: GraphLike,
    path: str | os.PathLike[str] | IO[Any] | None = None,
    *,
    graph: GraphLike | None = None,
    color: Any = None,
    size: Any = None,
    text: Any = None,
    layout: layouts.LayoutLike = "force",
    title: str | None = None,
    rng: RngLike = None,
) -> Page:
    """Make an interactive page of a tree, a forest or a backbone, and write it if `path` is given.

    The page is one HTML file that loads nothing. It has pan and zoom, search, each node's data,
    a legend that hides classes, the edges that were left out, and the path between two nodes.
    Where edges or node data would take it past 15 MB, it omits some, and says which, as a warning
    does. It takes O((n + m) log n) and no optional package. An empty graph gives an empty page.

    Parameters
    ----------
    x : Tree, Graph, or anything that `as_graph` takes
        What is drawn. A graph with cycles has the layout of its ``"compact"`` tree.
    path : str, path or file, optional
        Where to write. The file appears whole or not at all.
    graph : Graph, or anything that `as_graph` takes, optional
        The whole network, matched to `x` by label. It gives the edges left out, further node
        data, and each node's ``"network degree"``.
    color : str, array, dict or Series, optional
        What colours the nodes at first, as in `plot`.
    size : str, array, dict or Series, optional
        Numbers of at least 0 that the nodes' areas follow. Larger nodes are named first. By
        default the degree in `graph`, or else in `x`.
    text : str, array, dict or Series, optional
        The names on the picture; a node without one is not named. By default the node data
        ``"label"``, if there is any, and otherwise the labels.
    layout : {"force", "radial", "lgl"}, n x 2 array or dict
        A method of `layout`, or coordinates by position or by label.
    title : str, optional
    rng : None, int or numpy.random.Generator
        Seeds the layout. One seed gives the same bytes on one machine.

    Returns
    -------
    Page
        A notebook shows it inline. Its ``html`` is the text of the file, which ``save(path)``
        writes.

    Examples
    --------
    >>> graph = ft.generators.barabasi_albert(100, 4, rng=0)
    >>> page = ft.explore(ft.spanning_tree(graph, rng=0), "tree.html", graph=graph, rng=0)
    >>> page.html.startswith("<!DOCTYPE html>")
    True
    """
    if not (path is None or isinstance(path, str | bytes | os.PathLike) or hasattr(path, "write")):
        raise TypeError(f"path must be a path, a file or None, not {show(path)}")
    page = make_page(
        x, graph=graph, color=color, size=size, text=text, layout=layout, title=title, rng=rng
    )
    if path is not None:
        page.save(path)
    return page


def make_page(
    x: GraphLike,
    *,
    graph: GraphLike | None,
    color: Any,
    categorical: bool | None = None,
    size: Any = None,
    text: Any = None,
    layout: layouts.LayoutLike,
    title: str | None,
    rng: RngLike,
) -> Page:
    """As `explore`, with the command's say in whether colours are classes."""
    check_rng(rng)
    if isinstance(graph, bool):
        raise TypeError(f"graph must be the whole network or None, not {graph}")
    network = layouts.as_network(x)
    whole = network if graph is None else layouts.as_network(graph)
    position = match_nodes(whole, network)
    if graph is not None:
        data = {name: values[position] for name, values in whole.node_data.items()}
        data.setdefault(NETWORK_DEGREE, whole.degree[position])
        network = network.with_node_data(
            **{name: values for name, values in data.items() if name not in network.node_data}
        )
    coloring = coloring_of(network, color, categorical)
    sizes = whole.degree[position].astype(float) if size is None else as_sizes(network, size)
    names = _default_names(network) if text is None else as_names(network, text)
    xy = layouts.coordinates(network, layout, rng)
    content = describe(Drawing(network, whole, position, xy, sizes, names, color, coloring))
    for omission in content["omissions"]:
        warn(omission)
    return Page(render(content, None if title is None else as_text(title)))


def _default_names(network: Graph | Tree) -> Array | None:
    if "label" not in network.node_data or network.node_data["label"].ndim != 1:
        return None
    names = as_names(network, "label")
    return np.where([name is None for name in names], network.labels, names)
