"""Labels and node data as plain typed values, for the formats that write named attributes."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from fasttree._formats.markup.records import as_integers
from fasttree._formats.text import printing
from fasttree._tables.attributes import as_items
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import warn

# A name, a type, and a value for each node.
Column = tuple[str, type, list[Any]]


class NodeTable(NamedTuple):
    """`ids` are distinct. If they are text that `passes_for_integers`, a reader must be told."""

    ids: list[str]
    are_integers: bool
    passes_for_integers: bool
    columns: list[Column]


def node_table(
    edges: EdgeList, format_name: str, spell: Callable[[list[str]], list[str]] = list
) -> NodeTable:
    """For a format whose ids are the labels, as `spell` gives them."""
    texts, are_integers = label_texts(edges, format_name)
    columns = list(typed_columns(edges, format_name))
    ids = texts if are_integers else spell(texts)
    if len(set(ids)) == len(ids):
        is_marked = not are_integers and as_integers(texts) is not None
        return NodeTable(ids, are_integers, is_marked, columns)
    name = _unused("label", edges.node_data)
    warn(f"{format_name}'s ids cannot repeat; nodes are numbered, with their labels in {name!r}")
    columns.append((name, int, list(map(int, texts))) if are_integers else (name, str, texts))
    return NodeTable(list(map(str, range(len(ids)))), True, False, columns)


def rename_reserved(
    columns: list[Column], is_reserved: Callable[[str], bool], format_name: str
) -> list[Column]:
    """A name that has a meaning in the format gains an underscore."""
    renamed = []
    for name, kind, values in columns:
        new = _unused(name, {column[0] for column in columns}) if is_reserved(name) else name
        if new != name:
            warn(f"{format_name} keeps the name {name!r} for itself; the node data became {new!r}")
        renamed.append((new, kind, values))
    return renamed


def _unused(name: str, taken: Container[str]) -> str:
    return next(x for x in (name + "_" * i for i in count()) if x not in taken)


def label_texts(edges: EdgeList, format_name: str) -> tuple[list[str], bool]:
    """Return the labels as text, and whether they are integers."""
    if edges.labels is None:
        return list(map(str, range(edges.n_nodes))), True
    labels, is_text = edges.labels.tolist(), edges.labels.dtype == object
    if is_text and not all(isinstance(label, str) for label in labels):
        warn(f"{format_name} holds labels that are all integers or all text; they became text")
    return list(map(str, labels)), not is_text


def typed_columns(edges: EdgeList, format_name: str) -> Iterator[Column]:
    """Each column's name, type (bool, int, float or str) and values, with None for a gap."""
    for name, array in edges.node_data.items():
        if array.ndim != 1:
            warn(f"{format_name} holds one value a node; left out: {name}")
            continue
        values = as_items(array)
        if array.dtype == object:
            values = [
                x.item() if isinstance(x, np.number | np.bool_ | np.str_) else x for x in values
            ]
        kinds = set(map(type, values)) - {type(None)}
        if kinds == {str, float} and all(x != x for x in values if type(x) is float):
            # pandas marks missing text with NaN.
            kinds, values = {str}, [None if x != x else x for x in values]
        if kinds == {int, float}:
            yield name, float, values
        elif len(kinds) == 1 and kinds <= {bool, int, float, str}:
            yield name, kinds.pop(), values
        else:
            if kinds:
                warn(f"{format_name} has no type for the node data {name!r}; it became text")
            yield name, str, [None if x is None else str(x) for x in values]


def constant_column(text: str, length: int) -> printing.Column:
    return printing.text_column([text])._replace(values=np.broadcast_to(0, length))
