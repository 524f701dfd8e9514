"""Sackin's index of imbalance."""

from __future__ import annotations

import math

from fasttree._kernels.metrics.tree_distances import leaf_depths, leaf_distance_sums
from fasttree._network.matching import check_tree
from fasttree._network.tree import Tree


def sackin(tree: Tree, *, normalized: bool = True, all_roots: bool = False) -> float:
    """Return Sackin's index: the depths of the leaves, summed over a forest. O(n).

    Parameters
    ----------
    tree : Tree
        A root is never a leaf.
    normalized : bool
        With l leaves, subtract l and divide by (l - 2)(l + 1) / 2, so that a star gives 0 and a
        binary caterpillar 1. Chains of only children can take it past 1. NaN under three leaves.
    all_roots : bool
        Return the mean of that figure over all n ways to root the tree, still in O(n). It is NaN
        if any root's figure is: when normalized, a tree needs four nodes of degree 1, since one of
        them may be the root. With no nodes it is NaN, and a forest is a ``ValueError``.

    References
    ----------
    .. [1] M. J. Sackin, "'Good' and 'bad' phenograms", Systematic Biology 21(2), 1972.
    .. [2] K.-T. Shao and R. R. Sokal, "Tree balance", Systematic Zoology 39(3), 1990.

    Examples
    --------
    >>> tree = ft.Tree.from_parent([-1, 0, 0, 2, 2])
    >>> ft.sackin(tree, normalized=False), ft.sackin(tree)
    (5, 1.0)
    >>> ft.sackin(tree, normalized=False, all_roots=True)
    5.0
    """
    check_tree(tree)
    if all_roots:
        return _mean_over_roots(tree, normalized)
    leaves, total = leaf_depths(tree._parent, tree._order)
    return _normalize(total, leaves) if normalized else total


def _normalize(total: int, leaves: int, n_roots: int = 1) -> float:
    """The normalized index, summed over roots that have `leaves` leaves each."""
    if leaves < 3:
        return math.nan
    return (total - n_roots * leaves) / ((leaves - 2) * (leaves + 1) // 2)


def _mean_over_roots(tree: Tree, normalized: bool) -> float:
    if len(tree.roots) > 1:
        raise ValueError(
            f"all_roots=True needs a connected tree, not a forest of {len(tree.roots)}; "
            "span the graph's largest_component() instead"
        )
    if not tree.n_nodes:
        return math.nan
    return sackin_over_roots(tree, normalized)


def sackin_over_roots(tree: Tree, normalized: bool = True) -> float:
    """For a tree that is known to have one root."""
    n = tree.n_nodes
    leaves, from_leaves, from_inner = leaf_distance_sums(tree._parent, tree._order)
    if not normalized:
        return (from_leaves + from_inner) / n
    at_leaves = _normalize(from_leaves, leaves - 1, leaves)
    return (at_leaves + _normalize(from_inner, leaves, n - leaves)) / n
