"""Peers that several benchmarks race."""

import numpy as np
import scipy.sparse
from scipy.sparse import csgraph

from harness.measure import Peer


def scipy_minimum_tree(network):
    matrix = network.scipy_weighted
    return Peer(
        "SciPy `minimum_spanning_tree`",
        lambda _: csgraph.minimum_spanning_tree(matrix),
        lambda tree, _: tree.nnz == network.n - 1,
    )


def scipy_build(source, target, n):
    """The symmetric CSR of these edges. Boolean data is the quickest for SciPy to add."""
    ones = np.ones(len(source), bool)
    half = scipy.sparse.coo_array((ones, (source, target)), shape=(n, n)).tocsr()
    return half + half.T
