"""Gephi's GEXF, 1.0 to 1.3. Nodes are their ids. Hierarchies are flattened, and times merge."""

from __future__ import annotations

from typing import Any

from fasttree._formats.files.source import Source
from fasttree._formats.markup.xml import Attributes, Key, XmlReader
from fasttree._formats.options import ReadOptions
from fasttree._util.arrays import EdgeList


class _Reader(XmlReader):
    ROOT = "gexf"
    GRAMMAR = {  # noqa: RUF012
        "gexf": {"graph": "graph"},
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

    def start_graph(self, attributes: Attributes) -> bool:
        if is_skipped := super().start_graph(attributes):
            return is_skipped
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
        if "label" in attributes:
            self.set_node_value(Key("label"), attributes["label"])

    def start_node_value(self, attributes: Attributes) -> None:
        self.set_node_value(self._key_of("node", attributes), attributes.get("value", ""))

    def start_edge(self, attributes: Attributes) -> bool:
        if not self.records.weighted:
            self.add_edge(attributes, {}, self.line)
            return True
        self._values: dict[str, Any] = self.defaults["edge"].copy()
        if "weight" in attributes:
            self._values["weight"] = attributes["weight"]
        self._edge = attributes, self._values, self.line
        return False

    def start_edge_value(self, attributes: Attributes) -> None:
        self._values[self._key_of("edge", attributes).name] = attributes.get("value", "")

    def end_edge(self) -> None:
        # The spec's default, which Gephi relies on: it writes no weight that is 1.
        self._values.setdefault("weight", self._values.get("Weight", 1))
        self.add_edge(*self._edge)

    def _key_of(self, domain: str, attributes: Attributes) -> Key:
        """GEXF 1.0 has ``id`` where later versions have ``for``."""
        return self.key(domain, attributes.get("for", attributes.get("id")))


def read(source: Source, options: ReadOptions) -> EdgeList:
    return _Reader(options).read(source)
