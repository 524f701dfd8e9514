"""The arguments ``root`` and ``root_label``, as a position."""

from __future__ import annotations

from collections.abc import Hashable

from fasttree._io.convert import is_file, shows_positions
from fasttree._network.graph import Graph
from fasttree._util.arguments import as_position
from fasttree._util.messages import given


def as_root(source: object, graph: Graph, root: int | None, root_label: Hashable | None) -> int:
    """-1 if neither is given. `source` is what the caller passed, and became `graph`."""
    if root_label is not None:
        if root is not None:
            both = given("root", root) + " or " + given("root_label", root_label)
            raise ValueError("give " + both + ", not both")
        return graph._nodes.index_one(root_label)
    if root is None:
        return -1
    if graph is source or shows_positions(source, graph):
        return as_position("root", root, graph._nodes.count)
    kind = "file" if is_file(source) else type(source).__name__
    raise ValueError(
        given("root", root) + f" is a position, and this {kind}'s nodes go by "
        "labels that differ from their positions; pass " + given("root_label", root)
    )
