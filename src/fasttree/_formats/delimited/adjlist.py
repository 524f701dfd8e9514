"""Adjacency lists: a node and its neighbours on each line, as NetworkX and Gephi write them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fasttree._formats.delimited.delimiters import find_list_delimiter
from fasttree._formats.delimited.header import heads_nominations
from fasttree._formats.delimited.sample import COMMENTS, cells_of, data_lines
from fasttree._formats.delimited.tuples import has_tuples, quote_tuples
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.neighbours import read_neighbours, refuse_weight
from fasttree._formats.text.rows import BLANKS, split
from fasttree._tables.meanings import part_sides
from fasttree._tables.spelling import warn_of_spellings
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import warn
from fasttree._util.messages import argument

# People type "a: b, c" and "a -> b c". A colon within a word belongs to a label, as in GO:01.
_HEAD = re.compile(rb'(?<![^\r\n])("[^"\r\n]*+"|[^"\r\n]+?)(?::|[ \t]->)(?![^\s])')
_NUMBERED_HEAD = re.compile(rb"(?<![^\r\n])([0-9]++):(?![^\r\n]*:)")
_BRACKETS = re.compile(rb"(?<=[:>] )\[([^\r\n]*)\][ \t]*(?![^\r\n])")
# NetworkX ends a line at any #. Here it must stand apart, so that C# and #ai are labels.
_REMARK = re.compile(rb'[ \t]#[ \t][^"\r\n]*+(?!")')
_HEADER = re.compile(rb"(?i)\W*(node|vertex|id|source|from)\W+(neighbou?r|adjacen|target|to\b).*")
# So much of each later line shows whether the first is a heading.
_SHOWN = 200
_TABBED_HEAD = re.compile(rb"(?<![^\r\n])([^\t\r\n]++)\t")


def read(source: Source, options: ReadOptions) -> EdgeList:
    refuse_weight(options.weight, "an adjacency list")
    lines = data_lines(_plain(source.head))
    chunks: Iterator[bytes] = map(_plain, source.chunks())
    if has_tuples(lines):
        lines, chunks = list(map(quote_tuples, lines)), map(quote_tuples, chunks)
    if lines and _is_heading(lines):
        warn(f"the first line, {show(lines[0].decode(errors='replace'))}, was taken for a heading")
        chunks = _without_line(chunks, lines.pop(0))
    head = _find_head(lines) if options.delimiter != "\t" else None
    if head:
        lines = [head.sub(b"", line) for line in lines]
    delimiter = options.delimiter or find_list_delimiter(lines)
    if head:
        parting = delimiter.encode().replace(b"\\", b"\\\\")
        chunks = (head.sub(rb"\g<1>" + parting, chunk) for chunk in chunks)
    if head is _TABBED_HEAD and not options.delimiter:
        parts = "blanks" if delimiter == BLANKS else repr(delimiter)
        warn(
            f"{parts} after the tab parted the neighbours; if not, pass "
            + argument("delimiter", "tab")
        )
    edges = read_neighbours(chunks, delimiter, COMMENTS, source, has_relation=False)
    warn_of_spellings(edges)
    return part_sides(edges) if options.two_mode else edges


def _plain(text: bytes) -> bytes:
    """Without remarks after the data, or the brackets of ``a: [b, c]``."""
    text = _REMARK.sub(b"", text) if b"#" in text else text
    return _BRACKETS.sub(rb"\1", text) if b"[" in text else text


def _is_heading(lines: list[bytes]) -> bool:
    """Whether the first line is a known header, or has only words above rows of numbers."""
    top, *rest = lines
    is_over_numbers = bool(rest) and all(re.fullmatch(rb"[-\d\s,;:>|]+", line) for line in rest)
    is_title = is_over_numbers and not re.search(rb"\d", top)
    if b"1" in top:
        starts = [top, *(line[:_SHOWN] for line in rest)]
        rows = split(b"\n".join(starts), find_list_delimiter(starts), b"")[0]
        if rows.size and heads_nominations(cells_of(rows)):
            return True
    return is_title or _HEADER.fullmatch(top) is not None


def _without_line(chunks: Iterator[bytes], line: bytes) -> Iterator[bytes]:
    pattern = re.compile(rb"(?<![^\r\n])(?:\xef\xbb\xbf)?[ \t]*" + re.escape(line))
    for chunk in chunks:
        text, count = pattern.subn(b" ", chunk, count=1)
        yield text
        if count:
            yield from chunks


def _find_head(lines: list[bytes]) -> re.Pattern[bytes] | None:
    """What parts a node from its neighbours, if that is not what parts them from each other."""
    full = [line for line in lines if len(line.split()) > 1]
    if full and all(map(_HEAD.match, full)):
        return _HEAD
    if lines and all(map(_NUMBERED_HEAD.match, lines)):
        return _NUMBERED_HEAD
    is_tabbed = all(re.fullmatch(rb"\S+\t[^\t]+", line) for line in full)
    return _TABBED_HEAD if is_tabbed and any(re.search(rb"\t.*[ ,;]", x) for x in full) else None
