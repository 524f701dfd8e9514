"""Rows of a node and its neighbours, for adjacency lists and SIF."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import closing

import numpy as np

from fasttree._formats.files.source import Source
from fasttree._formats.text.labels import Found, Mentions
from fasttree._formats.text.rows import Rows, map_rows
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import NoWeightsError
from fasttree._util.messages import argument


def read_neighbours(
    chunks: Iterable[bytes],
    delimiter: str,
    comments: bytes,
    source: Source,
    *,
    has_relation: bool,
    watch: Callable[[Rows], bool] | None = None,
) -> EdgeList:
    """With `has_relation`, each row's second field is no node. Empty cells only pad rows.

    `watch` is shown the rows until it returns True, to say that it has warned of a line.
    """
    mentions, counts = Mentions(), [np.empty(0, np.int64)]

    def work(rows: Rows) -> tuple[Found, Array]:
        nonlocal watch
        first, spans = rows.first[:-1], rows.spans
        is_node = spans[:, 0] < spans[:, 1]
        rows.require(is_node[first], first, "a node is missing: the first column is empty")
        if has_relation:
            related = rows.widths > 1
            related[related] = is_node[first[related] + 1]
            is_node[first[related] + 1] = False
        count = np.add.reduceat(is_node, first, dtype=np.int64)
        if has_relation:
            cause = "an end or the relation is missing after {}: a row is a node, a relation, nodes"
            rows.require(related == (count > 1), first, cause)
        if (watching := watch) and watching(rows):
            watch = None
        return mentions.find(rows.text, spans.compress(is_node, axis=0)), count

    with closing(map_rows(work, chunks, delimiter, comments, source.max_line_length)) as results:
        for (found, count), _ in results:
            mentions.add_found(found)
            counts.append(count)
    ids, labels = mentions.finish(source.decode)
    widths = np.concatenate(counts)
    heads = np.cumsum(widths) - widths
    return EdgeList(len(labels), np.repeat(ids[heads], widths - 1), np.delete(ids, heads), labels)


def refuse_weight(weight: object, kind: str) -> None:
    if weight is not None:
        raise NoWeightsError(f"{kind} holds no weights for " + argument("weight") + " to read")
