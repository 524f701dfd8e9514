"""The classes of a network's nodes: from a file named after it, or from its own node data."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from fasttree._network.graph import Graph
from fasttree._paper.folder import Collection, is_named_after, stem
from fasttree._paper.loading import load
from fasttree._util.wording import printable

_LIKELY_NAME = re.compile(r"(?i)class|group|partition|cluster|communit|discipline|categor")
# Data under any other name is taken for classes only if a legend could list its values.
_MOST_CLASSES = 12


def class_column(graph: Graph, names: Iterable[str]) -> str | None:
    """Of these names of node data, the one whose values are most like classes."""
    others = []
    for name in names:
        values = graph.node_data[name]
        count = len(set(map(str, values.tolist())))
        if _LIKELY_NAME.search(name) and 1 < count < graph.n_nodes:
            return name
        is_whole = values.dtype.kind != "f" or not (values.clip(-(2**53), 2**53) % 1 > 0).any()
        if is_whole and 1 < count <= min(_MOST_CLASSES, graph.n_nodes // 2):
            others.append(name)
    return others[0] if others else None


def find_classes(
    collection: Collection, paths: list[Path], with_own: set[Path], notes: list[str]
) -> tuple[Path, Graph, str] | None:
    """The first of the networks at `paths` that has classes, with the name of that node data.

    `with_own` are those whose own files hold classes.
    """
    offers: dict[Path, list[Path]] = {}
    stems = {path: stem(path) for path in collection.files}
    for file in collection.class_files:
        owners = [path for path, start in stems.items() if is_named_after(file, start)]
        if owners:
            owner = max(owners, key=lambda path: len(stems[path]))
            offers.setdefault(owner, []).append(file)
        elif is_named_after(file, collection.name.casefold()) or file.parent == collection.folder:
            offers.setdefault(paths[0], []).append(file)
    for path in paths:
        name = f"{collection.name}/{collection.name_of(path)}"
        for offer in offers.get(path, []):
            graph = load(path, f"{printable(offer.name)}, as classes of {name}", notes, offer)
            if graph is not None and (own := load(path, name, [])) is not None:
                # A file of classes goes before the network's own, and may have any number of them.
                added = [key for key in graph.node_data if key not in own.node_data]
                if names := added or list(graph.node_data):
                    return path, graph, class_column(graph, names) or names[0]
        graph = load(path, name, []) if path in with_own else None
        if graph is not None and (found := class_column(graph, graph.node_data)):
            return path, graph, found
    return None
