"""Centralities and the distance histogram of a forest, without visiting all pairs."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from fasttree._kernels.metrics import centroids, tree_distances
from fasttree._network.tree import Tree
from fasttree._util.arrays import FloatArray


def tree_closeness(tree: Tree) -> FloatArray:
    """Closeness, scaled by the share of the other nodes that each reaches, in O(n).

    A node that reaches no other has 0, as in NetworkX.
    """
    return tree_distances.closeness(tree._parent, tree._order)


def tree_harmonic(tree: Tree) -> FloatArray:
    """The mean of 1/distance to the other nodes, which is NaN if there are none.

    O(n log^2 n) at worst, and O(n log n) while the depth is under a few hundred.
    """
    if tree.n_nodes < 2:
        return np.full(tree.n_nodes, np.nan)
    return centroids.harmonic_sums(tree._parent, tree._order) / (tree.n_nodes - 1)


def tree_histogram(tree: Tree) -> NDArray[np.int64]:
    """The exact number of unordered pairs at each distance from 0 to the diameter.

    O(n log^2 n) at worst, and O(n log n) while the depth is under a few hundred.
    """
    pairs = centroids.pair_counts(tree._parent, tree._order)
    # Every distance from 1 to the diameter occurs.
    return pairs[: np.count_nonzero(pairs) + 1].copy()
