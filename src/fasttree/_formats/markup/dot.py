"""Graphviz's DOT, written only. Every name and value is quoted, so none is a keyword or HTML."""

from __future__ import annotations

import re
from typing import BinaryIO

from fasttree._formats.files.source import Source
from fasttree._formats.markup.attributes import node_table, rename_reserved
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._formats.text import printing
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import FormatError, warn

# Graphviz undoes these when it draws a text. Alone, a backslash would start an escape such as \N.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\0": "\\0"})
# Graphviz 2 reads at most 16,384 bytes between two quotes.
_PIECE = 4000
# These make Graphviz load a file, or put a link in the picture.
_ACTIVE = re.compile(r"image|shapefile|URL|href|")
_DRAWN = ("label", "xlabel", "tooltip")


def read(source: Source, options: ReadOptions) -> EdgeList:
    raise FormatError(
        "Graphviz's DOT is written but not read; convert it to GraphML, or pass the graph that "
        "another library reads from it"
    )


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    table = node_table(edges, "DOT")
    if any("\0" in name for name in table.ids):
        warn("DOT cannot hold a zero byte; each became \\0")
    ids = list(map(_quote, table.ids))
    columns = rename_reserved(table.columns, lambda name: bool(_ACTIVE.fullmatch(name)), "DOT")
    if all(name != "label" for name, _, _ in columns):
        # A name is drawn with its entities decoded, and one that starts with % is not kept.
        labels = [x if "&" in x or x.startswith("%") else None for x in table.ids]
        columns.append(("label", str, labels))
    cells = [
        [None if x is None or x != x else _attribute(name, str(x)) for x in values]
        for name, _, values in columns
    ]
    out.write(b"graph {\n")
    lists = (", ".join(filter(None, row)) for row in zip(*cells, strict=True))
    nodes = zip(ids, lists, strict=True)
    printing.write_texts(
        out, (f"  {name} [{data}]\n" if data else f"  {name}\n" for name, data in nodes)
    )
    sources = printing.text_column([f"  {name} --" for name in ids])
    targets = printing.text_column(ids)
    lines = [sources._replace(values=edges.source), targets._replace(values=edges.target)]
    if edges.weights is not None:
        lines.append(printing.spelled_column(edges.weights, lambda x: list(map(_weight, x))))
    printing.write_lines(out, lines, " ")
    out.write(b"}\n")


def _weight(weight: float) -> str:
    """Only a number with an exponent, or infinity, needs quotes."""
    text = str(weight).removesuffix(".0")
    return f'[weight="{text}"]' if "e" in text or "inf" in text else f"[weight={text}]"


def _attribute(name: str, text: str) -> str:
    is_word = re.fullmatch(r"(?ai)(?!(?:node|edge|(?:di|sub)?graph|strict)\Z)[a-z_]\w*", name)
    text = text.replace("&", "&amp;") if name in _DRAWN else text
    return f"{name if is_word else _quote(name)}={_quote(text)}"


def _quote(text: str) -> str:
    pieces = (text[i : i + _PIECE] for i in range(0, len(text) or 1, _PIECE))
    return " + ".join(f'"{piece.translate(_ESCAPES)}"' for piece in pieces)
