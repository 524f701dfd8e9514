"""Edges as rows of labels, for edge lists, CSV and TSV.

A spreadsheet runs a cell that looks like a formula, quoted or not. In a column that has one, an
apostrophe goes before it and before each label that starts with an apostrophe, and the header
gains `ESCAPED`. Reading takes one apostrophe off, in such columns alone.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from typing import BinaryIO

import numpy as np

from fasttree._formats import by_content
from fasttree._formats.delimited.header import may_hold_header
from fasttree._formats.delimited.sample import SAMPLE_LINES
from fasttree._formats.files import compression
from fasttree._formats.text import printing
from fasttree._kernels.graph import renumber
from fasttree._tables.ambiguities.header import opens_like_header
from fasttree._tables.names import ESCAPED
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn
from fasttree._util.messages import argument
from fasttree._util.workers import in_parallel, workers_for

# About a millisecond of marking.
_MARKS_EACH = 2**20

_ALWAYS_QUOTED = (
    r'^[\s#%*"\x1a\ufeff]|[\s\x1a]$|[\t\r\n]|^\d+ +\d| \{| -?\d+,\d|[\s;,|]"'
    r"|(?i:graph *\[|^p +\w+ +\d)"  # the signatures of GML and DIMACS
)
_NEEDS_QUOTES = {"\t": re.compile(_ALWAYS_QUOTED), ",": re.compile(_ALWAYS_QUOTED + '|[,;|"]')}
# East Asian spreadsheets take the full-width signs too. A negative number is no formula.
FORMULA = re.compile(r"(?!-[0-9]+(\.[0-9]+)?\Z)\s*[-=+@\uff0d\uff1d\uff0b\uff20]")


def write_table(
    edges: EdgeList,
    out: BinaryIO,
    kind: str,
    delimiter: str,
    *,
    escape: bool = False,
    header: bool = False,
) -> None:
    """`kind` names the format in warnings. Without `header`, there is one only if it is needed."""
    ends, labels, names = (edges.source, edges.target), edges.labels, ["source", "target"]
    used = warn_of_losses(edges, kind)

    if labels is None:
        columns = [printing.Column(end) for end in ends]
    elif labels.dtype != object:
        columns = _integer_columns(labels, ends, kind)
    else:
        texts = list(map(str, labels.tolist()))
        distinct = set(texts)
        if "" in distinct or "\0" in "".join(texts):
            raise ValueError(f"{kind} cannot hold a label that is empty or has a zero byte")
        warn_of_repeats(kind, len(texts) - len(distinct))
        formulas = _find_formulas(texts, used[0] | used[1]) if escape else []
        plain, columns = _cells(texts, delimiter), []
        for side, end in enumerate(ends):
            column = plain
            if used[side][formulas].any():
                column, header = _cells(list(map(_escape, texts)), delimiter), True
                names[side] += ESCAPED
            columns.append(column._replace(values=end))
        top = zip(ends[0][:SAMPLE_LINES].tolist(), ends[1][:SAMPLE_LINES].tolist(), strict=True)
        rows = [[texts[u], texts[v]] for u, v in top]
        header = header or may_hold_header(rows) or _opens_as_another_format(rows, delimiter)
        header = header or (edges.weights is None and opens_like_header(texts, *ends))
    if header:
        names += [] if edges.weights is None else ["weight"]
        out.write(f"{delimiter.join(names)}\n".encode())
    printing.write_lines(out, columns + printing.weight_columns(edges.weights), delimiter)


def _integer_columns(labels: Array, ends: Sequence[Array], kind: str) -> list[printing.Column]:
    if not (labels[1:] > labels[:-1]).all():
        ordered = np.sort(labels)
        warn_of_repeats(kind, int(np.count_nonzero(ordered[1:] == ordered[:-1])))
    elif len(labels) and int(labels[-1]) - int(labels[0]) == len(labels) - 1:
        # Consecutive labels need no look-up, which would miss the cache.
        return [printing.shifted_column(end, int(labels[0])) for end in ends]
    # `take` would copy strided labels for every batch.
    look_up = np.ascontiguousarray(labels).take
    return [printing.Column(end, convert=lambda x: printing.Column(look_up(x))) for end in ends]


def _opens_as_another_format(rows: list[list[str]], delimiter: str) -> bool:
    """Whether the first edge, at the start of a file, could pass for a signature."""
    start = "".join(f"{u}{delimiter}{v}\n" for u, v in rows[:1]).encode()
    return bool(compression.detect(start) or by_content(start) or start.lower().startswith(b"sep="))


def warn_of_losses(edges: EdgeList, kind: str) -> list[Array]:
    """Return, for each of the two columns, which nodes it names."""
    ends, workers = (edges.source, edges.target), workers_for(len(edges.source), _MARKS_EACH)
    mark = partial(_mark, n_nodes=edges.n_nodes)
    used = list(map(mark, ends)) if workers == 1 else in_parallel(mark, ends, workers)
    if n_isolated := edges.n_nodes - np.count_nonzero(used[0] | used[1]):
        warn(f"{kind} holds no isolated nodes; left out: {n_isolated:,}. Pajek keeps them")
    printing.warn_of_node_data(edges, kind)
    return used


def _mark(nodes: Array, n_nodes: int) -> Array:
    used = np.zeros(n_nodes, np.uint8)
    renumber.mark(np.ascontiguousarray(nodes, np.int32), used)
    return used


def _find_formulas(texts: list[str], used: Array) -> list[int]:
    found = [node for node, text in enumerate(texts) if FORMULA.match(text) and used[node]]
    warn_of_formulas([texts[node] for node in found], "labels")
    return found


def warn_of_formulas(formulas: list[str], noun: str) -> None:
    if formulas:
        warn(
            f"a spreadsheet would run {noun} such as {show(formulas[0])} as formulas, so "
            f"{len(formulas):,} were escaped with ', which read undoes; "
            + argument("escape", False)
            + " writes them as they are"
        )


def _escape(text: str) -> str:
    return f"'{text}" if text[0] == "'" or FORMULA.match(text) else text


def quote(text: str, delimiter: str) -> str:
    """In quotes, if a reader could otherwise take it for anything but one cell."""
    if text.isalnum():
        return text
    is_plain = delimiter not in text and not _NEEDS_QUOTES.get(
        delimiter, _NEEDS_QUOTES[","]
    ).search(text)
    return text if is_plain else '"' + text.replace('"', '""') + '"'


def _cells(texts: list[str], delimiter: str) -> printing.Column:
    return printing.text_column([t if t.isalnum() else quote(t, delimiter) for t in texts])


def warn_of_repeats(kind: str, count: int) -> None:
    if count:
        warn(f"{kind} merges nodes whose labels repeat, here {count:,}. Pajek keeps them")
