"""Which of a table's first rows are its titles and its header."""

from __future__ import annotations

from fasttree._formats.delimited.sample import (
    TITLE_ROWS,
    count_titles,
    counts_rows,
    filled,
    has_dicts,
    is_number,
    used_columns,
    words_of,
)
from fasttree._formats.options import ReadOptions
from fasttree._tables.columns import is_row_numbers
from fasttree._tables.names import is_series, known_ends, may_name_ends, name_key, resemble
from fasttree._util.arguments import show
from fasttree._util.errors import warn
from fasttree._util.messages import argument


def find_header(table: list[list[str]], commented: list[str], options: ReadOptions) -> int | None:
    """The header's row."""
    if options.header is False or not table:
        return None
    if known_ends(table[0]):
        return 0
    is_searched = may_name_ends(words_of(table))
    for row, names in enumerate(table if is_searched else ()):
        if known_ends(names):
            above = table[:row]
            widths = {filled(edge) for edge in table[row:]}
            are_titles = all(filled(title) == 1 for title in above) or (
                not any(is_number(title[0]) for title in above)
                and (
                    _is_over_numbers(table[row:])
                    or (row < TITLE_ROWS and filled(table[0]) == 1)
                    or (row < TITLE_ROWS and not widths & set(map(filled, above)))
                )
            )
            if are_titles or (options.header and row < TITLE_ROWS):
                return row
            if options.header is None:
                warn(
                    f"the row {show(names)} was read as an edge, like those above it; if it is "
                    "the header, pass " + argument("header", True)
                )
            break
    top = count_titles(table)
    asked = [c for c in (*(options.columns or ()), options.weight) if isinstance(c, str)]
    if (
        asked
        and set(map(name_key, asked)) <= set(map(name_key, table[top]))
        and not has_dicts(table)
    ):
        return top
    if options.header:
        return None if known_ends(commented) else top
    if not top and table[0][0].isdigit() and "".join(table[0]).isdigit():
        return None
    # pandas and R write an index column with no name.
    if not table[0][0] and filled(table[0]) > 1 and counts_rows(table[1:], (0, 1)):
        return 0
    if _lacks_row_numbers(table):
        return 0
    if _names_row_numbers(table[0]) and filled(table[0]) > 2:
        return 0
    used = used_columns(table[top:])
    cells = [[row[i] for i in used if i < len(row)] for row in table[top:]]
    if _is_over_numbers(cells) or heads_nominations(cells):
        warn(
            f"the first row, {show(table[top])}, was taken for a header; set "
            + argument("header")
            + " to be sure"
        )
        return top
    return None


def may_hold_header(table: list[list[str]]) -> bool:
    """Whether a reader could take one of these edges for a header."""
    return bool(table) and (
        any(map(known_ends, table))
        or _names_row_numbers(table[0])
        or _is_over_numbers(table)
        or is_odd_one_out(table)
    )


def are_titles(above: list[list[str]], table: list[list[str]]) -> bool:
    """With no header, a title can be told from an edge that lacks an end only above numbers."""
    ends = used_columns(table)[:2]
    cells = [row[end] for row in table for end in ends if end < len(row)]
    return all(map(is_number, cells)) and not any(map(is_number, words_of(above)))


def is_odd_one_out(table: list[list[str]]) -> bool:
    """Whether the first row has a word for an end, above a good many that have only integers."""
    if len(table) <= TITLE_ROWS or is_number(table[0][0]):
        return False
    return all(cell.isdigit() for row in table[1:] for cell in row[:2])


def heads_nominations(table: list[list[str]]) -> bool:
    """Whether the first row is like ``id, friend1, friend2``, and no other cell is like those."""
    top, *rest = table
    return bool(rest) and is_series(top[1:]) and not resemble(top[1:2], list(words_of(rest)))


def _lacks_row_numbers(table: list[list[str]]) -> bool:
    """R's ``write.table`` numbers the rows, and leaves that column out of the header."""
    top, *rest = table
    if len(rest) < 2 or not all(len(row) == len(top) + 1 > 2 and row[-1] for row in rest):
        return False
    return not any(map(is_number, top)) and counts_rows(rest, (1,))


def _names_row_numbers(row: list[str]) -> bool:
    """Whether the row opens with a name such as ``Unnamed: 0``, from a frame saved twice."""
    return bool(row[0]) and is_row_numbers(row[0])


def _is_over_numbers(table: list[list[str]]) -> bool:
    """Whether the first row has only words, and one of them heads a column of numbers."""
    top, *rest = table
    if not rest or any(map(is_number, top)):
        return False
    numeric = [all(len(row) > i and is_number(row[i]) for row in rest) for i in range(len(top))]
    # One column of numbers beside one of names may be chance, and so may a missing value.
    weights = [name for name, flag in zip(top[2:], numeric[2:], strict=True) if flag]
    is_name = [name_key(name) not in ("", "na", "nan", "null", "none") for name in weights]
    return numeric[:2] == [True, True] or (any(is_name) and not set(top[:2]) & words_of(rest))
