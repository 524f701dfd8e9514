"""Which character parts a table's columns."""

from __future__ import annotations

import re

from fasttree._formats.delimited.sample import COMMENTS, TITLE_ROWS, is_number, texts_of
from fasttree._formats.text.rows import BLANKS, split
from fasttree._tables.names import known_ends
from fasttree._util.errors import warn
from fasttree._util.messages import argument

# Excel's way to name the separator.
DECLARED_DELIMITER = re.compile(rb'(?i)"?sep=([\t -~])"?(\r\n?|\n)')
# Those that labels hold least often come first.
_DELIMITERS = "\t;,|"
# The start of a longer line says enough.
_LONGEST_LINE = 2**14
# Blanks part these lines whatever else they hold: two integers, or two words before NetworkX's
# dictionary or before a number with a decimal comma.
_BETWEEN_BLANKS = re.compile(
    rb"\s*(\d+ +\d+(\s+[-+\d.,eE]+)*|[^\s,;]+ +[^\s,;]+ +(\{.*\}|-?\d+,\d+))\s*"
)
_QUOTED = re.compile(rb'(?<![^\s;,|])"(?:[^"]|"")*+"(?![^\s;,|])')
_COMMENT_OR_QUOTED = re.compile(rb"(?m)(^[ \t]*+[%s].*)|%s" % (COMMENTS, _QUOTED.pattern))


def find_delimiter(lines: list[bytes], likely: str | None = None) -> str:
    lines = [line[:_LONGEST_LINE] for line in lines]
    rows = _unquoted(lines)
    text = b"".join(rows)
    counts = dict.fromkeys(_DELIMITERS, 0)
    for code in _DELIMITERS.encode():
        if code in text:
            counts[chr(code)] = sum(code in row for row in rows)
    usual = "".join(d for d in _DELIMITERS if 2 * counts[d] > len(rows))
    if len(usual) > 1:
        for line in lines[:TITLE_ROWS]:
            if delimiter := _header_delimiter(line, usual):
                return delimiter
    if b" " in text and 2 * sum(bool(_BETWEEN_BLANKS.fullmatch(x[:200])) for x in rows) > len(rows):
        if not likely or counts[likely] < len(rows) or all(row[:1].isdigit() for row in rows):
            return BLANKS
        warn(f"{likely!r} parted the columns; if blanks should, pass " + argument("delimiter", " "))
        return likely
    best = max(_DELIMITERS, key=counts.__getitem__)
    # Commas before a space, or once within a number, are taken to lie inside cells.
    if best in ";|" and counts[best] == counts[","] > 0:
        cells = [cell.strip() for row in rows for cell in row.split(best.encode())]
        if any(re.search(rb",\S", c) and not is_number(c.decode("latin-1")) for c in cells):
            chosen = "," if likely == "," else best
            warn(
                f"every row has ',' and {best!r}; {chosen!r} parted the columns. Set "
                + argument("delimiter")
            )
            return chosen
    if best in usual:
        return best
    n_with_blanks = sum(len(row.split()) > 1 for row in rows)
    return best if counts[best] >= max(n_with_blanks, 1) else BLANKS


def find_list_delimiter(lines: list[bytes]) -> str:
    """For rows of any length, among them single labels."""
    rows = [row for row in _unquoted(lines) if re.search(rb"[\s;,|]", row)]
    for delimiter in _DELIMITERS:
        if 2 * sum(ord(delimiter) in row for row in rows) > len(rows):
            return delimiter
    return BLANKS


def is_known_header(line: bytes) -> bool:
    return _header_delimiter(line, _DELIMITERS + BLANKS) is not None


def _header_delimiter(line: bytes, delimiters: str) -> str | None:
    for delimiter in delimiters:
        rows = split(line, delimiter, b"")[0]
        if rows.size and known_ends(texts_of(rows.fields(0))):
            return delimiter
    return None


def _unquoted(lines: list[bytes]) -> list[bytes]:
    """The rows, stripped, with a letter for each quoted field."""
    text = b"\n".join(lines)
    if b'"' in text:
        # In one pass, since a comment may hold a quote, and a quoted field a line like a comment.
        text = _COMMENT_OR_QUOTED.sub(lambda match: match[1] or b"q", text)
    # Tabs that only indent or end a line part nothing.
    lines = [line for line in map(bytes.strip, text.splitlines()) if line]
    rows = [line for line in lines if line[0] not in COMMENTS]
    return rows or [_QUOTED.sub(b"q", line) for line in lines]
