"""Whether the ends are two kinds of node, and whether a zero means no edge."""

from __future__ import annotations

import re
from math import isqrt

import numpy as np

from fasttree._tables import names as naming
from fasttree._tables.ambiguities.table import FIRST_COLUMNS, SPREAD, Table
from fasttree._tables.columns import WEIGHT_NAMES
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList, distinct
from fasttree._util.messages import argument

# The fewest rows that list all pairs on purpose: of three nodes both ways, or of four.
_FEWEST_PAIRS = 6
_ZERO = re.compile(r"-?0([.,]0*)?|(?i:false)")


def ambiguous_kinds(edges: EdgeList, table: Table) -> str | None:
    """Users and films that are numbered apart would merge where their numbers meet."""
    if max(table.ends) >= len(table.names):
        return None
    names = [table.names[end] for end in table.ends]
    are_known = naming.are_two_kinds(*names)
    if not are_known and (table.columns is not None or not naming.are_two_ids(*names)):
        return None
    step = len(edges.source) // SPREAD + 1
    left, right = (distinct(end[::step].copy()) for end in (edges.source, edges.target))
    shared = np.intersect1d(left, right, assume_unique=True)
    if not len(shared):
        return None
    # Unknown names need more: two counts from one start, and a row in which they meet.
    if not are_known and not (left[0] == right[0] and (edges.source == edges.target).any()):
        return None
    assert edges.labels is not None
    return (
        f"the columns {show(names)} look like two kinds of node, but an id in both, such as "
        f"{show(edges.labels[shared[0]])}, was read as one node; to keep them apart, pass "
        + argument("two_mode", True)
        + ("" if are_known else ", and if they are one kind, " + table.pick(*table.ends))
    )


def ambiguous_zeros(edges: EdgeList, table: Table) -> str | None:
    """A matrix in long form has a row for each pair, whether or not it is an edge."""
    n, m = edges.n_nodes, len(edges.source)
    # Two kinds of node make a * b rows, with n = a + b, or with n = max(a, b) if they share ids.
    gap = n * n - 4 * m
    is_product = m >= n and (m % n == 0 or (gap >= 0 and isqrt(gap) ** 2 == gap))
    if m < _FEWEST_PAIRS or not (is_product or 20 * m >= 9 * n * (n - 1)):
        return None
    advice = argument("zero_is_edge", False)
    if edges.weights is not None:
        if edges.weights.all() or not (edges.source != edges.target)[edges.weights == 0].any():
            return None
    elif (column := _column_with_zeros(table)) is None:
        return None
    elif table.width > 3:
        name = table.names[column] if column < len(table.names) else None
        key = name if isinstance(name, str) and name else column
        advice = argument("weight", key) + " and " + advice
    if not _lists_all_pairs(edges):
        return None
    return (
        "the rows list all pairs, and those with a 0 were read as edges too; if 0 means no edge, "
        "pass " + advice + ", and if not, " + argument("zero_is_edge", True)
    )


def _column_with_zeros(table: Table) -> int | None:
    keys = map(naming.name_key, table.names[:FIRST_COLUMNS])
    weights = [i for i, key in enumerate(keys) if key in WEIGHT_NAMES and i not in table.ends]
    # The columns before the ends are more often ids and dates.
    for column in weights or sorted(table.others, key=lambda i: i < max(table.ends)):
        cells = table.cells(column)
        if not any(map(_ZERO.fullmatch, cells)):
            continue
        rows = zip(*map(table.cells, table.ends), cells, strict=False)
        n_zeros = sum(u != v and bool(_ZERO.fullmatch(cell)) for u, v, cell in rows)
        # Row numbers have a zero too.
        if n_zeros > (len(set(cells)) == len(cells)):
            return column
    return None


def _lists_all_pairs(edges: EdgeList) -> bool:
    """Nine in ten will do, since rows with missing values are often dropped."""
    n, source, target = edges.n_nodes, edges.source.astype(np.int64), edges.target
    a, b = np.count_nonzero(np.bincount(source)), np.count_nonzero(np.bincount(target))
    if 20 * len(source) < 9 * a * b:
        return False
    count = len(distinct(source * n + target))
    # A survey lists each pair once in each wave. A log of events repeats them unevenly.
    if len(source) % count > count // 10:
        return False
    if min(a, b) > 1 and 10 * count >= 9 * a * b:
        return True
    pairs = (np.minimum(source, target) * n + np.maximum(source, target))[source != target]
    return 20 * len(distinct(pairs)) >= 9 * n * (n - 1)
