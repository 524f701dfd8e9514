"""A graph's blocks (biconnected components), and how many nodes enter each at each of its own."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fasttree._kernels.graph.biconnected import find_blocks
from fasttree._kernels.metrics.separation import separated_pairs
from fasttree._network.graph import Graph
from fasttree._util.arrays import Array, FloatArray, Int32Array


class Forest(NamedTuple):
    """A depth-first forest. Its nodes go by `place`, their number in preorder."""

    place: Int32Array
    parent: Int32Array
    # The first node, after its head, of the block above each node.
    opener: Int32Array
    size: Int32Array
    tree_size: Int32Array


class Blocks(NamedTuple):
    """The blocks that have a cycle, as the components of one graph, each numbered in one run."""

    graph: Graph
    # For each of its nodes: the original's place, and the opener of its block.
    place: Array
    block: Array


class Counts(NamedTuple):
    """By place, how many of some nodes are in its subtree, in its tree, and cut off below it."""

    own: Array | int
    subtree: Array
    tree: Array
    cut_off: Array


def grow_forest(graph: Graph) -> tuple[Forest, FloatArray]:
    """Also return, by place, the pairs that each node separates."""
    place, parent, opener = find_blocks(graph.indptr, graph.indices)
    order = np.arange(graph.n_nodes, dtype=np.int32)
    pairs, size, tree_size = separated_pairs(parent, order, (opener == order).view(np.uint8))
    return Forest(place, parent, opener, size, tree_size), pairs


def sum_branches(forest: Forest, values: Array) -> FloatArray:
    """For each place, the sum of `values` over those of its children that open a block."""
    n = len(values)
    branches = (forest.opener == np.arange(n)) & (forest.parent >= 0)
    return np.bincount(forest.parent[branches], values[branches], n).astype(float, copy=False)


def count_all(forest: Forest) -> Counts:
    return Counts(1, forest.size, forest.tree_size, sum_branches(forest, forest.size))


def count_marked(forest: Forest, marks: Array) -> Counts:
    before, is_root = np.append(0, marks.cumsum()), forest.parent < 0
    subtree = before[np.arange(len(marks)) + forest.size] - before[:-1]
    tree = subtree[is_root][is_root.cumsum() - 1]
    return Counts(marks, subtree, tree, sum_branches(forest, subtree))


def count_entering(blocks: Blocks, counts: Counts) -> FloatArray:
    """For each node of the blocks, how many of the counted nodes enter its block there."""
    as_head = (counts.tree - counts.subtree)[blocks.block]
    as_member = (counts.own + counts.cut_off)[blocks.place]
    return np.where(blocks.place < blocks.block, as_head, as_member)


def split_blocks(graph: Graph, forest: Forest) -> Blocks:
    """Set the blocks apart."""
    n, parent, opener = graph.n_nodes, forest.parent, forest.opener
    # A block's members are its nodes other than its head; a bridge has just one.
    has_cycle = np.bincount(opener, minlength=n)[opener] > 1
    opens = opener == np.arange(n)
    members, openers = np.flatnonzero(has_cycle), np.flatnonzero(has_cycle & opens)
    place = np.concatenate([parent[openers], members])
    block = np.concatenate([openers, opener[members]])

    by_block = np.argsort(block, kind="stable")
    number = np.empty(len(block), np.int32)
    number[by_block] = np.arange(len(block))
    as_head, as_member = np.empty((2, n), np.int32)
    as_head[openers], as_member[members] = np.split(number, [len(openers)])

    # An edge is in the block of its later end; the earlier is a member too, or else the head.
    edges = forest.place[graph.edges()]
    early, late = np.minimum(*edges.T), np.maximum(*edges.T)
    kept = has_cycle[late]
    early, late = early[kept], late[kept]
    early = np.where(opener[early] == opener[late], as_member[early], as_head[opener[late]])
    graph = Graph.from_edges(np.stack([early, as_member[late]], axis=1), n_nodes=len(block))
    return Blocks(graph, place[by_block], block[by_block])
