"""What Pajek's networks, partitions and vectors share: keywords, quoting, and lists of values."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from fasttree._formats.files.source import Source
from fasttree._formats.text.numbered import only_rows
from fasttree._formats.text.pairs import Layout, Pairs, rows_not_taken
from fasttree._formats.text.rows import Rows
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, FloatArray
from fasttree._util.errors import FormatError, warn

# Pajek takes \n for a line break, and NetworkX takes \\ and \" for escapes.
UNSAFE = re.compile(r'["\x00-\x1f]|&(?=#[0-9])|\\(?![^n\\])')
_KEYWORD = re.compile(r"\* ?([a-zA-Z]*) ?(.*)", re.DOTALL)
# The keywords in each group open sections that are read alike.
_ALIKE = ([b"*arcs", b"*edges", b"*links"], [b"*arcslist", b"*edgeslist"])
# A section takes as long as a thousand fields. Past the free ones, each must come with some.
_FREE_SECTIONS = 2**12
_FIELDS_PER_SECTION = 100


def escape(text: str) -> str:
    return UNSAFE.sub(lambda match: f"&#{ord(match[0])};", text)


def unescape(text: str) -> str:
    return re.sub(r"&#([0-9]{1,7});", _character, text)


def _character(match: re.Match[str]) -> str:
    code = int(match[1])
    return chr(code) if code <= sys.maxunicode and not 0xD800 <= code < 0xE000 else match[0]


def _close_labels(text: bytes, line: int) -> bytes:
    """Published files have labels with no closing quote."""
    text, count = re.subn(rb'(?<![^\r\n])[ \t]*+\d++[ \t]++"[^"\r\n]*+(?!")', rb'\g<0>"', text)
    if count:
        warn(f"line {line}: a label has no closing quote, and was read to the end of its line")
    return text


def parts(
    source: Source, take: Callable[[Pairs], bool] = lambda _: False, weighted: bool = False
) -> Iterator[Rows | tuple[str, str, int]]:
    """Runs of data rows, and between them each (keyword, the rest of its line, line).

    `take` is first offered each chunk that looks like plain links.
    """
    layout = Layout(comments=b"%#", has_values=weighted, base=1)
    room = _FREE_SECTIONS
    for rows in rows_not_taken(source, layout, take, _close_labels):
        rows = _join_sections(rows)
        starred = np.flatnonzero(rows.initials == ord("*")).tolist()
        room += int(rows.first[-1] - rows.first[0]) // _FIELDS_PER_SECTION - len(starred)
        if room < 0:
            cause = f"there are over {_FREE_SECTIONS:,} sections, with hardly anything in them; "
            line = rows.line_of(rows.first[starred[room]])
            raise FormatError(cause + "join those of one kind, or split the project", line=line)
        for row, stop in pairwise([-1, *starred, rows.size]):
            if row >= 0:
                line = rows.line_of(rows.first[row])
                match = _KEYWORD.match(source.decode(b" ".join(rows.fields(row))))
                if match is None:
                    raise FormatError("a quoted keyword is empty", line=line)
                yield match[1].lower(), match[2], line
            if stop > row + 1:
                yield rows.between(row + 1, stop)


def _join_sections(rows: Rows) -> Rows:
    """Drop each header of links that is like the one before it, as those of relations are."""
    starred = np.flatnonzero(rows.initials == ord("*"))
    if len(starred) < 2:
        return rows
    start, end = rows.spans_of(rows.first[starred]).T
    width = len("*edgeslist") + 1
    places = start[:, None] + np.arange(width)
    letters = rows.text.take(places, mode="clip") * (places < end[:, None])
    keywords = np.frombuffer(letters.tobytes().lower(), f"S{width}")
    is_kept = np.ones(rows.size, bool)
    for group in _ALIKE:
        is_member = np.isin(keywords, group)
        is_kept[starred[1:][is_member[1:] & is_member[:-1]]] = False
    return only_rows(rows, is_kept)


def whole_if_possible(values: FloatArray) -> Array:
    is_whole = (np.abs(values) < 2**53).all() and (values == np.floor(values)).all()
    return values.astype(np.int64) if is_whole else values


def add_unique(data: dict[str, Array], name: str, values: Array, n_before: int = 0) -> None:
    """A name that is taken gains a number. `n_before` of that name are known to be there."""
    key, number = name, max(n_before, 1)
    while key in data:
        number += 1
        key = f"{name} ({number})"
    data[key] = values


class Values:
    """A partition or a vector: a number for each node, in the order of their ids."""

    def __init__(self, kind: str, name: str, line: int) -> None:
        self.kind, self.name, self.line = kind, unescape(name) or kind, line
        self.declared: int | None = None
        self._values = bytearray()
        self._fault: FormatError | None = None

    def declare(self, count: str) -> None:
        match = re.match(r"[0-9]{1,18}", count)
        self.declared = int(match[0]) if match else None

    def add(self, rows: Rows) -> None:
        """A fault waits for `finish`, so that it need not cost a project its network."""
        fields = np.arange(rows.first[0], rows.first[-1])
        values = rows.floats(fields)
        unread = [
            i
            for i in np.flatnonzero(np.isnan(values)).tolist()
            if rows.field(fields[i]).lower() not in (b"nan", b"na")
        ]
        try:
            values[unread] = rows.weights(fields[unread], "value")
        except FormatError as error:
            self._fault = self._fault or error
        self._values += values.data

    def finish(self, n_nodes: int) -> Array:
        if self._fault:
            raise self._fault
        values = np.frombuffer(self._values)
        if len(values) != n_nodes or self.declared not in (None, n_nodes):
            declared = "" if self.declared in (None, len(values)) else f" of its {self.declared:,}"
            raise FormatError(
                f"the {self.kind} {show(self.name)} has {len(values):,}{declared} values, "
                f"and the network has {n_nodes:,} nodes",
                line=self.line,
            )
        return whole_if_possible(values) if self.kind == "partition" else values
