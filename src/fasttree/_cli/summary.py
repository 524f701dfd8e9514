"""The figures that ``tree`` and ``backbone`` print on standard error, and ``plot`` in a title."""

from __future__ import annotations

import math

import numpy as np

import fasttree as ft
from fasttree._metrics.distances import Distances
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree

# The wait that a summary is worth, and the sources that estimate a mean to about 1% in its place.
_EXACT_SECONDS = 2
_SAMPLES = 256


def quick_distances(graph: Graph, seed: int, progress: bool) -> Distances:
    """Exact where that is quick. The choice goes by size and depth, never by the clock."""
    from fasttree._comparison.cost import estimate_cost, with_near_numbers

    search = ft.spanning_tree(graph, rng=0)
    cost = estimate_cost(graph, search)
    if cost.exact <= _EXACT_SECONDS:
        return ft.distances(with_near_numbers(graph, search, cost), progress=progress)
    return ft.distances(graph, samples=_SAMPLES, rng=seed, progress=progress)


def mean_distance(figures: Distances) -> str:
    mean = f"mean distance {figure(figures.mean, ',.2f')}"
    return mean if figures.exact else f"{mean} ± {figure(figures.stderr, ',.2f')} (sampled)"


def total_weight(network: Graph | Tree) -> str:
    if network.weights is None:
        return ""
    with np.errstate(invalid="ignore", over="ignore"):
        return f"total weight {figure(network.weights.sum(), ',.10g')}, "


def figure(value: float, style: str) -> str:
    return "undefined" if math.isnan(value) else format(value, style)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.2f} ms" if seconds < 1 else f"{seconds:.2f} s"
