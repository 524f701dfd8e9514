"""Whether a text file holds a matrix. Most lists of edges are passed over in a few steps."""

from __future__ import annotations

import re

from fasttree._formats.delimited.matrix_rows import (
    DELIMITERS,
    find_delimiter,
    first_rows,
    has_header,
    mark_empty_rows,
    skip_opening,
    without_remarks,
)
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.rows import BLANKS, split
from fasttree._tables.matrices.layout import (
    SAMPLE_ROWS,
    value_of,
)
from fasttree._tables.matrices.likeness import Likeness, is_simple_list, judge, names_ends

# No table of edges has this many columns.
_FEWEST_IN_WIDE_ROW = 1000
# Numbers that name the columns: after a corner that is no number, or in R's quotes.
_NUMBERED_HEADER = re.compile(
    rb'(?:\D[^\t;|,]*+)?(?:[\t;|,]"?\d++"?){3,}|"\d++"(?:[\s;,]"\d++"){2,}'
)


def likeness(source: Source, options: ReadOptions) -> Likeness:
    """Judged from the head, which for a large matrix holds only some rows, or part of one."""
    text, delimiter, _ = skip_opening(source.head, options.delimiter)
    is_whole = source.is_all_in_head
    lines = text.split(b"\n", SAMPLE_ROWS + 1)
    if len(lines) > SAMPLE_ROWS or not is_whole:
        lines.pop()
    if _is_short_list(lines) if is_whole and len(lines) < 6 else _ends_in_edges(lines):
        return Likeness.NONE
    if len(lines) < 3 and not is_whole:
        return _judge_start(text, delimiter)
    delimiter = delimiter or find_delimiter(lines)
    if not delimiter:
        return Likeness.NONE
    if not is_whole:
        text = text[: text.rfind(b"\n")]
    rows = split(mark_empty_rows([text], delimiter)[0], delimiter, b"")[0]
    parts = list(without_remarks([rows]))
    n_rows = sum(part.size for part in parts) if is_whole else None
    return judge(first_rows(parts), n_rows, has_header(text, options.header))


def _is_short_list(lines: list[bytes]) -> bool:
    """A quick way out for a few rows that need no tokenizer."""
    text = b"\n".join(lines).decode("latin-1")
    delimiters = [d for d in DELIMITERS + BLANKS if d in text]
    if len(delimiters) != 1 or '"' in text:
        return False
    table = [line.split(delimiters[0]) for line in text.split("\n") if line]
    return bool(table) and is_simple_list(table)


def _ends_in_edges(lines: list[bytes]) -> bool:
    """A quick way out for most lists: their last rows are two cells, or have an id second."""
    if len(lines) < 6 or _NUMBERED_HEADER.fullmatch(lines[0]):
        return False
    last = [line[:200].decode("latin-1") for line in lines[-5:] if line.strip()]
    return len(last) > 3 and all(_is_edge(line, len(lines)) for line in last)


def _is_edge(line: str, n_lines: int) -> bool:
    if '"' in line:
        line = re.sub(r'"[^"]*"', lambda x: "q" if value_of(x[0][1:-1]) is None else "0", line)
    delimiter = next((d for d in DELIMITERS if d in line), None)
    cells = [cell.strip() for cell in line.split(delimiter)]
    if len(cells) < 2 or not cells[0] or (" " in cells[1] and not cells[1][0].isalpha()):
        return False
    if value_of(cells[1]) is None:
        # A row's number and its name may precede the values.
        if len(cells) > 4 and cells[0].isdigit() and None not in map(value_of, cells[2:4]):
            return False
        return '"' not in line and any(map(str.isalpha, cells[1]))
    is_id = cells[1].isdigit() and cells[1] not in ("0", "1") and " " not in cells[0]
    is_tall = len(cells) < (8 if cells[0].isdigit() else 4) and n_lines > 2 * len(cells) + 2
    return (len(cells) == 2 and " " not in cells[0]) or (is_id and is_tall)


def _judge_start(text: bytes, delimiter: str | None) -> Likeness:
    """Rows so long that the head holds no two of them."""
    lines = text.split(b"\n")[:2]
    delimiter = delimiter or max(DELIMITERS + BLANKS, key=lambda d: lines[0].count(d.encode()))
    first, last = (line.decode("latin-1").split(delimiter) for line in (lines[0], lines[-1]))
    if len(first) < _FEWEST_IN_WIDE_ROW or names_ends(first[:_FEWEST_IN_WIDE_ROW]):
        return Likeness.NONE
    if sum(map(bool, first)) < _FEWEST_IN_WIDE_ROW:
        return Likeness.NONE
    are_values = all(value_of(cell.strip()) is not None for cell in set(last[1:-1]))
    are_names = len(lines) == 1 and len(set(first)) > _FEWEST_IN_WIDE_ROW
    return Likeness.LIKELY if are_values or are_names else Likeness.NONE
