"""Trees of special shapes, and a plain count of the crossings in a drawing."""

import numpy as np

import fasttree as ft

SHAPES = {
    "path": lambda v, n: v - 1,
    "star": lambda v, n: 0,
    "broom": lambda v, n: min(v - 1, n // 2),
    "two brooms": lambda v, n: 0 if v < n // 3 else min(v - 1, 2 * n // 3),
    "caterpillar": lambda v, n: (v - 1) // 2 * 2,
    "hairy caterpillar": lambda v, n: (v - 1) // 9 * 9,
    "binary": lambda v, n: (v - 1) // 2,
    "spider": lambda v, n: max(v - 3, 0),
}


def shaped(shape, n):
    return ft.Tree.from_parent([-1] + [SHAPES[shape](v, n) for v in range(1, n)])


def meeting_pairs(xy, edges):
    """The pairs of edges that have a point in common other than a shared end."""

    def side(a, b, c):
        u, v = xy[b] - xy[a], xy[c] - xy[a]
        cross = u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]
        return np.sign(cross) * (np.abs(cross) > 1e-11 * np.hypot(*u.T) * np.hypot(*v.T))

    def is_on(a, b, c):
        between = ((xy[a] - xy[c]) * (xy[b] - xy[c])).sum(axis=1) <= 0
        return (side(a, b, c) == 0) & between & (c != a) & (c != b)

    i, j = np.triu_indices(len(edges), 1)
    (a, b), (c, d) = edges[i].T, edges[j].T
    cross = (side(a, b, c) * side(a, b, d) < 0) & (side(c, d, a) * side(c, d, b) < 0)
    return int((cross | is_on(a, b, c) | is_on(a, b, d) | is_on(c, d, a) | is_on(c, d, b)).sum())
