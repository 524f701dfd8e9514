"""The ``compact`` method: the best of a few searches, and then passes of rewiring."""

from __future__ import annotations

from fasttree._kernels.spanning.best_root import best_searches
from fasttree._kernels.spanning.builder import Builder
from fasttree._kernels.spanning.rewiring import rewire
from fasttree._kernels.tree.forest import reroot, top_down_order
from fasttree._util.arguments import RngLike
from fasttree._util.arrays import ForestArrays, Int32Array

# Rewiring stops after _MOST_PASSES, or once a pass lowers the Wiener index by a share under
# _LEAST_GAIN. Going on gains under 0.05% in all on the benchmark networks.
_MOST_PASSES = 6
_LEAST_GAIN = 5e-5
# The steps that all passes may walk along the tree, per node and edge, which keeps the time linear.
# Roads, the deepest of those networks, take 4.
_STEPS = 16


class Compact(Builder):
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None:
        self._rows = indptr, indices

    def tree(self, root: int, rng: RngLike) -> ForestArrays:
        return _compact(*self._rows, root)


def _compact(indptr: Int32Array, indices: Int32Array, root: int) -> ForestArrays:
    parent, order = best_searches(indptr, indices)
    allowance = _STEPS * (len(parent) + len(indices) // 2)
    for _ in range(_MOST_PASSES if len(indices) else 0):
        gain, walked = rewire(indptr, indices, parent, order, allowance)
        allowance -= walked
        if gain:
            order = top_down_order(parent)
        if gain < _LEAST_GAIN or allowance <= 0:
            break
    if root >= 0 and parent[root] >= 0:
        reroot(parent, root)
        order = top_down_order(parent)
    return parent, order
