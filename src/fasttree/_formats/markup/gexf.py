"""Gephi's GEXF, 1.0 to 1.3. Nodes are their ids. Hierarchies are flattened, and times merge."""

from __future__ import annotations

from typing import Any, BinaryIO

import numpy as np

from fasttree._formats.files.source import Source
from fasttree._formats.markup.attributes import Column, constant_column, node_table
from fasttree._formats.markup.xml import Attributes, Key, XmlReader
from fasttree._formats.markup.xml_text import TYPE_NAMES, escape, spell
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._formats.text import printing
from fasttree._util.arrays import EdgeList

_CREATOR = "fasttree"


class _Reader(XmlReader):
    ROOT = "gexf"
    GRAMMAR = {  # noqa: RUF012
        "gexf": {"meta": "meta", "graph": "graph"},
        "meta": {"creator": "creator"},
        "graph": {
            "attributes": "attributes",
            "nodes": "nodes",
            "edges": "edges",
            "node": "node",
            "edge": "edge",
        },
        "attributes": {"attribute": "attribute"},
        "attribute": {"default": "default"},
        "nodes": {"node": "node"},
        "node": {"attvalues": "node_values", "nodes": "nodes", "node": "node", "edges": "edges"},
        "node_values": {"attvalue": "node_value"},
        "edges": {"edge": "edge"},
        "edge": {"attvalues": "edge_values"},
        "edge_values": {"attvalue": "edge_value"},
    }

    # Other programs declare ids to be strings whatever they are, and mean every label.
    _is_ours = False

    def start_creator(self, _: Attributes) -> None:
        self.start_text()

    def end_creator(self) -> None:
        self._is_ours = self.end_text() == _CREATOR

    def start_graph(self, attributes: Attributes) -> bool:
        if is_skipped := super().start_graph(attributes):
            return is_skipped
        self.records.labels_are_text = self._is_ours and attributes.get("idtype") == "string"
        self.keys.clear()
        self.defaults = {"node": {}, "edge": {}}
        if attributes.get("mode") == "dynamic":
            self.warn_once("time", "the graph is dynamic; all times merge, and last values stay")
        return False

    def start_attributes(self, attributes: Attributes) -> bool:
        self._domain = attributes.get("class", "node")
        return self._domain not in self.defaults

    def start_attribute(self, attributes: Attributes) -> None:
        name, kind = attributes.get("id", ""), attributes.get("type", "string").lower()
        self._key = self.keys[self._domain, name] = Key(attributes.get("title", name), kind)

    def start_default(self, _: Attributes) -> None:
        self.start_text()

    def end_default(self) -> None:
        self.set_default(self._domain, self._key, self.end_text())

    def start_node(self, attributes: Attributes) -> None:
        super().start_node(attributes)
        if "label" in attributes and not (
            self._is_ours and attributes["label"] == attributes["id"]
        ):
            self.set_node_value(Key("label"), attributes["label"])

    def start_node_value(self, attributes: Attributes) -> None:
        self.set_node_value(self._key_of("node", attributes), attributes.get("value", ""))

    def start_edge(self, attributes: Attributes) -> bool:
        if not self.records.weighted:
            self.add_edge(attributes, {}, self.line)
            return True
        self._values: dict[str, Any] = self.defaults["edge"].copy()
        self._edge = attributes, self._values, self.line
        return False

    def start_edge_value(self, attributes: Attributes) -> None:
        self._values[self._key_of("edge", attributes).name] = attributes.get("value", "")

    def end_edge(self) -> None:
        if own := self._edge[0].get("weight", "").strip():
            self._values["weight"] = own
        # The spec's default, which Gephi relies on: it writes no weight that is 1.
        self._values.setdefault("weight", self._values.get("Weight", 1))
        self.add_edge(*self._edge)

    def _key_of(self, domain: str, attributes: Attributes) -> Key:
        """GEXF 1.0 has ``id`` where later versions have ``for``."""
        return self.key(domain, attributes.get("for", attributes.get("id")))


def read(source: Source, options: ReadOptions) -> EdgeList:
    return _Reader(options).read(source)


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    """Version 1.2, which every Gephi and NetworkX reads."""
    ids, are_integers, _, columns = node_table(edges, "GEXF", escape)
    id_type = "" if are_integers else ' idtype="string"'
    out.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
        f"  <meta><creator>{_CREATOR}</creator></meta>\n"
        f'  <graph mode="static" defaultedgetype="undirected"{id_type}>\n'.encode()
    )
    if columns:
        titles = escape([name for name, _, _ in columns])
        kinds = (TYPE_NAMES[kind] for _, kind, _ in columns)
        declaration = '      <attribute id="{}" title="{}" type="{}"/>\n'
        out.write(b'    <attributes class="node">\n')
        printing.write_texts(out, map(declaration.format, range(len(titles)), titles, kinds))
        out.write(b"    </attributes>\n")
    out.write(b"    <nodes>\n")
    _write_nodes(ids, columns, out)
    out.write(b"    </nodes>\n    <edges>\n")
    _write_edges(edges, ids, out)
    out.write(b"    </edges>\n  </graph>\n</gexf>\n")


def _write_nodes(ids: list[str], columns: list[Column], out: BinaryIO) -> None:
    """Gephi shows a node's label: the node data of that name, or else the id."""
    labels, cells = ids, []
    for number, (name, kind, values) in enumerate(columns):
        pairs = zip(values, spell(kind, values), strict=True)
        texts = [None if value is None else text for value, text in pairs]
        cells.append(
            ["" if x is None else f'<attvalue for="{number}" value="{x}"/>' for x in texts]
        )
        if name == "label":
            labels = [own if x is None else x for own, x in zip(ids, texts, strict=True)]

    def node(name: str, label: str, *row: str) -> str:
        end = f"><attvalues>{''.join(row)}</attvalues></node>" if any(row) else "/>"
        return f'      <node id="{name}" label="{label}"{end}\n'

    printing.write_texts(out, map(node, ids, labels, *cells))


def _write_edges(edges: EdgeList, ids: list[str], out: BinaryIO) -> None:
    """The lines are cut at their quotes, so that the edges' ids are printed as numbers."""
    m = len(edges.source)
    sources = printing.text_column([f' source="{name}' for name in ids])
    targets = printing.text_column([f' target="{name}' for name in ids])
    columns = [constant_column("      <edge id=", m), printing.Column(np.arange(m))]
    columns += [sources._replace(values=edges.source), targets._replace(values=edges.target)]
    if edges.weights is not None:
        weights = printing.spelled_column(edges.weights, lambda batch: spell(float, batch))
        columns += [constant_column(" weight=", m), weights]
    printing.write_lines(out, [*columns, constant_column("/>", m)], '"')
