"""Measure a small graph in one call of a kernel, where setting up would cost more than the work."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from fasttree._io.convert import GraphLike, as_graph
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arrays import Int32Array
from fasttree._util.workers import as_workers

_Result = TypeVar("_Result")

# Steps of small_graphs.pyx that take about as long as the other way: a search from every node by
# multi_source.py, and a method of about linear time, such as those for forests.
_BUDGET = 3 * 2**16
_LINEAR_BUDGET = 2**13


def as_network(x: GraphLike, workers: int | None) -> Graph | Tree:
    """Check `workers`, and convert anything but a `Graph` or a `Tree`."""
    if workers is not None:
        as_workers(workers)
    return x if isinstance(x, (Graph, Tree)) else as_graph(x, workers=workers)


def if_small(
    kernel: Callable[[Int32Array, Int32Array, int, int], _Result | None],
    network: Graph | Tree,
    *,
    against_linear: bool = False,
) -> _Result | None:
    """The result of a kernel of small_graphs.pyx, or None if the other way is quicker."""
    if isinstance(network, Tree):
        return None
    budget = _LINEAR_BUDGET if against_linear else _BUDGET
    return kernel(network._indptr, network._indices, budget, _LINEAR_BUDGET)
