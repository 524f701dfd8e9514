"""Edge lists with tabs, which spreadsheets open too."""

from __future__ import annotations

from typing import BinaryIO

from fasttree._formats.delimited import edgelist
from fasttree._formats.delimited.edge_table import write_table
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._util.arrays import EdgeList


def read(source: Source, options: ReadOptions) -> EdgeList:
    return edgelist.read(source, options, likely="\t")


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    write_table(edges, out, "a TSV file", "\t", escape=options.escape)
