"""A comparison for people: as text within 80 columns, and as HTML."""

from __future__ import annotations

import math
from typing import NamedTuple

from fasttree._comparison.measuring import CORRELATIONS, GRAPH, Row
from fasttree._spanning import METHODS
from fasttree._util.wording import counted, printable

_WIDTH = 80
# A table of many networks shows this many, and counts the rest.
_SHOWN = 5


class _Column(NamedTuple):
    key: str
    title: str
    style: str
    scale: int = 1


class _Cell(NamedTuple):
    value: str
    error: str = ""


_GRAPH_COLUMNS = (
    _Column("mean_distance", "mean distance", ",.3f"),
    _Column("diameter", "diameter", ",.1f"),
    _Column("cv", "cv", ".4f"),
    _Column("dispersion", "dispersion", ",.3f"),
)
_COLUMNS = (
    *_GRAPH_COLUMNS,
    _Column("mean_stretch", "mean stretch", ",.2f"),
    # The normalised index falls as 1/n, so no number of decimals suits every network.
    _Column("sackin", "Sackin", ".2e"),
    _Column("seconds", "time (ms)", ",.3f", 1000),
)
_CORRELATION_COLUMNS = tuple(_Column(key, key.partition("_")[0], ".4f") for key in CORRELATIONS)


def as_text(rows: list[Row]) -> str:
    import textwrap

    parts = [textwrap.fill(_describe(rows[0]), _WIDTH)]
    parts += ["\n".join(_align(grid)) for grid in _grids(rows)]
    if notes := _notes(rows):
        parts.append("\n".join(textwrap.fill(note, _WIDTH) for note in notes))
    return "\n\n".join(parts)


def as_html(rows: list[Row]) -> str:
    from html import escape

    def line(cells: list[_Cell], tag: str) -> str:
        name, *figures = (escape(" ".join(cell).strip()) for cell in cells)
        return f"<tr><th>{name}</th>{''.join(f'<{tag}>{text}</{tag}>' for text in figures)}</tr>"

    parts = [f"<p>{escape(_describe(rows[0]))}</p>"]
    for head, *body in _grids(rows):
        parts += ["<table>", f"<thead>{line(head, 'th')}</thead>", "<tbody>"]
        parts += [*(line(cells, "td") for cells in body), "</tbody>", "</table>"]
    parts += [f"<p><small>{escape(note)}</small></p>" for note in _notes(rows)]
    return "\n".join(["<div>", *parts, "</div>"])


def many_as_text(rows: list[Row]) -> str:
    shown, summary = _networks(rows)
    parts = [f"{name}\n{error or as_text(own)}" for name, error, own in shown]
    return "\n\n".join([*parts, summary])


def many_as_html(rows: list[Row]) -> str:
    from html import escape

    shown, summary = _networks(rows)
    parts = [
        f"<h4>{escape(name)}</h4>\n" + (f"<p>{escape(error)}</p>" if error else as_html(own))
        for name, error, own in shown
    ]
    return "\n".join(["<div>", *parts, f"<p>{summary}</p>", "</div>"])


def _networks(rows: list[Row]) -> tuple[list[tuple[str, str, list[Row]]], str]:
    """The name, error and rows of the first few networks, and a line about them all."""
    groups: list[list[Row]] = []
    for row in rows:
        if not groups or row["method"] in (GRAPH, None):
            groups.append([])
        groups[-1].append(row)
    summary = counted(len(groups), "network")
    if failed := sum(own[0]["error"] is not None for own in groups):
        summary += f", of which {failed:,} failed"
    if len(groups) > _SHOWN:
        summary += f". The first {_SHOWN} are shown; see rows or to_pandas()"
    shown = [
        (printable(str(own[0]["network"])), printable(own[0]["error"] or ""), own)
        for own in groups[:_SHOWN]
    ]
    return shown, f"{summary}."


def _describe(graph: Row) -> str:
    counts = (counted(graph[f"n_{noun}s"], noun) for noun in ("node", "edge", "component"))
    return (
        f"{', '.join(counts)}; mean degree {_number(graph['mean_degree'], ',.2f')}, "
        f"clustering {_number(graph['clustering'], '.4f')}"
    )


def _grids(rows: list[Row]) -> list[list[list[_Cell]]]:
    """Each grid is a line of titles, then a line for each row."""
    panels: list[tuple[str, tuple[_Column, ...], list[Row]]] = [("", _COLUMNS, rows)]
    if CORRELATIONS[0] in rows[0] and rows[1:]:
        panels.append(("correlation with the graph", _CORRELATION_COLUMNS, rows[1:]))
    return [
        [[_Cell("", corner), *map(_title, columns)]]
        + [[_Cell(row["method"]), *(_cell(row, column) for column in columns)] for row in shown]
        for corner, columns, shown in panels
    ]


def _title(column: _Column) -> _Cell:
    """Two words take two lines, like a mean and its error, which keeps the table narrow."""
    above, _, below = column.title.rpartition(" ")
    return _Cell(above, below)


def _cell(row: Row, column: _Column) -> _Cell:
    value, error = row[column.key] * column.scale, row[f"{column.key}_stderr"] * column.scale
    text = _number(value, column.style)
    if row["method"] == GRAPH:
        if column not in _GRAPH_COLUMNS:
            return _Cell("")
        if column.key == "diameter":
            return _Cell(f"{'' if row['exact'] else '>= '}{value:,.0f}")
        text = text if row["exact"] or math.isnan(value) else f"~{text}"
    is_shown = not math.isnan(error) and (row["trials"] > 1 or not row["exact"])
    return _Cell(text, f"± {_number(error, column.style)}" if is_shown else "")


def _number(value: float, style: str) -> str:
    if value == 0 and style.endswith("e"):
        return "0"
    return "n/a" if math.isnan(value) else format(value, style)


def _align(grid: list[list[_Cell]]) -> list[str]:
    """Errors go on a line under their means: side by side they would need over 100 columns."""
    lines = [line for cells in grid for line in zip(*cells, strict=True) if any(line)]
    first, *widths = (max(map(len, column)) for column in zip(*lines, strict=True))
    return [
        "  ".join([name.ljust(first), *map(str.rjust, texts, widths)]).rstrip()
        for name, *texts in lines
    ]


def _notes(rows: list[Row]) -> list[str]:
    graph, *trees = rows
    notes = []
    if not graph["exact"]:
        notes.append(
            f"~ The graph's distances are sampled from {graph['samples']:,} of its "
            f"{graph['n_nodes']:,} nodes, and its diameter is a lower bound."
        )
    if (trials := max(row["trials"] for row in rows)) > 1:
        once = ", ".join(row["method"] for row in trees if row["trials"] == 1)
        exception = f" Deterministic, so run once: {once}." if once else ""
        notes.append(f"Trees: mean ± standard error over {trials:,} trials.{exception}")
    is_split = graph["n_components"] > 1
    rootless = ", ".join(
        row["method"]
        for row in trees
        if not (math.isnan(row["sackin"]) or METHODS[row["method"]].has_root)
    )
    if rootless:
        roots = "from random roots" if is_split else "the mean over all roots"
        notes.append(f"Sackin's index is {roots} for {rootless}.")
    if is_split:
        notes.append("Distances are over connected pairs.")
    return notes
