"""Warnings of edges that may not be the ones which their table means, in a file or in memory.

Each check opens with a test that costs next to nothing and that a clean table fails. Only then
does it make a pass over the edges, or ask for the first cells of a column that was not read.
"""

from __future__ import annotations

from fasttree._tables.doubts.ends import doubt_ends
from fasttree._tables.doubts.header import may_be_header
from fasttree._tables.doubts.meanings import doubt_kinds, doubt_zeros
from fasttree._tables.doubts.table import Table
from fasttree._tables.spelling import find_strays, warn_of_lookalikes, warn_of_strays
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import warn

# The topic of the warnings that `two_mode` and `zero_is_edge` settle.
MEANING = "meaning"


def warn_of_doubts(edges: EdgeList, table: Table) -> None:
    """`edges` has one edge for each row, in their order. One warning names the likeliest cause."""
    labels = edges.labels
    if labels is None or len(edges.source) < 2:
        return
    doubt = None
    if table.columns is None and table.width > 2:
        doubt = doubt_ends(edges, labels, table)
    if doubt:
        warn(doubt)
        return
    if labels.dtype == object:
        strays = find_strays(labels)
        if table.if_header and may_be_header(edges, labels, strays, table):
            row = [
                cell for column in range(min(table.width, 7)) for cell in table.cells(column)[:1]
            ]
            warn(f"the first row, {show(row)}, was read as an edge; " + table.if_header)
        elif len(strays):
            warn_of_strays(edges, labels, strays)
        if not table.is_ascii:
            warn_of_lookalikes(labels)
    if table.names and not table.two_mode and (doubt := doubt_kinds(edges, table)):
        warn(doubt, topic=MEANING)
    if table.width > 2 and table.zero_is_edge is None and (doubt := doubt_zeros(edges, table)):
        warn(doubt, topic=MEANING)
