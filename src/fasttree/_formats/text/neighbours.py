"""Rows of a node and its neighbours, for adjacency lists and SIF."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from fasttree._formats.files.source import Source
from fasttree._formats.text.labels import Mentions
from fasttree._formats.text.rows import Rows
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import NoWeightsError
from fasttree._util.messages import argument


def read_neighbours(chunks: Iterable[Rows], source: Source, *, has_relation: bool) -> EdgeList:
    """With `has_relation`, each row's second field is no node. Empty cells only pad rows."""
    mentions, counts = Mentions(), [np.empty(0, np.int64)]
    for rows in chunks:
        first, spans = rows.first[:-1], rows.spans
        is_node = spans[:, 0] < spans[:, 1]
        rows.require(is_node[first], first, "a node is missing: the first column is empty")
        if has_relation:
            related = rows.widths > 1
            related[related] = is_node[first[related] + 1]
            is_node[first[related] + 1] = False
        counts.append(np.add.reduceat(is_node, first, dtype=np.int64))
        if has_relation:
            cause = "an end or the relation is missing after {}: a row is a node, a relation, nodes"
            rows.require(related == (counts[-1] > 1), first, cause)
        mentions.add(rows.text, spans[is_node])
    ids, labels = mentions.finish(source.decode)
    widths = np.concatenate(counts)
    heads = np.cumsum(widths) - widths
    return EdgeList(len(labels), np.repeat(ids[heads], widths - 1), np.delete(ids, heads), labels)


def refuse_weight(weight: object, kind: str) -> None:
    if weight is not None:
        raise NoWeightsError(f"{kind} holds no weights for " + argument("weight") + " to read")
