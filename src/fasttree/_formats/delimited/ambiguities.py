"""Warnings of a table that may hold something other than the edges that are read from it."""

from __future__ import annotations

from fasttree._formats.delimited.sample import is_number, words_of
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.rows import BLANKS
from fasttree._util.errors import warn
from fasttree._util.messages import argument

# The topic of the warning for sentences, and for labels with spaces.
STRAY_WORDS = "unequal numbers of words"
# Two or three edges seldom come with this many values each.
_FEWEST_COLUMNS = 8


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
    return (
        not has_header
        and not options.columns
        and (_warn_of_lists(table) or _warn_of_columns(table))
    )


def ends_around_relation(table: list[list[str]]) -> tuple[int, int] | None:
    """Columns 0 and 2, with a warning, if they hold largely the same integers around words."""
    if len(table) < 3 or any(len(row) < 3 or is_number(row[1]) or not row[1] for row in table):
        return None
    first, last = ({row[column] for row in table} for column in (0, 2))
    n_shared = len(first & last)
    if not all(map(str.isdigit, first | last)) or n_shared < max(len(first), len(last), 3) * 0.6:
        return None
    as_sif = argument("format", "sif") + " or " if max(map(len, table)) == 3 else ""
    warn(
        "columns 0 and 2 were taken for the ends; if column 1 is a relation, pass "
        + as_sif
        + argument("columns", (0, 2))
        + ", and if not, "
        + argument("columns", (0, 1))
    )
    return 0, 2


def _has_stray_words(table: list[list[str]]) -> bool:
    if len(set(map(len, table))) < 2:
        return False
    rows = [row for row in table if len(row) > 2 and not row[2].startswith(("{", "#", "%"))]
    return any(not is_number(row[2]) and not is_number(row[1]) for row in rows)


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


def _warn_of_columns(table: list[list[str]]) -> bool:
    """PyTorch Geometric and MATLAB keep the sources in one row and the targets in the next."""
    if len(table) not in (2, 3) or not len(table[0]) == len(table[1]) >= _FEWEST_COLUMNS:
        return False
    if not all(map(is_number, words_of(table[:2]))):
        return False
    warn(
        f"each of {len(table)} long rows was read as one edge; if each column is an edge, save the "
        "table transposed, and if not, set " + argument("columns")
    )
    return True
