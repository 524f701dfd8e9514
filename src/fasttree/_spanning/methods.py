"""The table of the unweighted methods. The weighted ones are in `minimum`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

from fasttree._core import Bfs, Kruskal, OrderedKruskal, Prim, PrimByNode
from fasttree._kernels.spanning.hubs import Hubs
from fasttree._kernels.spanning.minimum_boruvka import RandomBoruvka
from fasttree._kernels.spanning.traversal import Dfs, RandomBfs, Stack
from fasttree._kernels.spanning.wilson import Wilson
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._spanning.compact import Compact
from fasttree._spanning.reduction import BuilderType
from fasttree._util.arguments import RngLike

MethodName = Literal[
    "bfs",
    "bfs-random",
    "bfs-hub",
    "compact",
    "prim",
    "prim-node",
    "kruskal",
    "kruskal-ordered",
    "boruvka",
    "dfs",
    "stack",
    "wilson",
]


class Method(NamedTuple):
    builder: BuilderType
    # False where a root only orients the finished tree.
    has_root: bool = True
    is_random: bool = True


METHODS = {
    "bfs": Method(Bfs),
    "bfs-random": Method(RandomBfs),
    "bfs-hub": Method(lambda indptr, indices: Hubs(Bfs(indptr, indices))),
    "compact": Method(Compact, is_random=False),
    "prim": Method(Prim),
    "prim-node": Method(PrimByNode),
    "kruskal": Method(Kruskal, has_root=False),
    "kruskal-ordered": Method(OrderedKruskal, has_root=False, is_random=False),
    "boruvka": Method(RandomBoruvka, has_root=False),
    "dfs": Method(Dfs),
    "stack": Method(Stack),
    "wilson": Method(Wilson, has_root=False),
}


def tree_sampler(graph: Graph, method: MethodName) -> Callable[[RngLike], Tree]:
    """``spanning_tree(graph, method, rng=rng)`` on one thread, with the set-up done once."""
    builder = METHODS[method].builder(graph._indptr, graph._indices)
    return lambda rng: Tree._wrap(*builder.tree(-1, rng), graph._nodes)
