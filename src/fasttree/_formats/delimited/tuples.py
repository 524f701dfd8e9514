"""Labels such as ``(0, 1)``, which NetworkX writes without quotes for the nodes of a grid."""

from __future__ import annotations

import re

from fasttree._util.errors import FormatError

_TUPLE = rb'\((?:[^()"\r\n]|\([^()"\r\n]*+\))*+\)'
_WITH_COMMA = rb"(?=[^)\r\n]{1,200},)" + _TUPLE
_FIELD = re.compile(rb"(?<![^\s,;|])(?:\"[^\"\r\n]*+\"|\{[^\r\n]*+|(%s)(?![^\s,;|]))" % _TUPLE)
# A list of pairs has a comma and a blank between them, or after the last on a line.
_ROW = re.compile(rb"%s(?: +|[,;|])%s(?:$|[ ,;|](?!$))" % (_WITH_COMMA, _WITH_COMMA))
# Twice the bytes in a chunk of ordinary lines. Each tuple costs a call.
_MOST_TUPLES = 2**19


def has_tuples(lines: list[bytes]) -> bool:
    """Whether these rows, which are stripped, join tuples to each other."""
    return bool(lines) and lines[0].startswith(b"(") and any(map(_ROW.match, lines))


def has_tuple_ends(lines: list[bytes]) -> bool:
    """Whether each row is an edge between two tuples, rather than a run of pairs in brackets."""
    if not has_tuples(lines) or (len(lines) == 1 and lines[0].endswith(b")")):
        return False
    return all(sum(map(bool, _FIELD.findall(line))) <= 2 for line in lines)


def quote_tuples(text: bytes) -> bytes:
    if text.count(b"(") > _MOST_TUPLES:
        raise FormatError("a row has too many tuples to be read as labels")
    return _FIELD.sub(lambda match: b'"%s"' % match[1] if match[1] else match[0], text)
