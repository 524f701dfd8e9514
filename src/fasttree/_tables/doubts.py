"""Warnings of edges that may not be the ones which their table means, in a file or in memory.

Each check opens with a test that costs next to nothing and that a clean table fails. Only then
does it make a pass over the edges, or ask for the first cells of a column that was not read.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from math import isqrt
from typing import NamedTuple

import numpy as np

from fasttree._tables import names as naming
from fasttree._tables.columns import WEIGHT_NAMES
from fasttree._tables.spelling import find_strays, is_integer, warn_of_lookalikes, warn_of_strays
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList, distinct
from fasttree._util.errors import warn
from fasttree._util.messages import argument

# The topic of the warnings that `two_mode` and `zero_is_edge` settle.
MEANING = "meaning"
# How many cells of a column are looked at.
FIRST_ROWS = 100
# How many rows stand for a long table, where a pass over it would be felt.
_SPREAD = 2**13
# A network of no more nodes than this seldom has many rows.
_HANDFUL = 10
# How many columns are looked at.
_FIRST_COLUMNS = 10
# The fewest rows that list all pairs on purpose: of three nodes both ways, or of four.
_FEWEST_PAIRS = 6
# A ring of up to this many nodes, with whole weights, often looks like numbered rows.
_SMALL_RING = 5
_ZERO = re.compile(r"-?0([.,]0*)?|(?i:false)")


class Table(NamedTuple):
    """Where the edges were found, and what the caller left open."""

    # Empty if the columns have none.
    names: Sequence[Hashable]
    width: int
    ends: tuple[int, int]
    # A column's first cells, as text. It is empty if they cannot be had.
    cells: Callable[[int], list[str]]
    # The caller's arguments.
    columns: object = None
    two_mode: bool = False
    zero_is_edge: bool | None = None
    # What to do if the first edge is a header; None where it cannot be one.
    if_header: str | None = None
    # Only text can be read again in another format.
    is_text: bool = False
    # Set if the labels are known to be ASCII, which saves a pass over them.
    is_ascii: bool = False

    @property
    def others(self) -> list[int]:
        """The first few columns beside the ends."""
        return [i for i in range(min(self.width, _FIRST_COLUMNS)) if i not in self.ends]

    def pick(self, *columns: int) -> str:
        """The argument that takes these for the ends. An integer name comes before a number."""
        names = [self.names[i] if i < len(self.names) else None for i in columns]
        keys = (x if isinstance(x, int) else i for i, x in zip(columns, names, strict=True))
        return argument("columns", tuple(keys))

    def offer(self, before: str, format: str) -> str:
        return before + argument("format", format) if self.is_text else ""


def typed_table(
    names: Sequence[Hashable],
    ends: tuple[int, int],
    values: Callable[[int], list[object]],
    columns: object,
    two_mode: bool,
    zero_is_edge: bool | None,
) -> Table:
    """A frame or a Parquet file. `values` gives a column's first, or none if some are missing."""

    def cells(column: int) -> list[str]:
        return [_as_text(value) for value in values(column)]

    # The names that pandas, Polars and Arrow make up for a file with no header.
    is_bare = names[0] in (0, "column_0", "column_1", "f0")
    if_header = "if it names the columns, load the table with a header" if is_bare else None
    return Table(names, len(names), ends, cells, columns, two_mode, zero_is_edge, if_header)


def _as_text(value: object) -> str:
    return "" if value is None else value if isinstance(value, str) else show(value)


def warn_of_doubts(edges: EdgeList, table: Table) -> None:
    """`edges` has one edge for each row, in their order. One warning names the likeliest cause."""
    labels = edges.labels
    if labels is None or len(edges.source) < 2:
        return
    doubt = None
    if table.columns is None and table.width > 2:
        doubt = _doubt_ends(edges, labels, table)
    if doubt:
        warn(doubt)
        return
    if labels.dtype == object:
        strays = find_strays(labels)
        if table.if_header and _may_be_header(edges, labels, strays, table):
            row = [
                cell for column in range(min(table.width, 7)) for cell in table.cells(column)[:1]
            ]
            warn(f"the first row, {show(row)}, was read as an edge; " + table.if_header)
        elif len(strays):
            warn_of_strays(edges, labels, strays)
        if not table.is_ascii:
            warn_of_lookalikes(labels)
    if table.names and not table.two_mode and (doubt := _doubt_kinds(edges, table)):
        warn(doubt, topic=MEANING)
    if table.width > 2 and table.zero_is_edge is None and (doubt := _doubt_zeros(edges, table)):
        warn(doubt, topic=MEANING)


def _doubt_ends(edges: EdgeList, labels: Array, table: Table) -> str | None:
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
    elif n <= _HANDFUL and m >= max(20, 3 * n * n) and (is_guess or n <= 3 < table.width - 1):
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
    step = len(edges.source) // _SPREAD + 1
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
        is_counted = len(set(last)) > _HANDFUL and ids[-1] in (str(len(ids) - 1), str(len(ids)))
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
        return n_values > 2 * _HANDFUL or 2 * n_shared >= n_values
    # The last two columns are drawn from one range, and it is not that of the first.
    is_one_range = n_values > 4 * _HANDFUL and 4 * high <= 5 * top <= 5 * high + 10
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


def opens_like_header(texts: list[str], source: Array, target: Array) -> bool:
    """Whether a list of these edges, with no weights, would warn that it may have a header."""
    ends = np.stack([source[:FIRST_ROWS], target[:FIRST_ROWS]], 1).ravel().tolist()
    if len(ends) < 4 or not {*ends[:2]}.isdisjoint(ends[2:]):
        return False
    nodes, firsts, ends = np.unique(np.stack([source, target], 1).ravel(), True, True)
    order = np.argsort(firsts)
    labels, ends = np.array(texts, object)[nodes[order]], np.argsort(order)[ends]
    edges = EdgeList(len(labels), ends[0::2], ends[1::2], labels)
    return _may_be_header(edges, labels, find_strays(labels), Table((), 2, (0, 1), lambda _: []))


def _may_be_header(edges: EdgeList, labels: Array, strays: Array, table: Table) -> bool:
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
    if naming.could_head_ends(*words) or (is_foreign and len(rest) > _HANDFUL):
        return True
    if not is_foreign and any(map(str.isdigit, "".join(words))):
        return False
    degree = np.bincount(np.concatenate([source, target]))
    n_lone = np.count_nonzero(degree[source] + degree[target] == 2) - 1
    return bool(50 * n_lone < m - 1)


def _doubt_kinds(edges: EdgeList, table: Table) -> str | None:
    """Users and films that are numbered apart would merge where their numbers meet."""
    if max(table.ends) >= len(table.names):
        return None
    names = [table.names[end] for end in table.ends]
    are_known = naming.are_two_kinds(*names)
    if not are_known and (table.columns is not None or not naming.are_two_ids(*names)):
        return None
    step = len(edges.source) // _SPREAD + 1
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


def _doubt_zeros(edges: EdgeList, table: Table) -> str | None:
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
    keys = map(naming.name_key, table.names[:_FIRST_COLUMNS])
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
