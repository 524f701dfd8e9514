"""Edge lists: an edge a line, as SNAP, KONECT, Network Repository, NetworkX and NCOL write them."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain, compress
from typing import BinaryIO

import numpy as np

from fasttree._formats.delimited.delimiters import DECLARED_DELIMITER
from fasttree._formats.delimited.dialect import Dialect, sniff
from fasttree._formats.delimited.edge_table import write_table
from fasttree._formats.delimited.plain_rows import PlainRows
from fasttree._formats.delimited.sample import SAMPLE_LINES
from fasttree._formats.delimited.tuples import has_tuples, quote_tuples
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._formats.text.labels import Found, Mentions
from fasttree._formats.text.rows import BLANKS, Rows, map_rows, split
from fasttree._tables.ambiguities import warn_of_ambiguous_edges
from fasttree._tables.meanings import part_sides, without_zeros
from fasttree._tables.names import is_series
from fasttree._tables.spelling import with_exponents_read
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList, FloatArray, Int32Array
from fasttree._util.errors import FormatError, NoWeightsInFileError, warn
from fasttree._util.messages import argument, message_of

_OPENING = re.compile(rb"(?:[ \t]*+(?:[#%][^\r\n]*+)?(?:\r\n?|\n|\Z))*+")
_LINE = rb"[^\r\n]*+(?:\r\n?|\n|\Z)"
_NODE_LINE = re.compile(rb'(?m)^# *(\d{1,10}) +"(.*)"[ \t]*(\S*)[ \t]*$')
# The line that NetworKit puts above a SNAP list: nodes, edges, two flags and the first id.
_SNAP_COUNTS = re.compile(rb"p (\d{1,18}) \d+ [ud] [uifd] ([01]) *(?:\r\n?|\n|\Z)")
_TRUTHS = {b"true": 1.0, b"false": 0.0}
# With fewer edges, the first too often matches the counts by chance.
_FEWEST_COUNTED = 5


def read(source: Source, options: ReadOptions, likely: str | None = None) -> EdgeList:
    """`likely` is the delimiter that the format's name suggests."""
    chunks = source.chunks()
    opening, text = _take_opening(chunks)
    line = opening.count(b"\n") + 1
    if (declared := DECLARED_DELIMITER.match(text)) is not None:
        try:
            options = replace(options, delimiter=options.delimiter or declared[1].decode())
        except ValueError as error:
            raise FormatError(message_of(error), line=line) from None
        text, line = text[declared.end() :], line + 1
    if (counts := _SNAP_COUNTS.match(text)) is not None:
        text, line = text[counts.end() :], line + 1
    sample = text[: _length_of_lines(text, SAMPLE_LINES)].splitlines()
    if has_tuples(sample):
        text, sample = quote_tuples(text), list(map(quote_tuples, sample))
        chunks = map(quote_tuples, chunks)
    dialect = sniff(sample, opening.rstrip().rpartition(b"\n")[2], options, line, likely)
    start = _length_of_lines(text, dialect.n_skipped)
    chunks, line = chain([text[start:]], chunks), line + dialect.n_skipped
    is_konect = re.match(rb"\s*%\s*(bip|a?sym)\b.*", opening)
    if (tables := options.kept_tables()) is not None:
        from fasttree._formats.delimited.text_rows import TextRows

        own = TextRows(source, dialect, text[:start], is_konect[0] if is_konect else b"")
        chunks = own.record(chunks)

    mentions = Mentions()
    nodes = _declared_nodes(opening)
    if nodes:
        id_rows = split(b"\n".join(node[0] for node in nodes), BLANKS, b"")[0]
        mentions.add(id_rows.text, id_rows.spans)
    plain = PlainRows(dialect)
    chunks, line = plain.take(chunks, line)
    if nodes or not plain.can_rank():
        plain.hand_over(mentions)
    weights = bytearray()
    if not plain.is_all:
        weights = _take_rows(chunks, dialect, mentions, source.max_line_length, line)
    table = dialect.table

    def decode(labels: bytes) -> str:
        nonlocal table
        table = table._replace(is_ascii=labels.isascii())
        return source.decode(labels)

    ids, labels = plain.rank() or mentions.finish(decode)
    data = _node_data(nodes, ids[: len(nodes)], len(labels), source)
    ids = ids[len(nodes) :]
    values = None if dialect.weight is None else plain.weights_before(np.frombuffer(weights))
    edges = EdgeList(len(labels), ids[0::2], ids[1::2], labels, values, data)
    _warn_of_repeated_header(edges, labels, dialect, options)
    if counts:
        edges = _with_counted_nodes(edges, int(counts[1]), int(counts[2]), source)
    if options.header is None and not dialect.header and not nodes and not counts:
        _warn_of_counts(edges, labels)
    edges = with_exponents_read(edges)
    # KONECT's first line, and nodes that are declared, settle what the rows are.
    warn_of_ambiguous_edges(
        edges, table._replace(columns=table.ends) if is_konect or nodes else table
    )
    if is_konect and is_konect[1] == b"bip" and labels.dtype != object and len(ids):
        edges = _number_sides(part_sides(edges))
    elif options.two_mode:
        edges = part_sides(edges)
    if tables is not None:
        tables.append((own, edges))
    return without_zeros(edges, options.weight) if options.zero_is_edge is False else edges


def _take_opening(chunks: Iterator[bytes]) -> tuple[bytes, bytes]:
    """Return the opening comments with LF for line ends, and enough of the rest for a sample."""
    opening, text = bytearray(), b""
    try:
        for chunk in chunks:
            text += chunk if opening or text else chunk.removeprefix(codecs.BOM_UTF8)
            match = _OPENING.match(text)
            assert match
            opening += match[0].replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            text = text[match.end() :]
            if _length_of_lines(text, SAMPLE_LINES) < len(text):
                break
    except FormatError as error:
        line = opening.count(b"\n") + len(text.splitlines()) + 1
        raise error._at(line=line) from None
    return bytes(opening), text


def _length_of_lines(text: bytes, count: int) -> int:
    if not count or len(text) <= count:
        return min(count, len(text))
    match = re.match(b"(?:%s){0,%d}" % (_LINE, count), text)
    return match.end() if match else 0


def _declared_nodes(opening: bytes) -> list[tuple[bytes, bytes, bytes]]:
    """Lines such as ``# 5 "name" value``. They count up from 0 or 1, as no remark would."""
    nodes = _NODE_LINE.findall(opening)
    ids = [int(node[0]) for node in nodes]
    return nodes if ids and ids[0] <= 1 and ids == list(range(ids[0], ids[0] + len(ids))) else []


def _node_data(
    nodes: list[tuple[bytes, bytes, bytes]], positions: Int32Array, n: int, source: Source
) -> dict[str, Array]:
    if not nodes:
        return {}
    data: dict[str, Array] = {"name": np.full(n, "", object)}
    data["name"][positions] = source.decode(b"\n".join(node[1] for node in nodes)).split("\n")
    rows = split(b"\n".join(node[2] for node in nodes), BLANKS, b"")[0]
    if rows.size == len(nodes):
        data["value"] = np.full(n, np.nan)
        data["value"][positions] = rows.floats(rows.first[:-1])
    return data


def _with_counted_nodes(edges: EdgeList, n: int, first: int, source: Source) -> EdgeList:
    """With the isolated nodes too, if the ids are among the `n` from `first` on."""
    ids = edges.labels
    if (
        ids is None
        or ids.dtype == object
        or edges.node_data
        or ((ids < first) | (ids >= first + n)).any()
    ):
        return edges
    source.check_declared(n, None)
    ends = ids[edges.source] - first, ids[edges.target] - first
    return EdgeList(n, *ends, np.arange(first, first + n, dtype=np.int64), edges.weights)


def _take_rows(
    chunks: Iterator[bytes], dialect: Dialect, mentions: Mentions, max_length: int, line: int
) -> bytearray:
    """Add the ends to `mentions`, and return the weights."""
    weights, is_watching = bytearray(), dialect.has_fixed_width

    def work(chunk: Rows) -> list[tuple[Found, FloatArray | None]]:
        nonlocal is_watching
        parts = []
        for rows in dialect.without_remarks(chunk):
            found = mentions.find(rows.text, _ends(rows, dialect))
            if is_watching and _warn_of_overflow(rows, len(dialect.header)):
                is_watching = False
            values = None if dialect.weight is None else _weights(rows, dialect.weight)
            parts.append((found, values))
        return parts

    results = map_rows(work, chunks, dialect.delimiter, dialect.comments, max_length, line)
    with closing(results):
        for parts, _ in results:
            for found, values in parts:
                mentions.add_found(found)
                if values is not None:
                    weights += values.data
    return weights


def _ends(rows: Rows, dialect: Dialect) -> Int32Array:
    """The spans of each row's two ends."""
    widths, first = rows.widths, rows.first[:-1]
    narrowest = int(widths.min())
    if narrowest <= max(dialect.ends):
        parting = "blanks" if dialect.delimiter == BLANKS else repr(dialect.delimiter)
        cause: str = (
            f"an end is missing in the row that starts with {{}}; the ends are columns "
            f"{dialect.ends[0]} and {dialect.ends[1]}, parted by {parting} ("
            + argument("columns")
            + ", "
            + argument("delimiter")
            + ")"
        )
        if not dialect.header and widths.max() > 2 and len(np.unique(widths)) > 2:
            cause += (
                "; for lists of neighbours, pass " + argument("format", "adjlist") + ' or "metis"'
            )
        raise _missing_end(
            rows, int(np.argmax(widths.astype(np.int64) <= max(dialect.ends))), cause, dialect
        )
    if dialect.delimiter == BLANKS and narrowest == 2 < dialect.width:
        # Between blanks a missing end leaves no gap, and the weight moves into its place.
        seconds = first[widths == 2] + 1
        values = rows.floats(seconds)
        is_whole = np.isnan(values) | (values == np.floor(values))
        rows.require(is_whole, seconds, "an end is missing: {} looks like the row's weight")
    if dialect.ends == (0, 1) and rows.first[-1] - first[0] == 2 * rows.size:
        spans = rows.spans[first[0] : rows.first[-1]]
    else:
        spans = rows.spans_of(np.stack([first + column for column in dialect.ends], 1).ravel())
    for side in compress((0, 1), dialect.escaped):
        starts = spans[side::2, 0]
        starts += (rows.text.take(starts) == ord("'")) & (starts < spans[side::2, 1])
    is_empty = spans[:, 0] == spans[:, 1]
    if is_empty.any():
        row, end = divmod(int(is_empty.argmax()), 2)
        cause = f"an end is missing: column {dialect.ends[end]} is empty"
        if dialect.delimiter == "\t":
            cause += "; if tabs only align the columns, pass " + argument("delimiter", " ")
        raise _missing_end(rows, row, cause, dialect)
    return spans


def _warn_of_overflow(rows: Rows, width: int) -> bool:
    """A separator in a cell that is not quoted shifts the cells after it."""
    extra = rows.first[:-1][rows.widths > width] + width
    extra = extra[rows.spans[extra, 0] < rows.spans[extra, 1]]
    if len(extra):
        warn(
            f"line {rows.line_of(extra[0])} has more cells than the header; "
            "if a cell holds the separator, quote it"
        )
    return bool(len(extra))


def _warn_of_repeated_header(
    edges: EdgeList, labels: Array, dialect: Dialect, options: ReadOptions
) -> None:
    if labels.dtype != object or len(dialect.header) <= max(dialect.ends):
        return
    names = [dialect.header[end] for end in dialect.ends]
    if not (source := labels == names[0]).any():
        return
    target = labels == names[1]
    if (source[edges.source] & target[edges.target]).any():
        warn(f"a row repeats the header's {show(names)}, and was read as an edge")
    # The header that we write is no guess, whatever the labels.
    elif options.header is None and names[0] != "source" and target.any():
        warn(
            f"the row {show(names)} was taken for a header, but these are nodes too; if it is an "
            "edge, pass " + argument("header", False)
        )


def _warn_of_counts(edges: EdgeList, labels: Array) -> None:
    """Many files open with their numbers of nodes and edges, which read as one more edge."""
    n_others = len(edges.source) - 1
    if labels.dtype == object or n_others < _FEWEST_COUNTED:
        return
    n, m = int(labels[edges.source[0]]), int(labels[edges.target[0]])
    if m == n_others and labels[max(edges.source[1:].max(), edges.target[1:].max())] <= n:
        warn(
            f"the first row, {n} {m}, was read as an edge, but may count the nodes and edges; "
            + argument("header", True)
            + " skips it, and "
            + argument("header", False)
            + " keeps it"
        )


def _missing_end(rows: Rows, row: int, cause: str, dialect: Dialect) -> FormatError:
    if is_series(dialect.header[1:]):
        cause += "; if the columns list neighbours, pass " + argument("format", "adjlist")
    if rows.line_of(rows.first[row]) == dialect.first_line and not dialect.n_skipped:
        cause += (
            "; if this is a title, start it with #, or pass "
            + argument("header", True)
            + " if a header follows"
        )
    return rows.error(rows.first[row], cause)


def _weights(rows: Rows, column: int | str) -> FloatArray:
    first = rows.first[:-1]
    if isinstance(column, int):
        cause = f"the row that starts with {{}} has no weight in column {column}"
        rows.require(rows.widths > column, first, cause, NoWeightsInFileError)
        return _numbers_or_truths(rows, first + column)
    # NumPy's numbers print as np.float64(1.5).
    entry = re.compile(rb"[{ ,]['\"]%s['\"]: *(?:[\w.]+\()?([^,})]+)" % re.escape(column.encode()))
    text = rows.text.tobytes()
    bounds = zip(rows.spans[first + 1, 1], rows.spans[rows.first[1:] - 1, 1], strict=True)
    spans = rows.spans.copy()
    for field, (start, end) in zip(first.tolist(), bounds, strict=True):
        if (match := entry.search(text, start, end)) is None:
            cause = f"the row that starts with {{}} has no {show(column)}"
            raise rows.error(field, cause, NoWeightsInFileError)
        spans[field] = match.span(1)
    return rows._replace(spans=spans).weights(first)


def _numbers_or_truths(rows: Rows, fields: Array) -> FloatArray:
    """True and false, as R and pandas write them, are 1 and 0."""
    values = rows.floats(fields)
    if np.isnan(values).any():
        initials = rows.text.take(rows.spans[fields, 0], mode="clip")
        for i in np.flatnonzero(np.isin(initials, list(b"tTfF"))).tolist():
            values[i] = _TRUTHS.get(rows.field(fields[i]).lower(), np.nan)
        unread = np.isnan(values)
        values[unread] = rows.weights(fields[unread])
    return values


def _number_sides(edges: EdgeList) -> EdgeList:
    """KONECT numbers each side from 1. The second side's labels go on from the first's last."""
    assert edges.labels is not None
    left, right = np.split(edges.labels, [np.count_nonzero(edges.node_data["side"] == 0)])
    shift = int(left[-1]) + 1 - min(int(right[0]), 1)
    if not -(2**63) <= shift < 2**63 - max(int(left[-1]), int(right[-1]), 0):
        raise FormatError("the ids are too large to number one side after the other", line=1)
    return edges._replace(labels=np.concatenate([left, right + shift]))


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    names = edges.labels.tolist() if options.suffix == ".ncol" and edges.labels is not None else []
    if any(re.search(r'^[#%*"]|\s', str(name)) for name in names):
        warn("igraph misreads NCOL labels that have spaces or need quotes; GraphML holds them")
    write_table(edges, out, "an edge list", "\t")
