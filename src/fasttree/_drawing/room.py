"""A free place for each name in turn, which hides as little as it can.

All lengths are in points, and a box is its middle and its half size.
"""

from __future__ import annotations

import numpy as np

from fasttree._util.arrays import Array, FloatArray

# The directions in which a name may stand from its node, in order of preference.
_ANGLES = np.radians([90, 270, 0, 180, 45, 135, 315, 225, *np.arange(22.5, 360, 45)])
# How far from the node's rim. A line bridges the gap, so that it is clear whose name it is.
_GAPS = (6, 16, 28, 44, 62, 84, 110, 140)
_DIRECTIONS = np.tile(np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]), (len(_GAPS), 1)).round(9)
_DISTANCES = np.repeat(_GAPS, len(_ANGLES))
# Where a name's middle lies from the end of its line, in half sizes.
_SIDES = _DIRECTIONS / np.abs(_DIRECTIONS).max(axis=1, keepdims=True)
# The room round the text, which holds its white background.
_MARGIN = 2
# Costs, as the square points of a small node that a name would rather hide. Chosen by eye.
_COST_OF_GAP = 6
_COST_OF_CROSSING = 400
_COST_OF_HIDING_NAMED = 2000


class Room:
    """The panel, with the nodes that names should not hide, and the names and lines so far."""

    def __init__(
        self, size: FloatArray, dots: FloatArray, radius: FloatArray, is_named: Array
    ) -> None:
        self.size = size
        self._dots, self._radius, self._is_named = dots, radius[:, None], is_named
        # Of hiding a square point of each node.
        self._price = radius + is_named * _COST_OF_HIDING_NAMED / (2 * radius) ** 2
        self._middles, self._halves, self._starts, self._ends = np.empty((4, 0, 2))

    def reserve(self, middle: FloatArray, half: FloatArray) -> None:
        self._middles = np.vstack([self._middles, middle])
        self._halves = np.vstack([self._halves, half])

    def place(
        self, point: FloatArray, radius: float, half: FloatArray
    ) -> tuple[FloatArray, FloatArray] | None:
        """Take the best free place. Return its middle and its line's end, as seen from `point`."""
        half = half + _MARGIN
        if (2 * half > self.size).any():
            return None
        wanted = point + _DIRECTIONS * (radius + _DISTANCES[:, None]) + _SIDES * half
        places = np.clip(wanted, half, self.size - half)
        is_apart = np.abs(places[:, None] - self._middles) >= self._halves + half
        is_beside = (np.abs(places - point) >= half + radius).any(axis=1)
        places = places[is_apart.any(axis=2).all(axis=1) & is_beside]
        if not len(places):
            return None
        # The line runs to the nearest point of the text.
        ends = np.clip(point, places - half + _MARGIN / 2, places + half - _MARGIN / 2)
        depth = self._radius + half - np.abs(places[:, None] - self._dots)
        hidden = np.clip(depth, 0, 2 * np.minimum(self._radius, half)).prod(axis=2) @ self._price
        crossings = _crosses(point, ends[:, None], self._middles, self._halves).sum(axis=1)
        crossings += _crosses(self._starts, self._ends, places[:, None], half).sum(axis=1)
        # A line through another named node would seem to end there.
        is_other = self._is_named & (np.abs(self._dots - point) > self._radius).any(axis=1)
        others = self._dots[is_other], self._radius[is_other]
        crossings += _crosses(point, ends[:, None], *others).sum(axis=1)
        # Nearer than the least gap is no better, so that the order of the directions decides.
        gaps = np.maximum(np.hypot(*(ends - point).T) - radius, _GAPS[0] + _MARGIN)
        best = np.argmin(hidden + _COST_OF_GAP * gaps + _COST_OF_CROSSING * crossings)
        self.reserve(places[best], half)
        self._starts = np.vstack([self._starts, point])
        self._ends = np.vstack([self._ends, ends[best]])
        return places[best] - point, ends[best] - point


def _crosses(start: FloatArray, end: FloatArray, middle: FloatArray, half: FloatArray) -> Array:
    """Whether segments meet boxes: no axis of the box, nor the segment's normal, parts them."""
    reach, offset = (end - start) / 2, (end + start) / 2 - middle
    across = np.abs(reach[..., 0] * offset[..., 1] - reach[..., 1] * offset[..., 0])
    is_near = (np.abs(offset) < half + np.abs(reach)).all(axis=-1)
    return np.asarray(is_near & (across < (half * np.abs(reach[..., ::-1])).sum(axis=-1)))
