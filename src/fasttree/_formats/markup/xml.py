"""The XML that GraphML and GEXF share.

No entity may be declared. That rules out both entity bombs and external entities.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, ClassVar, NamedTuple, NoReturn
from xml.parsers import expat

from fasttree._formats.choice import Choice
from fasttree._formats.files.source import Source
from fasttree._formats.markup.chunks import text_chunks
from fasttree._formats.markup.records import Records, as_float, too_deep
from fasttree._formats.options import ReadOptions, is_encoding
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

Attributes = dict[str, str]

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)""")
# This goes before every document. Without it, expat would drop an undefined entity in silence, as
# one that an unread DTD may define.
_STANDALONE = '<?xml version="1.0" standalone="yes"?>'
_HEXADECIMAL_INTEGER = re.compile(r"\s*[+-]?0[xX][0-9a-fA-F]{1,256}\s*")
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


def _declared_encoding(source: Source) -> str | None:
    """None for UTF-8. A declaration that can be read as ASCII is wrong to claim UTF-16."""
    match = _DECLARED_ENCODING.match(source.head)
    if source.is_transcoded or not match:
        return None
    name = match[1].decode()
    if not is_encoding(name):
        raise FormatError(
            f"the encoding {show(name)} is unknown; set " + argument("encoding"), line=1
        )
    return None if codecs.lookup(name).name.startswith(("utf", "ascii")) else name


def _integer(text: str) -> int | float:
    try:
        return int(text)
    except ValueError:
        return int(text, 16) if _HEXADECIMAL_INTEGER.fullmatch(text) else as_float(text)


_CONVERTERS: dict[str, Callable[[str], Any]] = {
    "boolean": lambda text: _BOOLEANS[text.strip().lower()],
    **dict.fromkeys(("int", "integer", "long", "short", "byte", "biginteger"), _integer),
    **dict.fromkeys(("float", "double", "bigdecimal"), as_float),
}


class Key(NamedTuple):
    """A declared attribute."""

    name: str
    type: str = "string"


class XmlReader:
    """Walks a document by `GRAMMAR`, which gives the state of each (parent's state, element).

    The methods ``start_<state>(attributes)`` and ``end_<state>()`` are called where they exist.
    Elements outside the grammar are skipped with all that they hold. A start method may return
    True to skip its own element.
    """

    ROOT: ClassVar[str]
    GRAMMAR: ClassVar[Mapping[str, Mapping[str, str]]]

    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.records = self._chosen = Records(options)
        self.titles: list[str] = []
        self.keys: dict[tuple[str, str], Key] = {}
        self.defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}, "graph": {}}
        self.nodes: list[int] = []
        self._choice = Choice(options.network)
        self._warned: set[str] = set()
        self._blank_lines = 0
        # Without namespace processing, a prefix that a program forgot to declare does no harm.
        self.parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start_root
        parser.EntityDeclHandler = parser.AttlistDeclHandler = self._refuse_declaration

    @property
    def line(self) -> int:
        return self.parser.CurrentLineNumber + self._blank_lines

    def read(self, source: Source) -> EdgeList:
        try:
            self._feed(source)
        except expat.ExpatError as error:
            cause = f"the XML is not well formed: {expat.ErrorString(error.code)}"
            raise FormatError(cause, line=error.lineno + self._blank_lines) from None
        except FormatError as error:
            raise error._at(line=self.line) from None
        finally:
            # The handlers hold this reader, which would otherwise wait for the cycle collector.
            del self.parser
        self._choice.finish()
        self._chosen.defaults = self.defaults["node"]
        return self._chosen.finish()

    def _feed(self, source: Source) -> None:
        n_bytes, limit = 0, self.options.max_line_length
        for text in self._standalone(text_chunks(source, _declared_encoding(source))):
            chunk = text.encode(errors="surrogatepass")
            self.parser.Parse(chunk, False)
            n_bytes += len(chunk)
            # Expat scans an unfinished tag again with each chunk. Its index may be 32-bit.
            if n_bytes > limit and (n_bytes - self.parser.CurrentByteIndex) % 2**32 > limit:
                raise FormatError(
                    f"a tag is longer than {limit:,} bytes; raise " + argument("max_line_length")
                )
        try:
            self.parser.Parse(b"", True)
        except expat.ExpatError:
            raise FormatError(f"the file ends before </{self.ROOT}>; it is incomplete") from None

    def _standalone(self, texts: Iterator[str]) -> Iterator[str]:
        """The document after our declaration. Its own becomes an instruction, which is skipped."""
        start = ""
        for text in texts:
            start += text
            self._blank_lines += start.count("\n", 0, len(start) - len(start.lstrip()))
            if len(start := start.lstrip()) >= len("<?xml"):
                break
        if not start:
            raise FormatError("the file is empty")
        yield _STANDALONE + ("<?_" + start[2:] if start.startswith("<?xml") else start)
        yield from texts

    def _refuse_declaration(self, name: str, *_: object) -> NoReturn:
        raise FormatError(
            f"the DOCTYPE declares an entity or attribute ({show(name)}); "
            "these are never loaded or expanded"
        )

    def _start_root(self, root: str, _: Attributes) -> None:
        if root.rpartition(":")[2] != self.ROOT:
            raise FormatError(f"the XML's root is {show(root)}, not {self.ROOT!r}")
        prefixes = ("", root.removesuffix(self.ROOT))
        states = {*self.GRAMMAR, *(s for row in self.GRAMMAR.values() for s in row.values())}
        # A step is (steps by child element, start method, end method).
        steps: dict[str, tuple[dict[str, Any], Any, Any]] = {
            state: ({}, getattr(self, f"start_{state}", None), getattr(self, f"end_{state}", None))
            for state in states
        }
        for state, row in self.GRAMMAR.items():
            steps[state][0].update({p + tag: steps[row[tag]] for tag in row for p in prefixes})
        skipped: tuple[dict[str, Any], Any, Any] = ({}, None, None)
        stack, limit = [steps[self.ROOT]], self.options.max_nesting

        def start(tag: str, attributes: Attributes) -> None:
            if len(stack) >= limit:
                raise too_deep(limit)
            step = stack[-1][0].get(tag, skipped)
            stack.append(skipped if step[1] and step[1](attributes) else step)

        def end(_: str) -> None:
            if method := stack.pop()[2]:
                method()

        self.parser.StartElementHandler, self.parser.EndElementHandler = start, end

    def start_graph(self, attributes: Attributes) -> bool:
        self.titles = [attributes["id"]] if "id" in attributes else []
        if not self._choice.may_take_next():
            return not self._choice.take(self.titles)
        self.records = Records(self.options)
        return False

    def end_graph(self) -> None:
        if self._choice.take(self.titles):
            self._chosen = self.records

    def start_node(self, attributes: Attributes) -> None:
        if (name := attributes.get("id")) is None:
            raise FormatError("a node has no id")
        if self.records.is_declared(name):
            self.warn_once(
                "repeat", f"the id {show(name)} repeats; nodes that share one are merged"
            )
        self.nodes.append(self.records.add_node(name))

    def end_node(self) -> None:
        self.nodes.pop()

    def add_edge(self, attributes: Attributes, values: Mapping[str, Any], line: int) -> None:
        try:
            source, target = attributes["source"], attributes["target"]
        except KeyError as error:
            raise FormatError(f"an edge has no {error.args[0]}", line=line) from None
        self.records.add_edge(source, target, values, line)

    def key(self, domain: str, name: str | None) -> Key:
        """An attribute that was not declared is text."""
        if name is None:
            raise FormatError("a value does not name its attribute")
        return self.keys.get((domain, name)) or Key(name)

    def set_node_value(self, key: Key, text: str) -> None:
        if (value := self.typed(key, text)) is not None:
            self.records.columns[key.name][self.nodes[-1]] = value

    def set_default(self, domain: str, key: Key, text: str) -> None:
        """Every edge copies its defaults, so only a weight's is kept."""
        if text.strip() and (domain == "node" or key.name in self.records.weight_names):
            self.defaults[domain][key.name] = self.typed(key, text) if domain == "node" else text

    def typed(self, key: Key, text: str) -> Any:
        """One bad value is no reason to refuse a whole network."""
        if (convert := _CONVERTERS.get(key.type)) is None:
            return text
        try:
            return convert(text) if text.strip() else None
        except (KeyError, ValueError, OverflowError):
            cause = f"{show(text)} in {show(key.name)} is not of type {key.type}, and stays text"
            self.warn_once(f"type of {key.name}", cause)
            return text

    def warn_once(self, topic: str, message: str) -> None:
        if topic not in self._warned:
            self._warned.add(topic)
            warn(f"line {self.line}: {message}")

    def start_text(self) -> None:
        self._text: list[str] = []
        self.parser.CharacterDataHandler = self._text.append

    def end_text(self) -> str:
        self.parser.CharacterDataHandler = None
        return "".join(self._text)
