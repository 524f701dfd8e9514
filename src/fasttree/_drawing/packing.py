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
# The last discs spread round their ring if they are under this share of its radius. Side by side,
# they would look like a path.
_SMALL = 0.25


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
        by_size[1:] = by_size[1:][np.argsort(-room[by_size[1:]], kind="stable")]
    else:
        radius = (size - 1) ** _GROWTH
        xy *= (radius / np.where(extent > 0, extent, 1))[component, None]
        room = radius + _MARGIN
    centres = np.empty((len(size), 2))
    centres[by_size] = (_nested_rings if to_scale else _rings)(room[by_size])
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
    """Centres for discs of descending radii: each has a wedge of its ring, on the middle line."""
    centres = np.zeros((len(radius), 2))
    start, inner = 1, radius[0]
    while start < len(radius):
        ring = inner + radius[start]
        candidates = radius[start : start + _most_in_ring(ring, radius[-1])]
        middles, used = _wedges(candidates, ring, 2 * np.pi)
        middles *= 2 * np.pi / used
        centres[start : start + len(middles)] = ring * _directions(middles - middles[0])
        inner = ring + radius[start]
        start += len(middles)
    return centres


def _most_in_ring(ring: float, least_radius: float) -> int:
    """A disc takes up more of a ring than its diameter."""
    return int(np.pi * ring / least_radius) + 1


def _wedges(radius: FloatArray, ring: float, angle: float) -> tuple[FloatArray, float]:
    """Lay discs side by side, `ring` from the origin, while they fit into `angle`.

    Return the angles of their centres, and the angle that they take.
    """
    widths = 2 * np.arcsin(radius / ring)
    ends = np.cumsum(widths)
    count = int(np.searchsorted(ends, angle, "right"))
    return (ends - widths / 2)[:count], ends[count - 1] if count else 0


def _directions(angles: FloatArray) -> FloatArray:
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _nested_rings(radius: FloatArray) -> FloatArray:
    """As `_rings`, but much smaller discs fill the rest of a wide ring with narrow ones.

    The first disc may be of any size.
    """
    centres = np.zeros((len(radius), 2))
    # For each disc, the first that is at most half as wide.
    first_half_as_wide = 1 + np.searchsorted(-radius[1:], -radius / 2)

    def fill(start: int, inner: float, outer: float, angle: float) -> int:
        """Fill a ring from `angle` to the full turn. Return the first disc that is left."""
        while start < len(radius) and (edge := inner + 2 * radius[start]) <= outer:
            ring = inner + radius[start]
            stop = min(first_half_as_wide[start], start + _most_in_ring(ring, radius[start] / 2))
            middles, used = _wedges(radius[start:stop], ring, 2 * np.pi - angle)
            if not len(middles):
                break
            if start + len(middles) == len(radius) and radius[start] < _SMALL * inner:
                middles *= (2 * np.pi - angle) / used
            centres[start : start + len(middles)] = ring * _directions(angle + middles)
            start = fill(start + len(middles), inner, edge, angle + used)
            inner = edge
        return start

    fill(1, radius[0], np.inf, 0)
    return centres
