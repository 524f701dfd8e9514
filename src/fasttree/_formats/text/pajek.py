"""Pajek's networks (.net) and projects (.paj).

Nodes are the ids 1..n. All sections of links and all relations merge. Characters that a quoted
label cannot hold are written as ``&#34;``, as Pajek and igraph write them. Nothing ties a
project's partitions and vectors to a network, so those of its size become its node data.
"""

from __future__ import annotations

import re
from collections import Counter
from typing import BinaryIO

import numpy as np

from fasttree._formats.choice import Choice
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._formats.text import numbered, pajek_text, printing
from fasttree._formats.text.labels import Mentions
from fasttree._formats.text.numbered import IF_EDGE_LIST
from fasttree._formats.text.pairs import Pairs
from fasttree._formats.text.pajek_text import Values
from fasttree._formats.text.rows import Rows
from fasttree._tables.symmetry import without_mirror_images
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList, FloatArray, Int32Array
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import message_of

# A project's other objects. Each may have a *Vertices line of its own.
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")
# Nodes that a file may declare for nothing if each needs a string, at 64 bytes and 0.1 µs.
_FREE_TEXT_LABELS = 2**20


class _Reader:
    """One network's sections, as they arrive. A method named for a section takes its rows."""

    def __init__(self, sizes: str, line: int, weighted: bool, keeps_zeros: bool) -> None:
        match = re.match(r"([0-9]{1,18})(?: ([0-9]{1,18}))?(?: |$)", sizes)
        if not match or int(match[2] or 0) > int(match[1]):
            raise FormatError(f"*Vertices needs the number of nodes, not {show(sizes)}", line=line)
        self.n, self.n_first, self.line = int(match[1]), int(match[2] or 0), line
        numbered.check_nodes(self.n, line)
        self.weighted, self.links = weighted, numbered.Entries(weighted)
        self.named, self.names = bytearray(), Mentions()
        self.classes: list[FloatArray] = []
        self.keeps_zeros = keeps_zeros
        self.matrix_line: int | None = None
        self.n_entries, self.nonzero = 0, numbered.Entries(weighted)

    def vertices(self, rows: Rows) -> None:
        first, widths = rows.first[:-1], rows.widths
        self.named += rows.positions(first, self.n).data
        spans = rows.spans_of(first + (widths > 1))
        is_empty = spans[:, 0] == spans[:, 1]
        spans[is_empty] = rows.spans_of(first[is_empty])
        self.names.add(rows.text, spans)
        self.classes.append(rows.floats(first + 2) if (widths == 3).all() else np.full(1, np.nan))

    def _first_ends(self, rows: Rows) -> Array:
        """Each row's first field after any relation number, as in ``10: 263 264``."""
        first = rows.first[:-1]
        has_relation = rows.text.take(rows.spans[:, 1].take(first) - 1) == ord(":")
        return np.asarray(first + has_relation)

    def pairs(self, rows: Rows) -> None:
        first, stop = self._first_ends(rows), rows.first[1:]
        rows.require(first + 2 <= stop, rows.first, "an end is missing after {}")
        ends = rows.positions(np.stack([first, first + 1], 1).ravel(), self.n)
        weights = None
        if self.weighted:
            weights = np.ones(rows.size)
            # Drawing attributes and time intervals may stand where the weight would.
            given = np.flatnonzero(first + 2 < stop)
            initials = rows.text[rows.spans[first[given] + 2, 0]]
            is_value = np.isin(initials, list(b"0123456789+-.,"))
            for i in np.flatnonzero(np.isin(initials, list(b"iInN"))):
                is_value[i] = rows.field(first[given[i]] + 2)[:3].lower() in (b"inf", b"nan", b"na")
            weights[given[is_value]] = rows.weights(first[given[is_value]] + 2)
            self.links.has_weights |= bool(is_value.any())
        self.links.add(ends[0::2], ends[1::2], weights)

    def lists(self, rows: Rows) -> None:
        first, stop = self._first_ends(rows), rows.first[1:]
        rows.require(first < stop, rows.first, "a node is missing after {}")
        fields = np.arange(rows.first[0], rows.first[-1])
        targets = fields[fields > np.repeat(first, rows.widths)]
        if not self.weighted:
            # Signed networks put a minus before a neighbour.
            spans = rows.spans.copy()
            spans[targets, 0] += rows.text[spans[targets, 0]] == ord("-")
            rows = rows._replace(spans=spans)
        source = np.repeat(rows.positions(first, self.n), stop - first - 1)
        self.links.add(source, rows.positions(targets, self.n), None)

    @property
    def _shape(self) -> tuple[int, int]:
        return self.n_first or self.n, self.n - self.n_first

    def matrix(self, rows: Rows) -> None:
        height, width = self._shape
        fields = np.arange(rows.first[0], rows.first[-1])
        room = height * width - self.n_entries
        if len(fields) > room:
            raise rows.error(fields[room], f"the matrix has more than {height} x {width} entries")
        values = rows.weights(fields)
        entries = np.flatnonzero((values != 0) | self.keeps_zeros)
        source, target = np.divmod(entries + self.n_entries, width)
        self.nonzero.add(source, target + self.n_first, values[entries])
        self.n_entries += len(fields)
        self.links.has_weights = True

    def end_section(self) -> None:
        if self.matrix_line is None:
            return
        height, width = self._shape
        if self.n_entries < height * width:
            cause = f"the matrix has {self.n_entries:,} of its {height} x {width} entries"
            raise FormatError(cause, line=self.matrix_line)
        edges = EdgeList(self.n, *self.nonzero.ends(), weights=self.nonzero.weights())
        edges = without_mirror_images(edges)
        self.links.add(edges.source, edges.target, edges.weights)
        self.matrix_line, self.n_entries, self.nonzero = None, 0, numbered.Entries(self.weighted)

    def finish(self, source: Source, lists: list[Values]) -> EdgeList:
        self.end_section()
        source.check_declared(self.n, self.line)
        ends = self.links.ends()
        numbered.check_weights(self.weighted, len(ends[0]), self.links.has_weights)
        named = np.frombuffer(self.named, np.int32)
        if len(named) and (counts := np.bincount(named)).max() > 1:
            cause = f"node {counts.argmax() + 1} is listed twice; is an *Edges line missing?"
            raise FormatError(cause, line=self.line)
        data: dict[str, Array] = {}
        if len(named) == self.n > 0 and not np.isnan(values := np.concatenate(self.classes)).any():
            data["class"] = pajek_text.whole_if_possible(values)[np.argsort(named)]
        if self.n_first:
            data["side"] = np.repeat([0, 1], [self.n_first, self.n - self.n_first])
        added: Counter[str] = Counter()
        for given in lists:
            try:
                pajek_text.add_unique(data, given.name, given.finish(self.n), added[given.name])
                added[given.name] += 1
            except FormatError as error:
                warn(message_of(error) + f"; {show(given.name)} was left out")
        return EdgeList(self.n, *ends, self._labels(named, source), self.links.weights(), data)

    def _labels(self, named: Int32Array, source: Source) -> Array:
        """A node with no label has its id for one."""
        codes, names = self.names.finish(source.decode)
        if names.dtype == object:
            source.check_declared(self.n, self.line, n_free=_FREE_TEXT_LABELS)
            if "&#" in "".join(names):
                names = np.array(list(map(pajek_text.unescape, names)), object)
            labels = np.empty(self.n, object)
            if len(named) < self.n:
                labels = np.fromiter(map(str, range(1, self.n + 1)), object, self.n)
        else:
            labels = np.arange(1, self.n + 1, dtype=np.int64)
        labels[named] = names[codes]
        return labels


_SECTIONS = {
    "vertices": _Reader.vertices,
    "arcs": _Reader.pairs,
    "edges": _Reader.pairs,
    "links": _Reader.pairs,  # Infomap's word
    "arcslist": _Reader.lists,
    "edgeslist": _Reader.lists,
    "matrix": _Reader.matrix,
}


def _skip_title(rows: Rows, head: bytes) -> None:
    """Words may stand above *Vertices, but numbers there are likely nodes or links."""
    has_numbers = (~np.isnan(rows.floats(rows.first[:-1]))).any()
    if has_numbers or not re.search(rb"(?im)^[ \t]*\*[ \t]*vertices", head):
        raise rows.error(rows.first[0], "{} comes before *Vertices; " + IF_EDGE_LIST)
    warn(f"line {rows.line_of(rows.first[0])}: the text above *Vertices was skipped")


def read(source: Source, options: ReadOptions) -> EdgeList:
    weighted = numbered.is_weighted(options, "Pajek")
    choice = Choice(options.network)
    current: _Reader | None = None
    chosen = values = None
    lists: list[Values] = []
    title, section, in_other_object = "", None, False

    def take(pairs: Pairs) -> bool:
        if not (current and section and _SECTIONS[section] is _Reader.pairs):
            return False
        if fits := pairs.fits(current.n, current.n):
            current.links.add_pairs(pairs)
        return fits

    for part in pajek_text.parts(source, take, weighted):
        if isinstance(part, Rows):
            if current and section:
                _SECTIONS[section](current, part)
            elif values:
                values.add(part)
            elif not (choice.count or in_other_object):
                _skip_title(part, source.head)
            continue
        keyword, rest, line = part
        if current:
            current.end_section()
        section = keyword if keyword in _SECTIONS else None
        if keyword == "network" or keyword in _OTHER_OBJECTS:
            title, current, in_other_object = rest, None, keyword != "network"
            values = Values(keyword, rest, line) if keyword in ("partition", "vector") else None
            lists += [values] if values else []
        elif section is None:
            raise FormatError(f"{show('*' + keyword)} is not a section of Pajek's", line=line)
        elif keyword == "vertices":
            if values:
                values.declare(rest)
            elif not in_other_object:
                current = None
                if choice.take([title]):
                    chosen = current = _Reader(rest, line, weighted, bool(options.zero_is_edge))
            title = ""
        elif in_other_object or not choice.count:
            raise FormatError(f"*{keyword} has no *Vertices of a network before it", line=line)
        elif current and keyword == "matrix":
            current.matrix_line = line
    if not choice.count:
        raise FormatError("there is no network: no *Vertices line starts one")
    choice.finish()
    assert chosen
    if choice.count > 1:
        lists = [values for values in lists if values.declared in (None, chosen.n)]
    return chosen.finish(source, lists)


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    is_project = options.suffix == ".paj"
    data = {name: x for name, x in edges.node_data.items() if is_project and _is_numeric(x)}
    if left_out := [name for name in edges.node_data if name not in data]:
        warn(f"Pajek holds node data only as numbers in a .paj; left out: {', '.join(left_out)}")
    if is_project:
        out.write(b"*Network network\n")
    labels = np.arange(edges.n_nodes) if edges.labels is None else edges.labels
    names = printing.Column(labels)
    if labels.dtype == object:
        texts = list(map(str, labels.tolist()))
        if "" in texts:
            warn("a Pajek file holds no empty labels; those nodes are read back with their ids")
        if unsafe := list(filter(pajek_text.UNSAFE.search, texts)):
            warn(
                f"Pajek cannot quote every character of {len(unsafe):,} labels, such as "
                f"{show(unsafe[0])}: read undoes the codes (&#34;), but NetworkX and igraph do not"
            )
            texts = list(map(pajek_text.escape, texts))
        names = printing.text_column([f'"{text}"' for text in texts])
    if edges.weights is not None and np.isinf(edges.weights).any():
        warn("Pajek has no infinite weight; it is written as inf, which some programs refuse")
    out.write(b"*Vertices %d\n" % edges.n_nodes)
    printing.write_lines(out, [printing.Column(np.arange(1, edges.n_nodes + 1)), names], " ")
    out.write(b"*Edges\n")
    ends = [printing.shifted_column(end, 1) for end in (edges.source, edges.target)]
    printing.write_lines(out, ends + printing.weight_columns(edges.weights), " ")
    for name, values in data.items():
        kind = "Vector" if values.dtype.kind == "f" else "Partition"
        title = name if name.isalnum() else f'"{pajek_text.escape(name)}"'
        out.write(f"\n*{kind} {title}\n*Vertices {edges.n_nodes}\n".encode())
        printing.write_lines(out, printing.weight_columns(values.astype(np.float64)), " ")


def _is_numeric(values: Array) -> bool:
    """Whether a double holds each value exactly."""
    if values.ndim != 1 or values.dtype.kind not in "biuf":
        return False
    return values.dtype.kind == "f" or bool((np.abs(values.astype(np.float64)) < 2**53).all())
