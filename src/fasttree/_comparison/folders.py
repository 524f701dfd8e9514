"""Which of a folder's files are taken for networks."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from fasttree import _formats
from fasttree._formats.options import ReadOptions
from fasttree._io.reading import open_source
from fasttree._io.writing import content_name

# How our own CSV and JSON begin.
_TABLE_STARTS = (b"network,method,", b'[\n{"network":')
_NEVER_NETWORKS = re.compile(
    r"(?is)\..*|(readme|licen[cs]e|copying)([._-].*)?|.*(\.md|\.partial|~)"
)
_ANY_CONTENT = ("", ".tar", ".tgz", ".tbz2", ".txz")
# A message lists this many names.
_NAMED = 5


class Listing(NamedTuple):
    """Names within the folder, each list sorted."""

    taken: list[str]
    # Hidden files, notes and our own output.
    ignored: list[str]
    # Folders and unknown suffixes, which the user may have meant.
    ambiguous: list[str]


def list_folder(folder: str, any_suffix: bool) -> Listing:
    listing = Listing([], [], [])
    for name in sorted(os.listdir(folder)):
        path = os.path.join(folder, name)
        content = content_name(path)
        suffix = _formats.suffix_of(content)
        # A broken link is taken, so that it gets a row with its error.
        is_file = os.path.isfile(path) or not os.path.exists(path)
        if _NEVER_NETWORKS.fullmatch(name) or (suffix in (".csv", ".json") and is_table(path)):
            listing.ignored.append(name)
        elif is_file and (any_suffix or suffix in _ANY_CONTENT or _has_format(path, content)):
            listing.taken.append(name)
        else:
            listing.ambiguous.append(name)
    return listing


def is_table(path: str) -> bool:
    """Whether the file holds the rows of an earlier comparison, which would pass for edges."""
    return _head(path).startswith(_TABLE_STARTS)


def _has_format(path: str, content: str) -> bool:
    format = _formats.by_suffix(content)
    if format == "json":
        return _formats.NETWORK_IN_JSON.search(_head(path)) is not None
    return format not in (None, "dot")


def _head(path: str) -> bytes:
    if not os.path.isfile(path):
        return b""
    try:
        with open_source(path, ReadOptions()) as source:
            return source.head
    except (OSError, ValueError):
        return b""


def some_of(names: list[str]) -> str:
    more = f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more
