"""The forces of the "force" layout, over all pairs and by a dense solve."""

import numpy as np


def repulsion(xy, mass, group, softening):
    """The push on each point, for each unit of its mass, by the points of its group."""
    apart = xy[:, None] - xy[None, :]
    strength = (group[:, None] == group) * mass / ((apart**2).sum(axis=2) + softening)
    return (strength[:, :, None] * apart).sum(axis=1)


def spring_move(xy, parent, mass, stiffness, push, gravity, damping):
    laplacian = np.zeros((len(xy), len(xy)))
    for v, above in enumerate(parent):
        if above >= 0:
            weight = stiffness[v] * np.linalg.norm(xy[v] - xy[above])
            laplacian[np.ix_([v, above], [v, above])] += [[weight, -weight], [-weight, weight]]
    force = mass[:, None] * (push - gravity * xy) - laplacian @ xy
    return np.linalg.solve(np.diag(damping * mass) + laplacian, force)
