"""What a page holds, and what it omits to stay small.

The page numbers the nodes from the largest down. Its script then draws, names and lists them in
order of importance without sorting.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from fasttree._drawing.colors import MISSING, Coloring
from fasttree._drawing.page.columns import as_text, column, named_column, pack_values
from fasttree._drawing.page.parts import cost, pack_array, pack_edges, pack_texts
from fasttree._drawing.values import largest_first, measures, trunk
from fasttree._metrics.acyclic import forest_or_graph
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._spanning import spanning_tree
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.wording import counted

# The bytes that the data may take. The script and the style fit in what is left of 15 MB.
BUDGET = 14_800_000
# Coordinates are integers up to this, which is still a pixel at a zoom of 4,000.
_GRID = 2**22
# An edge costs at least a byte, which bounds how many are worth packing.
_LEAST_EDGE_COST = 1


class Drawing(NamedTuple):
    network: Graph | Tree
    # The whole network, or else `network`, and where each drawn node is in it.
    whole: Graph | Tree
    position: Array
    xy: FloatArray
    sizes: FloatArray
    # None if the labels are the names.
    names: Array | None
    color: Any
    coloring: Coloring


def describe(drawing: Drawing) -> dict[str, Any]:
    """All that the script reads. Its "omissions" are sentences on what did not fit."""
    network, whole = drawing.network, drawing.whole
    degree = whole.degree[drawing.position]
    order = largest_first(drawing.sizes, degree)
    number = np.argsort(order)
    content = _nodes(drawing, order)
    content["degree"] = pack_array(degree[order], np.int32)
    omissions = []

    drawn = forest if isinstance(forest := forest_or_graph(network), Tree) else network
    edges = _drawn_edges(drawn, number)
    if isinstance(drawn, Graph) and cost(edges) > (BUDGET - cost(content)) / 2:
        drawn = spanning_tree(drawn, "compact")
        edges = _drawn_edges(drawn, number)
        omissions.append(
            f"The page has no room to draw {network.n_edges:,} edges, so it draws a spanning tree."
        )
    content |= edges

    left_out = _left_out(drawing, drawn, number)
    room = BUDGET - cost(content)
    # Edges and node data have half of the room each, and whatever the other does not need.
    packed, n_kept = _fit_edges(left_out, room)
    columns, omitted = _fit_columns(drawing, order, room - min(cost(packed), room // 2))
    content["columns"] += columns
    if cost(packed) > (room := room - cost(columns)):
        packed, n_kept = _fit_edges(left_out, room)
    if omitted:
        omissions.append(f"The page has no room for the node data {', '.join(map(show, omitted))}.")
    if n_kept < len(left_out):
        omissions.append(
            f"The page has room for {n_kept:,} of the {counted(len(left_out), 'edge')} left out; "
            "it omits those between the nodes that have most."
        )
    kind = "backbone" if isinstance(drawn, Graph) else "forest" if len(drawn.roots) > 1 else "tree"
    return content | {
        "kind": kind,
        "leftOut": packed,
        "nLeftOut": len(left_out),
        "nUndrawnNodes": whole.n_nodes - network.n_nodes,
        "omissions": omissions,
    }


def _nodes(drawing: Drawing, order: Array) -> dict[str, Any]:
    network, names, sizes = drawing.network, drawing.names, drawing.sizes
    x, y = _on_grid(drawing.xy[order]).T
    chosen = [] if drawing.coloring is None else [drawing.color]
    return {
        "x": pack_array(x, np.int32),
        "y": pack_array(_GRID - y, np.int32),
        "size": pack_array(sizes[order] / (sizes.max(initial=0) or 1), np.float32),
        "labels": pack_texts(list(map(as_text, network.labels[order].tolist()))),
        "names": None if names is None else pack_values(names[order]),
        "columns": [column(network, color, drawing.coloring, order) for color in chosen],
        "isColored": bool(chosen),
        "missingColor": MISSING,
    }


def _on_grid(xy: FloatArray) -> FloatArray:
    if not len(xy):
        return xy
    # Halved, so that no difference overflows.
    shifted = xy / 2 - xy.min(axis=0) / 2
    return np.asarray(np.rint(shifted / (shifted.max() or 1) * _GRID))


def _sorted(edges: Array) -> tuple[Array, Array]:
    """The edges as they pack best, the lower end first, and the row that each came from."""
    low, high = edges.min(axis=1), edges.max(axis=1)
    rows = np.argsort(low.astype(np.int64) << 32 | high)
    return np.column_stack([low[rows], high[rows]]), rows


def _drawn_edges(drawn: Graph | Tree, number: Array) -> dict[str, Any]:
    """The edges of the tree that gives the layout, and a backbone's others: its chords."""
    tree = drawn if isinstance(drawn, Tree) else spanning_tree(drawn, "compact")
    edges, rows = _sorted(number[tree.edges()])
    return {
        "branches": pack_edges(edges),
        "trunk": pack_array(np.rint(255 * trunk(tree)[rows]), np.uint8),
        "chords": pack_edges(_sorted(number[_absent(drawn.edges(), tree)])[0]),
    }


def _absent(edges: Array, network: Graph | Tree) -> Array:
    return np.asarray(edges[~network.has_edge(edges[:, 0], edges[:, 1])])


def _left_out(drawing: Drawing, drawn: Graph | Tree, number: Array) -> Array:
    """The whole network's edges that join two drawn nodes and are not drawn."""
    own = np.full(drawing.whole.n_nodes, -1, np.int32)
    own[drawing.position] = np.arange(drawn.n_nodes)
    edges = own[drawing.whole.edges()]
    return np.asarray(number[_absent(edges[(edges >= 0).all(axis=1)], drawn)], np.int32)


def _fit_edges(edges: Array, room: int) -> tuple[Any, int]:
    """As many edges as fit, packed, and their number. Nodes with few keep all of theirs longest."""
    count = min(len(edges), max(room, 0) // _LEAST_EDGE_COST)
    is_ranked = False
    while True:
        if count < len(edges) and not is_ranked:
            fewer = np.bincount(edges.ravel())[edges].min(axis=1)
            edges, is_ranked = edges[np.argsort(fewer, kind="stable")], True
        packed = pack_edges(_sorted(edges[:count])[0])
        if not count or cost(packed) <= room:
            return packed, count
        count = int(0.95 * count * max(room, 0) / cost(packed))


def _fit_columns(drawing: Drawing, order: Array, room: int) -> tuple[list[Any], list[str]]:
    """The further columns that fit, the smallest being taken first, and the names of the others."""
    network = drawing.network
    columns = {
        name: named_column(network, name, order)
        for name in dict.fromkeys([*network.node_data, *measures(network)])
        if not (isinstance(drawing.color, str) and name == drawing.color)
    }
    omitted = []
    while columns and cost(list(columns.values())) > room:
        omitted.append(max(columns, key=lambda name: cost(columns[name])))
        del columns[omitted[-1]]
    return list(columns.values()), omitted
