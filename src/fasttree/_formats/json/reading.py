"""Where a JSON document keeps its network, and in which form."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from fasttree._formats.choice import Choice
from fasttree._formats.files.source import Source
from fasttree._formats.json import node_link, tables
from fasttree._formats.json.parsing import parse
from fasttree._formats.options import ReadOptions
from fasttree._tables.names import known_ends
from fasttree._util.arguments import show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import FormatError

_NODES = ("nodes", "vertices")
_LINKS = ("links", "edges", "arcs", "relationships", "connections", "adjacency", "matrix")
# As in {"graphs": [{"nodes": ...}]} and {"result": {"data": {"graph": ...}}}.
_DEEPEST = 3


class _Found(NamedTuple):
    """`holder` has the network under `key`."""

    titles: list[str]
    holder: dict[str, Any]
    key: str


def read(source: Source, options: ReadOptions) -> EdgeList:
    document = parse(source, options)
    if _are_elements(document):
        document = {"elements": document}
    elif _is_cx(document):
        raise FormatError("this is Cytoscape's CX, which is not read; export .cyjs or GraphML")
    choice = Choice(options.network)
    found = list(_find(document, [], _DEEPEST)) or [_Found([], {"": document}, "")]
    taken = [each for each in found if choice.take(each.titles)]
    choice.finish()
    _, holder, key = taken[0]
    value, nodes = holder[key], next((holder[x] for x in _keys(holder, _NODES)), None)
    if key == "elements":
        return _read_elements(value, holder.get("data"), options)
    if key.lower() in ("matrix", "adjacency") and tables.is_matrix(
        value, key.lower() == "adjacency"
    ):
        names = node_link.labels_of(nodes or holder.get("labels") or holder.get("names") or [])
        return tables.read_matrix(value, names, options)
    if nodes is None and _is_dict_of_dicts(value):
        nodes = list(dict.fromkeys([*value, *(v for row in value.values() for v in row)]))
        links = [_link(u, v, data) for u, row in value.items() for v, data in row.items()]
        return node_link.read(nodes, links, None, options)
    if nodes is None or (nodes == [] and value):
        return tables.read(value, source, options)
    if key.lower() == "adjacency":
        value = _adjacent(node_link.labels_of(nodes), value)
    elif _are_elements(nodes):
        return _read_elements({"nodes": nodes, "edges": value}, None, options)
    # Before 1.10, NetworkX listed the graph's attributes, and gave positions even beside ids.
    is_old = key == "links" and isinstance(holder.get("graph"), list)
    return node_link.read(nodes, value, holder.get("graph"), options, are_positions=is_old or None)


def _is_cx(document: Any) -> bool:
    first = document[0] if isinstance(document, list) and document else None
    return isinstance(first, dict) and bool(first.keys() & {"numberVerification", "CXVersion"})


def _keys(holder: dict[str, Any], names: tuple[str, ...]) -> list[str]:
    return [x for x in holder if x.lower() in names and isinstance(holder[x], list | dict)]


def _find(value: Any, titles: list[str], depth: int) -> Iterator[_Found]:
    """Every object that has links or elements, with the names by which ``network=`` picks it."""
    children: Any = []
    if isinstance(value, dict):
        elements = value.get("elements")
        is_grouped = isinstance(elements, dict) and _keys(elements, ("nodes", "edges"))
        keys = ["elements"] if is_grouped or _are_elements(elements) else _keys(value, _LINKS)
        if keys and keys != ["elements"] and not _keys(value, _NODES):
            # Alone, such a word may be a node's name, or a column's.
            is_plain = not known_ends(list(value)) and all(map(_is_nested, map(value.get, keys)))
            keys = keys if is_plain and not _lists_neighbours(value, keys[0]) else []
        if keys:
            holders = (value, value.get("graph"), value.get("data"))
            names = (
                x.get(k) for x in holders if isinstance(x, dict) for k in ("id", "label", "name")
            )
            titles = titles + [name for name in names if isinstance(name, str)]
            keys = [key for key in keys if value[key]] or keys[:1]
            yield from (_Found(titles + [key] * (len(keys) > 1), value, key) for key in keys)
            return
        children = value.items()
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        # The rows of a table are not searched one by one.
        children = () if known_ends(list(value[0])) else ((None, child) for child in value)
    if depth:
        for name, child in children:
            yield from _find(child, [name] if name else [], depth - 1)


def _is_nested(value: Any) -> bool:
    items = value.values() if isinstance(value, dict) else value
    return all(isinstance(item, list | dict) for item in items)


def _lists_neighbours(holder: dict[str, Any], key: str) -> bool:
    """Whether `key` is a node in a mapping from nodes to their neighbours."""
    rows = (row for row in holder.values() if isinstance(row, list | dict))
    return any(key in row for row in rows)


def _are_elements(value: Any) -> bool:
    """Whether it is a list of Cytoscape.js's objects, which keep even their ids under "data"."""
    return (
        isinstance(value, list)
        and bool(value)
        and all(isinstance(x, dict) and isinstance(x.get("data"), dict) for x in value)
        and not value[0].keys() & {"id", "key", "source", "from", "elements"}
    )


def _read_elements(elements: Any, attributes: Any, options: ReadOptions) -> EdgeList:
    groups = elements if isinstance(elements, dict) else {None: elements}
    nodes: list[Any] = []
    links: list[Any] = []
    for name in groups.keys() & {None, "nodes", "edges"}:
        if groups[name] and not _are_elements(groups[name]):
            return node_link.read(groups.get("nodes", []), groups.get("edges", []), None, options)
        for element in groups[name] or []:
            data, group = element["data"], name or element.get("group")
            is_edge = group == "edges" if group else "source" in data and "target" in data
            (links if is_edge else nodes).append(data)
    return node_link.read(nodes, links, attributes, options, is_cytoscape=True)


def _adjacent(labels: list[Any], rows: Any) -> list[dict[str, Any]]:
    if not isinstance(rows, list) or len(rows) != len(labels) or not _is_nested(rows):
        raise FormatError(f'"adjacency" needs a list for each of the {len(labels):,} nodes')
    links = []
    for label, row in zip(labels, rows, strict=True):
        for item in row:
            if isinstance(item, dict) and "id" not in item:
                raise FormatError(f"a neighbour of {show(label)} has no id")
            is_bare = not isinstance(item, dict)
            links.append(_link(label, item, {}) if is_bare else _link(label, item["id"], item))
    return links


def _link(source: Any, target: Any, data: Any) -> dict[str, Any]:
    data = data if isinstance(data, dict) else {"weight": data}
    return {**data, "source": source, "target": target}


def _is_dict_of_dicts(value: Any) -> bool:
    """Whether it maps nodes to their neighbours, and these to attributes or weights.

    If every node has the same neighbours, it is a table or a matrix.
    """
    if not (isinstance(value, dict) and value and all(isinstance(x, dict) for x in value.values())):
        return False
    rows = list(value.values())
    kinds = {type(data) for row in rows for data in row.values()}
    is_linked = not kinds or any(name in value for row in rows for name in row)
    is_table = kinds - {dict} and all(row.keys() == rows[0].keys() for row in rows)
    return is_linked and not is_table and (kinds <= {dict} or kinds <= {int, float})
