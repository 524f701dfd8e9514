"""Everything that a run has measured."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._paper.rows import Row


class Coloured(NamedTuple):
    collection: str
    network: str
    graph: Graph
    tree: Tree
    # The name of the graph's node data that holds the classes.
    classes: str


@dataclass
class Results:
    """Each list of rows is one CSV file. Those after `synthetic` are empty without data."""

    example_trees: dict[str, Tree] = field(default_factory=dict)
    example: list[Row] = field(default_factory=list)
    synthetic: list[Row] = field(default_factory=list)
    networks: list[Row] = field(default_factory=list)
    table1: list[Row] = field(default_factory=list)
    degrees: list[Row] = field(default_factory=list)
    power_laws: list[Row] = field(default_factory=list)
    timings: list[Row] = field(default_factory=list)
    centrality: list[Row] = field(default_factory=list)
    coloured: list[Coloured] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
