"""Give each component a disc, and lay the discs in rings round the largest."""

from __future__ import annotations

import numpy as np

from fasttree._util.arrays import Array, FloatArray

# A component of k nodes has the radius (k - 1) ** _GROWTH. At 0.5, equal areas for all nodes, the
# giant component looks cramped beside the small ones.
_GROWTH = 0.62
# The space round each, which keeps separate nodes about as far apart as joined ones.
_MARGIN = 0.8
# Components that keep their scale have gaps between their own branches, so large ones need more.
_MARGIN_TO_SCALE = 1.3
_GAP_SHARE = 0.04


def pack(xy: FloatArray, component: Array, to_scale: bool = False) -> FloatArray:
    """Move and scale each component, so that the larger have more room and all fit the unit disc.

    `component` numbers them from 0, without gaps. If `to_scale`, they are drawn to one scale
    already, with edges of about 1, and keep it.
    """
    if not len(xy):
        return xy
    size = np.bincount(component)
    xy = xy - _middles(xy, component, len(size))[component]
    extent = np.zeros(len(size))
    np.maximum.at(extent, component, np.hypot(*xy.T))
    by_size = np.argsort(-size, kind="stable")
    if to_scale:
        room = (1 + _GAP_SHARE) * extent + _MARGIN_TO_SCALE
    else:
        radius = (size - 1) ** _GROWTH
        xy *= (radius / np.where(extent > 0, extent, 1))[component, None]
        room = radius + _MARGIN
    centres = np.empty((len(size), 2))
    centres[by_size] = _rings(room[by_size], snug=to_scale)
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


def _rings(radius: FloatArray, snug: bool) -> FloatArray:
    """Centres for discs, such that no two overlap: each has a wedge of its ring.

    A disc touches its ring's inner edge if `snug`. Else it lies on the ring's middle line, and the
    radii must descend.
    """
    centres = np.zeros((len(radius), 2))
    start, inner, least = 1, radius[0], radius.min()
    while start < len(radius):
        # A disc takes up more of the ring than its diameter, so no more than these can fit.
        candidates = radius[start : start + int(np.pi * (inner + radius[start]) / least) + 1]
        ring = inner + (candidates if snug else np.full_like(candidates, radius[start]))
        angles = 2 * np.arcsin(candidates / ring)
        ends = np.cumsum(angles)
        count = int(np.searchsorted(ends, 2 * np.pi, "right"))
        middles = (ends - angles / 2)[:count] * (2 * np.pi / ends[count - 1])
        middles -= middles[0]
        directions = np.column_stack([np.cos(middles), np.sin(middles)])
        centres[start : start + count] = ring[:count, None] * directions
        inner = (ring + candidates)[:count].max()
        start += count
    return centres
