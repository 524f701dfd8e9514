"""Give each component a disc, and lay the discs in rings round the largest."""

from __future__ import annotations

import numpy as np

from fasttree._util.arrays import Array, FloatArray

# A component of k nodes has the radius (k - 1) ** _GROWTH. At 0.5, equal areas for all nodes, the
# giant component looks cramped beside the small ones.
_GROWTH = 0.62
# The space round each, which keeps separate nodes about as far apart as joined ones.
_MARGIN = 0.8


def pack(xy: FloatArray, component: Array) -> FloatArray:
    """Move and scale each component, so that the larger have more room and all fit the unit disc.

    `component` numbers them from 0, without gaps.
    """
    if not len(xy):
        return xy
    size = np.bincount(component)
    xy = xy - _middles(xy, component, len(size))[component]
    extent = np.zeros(len(size))
    np.maximum.at(extent, component, np.hypot(*xy.T))
    radius = (size - 1) ** _GROWTH
    xy *= (radius / np.where(extent > 0, extent, 1))[component, None]
    by_size = np.argsort(-size, kind="stable")
    centres = np.empty((len(size), 2))
    centres[by_size] = _rings(radius[by_size] + _MARGIN)
    xy += centres[component]
    xy /= np.hypot(*xy.T).max() or 1
    return xy


def _middles(xy: FloatArray, component: Array, count: int) -> FloatArray:
    """The middle of each component's bounding box."""
    low, high = np.full((2, count), np.inf), np.full((2, count), -np.inf)
    for axis in range(2):
        np.minimum.at(low[axis], component, xy[:, axis])
        np.maximum.at(high[axis], component, xy[:, axis])
    return np.asarray((low + high).T / 2)


def _rings(radius: FloatArray) -> FloatArray:
    """Centres for discs of descending radius, such that no two overlap."""
    centres = np.zeros((len(radius), 2))
    start, inner = 1, radius[0]
    while start < len(radius):
        ring = inner + radius[start]
        # A disc takes up more of the ring than its diameter, so no more than these can fit.
        candidates = radius[start : start + int(np.pi * ring / radius[-1]) + 1]
        angles = 2 * np.arcsin(candidates / ring)
        ends = np.cumsum(angles)
        count = int(np.searchsorted(ends, 2 * np.pi, "right"))
        middles = (ends - angles / 2)[:count] * (2 * np.pi / ends[count - 1])
        middles -= middles[0]
        centres[start : start + count] = ring * np.column_stack([np.cos(middles), np.sin(middles)])
        inner = ring + radius[start]
        start += count
    return centres
