"""The graphs of the DIMACS and PACE challenges: ``p KIND n m``, then an edge a line.

An edge is ``e u v``, ``a u v`` or a bare ``u v``, and its weight may follow. Two kinds differ:
``p min`` gives an arc its two bounds before its cost, and ``p ocr`` counts each side's nodes.
"""

from __future__ import annotations

import numpy as np

from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.text import numbered
from fasttree._formats.text.pairs import Layout, Pairs, rows_not_taken
from fasttree._formats.text.rows import Rows
from fasttree._tables.symmetry import without_mirror_images
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import FormatError, warn

# Formulas and hypergraphs have the same header, and rows that would pass for edges.
_NOT_GRAPHS = (b"cnf", b"wcnf", b"sat", b"hs", b"htd", b"aux")
_EDGE_TAGS = b"eaEA"
_EDGE_LINES = np.isin(np.arange(256), list(_EDGE_TAGS))
# Comments are dropped by the tokenizer. These describe nodes, geometry and generators.
_OTHER_LINES = np.isin(np.arange(256), list(b"nvdxNVDX"))


def read(source: Source, options: ReadOptions) -> EdgeList:
    entries = numbered.Entries(numbered.is_weighted(options, "DIMACS"))
    kind, n, n_ordered, count = b"", 0, 0, 0

    def take(pairs: Pairs) -> bool:
        """Before the p line there are no nodes, so nothing fits."""
        nonlocal count
        if n_ordered or not pairs.fits(n, n) or (kind == b"min" and entries.weighted):
            return False
        count += pairs.n_rows
        entries.add_pairs(pairs)
        return True

    layout = Layout(comments=b"cC%#", tags=_EDGE_TAGS, has_values=entries.weighted, base=1)
    fields, line, chunks = numbered.take_header(rows_not_taken(source, layout, take), "p line")
    kind, sides, m = _read_problem(fields, line)
    n = sum(sides)
    numbered.check_nodes(n, line)
    # With a cutwidth, the nodes are first listed in an order that attains it.
    n_ordered = n if kind == b"ocr" and len(fields) == 6 else 0
    for rows in chunks:
        n_skipped = min(n_ordered, rows.size)
        n_ordered -= n_skipped
        if n_skipped < rows.size:
            count += _add_edges(rows.between(n_skipped, rows.size), n, kind, entries)
    if count < m:
        raise FormatError(f"{m:,} edges are declared, but the file ends after {count:,}", line=line)
    # Some files list both directions and count them as one.
    if count not in (m, 2 * m):
        warn(f"line {line}: {m:,} edges are declared, but there are {count:,}; all were read")
    source.check_declared(n, line)
    numbered.check_weights(entries.weighted, count, entries.has_weights)
    edges = without_mirror_images(entries.finish(n))
    return numbered.with_sides(edges, sides[0]) if kind == b"ocr" else edges


def _read_problem(fields: list[bytes], line: int) -> tuple[bytes, list[int], int]:
    """Return the kind, the number of nodes on each side, and the number of edges."""
    has_p = fields[0].lower() == b"p" and len(fields) > 2
    kind = fields[1].lower() if has_p and not fields[1].isdigit() else b""
    if kind in _NOT_GRAPHS:
        raise FormatError(f"a problem of the kind {show(kind.decode())} is no graph", line=line)
    if kind == b"ocr":
        *sides, m = numbered.counts(fields[2:], (3, 4), "n0 n1 m after p ocr", line)[:3]
    elif has_p:
        *sides, m = numbered.counts(fields[1 + bool(kind) :], (2,), "n m in the p line", line)
    else:
        raise numbered.unexpected(fields, "a line such as 'p edge n m'", line)
    return kind, sides, m


def _add_edges(rows: Rows, n: int, kind: bytes, entries: numbered.Entries) -> int:
    first, initials = rows.first[:-1], rows.initials
    is_bare = initials <= ord("9")
    is_edge = is_bare | _EDGE_LINES[initials]
    spans = rows.spans_of(first)
    is_known = (is_edge | _OTHER_LINES[initials]) & (is_bare | (spans[:, 1] - spans[:, 0] == 1))
    rows.require(is_known, first, "a line that starts with {} has no place after the p line")
    ends, stop = first + ~is_bare, rows.first[1:]
    rows.require((ends + 2 <= stop) | ~is_edge, stop - 1, "an end is missing after {}")
    if not is_edge.all():
        ends, stop = ends[is_edge], stop[is_edge]
    weights = None
    if entries.weighted:
        fields = ends + (4 if kind == b"min" else 2)
        entries.has_weights |= bool((fields < stop).any())
        weights = numbered.optional_weights(rows, fields, stop)
    entries.add(rows.positions(ends, n), rows.positions(ends + 1, n), weights)
    return len(ends)
