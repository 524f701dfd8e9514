"""Cytoscape's SIF: a node, a relation and any number of other nodes on each line.

If the file has tabs they part the fields, and labels may hold spaces. All relations merge.
"""

from __future__ import annotations

import re

from fasttree._formats.delimited import edgelist
from fasttree._formats.delimited.delimiters import find_list_delimiter, is_known_header
from fasttree._formats.delimited.sample import data_lines
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.neighbours import read_neighbours, refuse_weight
from fasttree._formats.text.rows import BLANKS, Rows
from fasttree._tables.meanings import part_sides
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

_INNER_TAB = re.compile(rb"(?<![^\r\n])[ \t]*+[^#\s][^\t\r\n]*+\t[ \t]*+\S")


def read(source: Source, options: ReadOptions) -> EdgeList:
    lines = data_lines(source.head)
    # Pathway Commons and spreadsheets add a header, and then further columns are not nodes.
    if lines and is_known_header(lines[0]):
        return edgelist.read(source, options)
    refuse_weight(options.weight, "a SIF file")
    chunks: list[bytes] = []
    try:
        for chunk in source.chunks():
            chunks.append(chunk)
    except FormatError as error:
        raise error._at(line=len(b"".join(chunks).splitlines()) + 1) from None
    has_tabs = any(b"\t" in chunk and _INNER_TAB.search(chunk) for chunk in chunks)
    delimiter = options.delimiter or ("\t" if has_tabs else find_list_delimiter(lines))
    watch = None if options.delimiter or delimiter == BLANKS else _warn_of_lone_node
    edges = read_neighbours(chunks, delimiter, b"#", source, has_relation=True, watch=watch)
    return part_sides(edges) if options.two_mode else edges


def _warn_of_lone_node(rows: Rows) -> bool:
    """A row that was typed with spaces, among rows with tabs, is one node by the format's rule."""
    for field in rows.first[:-1][rows.widths == 1].tolist():
        if len(rows.field(field).split()) > 2:
            text = show(rows.field(field).decode(errors="replace"))
            warn(
                f"line {rows.line_of(field)}: {text} was read as one node; set "
                + argument("delimiter")
            )
            return True
    return False
