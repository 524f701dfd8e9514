"""Checks of a tree's parents, by SciPy and so independent of our kernels."""

import numpy as np
from scipy.sparse import csgraph, csr_array


def is_spanning_tree(network, parent, root=None):
    """Whether `parent` joins all nodes by n - 1 of the network's edges, from `root` if given."""
    roots, children = np.flatnonzero(parent < 0), np.flatnonzero(parent >= 0)
    if len(parent) != network.n or len(roots) != 1 or root not in (None, roots[0]):
        return False
    tree = csr_array((np.ones(len(children)), (children, parent[children])), (network.n,) * 2)
    return (
        tree.multiply(network.scipy).sum() == network.n - 1
        and csgraph.connected_components(tree, directed=False)[0] == 1
    )


def is_bfs_tree(network, parent, root):
    """Whether `parent` is Algorithm 2's tree, which SciPy also gives on ascending rows."""
    _, expected = csgraph.breadth_first_order(network.scipy, root)
    expected[root] = -1
    return np.array_equal(parent, expected)


def same_rows(a, b):
    return np.array_equal(a.indptr, b.indptr) and np.array_equal(a.indices, b.indices)
