"""The options that ``read`` and ``write`` hand to a format, already checked."""

from __future__ import annotations

import codecs
from typing import Any, NamedTuple

from fasttree._util.arrays import Int32Array

# A hub's row of two million neighbours fits.
MAX_LINE_LENGTH = 2**24
# Real edge lists shrink by 3 to 30 times, and gzip's best on any input is about 1000.
MAX_EXPANSION = 200
# Drawings nest about ten deep, and each level of nested graphs adds two.
MAX_NESTING = 1000
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape")


def is_encoding(name: Any) -> bool:
    """Whether a file's text can be in it. Python's codecs for escapes and host names are not."""
    try:
        "a".encode(name)
    except (LookupError, TypeError, ValueError):
        return False
    return codecs.lookup(name).name not in _NOT_FOR_FILES


class ReadOptions(NamedTuple):
    """As in ``read``, but `weight` is never False."""

    weight: bool | int | str | None = None
    columns: tuple[int | str, int | str] | None = None
    header: bool | None = None
    delimiter: str | None = None
    network: int | str | None = None
    encoding: str | None = None
    max_line_length: int = MAX_LINE_LENGTH
    max_expansion: int = MAX_EXPANSION
    max_nodes: int | None = None
    max_nesting: int = MAX_NESTING


class WriteOptions(NamedTuple):
    """`parent` is a tree's array, and None for a graph. `suffix` is the file's, in lower case."""

    parent: Int32Array | None = None
    escape: bool = True
    suffix: str = ""
