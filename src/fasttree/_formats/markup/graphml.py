"""GraphML. Nodes are their ids, and nested graphs merge into the one that holds them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, BinaryIO

from fasttree._formats.files.source import Source
from fasttree._formats.markup.attributes import node_table
from fasttree._formats.markup.records import LABEL_TYPE
from fasttree._formats.markup.xml import Attributes, Key, XmlReader
from fasttree._formats.markup.xml_text import TYPE_NAMES, escape, spell
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._formats.text import printing
from fasttree._util.arrays import EdgeList

_MEMBERS = {"node": "node", "edge": "edge", "hyperedge": "hyperedge", "locator": "locator"}
# yEd keeps the text that it shows on a node inside the node's drawing.
_YED_SHAPES = ("Shape", "Generic", "SVG", "Image", "UMLClass", "Table", "Group", "GenericGroup")
_YED = {
    **{f"y:{shape}Node": "drawing" for shape in _YED_SHAPES},
    "y:ProxyAutoBoundsNode": "drawing",
    "y:Realizers": "drawing",
    "y:NodeLabel": "caption",
}


class _Reader(XmlReader):
    ROOT = "graphml"
    GRAMMAR = {  # noqa: RUF012
        "graphml": {"key": "key", "graph": "graph"},
        "key": {"default": "default"},
        "graph": {**_MEMBERS, "data": "graph_data"},
        "subgraph": _MEMBERS,
        "node": {"data": "node_data", "graph": "subgraph", "locator": "locator"},
        "edge": {"data": "edge_data", "graph": "subgraph"},
        "node_data": _YED,
        "drawing": _YED,
    }

    def __init__(self, options: ReadOptions) -> None:
        super().__init__(options)
        self._edges: list[tuple[Attributes, dict[str, Any], int]] = []
        self._drawings: set[str] = set()

    def start_key(self, attributes: Attributes) -> bool:
        name, domain = attributes.get("id", ""), attributes.get("for", "all")
        if "yfiles.type" in attributes:
            self._drawings.add(name)
            return True
        kind = attributes.get("attr.type", "string").lower()
        self._key = Key(attributes.get("attr.name", name), kind)
        self._domains = [each for each in self.defaults if domain in (each, "all")]
        for each in self.defaults:
            # Some programs use a key outside its domain, and others one id in several domains.
            if each in self._domains or (each, name) not in self.keys:
                self.keys[each, name] = self._key
        return False

    def start_default(self, _: Attributes) -> None:
        self.start_text()

    def end_default(self) -> None:
        text = self.end_text()
        for domain in self._domains:
            self.set_default(domain, self._key, text)

    def start_graph_data(self, attributes: Attributes) -> None:
        self._key = self.key("graph", attributes.get("key"))
        self.start_text()

    def end_graph_data(self) -> None:
        text = self.end_text()
        if self._key.name == "name":
            self.titles.append(text)
        elif self._key.name == LABEL_TYPE:
            self.records.labels_are_text = text == "string"

    def start_node_data(self, attributes: Attributes) -> None:
        self._key = self.key("node", attributes.get("key"))
        self._is_text = attributes["key"] not in self._drawings
        if self._is_text:
            self.start_text()

    def end_node_data(self) -> None:
        if self._is_text:
            self.set_node_value(self._key, self.end_text())

    def start_caption(self, _: Attributes) -> None:
        self._is_text = False
        self.start_text()

    def end_caption(self) -> None:
        if text := self.end_text().strip():
            self.records.columns["label"].setdefault(self.nodes[-1], text)

    def start_edge(self, attributes: Attributes) -> None:
        if self.records.weighted:
            self._edges.append((attributes, self.defaults["edge"].copy(), self.line))
        elif not self.records.link(attributes.get("source"), attributes.get("target")):
            self.add_edge(attributes, {}, self.line)

    def end_edge(self) -> None:
        if self._edges:
            self.add_edge(*self._edges.pop())

    def start_edge_data(self, attributes: Attributes) -> bool:
        if not self.records.weighted or attributes.get("key") in self._drawings:
            return True
        self._key = self.key("edge", attributes.get("key"))
        self.start_text()
        return False

    def end_edge_data(self) -> None:
        if text := self.end_text().strip():
            self._edges[-1][1][self._key.name] = text

    def start_hyperedge(self, _: Attributes) -> None:
        self.warn_once("hyperedge", "hyperedges are left out")

    def start_locator(self, _: Attributes) -> None:
        self.warn_once("locator", "what a locator points to is not loaded")


def read(source: Source, options: ReadOptions) -> EdgeList:
    return _Reader(options).read(source)


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    ids, _, is_marked, columns = node_table(edges, "GraphML", escape)
    keys = [
        (f"d{i}", "node", escape([name])[0], TYPE_NAMES[kind])
        for i, (name, kind, _) in enumerate(columns)
    ]
    keys += [("weight", "edge", "weight", "double")] if edges.weights is not None else []
    keys += [(LABEL_TYPE, "graph", LABEL_TYPE, "string")] if is_marked else []
    out.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    out.write(b'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    declaration = '  <key id="{}" for="{}" attr.name="{}" attr.type="{}"/>\n'
    printing.write_texts(out, (declaration.format(*key) for key in keys))
    out.write(b'  <graph id="G" edgedefault="undirected">\n')
    if is_marked:
        out.write(f'    <data key="{LABEL_TYPE}">string</data>\n'.encode())
    cells = [_cells(f"d{i}", kind, values) for i, (_, kind, values) in enumerate(columns)]
    nodes = zip(ids, *cells, strict=True)
    printing.write_texts(
        out, (f'    <node id="{row[0]}">{"".join(row[1:])}</node>\n' for row in nodes)
    )
    _write_edges(edges, ids, out)
    out.write(b"  </graph>\n</graphml>\n")


def _write_edges(edges: EdgeList, ids: list[str], out: BinaryIO) -> None:
    close = "/>" if edges.weights is None else ""
    sources = printing.text_column([f'    <edge source="{name}"' for name in ids])
    targets = printing.text_column([f'target="{name}"{close}' for name in ids])
    columns = [sources._replace(values=edges.source), targets._replace(values=edges.target)]
    if edges.weights is not None:
        columns.append(printing.spelled_column(edges.weights, _weight_cells))
    printing.write_lines(out, columns, " ")


def _weight_cells(weights: list[float]) -> list[str]:
    return [f">{cell}</edge>" for cell in _cells("weight", float, weights)]


def _cells(key: str, kind: type, values: list[Any]) -> Iterable[str]:
    pairs = zip(values, spell(kind, values), strict=True)
    return ("" if value is None else f'<data key="{key}">{text}</data>' for value, text in pairs)
