"""What the formats share that declare their sizes and know their nodes by number."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain

import numpy as np

from fasttree._formats.options import ReadOptions
from fasttree._formats.text.pairs import Pairs
from fasttree._formats.text.rows import Rows
from fasttree._tables.pieces import join
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList, FloatArray
from fasttree._util.errors import FormatError, NoWeightsInFileError
from fasttree._util.limits import MAX_NODES
from fasttree._util.messages import argument, given

IF_EDGE_LIST = "if this is an edge list, pass " + argument("format", "edgelist")


def is_weighted(options: ReadOptions, format_name: str) -> bool:
    weight = options.weight
    if weight is not None and weight is not True and weight != "weight":
        raise ValueError(
            given("weight", weight)
            + f": {format_name} has no columns; pass "
            + argument("weight", True)
        )
    return weight is not None


def check_weights(weighted: bool, n_edges: int, has_weights: bool) -> None:
    """An edge without a weight weighs 1 only beside edges that have one."""
    if weighted and n_edges and not has_weights:
        raise NoWeightsInFileError("weights were asked for, but the file has no weights")


def take_header(chunks: Iterator[Rows], name: str) -> tuple[list[bytes], int, Iterator[Rows]]:
    """Return the first row's fields, its line, and the rows after it."""
    rows = next(chunks, None)
    if rows is None:
        raise FormatError(f"the file ends before its {name}")
    rest = [rows.between(1, rows.size)] if rows.size > 1 else []
    return rows.fields(0), rows.line_of(rows.first[0]), chain(rest, chunks)


def only_rows(rows: Rows, is_kept: Array) -> Rows:
    """Some of the rows as one run, since each run costs a reader tens of microseconds."""
    if is_kept.all():
        return rows
    spans = rows.spans[rows.first[0] : rows.first[-1]][np.repeat(is_kept, rows.widths)]
    first = np.r_[0, np.cumsum(rows.widths[is_kept])].astype(np.int32)
    return rows._replace(spans=spans, first=first, line=rows.line[is_kept])


def counts(fields: list[bytes], lengths: tuple[int, ...], form: str, line: int) -> list[int]:
    """A header's numbers. `form` says what they should have been."""
    if len(fields) not in lengths or not all(x.isdigit() and len(x) < 19 for x in fields):
        raise unexpected(fields, form, line)
    return list(map(int, fields))


def unexpected(fields: list[bytes], form: str, line: int) -> FormatError:
    found = show(b" ".join(fields).decode(errors="replace"))
    return FormatError(f"expected {form}, not {found}; " + IF_EDGE_LIST, line=line)


def check_nodes(n_nodes: int, line: int | None) -> None:
    if n_nodes > MAX_NODES:
        raise FormatError(f"{n_nodes:,} nodes pass the limit of n < 2^31", line=line)


def optional_weights(rows: Rows, fields: Array, stops: Array) -> FloatArray:
    """The number in each field, or 1 where the field's row stops before it."""
    weights = np.ones(len(fields))
    present = fields < stops
    weights[present] = rows.weights(fields[present])
    return weights


class Entries:
    """Collects pairs of positions, and their weights if asked to."""

    def __init__(self, weighted: bool) -> None:
        self.weighted, self.has_weights = weighted, False
        self._source: list[Array] = []
        self._target: list[Array] = []
        self._weights: list[Array] = []

    def add(self, source: Array, target: Array, weights: FloatArray | None) -> None:
        """The arrays are kept, and must not change afterwards."""
        self._source.append(source.astype(np.int32, copy=False))
        self._target.append(target.astype(np.int32, copy=False))
        if self.weighted:
            self._weights.append(np.ones(len(source)) if weights is None else weights)

    def add_pairs(self, pairs: Pairs) -> None:
        self.add(pairs.ids[0::2], pairs.ids[1::2], pairs.values)
        self.has_weights |= pairs.values is not None and pairs.n_rows > 0

    def ends(self) -> tuple[Array, Array]:
        return _whole(self._source, np.int32), _whole(self._target, np.int32)

    def weights(self) -> FloatArray | None:
        return _whole(self._weights, np.float64) if self.weighted else None

    def finish(self, n_nodes: int) -> EdgeList:
        """The labels are the file's numbers, 1..n."""
        labels = np.arange(1, n_nodes + 1, dtype=np.int64)
        return EdgeList(n_nodes, *self.ends(), labels, self.weights())


def _whole(pieces: list[Array], dtype: type) -> Array:
    if len(pieces) != 1 or not pieces[0].flags.c_contiguous:
        pieces.append(join(pieces, dtype))
    return pieces[0]


def count_nodes(height: int, width: int, two_mode: bool = False) -> int:
    """The rows and the columns of a matrix are the same nodes only if it is square."""
    return height if height == width and not two_mode else height + width


def from_matrix(entries: EdgeList, height: int, width: int) -> EdgeList:
    """The same entries, with ends that are nodes in place of a row and a column."""
    if entries.n_nodes == height == width:
        return entries
    return with_sides(entries._replace(target=entries.target + height), height)


def with_sides(edges: EdgeList, n_first: int) -> EdgeList:
    side = np.repeat([0, 1], [n_first, edges.n_nodes - n_first])
    return edges._replace(node_data={**edges.node_data, "side": side})
