"""Whether the columns that were read are the ends, and no row id, relation or list."""

from __future__ import annotations

from collections import Counter

import numpy as np

from fasttree._tables import names as naming
from fasttree._tables.ambiguities.table import FIRST_ROWS, HANDFUL, SPREAD, Table
from fasttree._tables.spelling import is_integer
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList, distinct
from fasttree._util.messages import argument

# A ring of up to this many nodes, with whole weights, often looks like numbered rows.
_SMALL_RING = 5


def ambiguous_ends(edges: EdgeList, labels: Array, table: Table) -> str | None:
    n, m = edges.n_nodes, len(edges.source)
    is_guess = not (table.names and naming.known_ends(table.names))
    first, second = table.ends
    if is_guess and second + 1 < table.width:
        if naming.is_series(table.names[second:]) and _is_distinct(edges.source):
            return (
                f"the columns from {show(table.names[second])} on are numbered, and only one was "
                "read; if they list neighbours, "
                + (table.offer("pass ", "adjlist") or "reshape the table to an edge a row")
                + f"; if column {first} is a row id, pass "
                + table.pick(second, second + 1)
            )
        if _is_relation(labels, edges, table):
            return (
                f"column {second}, with cells such as {show(table.cells(second)[0])}, was read as "
                "an end; if it is a relation, pass "
                + table.pick(first, second + 1)
                + (
                    table.offer(", or if several ends follow it, ", "sif")
                    if table.width > 3
                    else ""
                )
                + ", and if not, "
                + table.pick(first, second)
            )
        if _is_row_id(labels, edges, table):
            return (
                f"column {first} is different in every row, and was read as an end; if it is a "
                "row id, pass "
                + table.pick(second, second + 1)
                + "; and if it is an end, "
                + table.pick(first, second)
            )
    if is_guess and edges.source[0] == edges.target[0] and (edges.source == edges.target).all():
        cause = "every row is a loop"
    elif n <= HANDFUL and m >= max(20, 3 * n * n) and (is_guess or n <= 3 < table.width - 1):
        # Rows that only repeat hold no other ends.
        if all(len(set(table.cells(i))) < 2 for i in table.others):
            return None
        cause = f"{m:,} rows name only {n} nodes"
    else:
        return None
    return (
        f"{cause}, so columns {first} and {second} may not be the ends; set "
        + argument("columns")
        + table.offer(", or for a matrix ", "matrix")
    )


def _integers(cells: list[str]) -> list[int]:
    """Empty unless all are integers."""
    is_short = all(len(cell) < 20 and is_integer(cell) for cell in cells)
    return list(map(int, cells)) if is_short else []


def _is_relation(labels: Array, edges: EdgeList, table: Table) -> bool:
    """Whether the second end has few values, and the next column looks like the first end."""
    if labels.dtype != object:
        return _is_numbered_relation(labels, edges, table)
    first, middle = (set(table.cells(end)) for end in table.ends)
    if not middle or middle & first or "" in middle:
        return False
    cells = table.cells(table.ends[1] + 1)
    last, numbers = set(cells), _integers(cells)
    if not cells or "" in last or middle & last:
        return False
    if not numbers:
        is_text = not any(map(naming.is_numeral, last))
        return is_text and bool(first & last or 4 * len(middle) <= len(last))
    # Small counts and ratings are integers too.
    ids = _integers(list(first))
    if ids and len(middle) == 1 and len(last) > 1 and not naming.is_numeral(min(middle)):
        return True
    if not ids or len(middle) > len(last) or 4 * max(numbers) < max(ids):
        return False
    return 4 * len(last.intersection(map(str, labels.tolist()))) >= len(last)


def _is_numbered_relation(labels: Array, edges: EdgeList, table: Table) -> bool:
    """Knowledge graphs number their relations too, which shows only in many rows."""
    if len(edges.source) < FIRST_ROWS or len(set(edges.target[:FIRST_ROWS].tolist())) > 80:
        return False
    last = _integers(table.cells(table.ends[1] + 1))
    if len(set(last)) < FIRST_ROWS // 2 or not labels[-1] // 2 <= max(last) <= 2 * labels[-1]:
        return False
    step = len(edges.source) // SPREAD + 1
    sources, targets = (len(distinct(x[::step].copy())) for x in (edges.source, edges.target))
    return 1 < targets <= sources // 10 and sources < len(edges.source[::step])


def _is_row_id(labels: Array, edges: EdgeList, table: Table) -> bool:
    """Whether the first end never repeats, and the next column looks like the second end.

    A tree or a path with whole weights never repeats its first end either, and must pass.
    """
    source, m = edges.source, len(edges.source)
    if edges.n_nodes < m or len(set(source[:FIRST_ROWS].tolist())) < min(m, FIRST_ROWS):
        return False
    ids, middle, last = (table.cells(i) for i in (*table.ends, table.ends[1] + 1))
    if not last or len(middle) != len(last) or "" in last:
        return False
    is_named = bool(table.names) and naming.names_row_id(table.names[table.ends[0]])
    numbers, seconds = _integers(last), _integers(middle)
    if not (numbers and seconds):
        if any(map(naming.is_numeral, last)) or set(ids) & set(middle):
            return False
        is_alike = bool(set(middle) & set(last)) or (
            len(set(last)) > 1
            and naming.shapes(middle) == naming.shapes(last) != naming.shapes(ids)
        )
        is_counted = len(set(last)) > HANDFUL and ids[-1] in (str(len(ids) - 1), str(len(ids)))
        return (is_alike or is_named or is_counted) and _is_distinct(source)
    if is_named or not all(map(is_integer, ids)):
        return bool(set(middle) & set(last)) and _is_distinct(source)
    return labels.dtype != object and _is_row_number(labels, edges, seconds, numbers)


def _is_row_number(labels: Array, edges: EdgeList, seconds: list[int], thirds: list[int]) -> bool:
    """For three columns of integers, of which the last may as well hold weights."""
    source, target, m = edges.source, edges.target, len(edges.source)
    # Edges between the last two columns would seldom be loops, or repeat.
    pairs = {(u, v) for u, v in zip(seconds, thirds, strict=True) if u != v}
    n_values, n_shared, top = len(set(thirds)), len(set(seconds) & set(thirds)), max(thirds)
    if m < 3 or 20 * len(pairs) < 19 * len(thirds) or max(seconds) > 2 * top:
        return False
    if (m <= FIRST_ROWS and not n_shared) or not (source[1:] > source[:-1]).all():
        return False
    low, high = int(labels[target.min()]), int(labels[target.max()])
    if low == high or top > 2 * high + 2:
        return False
    start, stop = int(labels[source[0]]), int(labels[source[-1]])
    # In a list of parents or of nearest neighbours, the second end is one of the first.
    if high < start - 1 or low > stop + 1 or high > 2 * stop:
        return n_values > 2 * HANDFUL or 2 * n_shared >= n_values
    # The last two columns are drawn from one range, and it is not that of the first.
    is_one_range = n_values > 4 * HANDFUL and 4 * high <= 5 * top <= 5 * high + 10
    if is_one_range and not 19 * stop <= 20 * high <= 21 * stop and (target > source).any():
        return True
    # In a complete k-ary tree, each parent has as many rows.
    counts = [*Counter(seconds).values()][1:-1]
    is_heap = seconds == sorted(seconds) and len(counts) > 1 and len(set(counts)) == 1
    if is_heap or stop - start != m - 1 or m <= _SMALL_RING:
        return False
    # Otherwise the rows must outnumber the nodes, by less if each has its lower end first.
    if all(u < v for u, v in pairs) and 4 * high <= 3 * m:
        return True
    return m >= 20 and 5 * high <= 2 * m and top <= high + 2 <= 2 * top


def _is_distinct(nodes: Array) -> bool:
    return bool(np.bincount(nodes).max() == 1)
