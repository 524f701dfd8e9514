"""A list of nodes and a list of links, whose ends are ids, names or positions."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from fasttree._formats.markup.records import LABEL_TYPE, Records, as_integers
from fasttree._formats.options import ReadOptions
from fasttree._tables.columns import as_format_error, choose_ends
from fasttree._tables.meanings import weight_to_read, without_zeros
from fasttree._tables.names import known_ends
from fasttree._util.arguments import as_label_array, show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

# A graph attribute: the keys of the nodes' values whose integers are quoted.
INTEGER_KEYS = "integer_keys"
# What names a node, in order. Only the first two promise to be unique.
_ID_KEYS = ("id", "key", "name", "label")
# Where graphology, vis.js, the JSON Graph Format and Neo4j keep the user's values.
_INNER = ("attributes", "data", "metadata", "properties")
# Each of a node's keys is tried for the links' ends, up to this many.
_TRIED = 20
_Record = dict[str, Any]


def read(
    nodes: Any,
    links: Any,
    attributes: Any,
    options: ReadOptions,
    *,
    are_positions: bool | None = None,
    is_cytoscape: bool = False,
) -> EdgeList:
    """`attributes` are the graph's own. `are_positions` is None if the ends must show it."""
    attributes = attributes if isinstance(attributes, dict) else {}
    if isinstance(links, dict) and known_ends(list(links)):
        links = _as_records(links)
    nodes = _as_nodes(nodes)
    ends, values = _as_links(links, options)
    id_key, positions = _resolve(nodes, ends, False if is_cytoscape else are_positions)
    _unquote(nodes, attributes.get(INTEGER_KEYS))

    records = Records(replace(options, weight=weight_to_read(options.weight, options.zero_is_edge)))
    ids = [_label(node[id_key]) if id_key is not None else i for i, node in enumerate(nodes)]
    names = _unique_names(ids, id_key)
    labels: dict[str, Any] = {}
    hidden = {id_key, *(_copies_of_ids(nodes) if is_cytoscape else ())}
    for name, label, node in zip(names, ids, nodes, strict=True):
        labels.setdefault(name, label)
        code = records.add_node(name)
        for key, value in node.items():
            if key not in hidden and value is not None and _is_flat(value):
                records.columns[key][code] = value
    if records.weighted:
        for u, v, data in zip(positions[0::2], positions[1::2], values, strict=True):
            present = {key: x for key, x in _flattened(data).items() if x is not None}
            records.add_edge(names[u], names[v], present, None)
    else:
        for u, v in zip(positions[0::2], positions[1::2], strict=True):
            records.link(names[u], names[v])

    array = as_label_array(labels.values())
    if is_cytoscape and attributes.get(LABEL_TYPE) != "string":
        # Its ids are always text, as in XML.
        integers = as_integers(list(map(str, labels.values())))
        array = array if integers is None else integers
    edges = records.finish()._replace(labels=array)
    return without_zeros(edges, options.weight) if options.zero_is_edge is False else edges


def labels_of(nodes: Any) -> list[Any]:
    nodes = _as_nodes(nodes)
    key = _id_key(nodes)
    return [node[key] if key else i for i, node in enumerate(nodes)]


def _as_records(columns: dict[str, Any]) -> Any:
    """A table may come as a list for each column, from R, or as an object, from pandas."""
    values = [list(x.values()) if isinstance(x, dict) else x for x in columns.values()]
    if not all(isinstance(x, list) and len(x) == len(values[0]) for x in values):
        return columns
    if any(item in columns for item in values[0] if isinstance(item, str)):
        # These are nodes, each with its neighbours.
        return columns
    return [dict(zip(columns, row, strict=True)) for row in zip(*values, strict=True)]


def _as_nodes(nodes: Any) -> list[_Record]:
    if isinstance(nodes, dict) and _are_columns(nodes):
        nodes = _as_records(nodes)
    if isinstance(nodes, dict):
        nodes = [{**x, "id": key} if isinstance(x, dict) else key for key, x in nodes.items()]
    if not isinstance(nodes, list):
        raise FormatError(f"the nodes are {show(nodes)}, and no list")
    # NetworkX's nodes(data=True) gives pairs.
    nodes = [{**x[1], "id": x[0]} if _ends_in_data(x, 2) else x for x in nodes]
    return [_flattened(x) if isinstance(x, dict) else {"id": x} for x in nodes]


def _are_columns(nodes: dict[str, Any]) -> bool:
    """Otherwise the keys are nodes, of which one may be called "name"."""
    column = next((x for key, x in nodes.items() if key.lower() in _ID_KEYS), None)
    return isinstance(column, list) or (isinstance(column, dict) and "0" in column)


def _ends_in_data(value: Any, length: int) -> bool:
    return isinstance(value, list) and len(value) == length and isinstance(value[-1], dict)


def _flattened(record: _Record) -> _Record:
    for key in _INNER:
        if isinstance(record.get(key), dict):
            record = record[key] | record
    return record


def _is_flat(value: Any) -> bool:
    items = value if isinstance(value, list) else [value]
    return not any(isinstance(item, list | dict) for item in items)


def _as_links(links: Any, options: ReadOptions) -> tuple[list[Any], list[_Record]]:
    """Each link's source and then its target, and each link's values."""
    if isinstance(links, dict) and all(isinstance(x, dict) for x in links.values()):
        links = list(links.values())
    elif isinstance(links, dict) and all(isinstance(x, list) for x in links.values()):
        links = [[node, other] for node, others in links.items() for other in others]
    if not isinstance(links, list):
        raise FormatError(f"the links are {show(links)}, and no list")
    if not links:
        return [], []
    links = [x if isinstance(x, dict) else _as_link(x) for x in links]
    keys = list(links[0])
    try:
        source, target = (keys[i] for i in choose_ends(keys, options.columns))
    except ValueError as error:
        raise as_format_error(error) from None
    try:
        return [end for link in links for end in (link[source], link[target])], links
    except KeyError as error:
        number = next(i for i, link in enumerate(links) if error.args[0] not in link)
        raise FormatError(f"link {number} (from 0) has no {show(error.args[0])}") from None


def _as_link(row: Any) -> _Record:
    if not isinstance(row, list) or len(row) not in (2, 3):
        raise FormatError(
            f"the link {show(row)} is no object, and no pair with or without a weight"
        )
    data = row[2] if _ends_in_data(row, 3) else dict(zip(["weight"], row[2:], strict=False))
    return {**data, "source": row[0], "target": row[1]}


def _id_key(nodes: list[_Record]) -> str | None:
    """None if the nodes have only their positions."""
    keys = list(nodes[0]) if nodes else ["id"]
    for key in (key for known in _ID_KEYS for key in keys if key.lower() == known):
        if all(node.get(key) is not None for node in nodes):
            return key
    return None


def _is_unique(key: str | None) -> bool:
    return key is not None and key.lower() in _ID_KEYS[:2]


def _label(value: Any, depth: int = 3) -> Any:
    """NetworkX writes a tuple as a list, and pandas an integer among gaps as a float."""
    if type(value) is list and depth:
        return tuple(_label(item, depth - 1) for item in value)
    if type(value) is float and value.is_integer() and abs(value) <= 2**53:
        return int(value)
    if type(value) not in (str, int, float) or value != value:
        raise FormatError(f"{show(value)} cannot name a node")
    return value


def _spelled(values: list[Any], spell: Callable[[Any], str]) -> list[str]:
    """``repr`` tells 7 from "7", and ``str`` does not. Chosen integers would hash slowly."""
    are_plain = set(map(type, values)) <= {int, str}
    return list(map(spell, values if are_plain else map(_label, values)))


def _places(nodes: list[_Record], key: str, spell: Callable[[Any], str]) -> dict[str, int]:
    return {text: i for i, text in enumerate(_spelled([node[key] for node in nodes], spell))}


def _unique_names(ids: list[Any], id_key: str | None) -> list[str]:
    """Nodes that share a name stay apart, and those that share an id merge."""
    if not _is_unique(id_key):
        return list(map(str, range(len(ids))))
    names = list(map(repr, ids))
    seen: set[str] = set()
    for name, label in zip(names, ids, strict=True):
        if name in seen:
            warn(f"the id {show(label)} repeats; nodes that share one are merged")
            break
        seen.add(name)
    return names


def _resolve(
    nodes: list[_Record], ends: list[Any], are_positions: bool | None
) -> tuple[str | None, list[int]]:
    """The key of the labels, and each end's place in `nodes`, which gains any undeclared ends."""
    id_key = _id_key(nodes)
    if dict in set(map(type, ends)):
        # Once D3 has run, each end is a copy of its node.
        key = id_key if _is_unique(id_key) else "index"
        ends = [x.get(key, x.get(id_key, x)) if type(x) is dict else x for x in ends]
    if not ends:
        return id_key, []
    counted = None if are_positions is False else _as_positions(ends, len(nodes), 0)
    if counted and are_positions:
        return id_key, counted
    for key, named, is_exact in _matches(nodes, id_key, ends, id_only=bool(counted)):
        is_plain = is_exact and (_is_unique(key) or type(ends[0]) is str)
        if counted and counted != named and not is_plain:
            warn(f"the links' ends were matched to the nodes' {key!r}, but may be their positions")
        return id_key or key, named
    if counted and id_key and _is_unique(id_key):
        known = set(_spelled([node[id_key] for node in nodes], str))
        if not known.isdisjoint(_spelled(ends, str)):
            warn("not all of the links' ends are ids, so they were read as positions from 0")
    if counted:
        return id_key, counted
    if id_key and (completed := _add_undeclared(nodes, id_key, ends)):
        return id_key, completed
    if are_positions is not False and (counted := _as_positions(ends, len(nodes), 1)):
        warn("the links' ends were read as positions counted from 1")
        return id_key, counted
    raise FormatError(
        f"the links' ends, such as {show(ends[:2])}, are neither the ids nor the positions of the "
        f"{len(nodes):,} nodes; if other keys hold the ends, set " + argument("columns")
    )


def _as_positions(ends: list[Any], n: int, first: int) -> list[int] | None:
    if all(type(end) is str and len(end) < 12 and end.isascii() and end.isdigit() for end in ends):
        ends = list(map(int, ends))
    kinds = set(map(type, ends))
    if kinds == {int} and not first:
        return ends if min(ends) >= 0 and max(ends) < n else None
    if kinds <= {int, float} and all(first <= x < n + first for x in ends):
        return None if any(x % 1 for x in ends) else [int(x) - first for x in ends]
    return None


def _matches(
    nodes: list[_Record], id_key: str | None, ends: list[Any], id_only: bool
) -> Iterator[tuple[str, list[int], bool]]:
    """Each key whose values name all ends, their places, and whether their types match too.

    Where the ends could be positions, a count or a group could match them by chance.
    """
    others = [key for key in (nodes[0] if nodes else ()) if key != id_key][:_TRIED]
    others = [
        key for key in others if not id_only or key.lower().endswith(("id", "index", "value"))
    ]
    for key in [id_key, *others] if id_key else others:
        for spell in (repr, str):
            try:
                place = _places(nodes, key, spell)
                found = list(map(place.__getitem__, _spelled(ends, spell)))
            except (KeyError, FormatError):
                continue
            if len(place) < len(nodes) and key != id_key:
                continue
            if len(place) < len(nodes) and not _is_unique(key):
                raise FormatError(f"the links go by the nodes' {key!r}, which some nodes share")
            yield key, found, spell is repr


def _add_undeclared(nodes: list[_Record], id_key: str, ends: list[Any]) -> list[int] | None:
    """None if no end is a node."""
    place = _places(nodes, id_key, str)
    n, names = len(nodes), _spelled(ends, str)
    if nodes and place.keys().isdisjoint(names):
        return None
    for name, end in zip(names, ends, strict=True):
        if place.setdefault(name, len(nodes)) == len(nodes):
            nodes.append({id_key: end})
    warn(
        f"a link ends at {show(nodes[n][id_key])}, which is not among the nodes; "
        f"nodes added for such ends: {len(nodes) - n:,}"
    )
    return [place[name] for name in names]


def _unquote(nodes: list[_Record], keys: Any) -> None:
    quoted = {key for key in keys if isinstance(key, str)} if isinstance(keys, list) else set()
    for node in nodes if quoted else ():
        for key in quoted.intersection(node):
            if isinstance(node[key], str) and re.fullmatch(r"-?[0-9]{1,640}", node[key]):
                node[key] = int(node[key])


def _copies_of_ids(nodes: list[_Record]) -> list[str]:
    """NetworkX repeats each id under two more keys."""
    return [
        key
        for key in ("value", "name")
        if all("value" in x and _is_copy(x.get(key), x.get("id")) for x in nodes)
    ]


def _is_copy(value: Any, name: Any) -> bool:
    return type(value) in (str, int) and str(value) == str(name)
