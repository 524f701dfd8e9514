"""Warnings of edges that may not be the ones which their table means, in a file or in memory.

Each check opens with a test that costs next to nothing and that a clean table fails. Only then
does it make a pass over the edges, or ask for the first cells of a column that was not read.
"""

from __future__ import annotations

from fasttree._tables.ambiguities.ends import ambiguous_ends
from fasttree._tables.ambiguities.header import may_be_header
from fasttree._tables.ambiguities.meanings import ambiguous_kinds, ambiguous_zeros
from fasttree._tables.ambiguities.table import Table
from fasttree._tables.spelling import find_strays, warn_of_lookalikes, warn_of_strays
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import warn

# The topic of the warnings that `two_mode` and `zero_is_edge` settle.
MEANING = "meaning"


def warn_of_ambiguous_edges(edges: EdgeList, table: Table) -> None:
    """`edges` has one edge for each row, in their order. One warning names the likeliest cause."""
    labels = edges.labels
    if labels is None or len(edges.source) < 2:
        return
    message = None
    if table.columns is None and table.width > 2:
        message = ambiguous_ends(edges, labels, table)
    if message:
        warn(message)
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
    if table.names and not table.two_mode and (message := ambiguous_kinds(edges, table)):
        warn(message, topic=MEANING)
    if (
        table.width > 2
        and table.zero_is_edge is None
        and (message := ambiguous_zeros(edges, table))
    ):
        warn(message, topic=MEANING)
