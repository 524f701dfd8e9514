"""What a run covers, and how each of its parts gets random numbers of its own."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from fasttree._spanning import MethodName

GRAPH = "graph"
METHODS: tuple[MethodName, ...] = (
    "bfs",
    "compact",
    "prim",
    "prim-node",
    "kruskal",
    "kruskal-ordered",
)
DISTANCE_MEASURES = ("mean_distance", "diameter", "cv", "dispersion")
CENTRALITIES = ("degree", "harmonic", "betweenness")

LATTICE, RANDOM, SCALE_FREE = KINDS = ("Triangular lattice", "Erdős–Rényi", "Barabási–Albert")
# The paper's sizes are the squares of these.
SIDES = (5, 9, 16, 27, 47, 81)
MEAN_DEGREE = 10
EXAMPLE_NODES = 250
# The least p-value at which a power law stands.
PLAUSIBLE = 0.1


class Effort(NamedTuple):
    # Synthetic graphs of each kind and size, and timed calls.
    realisations: int
    # Trees of each real network.
    trials: int
    # Breadth-first trees to which a power law is fitted, and synthetic samples for each p-value.
    fitted_trees: int
    bootstrap: int
    # The greatest n x m of a network whose centralities are computed.
    centrality_steps: float


# The paper's counts, and a bound that admits its largest network. It gives no counts for the
# fits: these settle a p-value near 0.1 to about 0.02.
FULL = Effort(realisations=100, trials=25, fitted_trees=9, bootstrap=250, centrality_steps=1e11)
QUICK = Effort(realisations=3, trials=3, fitted_trees=1, bootstrap=20, centrality_steps=1e8)


class Settings(NamedTuple):
    quick: bool
    seed: int
    workers: int
    progress: bool

    @property
    def effort(self) -> Effort:
        return QUICK if self.quick else FULL

    def rng(self, *task: object) -> np.random.Generator:
        """A generator that depends on the seed and the task's name, not on the order of work."""
        key = "\0".join(map(str, task)).encode(errors="backslashreplace")
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=tuple(key)))
