"""Pearson's correlation between the centralities of a graph's nodes and those of a tree's."""

from __future__ import annotations

import math

import numpy as np

from fasttree._metrics.betweenness import betweenness
from fasttree._metrics.closeness import harmonic
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.arrays import Array

# Scores that are equal by symmetry differ by about 1e-15 of their size, from the order of sums.
_ROUNDING = 1e-11


def centralities(x: Graph | Tree, workers: int, progress: bool) -> list[Array | None]:
    """Degree, harmonic and betweenness centrality, each ready for `correlation`."""
    return [
        _standardised(x.degree),
        _standardised(harmonic(x, workers=workers, progress=progress)),
        _standardised(betweenness(x, workers=workers, progress=progress)),
    ]


def _standardised(scores: Array) -> Array | None:
    """Centred and of length 1, or None if every node has the same score."""
    if len(scores) < 2 or np.ptp(scores) <= _ROUNDING * scores.max():
        return None
    centred: Array = scores - scores.mean()
    return centred / math.sqrt(np.sum(centred * centred))


def correlation(a: Array | None, b: Array | None) -> float:
    # Not np.dot, whose last bits depend on the number of BLAS threads.
    return math.nan if a is None or b is None else min(max(float(np.sum(a * b)), -1.0), 1.0)
