"""Warnings of a table that may hold something other than the edges that are read from it."""

from __future__ import annotations

import re

from fasttree._formats.delimited.header import is_odd_one_out
from fasttree._formats.delimited.sample import is_number, words_of
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.rows import BLANKS
from fasttree._util.arguments import show
from fasttree._util.errors import warn
from fasttree._util.messages import argument

# The topic of the warning for sentences, and for labels with spaces.
STRAY_WORDS = "unequal numbers of words"


def warn_of_ambiguities(
    table: list[list[str]],
    delimiter: str,
    has_header: bool,
    ends: tuple[int, int],
    options: ReadOptions,
) -> None:
    if delimiter == BLANKS and not options.delimiter and _has_stray_words(table):
        warn(
            f"rows have {STRAY_WORDS}, and each word was read as a column; if labels "
            "hold spaces, quote them or set "
            + argument("delimiter")
            + ", and if not, pass "
            + argument("delimiter", " ")
            + ", or "
            + argument("format", "adjlist")
            + " for lists of neighbours",
            topic=STRAY_WORDS,
        )
    elif not has_header and not options.columns:
        _warn_of_lists(table)
        _warn_of_triples(table)
    if not has_header and options.header is None and is_odd_one_out(table):
        warn(
            f"the first row, {show(table[0])}, was read as an edge; set "
            + argument("header")
            + " to be sure"
        )
    _warn_of_points(table, ends)


def _has_stray_words(table: list[list[str]]) -> bool:
    rows = [row for row in table if len(row) > 2 and not row[2].startswith(("{", "#", "%"))]
    has_words = any(not is_number(row[2]) and not is_number(row[1]) for row in rows)
    return has_words and len(set(map(len, table))) > 1


def _warn_of_lists(table: list[list[str]]) -> None:
    """Edges may lack a weight or a time, but their rows are otherwise of one width."""
    if max(map(len, table), default=0) <= 3:
        return
    rows = [[cell for cell in row if cell] for row in table]
    rows = [row for row in rows if not any(cell[0] in "{#%" for cell in row)]
    widths = {len(row) for row in rows} - {0, 1}
    cells = words_of(rows)
    are_ids = all(map(str.isdigit, cells)) or not any(map(is_number, cells))
    heads = [row[0] for row in rows if row]
    is_listing = len(set(heads)) == len(heads)
    if are_ids and len(widths) > 1 and max(widths) > (3 if is_listing else 4):
        warn(
            f"rows have from {min(widths)} to {max(widths)} cells, and only two were read from "
            "each; for lists of neighbours pass "
            + argument("format", "adjlist")
            + " or "
            + argument("format", "metis")
            + ", and else "
            + argument("columns")
        )


def _warn_of_triples(table: list[list[str]]) -> None:
    """In SIF and in knowledge graphs, a relation stands between the ends."""
    if len(table) < 2 or any(len(row) < 3 or not row[1] or is_number(row[2]) for row in table):
        return
    first, middle, last = ({row[i] for row in table} for i in range(3))
    if not middle & (first | last) and (first & last or 4 * len(middle) <= len(last)):
        warn(
            f"column 1, with cells such as {show(table[0][1])}, was read as an end; if it is a "
            "relation, pass "
            + argument("format", "sif")
            + " or "
            + argument("columns", (0, 2))
            + ", and if not, "
            + argument("columns", (0, 1))
        )


def _warn_of_points(table: list[list[str]], ends: tuple[int, int]) -> None:
    """pandas writes a column of integers as floats once it has had a gap."""
    labels = {row[end] for row in table for end in ends if end < len(row)}
    pointed = sorted(x for x in labels if "." in x and re.fullmatch(r"-?[0-9]+\.0", x))
    if pointed and all(re.fullmatch(r"-?[0-9]+(\.0)?", label) for label in labels):
        warn(f"ids such as {pointed[0]} are text, and not the same nodes as {pointed[0][:-2]}")
