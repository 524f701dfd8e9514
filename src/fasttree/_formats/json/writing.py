"""Node-link and Cytoscape.js JSON, with a node or an edge on each line.

The JSON is strict, and JavaScript reads every number exactly: an integer past 2^53 is quoted.
"""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import Any, BinaryIO

import numpy as np

from fasttree._formats.json.node_link import INTEGER_KEYS
from fasttree._formats.markup.attributes import Column, node_table, rename_reserved
from fasttree._formats.markup.records import LABEL_TYPE
from fasttree._formats.options import WriteOptions
from fasttree._formats.text import printing
from fasttree._util.arrays import EdgeList

_EXACT_IN_JAVASCRIPT = 2**53
# JSON has no word for infinity, but every parser rounds these to it.
_SPELLINGS = {"inf": "1e999", "-inf": "-1e999", "nan": "null", "True": "true", "False": "false"}
_encode = json.JSONEncoder(ensure_ascii=False).encode


def write_node_link(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    table = node_table(edges, "JSON")
    labels = list(map(int, table.ids)) if table.are_integers else table.ids
    columns: list[Column] = [("id", int if table.are_integers else str, labels)]
    columns += rename_reserved(table.columns, lambda name: name == "id", "node-link JSON")
    spelled, attributes = _spell_columns(columns)
    out.write(f'{{"directed": false, "multigraph": false, "graph": {_dump(attributes)},\n'.encode())
    _write_lists(edges, spelled, "{", "}", out)
    out.write(b"}\n")


def write_cytoscape(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    """Cytoscape shows "name", NetworkX takes "value" for the node, and "parent" would nest it."""
    table = node_table(edges, "JSON")
    reserved = ("id", "value", "parent")
    columns = rename_reserved(table.columns, reserved.__contains__, "Cytoscape.js")
    keys = ["id", "value"] + ["name"] * all(name != "name" for name, _, _ in columns)
    spelled, attributes = _spell_columns([*((key, str, table.ids) for key in keys), *columns])
    if table.passes_for_integers:
        attributes[LABEL_TYPE] = "string"
    head = (
        f'{{"data": {_dump(attributes)}, "directed": false, "multigraph": false, "elements": {{\n'
    )
    out.write(head.encode())
    _write_lists(edges, spelled, '{"data": {', "}}", out)
    out.write(b"}}\n")


def _dump(value: Any) -> str:
    """Safe to paste into a page's script."""
    return _encode(value).replace("<", "\\u003c")


def _number(value: Any) -> str:
    return _SPELLINGS.get(text := str(value), text)


def _spell_columns(columns: list[Column]) -> tuple[dict[str, list[str]], dict[str, Any]]:
    """Each column's texts, with "null" for a gap, and the graph attributes that go with them."""
    spelled, quoted = {}, []
    for name, kind, values in columns:
        if any(type(x) is int and abs(x) >= _EXACT_IN_JAVASCRIPT for x in values):
            quoted.append(name)
            values = [str(x) if type(x) is int else x for x in values]
        spell = _dump if kind is str or name in quoted[-1:] else _number
        spelled[name] = [
            "null" if x is None else (_number if type(x) is float else spell)(x) for x in values
        ]
    return spelled, {INTEGER_KEYS: quoted} if quoted else {}


def _write_lists(
    edges: EdgeList, columns: dict[str, list[str]], start: str, end: str, out: BinaryIO
) -> None:
    def nodes() -> Iterator[str]:
        keys = [_dump(name) + ": " for name in columns]
        for i, row in enumerate(zip(*columns.values(), strict=True)):
            cells = ", ".join(map(str.__add__, keys, row))
            yield f"{',' if i else ''}\n{start}{cells}{end}"

    out.write(b'"nodes": [')
    printing.write_texts(out, nodes())
    out.write(b'\n],\n"edges": [\n')
    ids, m = columns["id"], len(edges.source)
    sources = printing.text_column([f'{start}"source": {name},' for name in ids])
    closing = end if edges.weights is None else ","
    targets = printing.text_column([f'"target": {name}{closing}' for name in ids])
    lines = [sources._replace(values=edges.source), targets._replace(values=edges.target)]
    if edges.weights is not None:
        lines.append(
            printing.spelled_column(
                edges.weights, lambda batch: [f'"weight": {_number(x)}{end}' for x in batch]
            )
        )
    is_last = np.zeros(m, np.int8)
    is_last[-1:] = 1
    lines.append(printing.text_column([",", ""])._replace(values=is_last))
    printing.write_lines(out, lines, " ")
    out.write(b"]")
