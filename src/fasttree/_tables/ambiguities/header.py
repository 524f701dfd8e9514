"""Whether the first edge is a header."""

from __future__ import annotations

import numpy as np

from fasttree._tables import names as naming
from fasttree._tables.ambiguities.table import FIRST_ROWS, HANDFUL, Table
from fasttree._tables.spelling import find_strays
from fasttree._util.arrays import Array, EdgeList


def opens_like_header(texts: list[str], source: Array, target: Array) -> bool:
    """Whether a list of these edges, with no weights, would warn that it may have a header."""
    ends = np.stack([source[:FIRST_ROWS], target[:FIRST_ROWS]], 1).ravel().tolist()
    if len(ends) < 4 or not {*ends[:2]}.isdisjoint(ends[2:]):
        return False
    nodes, firsts, ends = np.unique(np.stack([source, target], 1).ravel(), True, True)
    order = np.argsort(firsts)
    labels, ends = np.array(texts, object)[nodes[order]], np.argsort(order)[ends]
    edges = EdgeList(len(labels), ends[0::2], ends[1::2], labels)
    return may_be_header(edges, labels, find_strays(labels), Table((), 2, (0, 1), lambda _: []))


def may_be_header(edges: EdgeList, labels: Array, strays: Array, table: Table) -> bool:
    """Whether the first row has two words that are in no other row, and that is not common."""
    source, target, m = edges.source, edges.target, len(edges.source)
    # Text labels come in order of first appearance, so the first row's are 0 and 1.
    if min(source[1:FIRST_ROWS].min(), target[1:FIRST_ROWS].min()) < 2 and not len(strays):
        return False
    words = labels[[source[0], target[0]]].tolist()
    if len(strays) and set(strays.tolist()) <= {int(source[0]), int(target[0])}:
        is_alone = not np.isin(strays, [source[1:], target[1:]]).any()
        return is_alone and not naming.is_numeral(str(words[0]))
    if not all(isinstance(word, str) and not naming.is_numeral(word) for word in words):
        return False
    if words[0] == words[1] or min(source[1:].min(), target[1:].min()) < 2:
        return False
    if any(naming.is_numeral(cell) for i in table.others for cell in table.cells(i)[:1]):
        return False
    rest = [label for label in labels[2 : 2 + 10 * FIRST_ROWS].tolist() if isinstance(label, str)]
    if naming.resemble(words, rest):
        return False
    is_foreign = naming.styles(words).isdisjoint(naming.styles(rest))
    if naming.could_head_ends(*words) or (is_foreign and len(rest) > HANDFUL):
        return True
    if not is_foreign and any(map(str.isdigit, "".join(words))):
        return False
    degree = np.bincount(np.concatenate([source, target]))
    n_lone = np.count_nonzero(degree[source] + degree[target] == 2) - 1
    return bool(50 * n_lone < m - 1)
