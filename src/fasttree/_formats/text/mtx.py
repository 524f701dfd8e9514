"""Matrix Market: coordinate and array files of every field and symmetry.

By default a zero is no edge, even if it is stored. A file that we write with zero weights says
otherwise in a comment, which other readers skip; they keep a stored zero anyway.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import BinaryIO, NamedTuple

import numpy as np

from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._formats.text import numbered, printing
from fasttree._formats.text.pairs import Layout, Pairs, rows_not_taken
from fasttree._formats.text.rows import Rows
from fasttree._tables import zeros
from fasttree._tables.symmetry import without_mirror_images
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList, FloatArray
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

_BANNER = re.compile(rb"(?im)^[ \t]*%*[ \t]*MatrixMarket[ \t]+(?=matrix|vector)(.*)")
_ZEROS_ARE_EDGES = b"% Stored zeros are edges.\n"
# How many numbers make one value.
_FIELDS = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
# How far under the diagonal an array's columns start, if they do not start at the top.
_SYMMETRIES = {"general": None, "symmetric": 0, "hermitian": 0, "skew-symmetric": 1}


class _Header(NamedTuple):
    is_array: bool
    n_parts: int
    gap: int | None
    height: int
    width: int
    n_entries: int
    line: int


def read(source: Source, options: ReadOptions) -> EdgeList:
    weighted = numbered.is_weighted(options, "Matrix Market")
    is_array, n_parts, gap = _read_banner(source.head)
    keeps_zeros = options.zero_is_edge
    if keeps_zeros is None:
        keeps_zeros = _ZEROS_ARE_EDGES in source.head
    # Ambiguous zeros are read, to be counted.
    is_ambiguous = weighted and options.zero_is_edge is None and not keeps_zeros
    # An array's values show whether one of its triangles is unused.
    entries = numbered.Entries(weighted or is_array)
    coordinates = _Coordinates(entries, keeps_zeros or is_ambiguous)
    chunks = rows_not_taken(source, coordinates.layout(n_parts), coordinates.take)
    header, chunks = _take_header(chunks, is_array, n_parts, gap)
    if weighted and header.n_parts == 2:
        raise FormatError(
            "the matrix is complex, and weights must be real; pass " + argument("weight", None)
        )
    if header.is_array:
        _read_array(chunks, header, entries, keeps_zeros)
    else:
        coordinates.read(chunks, header)
    n = numbered.count_nodes(header.height, header.width, options.two_mode and gap is None)
    numbered.check_nodes(n, header.line)
    source.check_declared(n, header.line)
    edges = numbered.from_matrix(entries.finish(n), header.height, header.width)
    if is_ambiguous and is_array and not edges.node_data:
        zeros.warn_of_lone_zeros(edges)
    elif is_ambiguous:
        edges = zeros.without_stored_zeros(edges, warns=True)
    elif keeps_zeros and is_array and gap is None:
        edges = zeros.without_unused_triangle(edges)
    checked = edges if entries.weighted else coordinates.infinite
    zeros.warn_of_infinity(checked, zeros.way_out_of_infinity(keeps_zeros))
    return without_mirror_images(edges if weighted else edges._replace(weights=None))


def _read_banner(head: bytes) -> tuple[bool, int, int | None]:
    """With no banner, the file is taken for coordinates, which its size line must bear out."""
    if (banner := _BANNER.search(head)) is None:
        return False, 0, None
    words = banner[1].decode(errors="replace").lower().split()
    kind, layout, field, symmetry = [*words, "general", "", ""][:4]
    line = head.count(b"\n", 0, banner.start()) + 1
    for word, known in (
        (kind, ["matrix"]),
        (layout, ["coordinate", "array"]),
        (field, [name for name in _FIELDS if _FIELDS[name] or layout != "array"]),
        (symmetry, list(_SYMMETRIES)),
    ):
        if word not in known:
            cause = f"the banner has {show(word)} in place of {' or '.join(known)}"
            raise FormatError(cause, line=line)
    return layout == "array", _FIELDS[field], _SYMMETRIES[symmetry]


def _take_header(
    chunks: Iterator[Rows], is_array: bool, n_parts: int, gap: int | None
) -> tuple[_Header, Iterator[Rows]]:
    fields, line, chunks = numbered.take_header(chunks, "size line")
    if fields[0].lower() == b"matrixmarket":
        fields, line, chunks = numbered.take_header(chunks, "size line")
    form = "the numbers of rows and columns" if is_array else "rows, columns and entries"
    height, width, *rest = numbered.counts(fields, (2 if is_array else 3,), form, line)
    if gap is not None and height != width:
        raise FormatError(f"a symmetric matrix must be square, not {height} x {width}", line=line)
    numbered.check_nodes(numbered.count_nodes(height, width), line)
    if is_array:
        rest = [height * width if gap is None else (height - gap) * (height - gap + 1) // 2]
    return _Header(is_array, n_parts, gap, height, width, rest[0], line), chunks


def _check_room(rows: Rows, fields: Array, count: int, header: _Header) -> None:
    if len(fields) > (room := header.n_entries - count):
        cause = f"there are more entries than the {header.n_entries:,} that the size line declares"
        raise rows.error(fields[room], cause)


def _check_complete(count: int, header: _Header) -> None:
    if count < header.n_entries:
        cause = f"{header.n_entries:,} entries are declared, but the file ends after {count:,}"
        raise FormatError(cause, line=header.line)


def _values(rows: Rows, fields: Array, header: _Header) -> FloatArray:
    """Of a complex value, only whether it is zero counts."""
    values = rows.weights(fields)
    return np.where(values, values, rows.weights(fields + 1)) if header.n_parts == 2 else values


class _Coordinates:
    """Collects entries, from plain chunks by `take` and from the others' rows by `read`."""

    def __init__(self, entries: numbered.Entries, keeps_zeros: bool) -> None:
        self._entries, self._keeps_zeros = entries, keeps_zeros
        self._header: _Header | None = None
        self._count = 0
        # Entries of inf, whose values are otherwise lost if no weights are read.
        self.infinite = EdgeList(0, np.empty(0, np.int32), np.empty(0, np.int32))

    def layout(self, n_parts: int) -> Layout:
        return Layout(
            comments=b"%#",
            has_values=n_parts > 0,
            max_extra=0,
            base=1,
            keeps_values=self._entries.weighted,
            keeps_zeros=self._keeps_zeros,
        )

    def take(self, pairs: Pairs) -> bool:
        header = self._header
        if not header or header.n_parts == 2 or not pairs.fits(header.height, header.width):
            return False
        if self._count + pairs.n_rows > header.n_entries:
            return False
        self._count += pairs.n_rows
        self._entries.add_pairs(pairs)
        return True

    def read(self, chunks: Iterator[Rows], header: _Header) -> None:
        self._header = header
        for rows in chunks:
            self._add_rows(rows, header)
        _check_complete(self._count, header)

    def _add_rows(self, rows: Rows, header: _Header) -> None:
        first, widths = rows.first[:-1], rows.widths
        _check_room(rows, first, self._count, header)
        self._count += rows.size
        rows.require(widths >= 2, first, "an end is missing after {}")
        rows.require(widths >= 2 + header.n_parts, first, "the entry in row {} lacks its value")
        source = rows.positions(first, header.height)
        target = rows.positions(first + 1, header.width)
        if header.n_parts:
            values = _values(rows, first + 2, header)
        elif widths.max() > 2:
            # Published files say "pattern" and give values all the same.
            values = numbered.optional_weights(rows, first + 2, rows.first[1:])
        else:
            values = None
        if values is not None and not (self._keeps_zeros or values.all()):
            source, target, values = (x[values != 0] for x in (source, target, values))
        if values is not None and (is_infinite := np.isinf(values) & (source != target)).any():
            ends = source[is_infinite], target[is_infinite]
            self.infinite = EdgeList(0, *ends, weights=values[is_infinite])
        self._entries.add(source, target, values)


def _read_array(
    chunks: Iterator[Rows], header: _Header, entries: numbered.Entries, keeps_zeros: bool
) -> None:
    count, places, values = 0, bytearray(), bytearray()
    for rows in chunks:
        rows.require(rows.widths == header.n_parts, rows.first, "expected one value a line, at {}")
        _check_room(rows, rows.first[:-1], count, header)
        found = _values(rows, rows.first[:-1], header)
        kept = np.flatnonzero((found != 0) | keeps_zeros)
        places += (kept.astype(np.int64) + count).data
        values += found[kept].data
        count += rows.size
    _check_complete(count, header)
    place = np.frombuffer(places, np.int64)
    if header.gap is None:
        column, row = np.divmod(place, max(header.height, 1))
    else:
        ends = np.cumsum(np.arange(header.height - header.gap, 0, -1, dtype=np.int64))
        column = np.searchsorted(ends, place, "right")
        row = header.height - (ends[column] - place)
    entries.add(row, column, np.frombuffer(values))


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    n, source, target, labels, weights, _ = edges
    printing.warn_of_node_data(edges, "a Matrix Market file")
    if n and (labels is None or labels.dtype == object or (labels != np.arange(1, n + 1)).any()):
        warn("a Matrix Market file holds no labels; the nodes are numbered from 1, in their order")
    field = b"pattern" if weights is None else b"real"
    out.write(b"%%MatrixMarket matrix coordinate " + field + b" symmetric\n")
    if weights is not None and not weights.all():
        out.write(_ZEROS_ARE_EDGES)
    out.write(b"%d %d %d\n" % (n, n, len(source)))
    # A graph's edges already go from the lower node to the higher.
    if options.parent is not None:
        source, target = np.minimum(source, target), np.maximum(source, target)
    ends = [printing.shifted_column(end, 1) for end in (target, source)]
    printing.write_lines(out, ends + printing.weight_columns(weights), " ")
