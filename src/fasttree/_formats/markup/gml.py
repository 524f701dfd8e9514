"""GML: nested lists of keys and values. Nodes are their ids, and labelled if all have a label."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from html.entities import html5
from typing import Any, BinaryIO

from fasttree._formats.choice import Choice
from fasttree._formats.files.source import Source
from fasttree._formats.markup.attributes import (
    constant_column,
    label_texts,
    typed_columns,
)
from fasttree._formats.markup.chunks import text_chunks
from fasttree._formats.markup.records import LABEL_TYPE, Records, as_integers, too_deep
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._formats.text import printing
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

_GAP = r"\s*+(?:\#[^\n]*+\s*+)*+"
_ID = r"(0|[1-9][0-9]*+)"
# Most of a file is plain edges, so one match takes a whole one. The spec has no backslash escapes,
# but some programs write \", which shows in a string that would end in the middle of a word.
_ITEM = re.compile(
    rf"""{_GAP}(
        edge \s*+ \[ \s*+ source \s++ {_ID} \s++ target \s++ {_ID} \s*+ \]
      | ([^\W\d][\w.:-]*+) {_GAP}
        ( \[ | [^\s\[\]"]++ | "[^"]*+"(?![^\s\]]) | "(?:[^"\\]++|\\.)*+" )
      | (\])
      | \S{{0,40}}
    )""",
    re.VERBOSE | re.DOTALL,
)
# The group of _ITEM that leaves out the gap.
_WHOLE = 1
_KINDS = {
    ("file", "graph"): "graph",
    ("graph", "node"): "node",
    ("graph", "edge"): "edge",
    ("node", "graph"): "subgraph",
    ("subgraph", "node"): "node",
    ("subgraph", "edge"): "edge",
}
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w{1,32}));")
_UNSAFE = re.compile(r'[^ -~]|["&]')
_BRACKET = re.compile(r"[\[\]]")
_NAMED_ENTITIES = {'"': "&quot;", "&": "&amp;"}
_VALID_KEY = re.compile(r"(?!(?:id|label)\Z)[A-Za-z][A-Za-z0-9_]*")
_SPELLINGS = {"inf": "+INF", "-inf": "-INF", "nan": "NAN", "True": "1", "False": "0"}
# GML's integers have 32 bits. A larger one is quoted, as igraph would round it to a double.
_INTEGERS = range(-(2**31), 2**31)
# A graph attribute: the keys of the node data whose integers are quoted, parted by spaces.
_INTEGER_KEYS = "integer_keys"
_DIGITS = re.compile(r"-?[0-9]{1,4300}")
# NetworkX writes a list by repeating its key, and opens a list of one with this.
_LIST_START = '"_networkx_list_start"'


class _Reader:
    """Each open list is (kind, its values as spelled, line). A skipped list's kind is ""."""

    def __init__(self, options: ReadOptions) -> None:
        self._options = options
        self._records = self._chosen = Records(options)
        self._choice = Choice(options.network)
        self._stack: list[tuple[str, dict[str, Any], int]] = [("file", {}, 1)]
        self._line = 1

    def read(self, chunks: Iterator[str]) -> EdgeList:
        rest, limit = "", self._options.max_line_length
        try:
            for chunk in chunks:
                rest = self._parse(rest + chunk, is_last=False)
                if len(rest) > limit:
                    cause = f"no value ends in {limit:,} bytes; if one is so long, raise "
                    raise FormatError(cause + argument("max_line_length"))
            self._parse(rest, is_last=True)
        except FormatError as error:
            raise error._at(line=self._line) from None
        if len(self._stack) > 1:
            cause = "this list has no closing ']'; the file is incomplete"
            raise FormatError(cause, line=self._stack[-1][2])
        self._choice.finish()
        for name, line in self._chosen.undeclared.items():
            raise FormatError(f"an edge ends at {show(name)}, which is no node's id", line=line)
        return self._chosen.finish("label")

    def _parse(self, text: str, is_last: bool) -> str:
        """Take the whole items, and return the rest."""
        stack, size, counted = self._stack, len(text), 0
        for match in _ITEM.finditer(text):
            whole, source, target, key, value, closer = match.groups()
            if not is_last and (match.end() == size or not (source or key or closer)):
                self._line += text.count("\n", counted, match.start())
                return text[match.start() :]
            if key and value != "[":
                values = stack[-1][1]
                if key not in values:
                    values[key] = value
                elif isinstance(values[key], list):
                    values[key].append(value)
                else:
                    values[key] = [values[key], value]
                continue
            start = match.start(_WHOLE)
            self._line += text.count("\n", counted, start)
            counted = start
            if source:
                if (stack[-1][0], "edge") in _KINDS:
                    self._records.add_edge(source, target, {}, self._line)
            elif key:
                self._open(key.lower())
            elif closer:
                self._close()
            elif whole:
                raise FormatError(
                    f"{show(whole)} is not a key with a value; is a value or a quote missing?"
                )
        return ""

    def _open(self, key: str) -> None:
        if len(self._stack) > self._options.max_nesting:
            raise too_deep(self._options.max_nesting)
        kind = _KINDS.get((self._stack[-1][0], key), "")
        if kind == "graph":
            if self._choice.may_take_next():
                self._records = Records(self._options)
            else:
                kind = "other graph"
        elif key in ("node", "edge") and not kind and self._stack[-1][0] in ("file", "edge"):
            raise FormatError(f"this {key} is not directly in a graph; is a bracket misplaced?")
        elif key in ("node", "edge") and self._stack[-1][0] == "node":
            raise FormatError(f"this {key} is inside a node; is a ']' missing?")
        self._stack.append((kind, {}, self._line))

    def _close(self) -> None:
        if len(self._stack) == 1:
            raise FormatError("this ']' closes no list")
        kind, values, line = self._stack.pop()
        if kind == "edge":
            source, target = _id(values, "source", line), _id(values, "target", line)
            if self._records.weighted:
                values = {key: _value(value) for key, value in values.items()}
            self._records.add_edge(source, target, values, line)
        elif kind == "node":
            self._add_node(values, line)
        elif kind in ("graph", "other graph"):
            titles = [str(_value(values[key])) for key in ("id", "label", "name") if key in values]
            if self._choice.take(titles):
                self._chosen = self._records
                self._chosen.labels_are_text = values.get(LABEL_TYPE) == '"string"'
                self._unquote_integers(str(_value(values.get(_INTEGER_KEYS, '""'))).split())

    def _unquote_integers(self, keys: list[str]) -> None:
        for key in self._chosen.columns.keys() & keys:
            column = self._chosen.columns[key]
            column |= {code: int(x) for code, x in column.items() if _DIGITS.fullmatch(str(x))}

    def _add_node(self, values: dict[str, Any], line: int) -> None:
        # Only a node that no edge names can do without an id.
        name = _id(values, "id", line) if "id" in values else None
        if name is not None and self._records.is_declared(name):
            raise FormatError(f"two nodes have the id {show(name)}", line=line)
        code = (
            self._records.add_nameless_node(line) if name is None else self._records.add_node(name)
        )
        for key, value in values.items():
            is_bare_label = key == "label" and isinstance(value, str) and value[0] != '"'
            self._records.columns[key][code] = value if is_bare_label else _value(value)


def _id(values: dict[str, Any], key: str, line: int) -> str:
    """Take an id out of `values`. GML's are numbers, so 07, +7 and 7 are one."""
    if not isinstance(spelled := values.pop(key, None), str):
        owner = "a node" if key == "id" else "an edge"
        raise FormatError(f"{owner} has {'more than one' if spelled else 'no'} {key}", line=line)
    value = _value(spelled)
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _value(spelled: str | list[str]) -> Any:
    if isinstance(spelled, list):
        return [_value(item) for item in spelled if item != _LIST_START]
    if spelled[0] == '"':
        text = spelled[1:-1].replace('\\"', '"')
        return _ENTITY.sub(_unescape, text) if "&" in text else text
    try:
        return int(spelled) if spelled.lstrip("+-").isdigit() else float(spelled)
    except ValueError:
        return spelled


def _unescape(match: re.Match[str]) -> str:
    if match[3]:
        return html5.get(match[3] + ";", match[0])
    code = int(match[1]) if match[1] else int(match[2], 16)
    return chr(code) if code <= sys.maxunicode and not 0xD800 <= code < 0xE000 else match[0]


def read(source: Source, options: ReadOptions) -> EdgeList:
    return _Reader(options).read(text_chunks(source))


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    texts, are_integers = label_texts(edges, "GML")
    cells, integer_keys = [], []
    for name, kind, values in typed_columns(edges, "GML"):
        if not _VALID_KEY.fullmatch(name):
            warn(f"GML's keys are ASCII words other than id and label; left out: {name!r}")
            continue
        if kind is bool:
            warn(f"GML has no booleans; the node data {name!r} became 0 and 1")
        spelled, is_quoted = _spell(kind, values)
        if is_quoted and kind is int:
            integer_keys.append(name)
        cells.append(["" if text is None else f"    {name} {text}\n" for text in spelled])
    out.write(b"graph [\n  directed 0\n")
    if not are_integers and as_integers(texts) is not None:
        out.write(f'  {LABEL_TYPE} "string"\n'.encode())
    if integer_keys:
        out.write(f'  {_INTEGER_KEYS} "{" ".join(integer_keys)}"\n'.encode())
    labels = _spell(int, list(map(int, texts)))[0] if are_integers else map(_quote, texts)
    rows = enumerate(zip(labels, *cells, strict=True))
    printing.write_texts(out, (_node(i, row[0], "".join(row[1:])) for i, row in rows))

    _write_edges(edges, out)
    out.write(b"]\n")


def _node(number: int, label: str | None, data: str) -> str:
    """One key a line, which is all that NetworKit reads.

    It sees brackets even in quotes, and skips only the closing line, so text with one goes there.
    """
    keys = f"    id {number}\n    label {label}\n{data}"
    if bracket := _BRACKET.search(keys):
        rest = keys[bracket.start() : -1].replace("\n    ", " ")
        return f"  node [\n{keys[: bracket.start()]}{rest} ]\n"
    return f"  node [\n{keys}  ]\n"


def _write_edges(edges: EdgeList, out: BinaryIO) -> None:
    columns = [constant_column("  edge [", len(edges.source))]
    for key, ends in (("source", edges.source), ("target", edges.target)):
        lines = printing.text_column([f"    {key} {i}" for i in range(edges.n_nodes)])
        columns.append(lines._replace(values=ends))
    if edges.weights is not None:
        columns.append(printing.spelled_column(edges.weights, _weight_lines))
    printing.write_lines(out, [*columns, constant_column("  ]", len(edges.source))], "\n")


def _weight_lines(weights: list[float]) -> list[str]:
    return [f"    weight {_number(weight)}" for weight in weights]


def _spell(kind: type, values: list[Any]) -> tuple[list[str | None], bool]:
    """A column's values, and whether they are quoted: all or none, as igraph gives it one type."""
    is_quoted = kind is str or (kind is int and any(x not in _INTEGERS for x in values if x))
    if kind is float:
        values = [
            float(x) if isinstance(x, int) and 2**31 <= abs(x) < 2**1023 else x for x in values
        ]
    spell = (lambda x: _quote(str(x))) if is_quoted else _number
    return [None if x is None else spell(x) for x in values], is_quoted


def _quote(text: str) -> str:
    """GML is ASCII. igraph knows entities only by name."""
    text.encode()  # Refuses a lone surrogate, whose code no reader would decode.
    return '"' + _UNSAFE.sub(lambda c: _NAMED_ENTITIES.get(c[0], f"&#{ord(c[0])};"), text) + '"'


def _number(value: float) -> str:
    """A real needs its point, even before an exponent."""
    text = repr(value)
    return _SPELLINGS.get(text) or (text if "." in text else text.replace("e", ".0e"))
