"""An m x 2 array, or any iterable of pairs."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from fasttree._formats.options import Weight
from fasttree._interop.common import labels_of
from fasttree._io.kinds.request import Request
from fasttree._io.selection import Selection, match_rows
from fasttree._network.edges import as_edge_list
from fasttree._network.graph import Graph
from fasttree._network.nodes import UNKNOWN, Nodes
from fasttree._tables.meanings import part_sides
from fasttree._util.arguments import as_label_array
from fasttree._util.errors import NoWeightsError


def recognise(obj: object) -> bool:
    if isinstance(obj, np.ndarray):
        return True
    # Iterating over a table, a dict or another library's graph gives no edges, even where it
    # happens to give pairs.
    looks_like_more = any(hasattr(obj, name) for name in ("columns", "nodes", "vs"))
    return isinstance(obj, Iterable) and not isinstance(obj, bytes | dict) and not looks_like_more


def is_plain(obj: Any) -> bool:
    """A quick test for the commonest pairs, which no other kind could claim."""
    if type(obj) is np.ndarray:
        return obj.ndim == 2 and obj.shape[1] == 2 and len(obj) > 2
    return type(obj) is list


def to_graph(pairs: Any, request: Request) -> Graph:
    _refuse_weights(request.weight)
    if request.two_mode:
        return Graph._from_edge_list(
            part_sides(as_edge_list(pairs, None, None, None, relabel=True))
        )
    return Graph.from_edges(pairs)


def restrict(source: Any, selection: Selection, columns: None) -> Any:
    _refuse_weights(selection.weight)
    tree, pairs = selection.tree, source if hasattr(source, "__array__") else list(source)
    # A position is its own label, so this serves for both.
    edges = as_edge_list(pairs, None, None, None, relabel=True)
    # Pairs cannot name an isolated node, which the tree has from n_nodes= or an unused position.
    named, isolated = labels_of(edges), tree.labels[tree.degree == 0]
    if len(unnamed := isolated[Nodes(len(named), named).find(isolated) == UNKNOWN]):
        labels = as_label_array(named.tolist() + unnamed.tolist())
        edges = edges._replace(n_nodes=len(labels), labels=labels)
    rows = selection.choose(match_rows(edges, tree), None, ())
    if hasattr(pairs, "take"):
        return pairs.take(rows, axis=0)
    kept = [pairs[row] for row in rows.tolist()]
    return type(source)(kept) if type(source) in (tuple, set, frozenset) else kept


def _refuse_weights(weight: Weight) -> None:
    if weight:
        raise NoWeightsError("pairs hold no weights; call Graph.from_edges(edges, weights=...)")
