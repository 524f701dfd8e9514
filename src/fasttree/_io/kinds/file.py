"""A path or a file object."""

from __future__ import annotations

import os
from typing import Any

import numpy as np

from fasttree._formats.options import File
from fasttree._io.kinds.network import take
from fasttree._io.kinds.request import Request
from fasttree._io.reading import read
from fasttree._io.selection import Selection, is_two_mode, match_rows
from fasttree._network.graph import Graph
from fasttree._tables.ambiguities import MEANING
from fasttree._util.errors import collect_warnings, warn


def recognise(obj: object) -> bool:
    return isinstance(obj, str) or hasattr(obj, "read") or isinstance(obj, os.PathLike)


def to_graph(file: File, request: Request) -> Graph:
    return read(file, **request._asdict())


def restrict(file: File, selection: Selection, columns: Any) -> Graph:
    """A `Graph` has no parallel edges, so it takes the tree's weights, which settle the choice."""
    tree, combine = selection.tree, "min" if selection.names_weights else None
    request = Request(selection.weight, combine, columns, two_mode=is_two_mode(tree))
    with collect_warnings() as warnings:
        edges = to_graph(file, request)._to_edge_list()
    # The tree has settled what the rows mean.
    for warning in warnings:
        if getattr(warning, "_topic", None) != MEANING:
            warn(warning.args[0], type(warning))
    match = match_rows(edges, tree)
    rows = np.flatnonzero(match >= 0)
    kept = take(edges, rows)
    if tree.weights is not None:
        kept = kept._replace(weights=tree.weights[match[rows]])
    return Graph._from_edge_list(kept)
