"""Warnings of a table that may hold something other than the edges that are read from it."""

from __future__ import annotations

from fasttree._formats.delimited.sample import is_number, words_of
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.rows import BLANKS
from fasttree._util.errors import warn
from fasttree._util.messages import argument

# The topic of the warning for sentences, and for labels with spaces.
STRAY_WORDS = "unequal numbers of words"


def warn_of_ambiguities(
    table: list[list[str]],
    delimiter: str,
    has_header: bool,
    options: ReadOptions,
) -> bool:
    """Return whether there was a warning."""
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
        return True
    return not has_header and not options.columns and _warn_of_lists(table)


def _has_stray_words(table: list[list[str]]) -> bool:
    rows = [row for row in table if len(row) > 2 and not row[2].startswith(("{", "#", "%"))]
    has_words = any(not is_number(row[2]) and not is_number(row[1]) for row in rows)
    return has_words and len(set(map(len, table))) > 1


def _warn_of_lists(table: list[list[str]]) -> bool:
    """Edges may lack a weight or a time, but their rows are otherwise of one width."""
    if max(map(len, table), default=0) <= 3:
        return False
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
        return True
    return False
