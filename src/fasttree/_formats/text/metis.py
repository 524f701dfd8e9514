"""METIS's graphs: after the header ``n m [fmt [ncon]]``, line i lists the neighbours of node i.

The three digits of ``fmt`` say whether a line opens with the node's size, whether ``ncon`` node
weights come next, and whether a weight follows each neighbour. A blank line is a node too.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.text import numbered
from fasttree._formats.text.numbered import IF_EDGE_LIST
from fasttree._formats.text.pajek_text import whole_if_possible
from fasttree._formats.text.rows import BLANKS, Rows, read_rows, split
from fasttree._kernels.text import numerals
from fasttree._tables.symmetry import without_mirror_images
from fasttree._util.arrays import Array, EdgeList, FloatArray
from fasttree._util.errors import FormatError, warn

_COMMENT = re.compile(rb"(?<![^\r\n])(?:\xef\xbb\xbf)?[ \t]*+[%#][^\r\n]*+")
_CODES = (0, 1, 10, 11, 100, 101, 110, 111)
# Each is an array of node data, at 400 bytes for the two in the file. Real meshes have a few.
_MOST_WEIGHTS = 2**16
# Lines enough to tell rows of one width, as an edge list has, from lists of neighbours.
_SAMPLE_LINES = 50


def recognises(head: bytes) -> bool:
    """Whether the first lines list each other, as METIS's must."""
    top = [row for row in map(bytes.split, _sample(head, _SAMPLE_LINES)) if row]
    if len(top) < 2 or (len(set(map(len, top))) == 1 and not _is_regular(top[0])):
        return False
    lines = _sample(head, len(head))
    rows = split(b"\n".join(lines), BLANKS, b"")[0]
    spans = rows.spans[: rows.first[-1]]
    if rows.size < 2 or not numerals.small_integers(
        rows.text, spans, np.empty(len(spans), np.int32)
    ):
        return False
    try:
        lists = _Lists(rows, weighted=False)
        lists.add(rows.between(1, rows.size), rows.line[1:] - 1)
    except FormatError:
        return False
    source, target = lists.entries.ends()
    inner = (source != target) & (target < len(lines) - 1)
    u, v = source[inner].astype(np.int64), target[inner].astype(np.int64)
    return len(u) > 2 and np.array_equal(np.sort(u << 32 | v), np.sort(v << 32 | u))


def _is_regular(header: list[bytes]) -> bool:
    """Whether the header declares as many neighbours a node as it has fields itself."""
    sizes = [int(field) for field in header[:2] if field.isdigit() and len(field) < 19]
    return len(sizes) == 2 and 2 * sizes[1] == len(header) * sizes[0]


def _sample(head: bytes, count: int) -> list[bytes]:
    """Whole lines from the header on, without comments."""
    opening = re.match(rb"(?:\s*+%.*)*+\s*", head)
    assert opening
    lines = head[opening.end() :].split(b"\n", count)[:-1]
    return [line for line in lines if not line.startswith(b"%")]


class _Lines:
    """Counts the lines that are no comments, for the tokenizer gives no row for a blank one."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.count = 0

    def _chunks(self) -> Iterator[bytes]:
        for chunk in self._source.chunks():
            if b"%" in chunk or b"#" in chunk:
                # The mark stays, to be counted, and the text goes, as it may open a quote.
                chunk, n_comments = _COMMENT.subn(b"%", chunk)
                self.count -= n_comments
            self.count += chunk.count(b"\n") + (not chunk.endswith((b"\n", b"\r")))
            if b"\r" in chunk:
                self.count += chunk.count(b"\r") - chunk.count(b"\r\n")
            yield chunk

    def __iter__(self) -> Iterator[tuple[Rows, Array]]:
        """Runs of rows, each with its place among the lines that are no comments."""
        n_comments = 0
        for rows in read_rows(self._chunks(), BLANKS, b"", self._source.max_line_length):
            is_mark = (rows.initials == ord("%")) & (rows.widths == 1)
            above = n_comments + np.cumsum(is_mark)
            n_comments = int(above[-1])
            if not is_mark.all():
                yield numbered.only_rows(rows, ~is_mark), (rows.line - above + rows.start)[~is_mark]


class _Lists:
    """The nodes' lines, as they arrive."""

    def __init__(self, header: Rows, weighted: bool) -> None:
        self.line = header.line_of(header.first[0])
        numbers = numbered.counts(header.fields(0), (2, 3, 4), "n m [fmt [ncon]]", self.line)
        self.n, self.m, code, ncon = [*numbers, 0, 0][:4]
        numbered.check_nodes(self.n, self.line)
        if code not in _CODES:
            cause = f"fmt must be up to three binary digits, not {code}; " + IF_EDGE_LIST
            raise FormatError(cause, line=self.line)
        self.has_size, self.step = code >= 100, 1 + code % 10
        self.n_weights = max(ncon, 1) if code // 10 % 10 else 0
        if ncon > 1 and not self.n_weights:
            raise FormatError(f"ncon is {ncon}, but fmt has no node weights", line=self.line)
        self.n_values = self.has_size + self.n_weights
        self.values: list[FloatArray] = []
        self.entries = numbered.Entries(weighted)

    def add(self, rows: Rows, nodes: Array) -> None:
        first = rows.first[:-1]
        cause = f"there are more lines than the {self.n:,} nodes that are declared; " + IF_EDGE_LIST
        rows.require(nodes < self.n, first, cause)
        n_fields = rows.widths.astype(np.int64) - self.n_values
        rows.require(n_fields >= 0, first, "the line that starts with {} lacks a node weight")
        rows.require(n_fields % self.step == 0, rows.first[1:] - 1, "neighbour {} has no weight")
        fields = np.arange(rows.first[0], rows.first[-1])
        if self.n_values:
            opening = (first[:, None] + np.arange(self.n_values)).ravel()
            self.values.append(rows.weights(opening))
            fields = np.delete(fields, opening - first[0])
        weights = rows.weights(fields[1::2]) if self.step == 2 and self.entries.weighted else None
        target = rows.positions(fields[:: self.step], self.n)
        self.entries.add(np.repeat(nodes, n_fields // self.step), target, weights)

    def node_data(self) -> dict[str, Array]:
        if not (self.n_values and self.n):
            return {}
        values = np.concatenate([np.empty(0), *self.values]).reshape(-1, self.n_values)
        if len(values) < self.n:
            cause = f"fmt gives every node a value, but {self.n - len(values):,} lines are blank"
            raise FormatError(cause, line=self.line)
        if self.n_weights > _MOST_WEIGHTS:
            cause = f"ncon is {self.n_weights:,}, over the limit of {_MOST_WEIGHTS:,} node weights"
            raise FormatError(cause, line=self.line)
        names = [f"weight_{i + 1}" for i in range(self.n_weights)]
        names = ["size"] * self.has_size + (["weight"] if self.n_weights == 1 else names)
        return dict(zip(names, whole_if_possible(values.T.copy()), strict=True))

    def check(self, edges: EdgeList) -> None:
        # A loop is listed once or twice, as its writer saw fit.
        n_listed, n_loops = len(edges.source), np.count_nonzero(edges.source == edges.target)
        counted = f"{self.m:,} edges are declared, each to be listed at both ends, but the lists"
        if n_listed + n_loops < 2 * self.m:
            raise FormatError(f"{counted} hold only {n_listed:,} neighbours", line=self.line)
        lists, listed = (np.bincount(end, minlength=self.n) for end in (edges.source, edges.target))
        if (lists != listed).any():
            u = int(np.argmax(lists != listed))
            cause = (
                f"node {u + 1} lists {lists[u]} neighbours, but {listed[u]} list it; an edge "
                f"belongs on the lines of both ends, and a blank line is a node; " + IF_EDGE_LIST
            )
            raise FormatError(cause, line=self.line)
        if n_listed - n_loops > 2 * self.m:
            warn(f"line {self.line}: {counted} hold {n_listed:,} neighbours; all were read")


def read(source: Source, options: ReadOptions) -> EdgeList:
    weighted = numbered.is_weighted(options, "METIS")
    lines, lists, start = _Lines(source), None, 0
    for rows, places in lines:
        if lists is None:
            lists, start = _Lists(rows, weighted), int(places[0])
            rows, places = rows.between(1, rows.size), places[1:]
        if rows.size:
            lists.add(rows, places - start - 1)
    if lists is None:
        raise FormatError("the file ends before its header")
    if (count := lines.count - start) < lists.n:
        cause = f"{lists.n:,} nodes are declared, but the file ends after the lines of {count:,}"
        raise FormatError(cause, line=lists.line)
    source.check_declared(lists.n, lists.line)
    numbered.check_weights(weighted, lists.m, lists.step == 2)
    edges = lists.entries.finish(lists.n)
    lists.check(edges)
    return without_mirror_images(edges._replace(node_data=lists.node_data()))
