"""Prepare a graph once for many trees, as ``_kernels/spanning/reduced.pyx`` describes."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fasttree._core import Bfs, RepeatedKruskal
from fasttree._kernels.graph.cores import ordered_core, peel, subgraph
from fasttree._kernels.graph.twins import first_twins, link_twins
from fasttree._kernels.spanning.builder import Builder
from fasttree._kernels.spanning.contraction import Contraction
from fasttree._kernels.spanning.hubs_in_bulk import HubsInBulk
from fasttree._kernels.spanning.reduced import Reduced
from fasttree._kernels.spanning.wilson_in_bulk import WilsonInBulk
from fasttree._kernels.tree.forest import depths
from fasttree._network.graph import Graph
from fasttree._spanning.components import Components
from fasttree._util.arrays import Array, Int32Array

BuilderType = Callable[[Int32Array, Int32Array], Builder]
# Makes one thread's builder from what has been prepared.
Prepared = Callable[[], Builder]

# With fewer trees than this, the reduction costs a breadth-first search more than it saves.
_FEWEST_TREES = 12
# Seeking twins reads every edge, and a search of a dense graph reads few. So they are sought only
# if there are 8 trees for each unit of mean degree.
_TREES_PER_DEGREE = 8
# Past this mean depth, 64 roots are searched faster one by one; the two tie on strips of lattice.
_DEEP = 48


class Reduction(NamedTuple):
    """The 2-core's CSR, with a node for each class of twins. ``reduced.pxd`` has the rest."""

    indptr: Int32Array
    indices: Int32Array
    above: Int32Array
    class_of: Int32Array
    next_twin: Int32Array
    members: Int32Array
    # -1, and then each class's leader.
    leaders: Int32Array


def without_hanging_trees(graph: Graph, hubs_first: bool = False) -> Reduction:
    """The 2-core. With `hubs_first`, each row goes by falling degree in the whole graph."""
    n, rows = graph.n_nodes, (graph._indptr, graph._indices)
    core_degree, above = peel(*rows)
    nodes, class_of = np.arange(n, dtype=np.int32), np.full(n, -1, np.int32)
    members = nodes[in_core := core_degree > 0]
    class_of[in_core] = nodes[: len(members)]
    if hubs_first:
        order = members[_by_falling(np.diff(graph._indptr)[in_core])]
        rows = ordered_core(*rows, core_degree, class_of, order)
    elif len(members) < n:
        rows = subgraph(*rows, members)
    return Reduction(*rows, above, class_of, nodes, members, np.append(np.int32(-1), members))


def _without_twins(core: Reduction, count: int) -> Reduction:
    """Classes keep the order of their lowest twins, which lead them."""
    if _TREES_PER_DEGREE * len(core.indices) >= count * len(core.members):
        return core
    first = first_twins(core.indptr, core.indices)
    is_first = first == np.arange(len(first), dtype=np.int32)
    kept = np.flatnonzero(is_first).astype(np.int32)
    link_twins(first, core.members, core.next_twin)
    core.class_of[core.members] = (np.cumsum(is_first, dtype=np.int32) - 1)[first]
    indptr, indices = subgraph(core.indptr, core.indices, kept)
    leaders = np.append(np.int32(-1), core.members[kept])
    return core._replace(indptr=indptr, indices=indices, leaders=leaders)


def _on(graph: Graph, reduction: Reduction, builder: BuilderType) -> Prepared:
    return lambda: Reduced(graph._indptr, graph._indices, reduction, builder(*reduction[:2]))


def as_it_is(builder: BuilderType, graph: Graph, components: Components, count: int) -> Prepared:
    return lambda: builder(graph._indptr, graph._indices)


def on_core(builder: BuilderType, graph: Graph, components: Components, count: int) -> Prepared:
    """For a random method whose law in the 2-core does not depend on the hanging trees."""
    return _on(graph, without_hanging_trees(graph), builder)


def for_kruskal(builder: BuilderType, graph: Graph, components: Components, count: int) -> Prepared:
    return on_core(RepeatedKruskal, graph, components, count)


def for_bfs(builder: BuilderType, graph: Graph, components: Components, count: int) -> Prepared:
    if count < _FEWEST_TREES:
        return as_it_is(builder, graph, components, count)
    return _on(graph, _without_twins(without_hanging_trees(graph), count), builder)


def for_hubs(builder: BuilderType, graph: Graph, components: Components, count: int) -> Prepared:
    if count < _FEWEST_TREES:
        return as_it_is(builder, graph, components, count)
    # Twins are kept: finding them costs about what this search would save.
    core = without_hanging_trees(graph, hubs_first=True)
    # A core node's usual parent is the first of its row: its neighbour of highest degree.
    usual = core.above.copy()
    usual[core.class_of >= 0] = core.members.take(core.indices.take(core.indptr[:-1]))
    depth = depths(components.parent, components.nodes).take(core.members)
    is_deep = bool(depth.sum(dtype=np.int64) > _DEEP * len(depth))
    rows = graph._indptr, graph._indices
    return lambda: HubsInBulk(*rows, core, Bfs(*core[:2]), usual, is_deep)


def for_wilson(builder: BuilderType, graph: Graph, components: Components, count: int) -> Prepared:
    """Its reduction is that of ``contraction.pyx``, which leaves out every bridge."""
    contraction = Contraction(graph._indptr, graph._indices)
    return lambda: WilsonInBulk(contraction)


def _by_falling(degree: Int32Array) -> Array:
    """A stable order. NumPy sorts 16-bit keys by radix, several times as fast as wider ones."""
    shortfall = degree.max(initial=0) - degree
    return np.argsort(shortfall.astype(np.min_scalar_type(shortfall.max(initial=0))), kind="stable")
