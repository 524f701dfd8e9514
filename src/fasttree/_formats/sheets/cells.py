"""A sheet's cells are read as the CSV that holds them, so that one set of rules serves both."""

from __future__ import annotations

import io
from contextlib import ExitStack
from dataclasses import replace

from fasttree import _formats
from fasttree._formats import detection
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._util.arrays import EdgeList


def read_cells(text: bytes, options: ReadOptions, delimiter: str | None = ",") -> EdgeList:
    """Without a `delimiter`, the text is one column of lines, which are parted as in a file."""
    format = options.format if options.format in detection.IN_SHEETS else "csv"
    delimiter = delimiter or options.delimiter
    options = replace(options, format=format, delimiter=delimiter, encoding="utf-8", network=None)
    with ExitStack() as stack:
        # With a mark, no cell passes for the signature of an archive.
        source = Source(io.BytesIO(b"\xef\xbb\xbf" + text), options, stack)
        format = detection.choose(source, options)
        options.check_format(format)
        edges: EdgeList = _formats.load(format).read(source, options)
    return edges
