"""The Large Graph Layout format: ``# node``, then a line for each neighbour and its weight."""

from __future__ import annotations

import numpy as np

from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.labels import Mentions
from fasttree._formats.text.numbered import check_weights, is_weighted
from fasttree._formats.text.rows import BLANKS, read_rows
from fasttree._util.arrays import EdgeList
from fasttree._util.messages import argument


def read(source: Source, options: ReadOptions) -> EdgeList:
    weighted = is_weighted(options, "LGL")
    mentions, marks, weights = Mentions(), bytearray(), bytearray()
    has_weights = False
    for rows in read_rows(source.chunks(), BLANKS, b"", source.max_line_length):
        first, widths = rows.first[:-1], rows.widths
        starts, ends = rows.spans_of(first).T
        is_head = (rows.initials == ord("#")) & (rows.text[starts - 1] != ord('"'))
        if not marks:
            cause = '{} comes before any "# node" line; for an edge list, pass '
            rows.require(is_head[:1], first, cause + argument("format", "edgelist"))
        stands_apart = is_head & (ends - starts == 1)
        is_right = np.where(is_head, widths == 1 + stands_apart, widths <= 2)
        cause = 'the row that starts with {} is not "# node" or "neighbour weight"; quote spaces'
        rows.require(is_right, first, cause)
        spans = rows.spans_of(first + stands_apart)
        spans[:, 0] += is_head & ~stands_apart
        mentions.add(rows.text, spans)
        marks += is_head.data
        # Checked even if unwanted: a second word that is no number is part of a label.
        has_weight = ~is_head & (widths == 2)
        has_weights |= bool(has_weight.any())
        values = np.ones(rows.size)
        values[has_weight] = rows.weights(first[has_weight] + 1)
        if weighted:
            weights += values[~is_head].data
    ids, labels = mentions.finish(source.decode)
    is_head = np.frombuffer(marks, bool)
    heads = ids[is_head][np.cumsum(is_head)[~is_head] - 1]
    check_weights(weighted, len(heads), has_weights)
    given = np.frombuffer(weights) if weighted else None
    return EdgeList(len(labels), heads, ids[~is_head], labels, given)
