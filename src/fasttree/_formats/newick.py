"""Newick, written for trees: a line for each tree of a forest, with every node labelled."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._formats.text import printing
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

# A bare underscore is read as a blank, so it is not among these.
_BARE = re.compile(r"[A-Za-z0-9.+-]+")
_LINE_END = re.compile(r"[\r\n]")


def read(source: Source, options: ReadOptions) -> EdgeList:
    raise FormatError(
        "Newick is written but not read; if this is another format, pass " + argument("format")
    )


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    if options.parent is None:
        raise ValueError("Newick holds only trees; write a Tree, such as spanning_tree(graph)")
    printing.warn_of_node_data(edges, "Newick")
    labels = range(edges.n_nodes) if edges.labels is None else edges.labels.tolist()
    texts = list(map(str, labels))
    if _LINE_END.search("".join(texts)):
        warn("Newick's labels hold no line ends; each became a space")
        texts = [_LINE_END.sub(" ", text) for text in texts]
    texts = [x if _BARE.fullmatch(x) else "'" + x.replace("'", "''") + "'" for x in texts]
    if edges.weights is not None:
        if np.isinf(edges.weights).any():
            warn("Newick has no infinite length; it is written as inf, which some programs refuse")
        for child, weight in zip(edges.target.tolist(), edges.weights.tolist(), strict=True):
            texts[child] += f":{weight!r}"
    printing.write_texts(out, _pieces(options.parent.tolist(), texts))


def _pieces(parent: list[int], texts: list[str]) -> Iterator[str]:
    """Walk down to first children, and on to next siblings or back up, which needs no stack."""
    # The roots are the children of -1, which indexes the spare last entry.
    first_child, next_sibling = [-1] * (len(parent) + 1), [-1] * len(parent)
    for v in reversed(range(len(parent))):
        next_sibling[v], first_child[parent[v]] = first_child[parent[v]], v
    v = first_child[-1]
    while v >= 0:
        while first_child[v] >= 0:
            yield "("
            v = first_child[v]
        yield texts[v]
        while next_sibling[v] < 0 and parent[v] >= 0:
            v = parent[v]
            yield ")" + texts[v]
        yield "," if parent[v] >= 0 else ";\n"
        v = next_sibling[v]
