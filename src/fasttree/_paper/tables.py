"""The page's tables of results, as rows of text under a header."""

from __future__ import annotations

import math
import statistics

from fasttree._paper.published import COLLECTIONS, match, printed_ranges, ranges_of
from fasttree._paper.rows import Row, column, distinct, select
from fasttree._paper.settings import GRAPH, METHODS

Table = list[list[str]]

# The second cell of a row that quotes the paper.
QUOTED = "paper"


def table1(rows: list[Row]) -> Table:
    table = [["Collection", "", "Networks", "Nodes", "Edges", "Degree", "Distance", "Clustering"]]
    for row in rows:
        ours = printed_ranges(ranges_of(row)).values()
        table.append([row["collection"], "ours", str(row["networks"]), *ours])
        if theirs := COLLECTIONS.get(row["paper_row"]):
            cells = printed_ranges(theirs.ranges).values()
            table.append(["", QUOTED, str(theirs.networks), *cells])
    return table


def table2(rows: list[Row], key: str) -> Table:
    """`key` is "milliseconds" or "megabytes"."""
    table = [["Collection", "", "Nodes", "Edges", *METHODS, "prim / bfs"]]
    for name in distinct(rows, "collection"):
        own = {row["method"]: row for row in select(rows, collection=name)}
        sizes = [f"{own['bfs'][size]:,}" for size in ("n_nodes", "n_edges")]
        gain = f"{own['prim'][key] / own['bfs'][key]:.1f}×"
        table.append([name, "ours", *sizes, *(_measured(own[m], key) for m in METHODS), gain])
        if theirs := COLLECTIONS.get(match(name)):
            bfs, prim = getattr(theirs, key)
            sizes = [f"{high:,}" for _, high in theirs.ranges[:2]]
            cells = [{"bfs": f"{bfs:.2f}", "prim": f"{prim:.2f}"}.get(m, "") for m in METHODS]
            table.append(["", QUOTED, *sizes, *cells, f"{prim / bfs:.1f}×"])
    return table


def _measured(row: Row, key: str) -> str:
    digits = 2 if row[key] >= 0.1 else 3
    error = row.get(f"{key}_stderr")
    return f"{row[key]:.{digits}f}" + ("" if error is None else f" ± {error:.{digits}f}")


def lengthening(rows: list[Row]) -> Table:
    """The geometric mean, over each collection, of a tree's mean distance over its network's."""
    table = [["Collection", "", *METHODS]]
    for name in distinct(rows, "collection"):
        own = select(rows, collection=name)
        graph = column(own, "mean_distance", method=GRAPH)
        ratios = [column(own, "mean_distance", method=method) / graph for method in METHODS]
        table.append([name, "", *(f"{statistics.geometric_mean(x):.2f}" for x in ratios)])
    return table


def power_laws(fits: list[Row]) -> Table:
    table = [["Network", "", "Exponent γ", "From degree", "Nodes in the tail", "p-value"]]
    for fit in fits:
        name = f"{fit['collection']}/{fit['network']}" if fit["method"] == GRAPH else ""
        alpha, p = (
            "–" if math.isnan(fit[key]) else f"{fit[key]:.3f}" for key in ("alpha", "p_value")
        )
        table.append([name, fit["method"], alpha, f"{fit['xmin']:,}", f"{fit['n_tail']:,}", p])
    return table
