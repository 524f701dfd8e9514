"""A multilevel force-directed layout of a forest.

Nodes repel, edges pull, and gravity keeps each tree round. The forest is coarsened until its trees
are tiny. Those start from their radial layout, and each finer level starts from the one before.
A level's `unit` is the side of the area that its average node stands for, and lengths scale by it.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fasttree._kernels.drawing import coarsening, radial
from fasttree._kernels.drawing.repulsion import Repulsion
from fasttree._kernels.drawing.springs import Springs
from fasttree._kernels.tree import forest
from fasttree._network.tree import Tree
from fasttree._util.arrays import FloatArray, Int32Array
from fasttree._util.progress import progress_bar
from fasttree._util.workers import in_parallel, slices, workers_for

# These were chosen by the scores of bench/test_layout.py, by a count of crossings, and by eye.
# Coarsening ends at this many nodes a tree, and each level has at most this share of the last.
_COARSEST = 60
_SHRINK = 0.7
# More gravity spreads nodes more evenly, and closes the gaps that tell branches apart. A small
# tree can afford the gaps, so gravity grows with the nodes of a tree, between these bounds.
_GRAVITY_PER_NODE = 1 / 80_000
_GRAVITY_BOUNDS = 0.1, 0.25
# A spring is weaker by this power of its node's number of siblings, which gives a hub room.
_SLACK = 0.85
# In square units: it bounds the push between two nodes that nearly meet.
_SOFTENING = 0.1
# From about 0.9, the error of the repulsion tangles long branches.
_OPENING = 0.7
_DAMPING = 0.7
_MOMENTUM = 0.8
# The steps on the finest level. Coarser ones are cheap, and take more by a power of their unit.
_STEPS = 30
_STEPS_GROWTH = 0.7
_MOST_STEPS = 400
# The last share of a level's steps, which get ever shorter.
_COOLING = 1 / 3
# Nodes move so little that the cells of the repulsion serve for several steps.
_SORT_EVERY = 6
# In units: how far merged nodes part towards their neighbours, and at random.
_SPLIT = 0.3
_JITTER = 0.1
# About a millisecond of repulsion, which repays the start of a thread.
_NODES_PER_WORKER = 4000


class _Level(NamedTuple):
    parent: Int32Array
    mass: Int32Array
    unit: float
    # For each node of the next finer level, the node here that it was merged into.
    merged: Int32Array

    @property
    def n_steps(self) -> int:
        return min(round(_STEPS * self.unit**_STEPS_GROWTH), _MOST_STEPS)


def positions(tree: Tree, seed: int, progress: bool) -> FloatArray:
    """Each tree round the origin. They are rooted at their centroids."""
    roots = tree.roots[np.argsort(tree.subtree_size[tree.roots], kind="stable")].astype(np.int32)
    rank = coarsening.preorder(tree.parent, tree.order, tree.subtree_size, roots)
    parent = np.empty_like(rank)
    parent[rank] = np.where(tree.parent < 0, -1, rank[tree.parent])
    # Trees within a factor of two in size go through their levels together.
    _, firsts = np.unique(np.frexp(tree.subtree_size[roots])[1], return_index=True)
    bounds = [*rank[roots[firsts]].tolist(), tree.n_nodes]
    batches = [_levels(np.maximum(parent[a:b] - a, -1)) for a, b in pairwise(bounds)]
    work = sum(len(level.parent) * level.n_steps for levels in batches for level in levels)
    random = np.random.default_rng(seed)
    with progress_bar(progress, work, "layout") as advance:
        parts = [_lay_out(levels, random, advance) for levels in batches]
    return np.concatenate([np.empty((0, 2)), *parts])[rank]


def _levels(parent: Int32Array) -> list[_Level]:
    """The forest and its coarser versions, the coarsest first."""
    n, n_trees = len(parent), np.count_nonzero(parent < 0)
    mass, merged, limit = np.ones(n, np.int32), np.arange(n, dtype=np.int32), 1
    levels = [_Level(parent, mass, 1.0, merged)]
    while len(levels[-1].parent) > _COARSEST * n_trees:
        merged = np.arange(len(parent), dtype=np.int32)
        while len(parent) > _SHRINK * len(merged):
            limit = min(2 * limit, n)
            step, parent, mass = coarsening.coarsen(parent, mass, limit)
            merged = step[merged]
        levels.append(_Level(parent, mass, math.sqrt(n / len(parent)), merged))
    return levels[::-1]


def _lay_out(
    levels: list[_Level], random: np.random.Generator, advance: Callable[[int], object]
) -> FloatArray:
    parent = levels[0].parent
    order = np.arange(len(parent), dtype=np.int32)
    xy = radial.positions(parent, order, forest.subtree_sizes(parent, order), order)
    xy *= levels[0].unit
    for i, level in enumerate(levels):
        if i:
            xy = _split(xy[levels[i - 1].merged], level)
        xy += _JITTER * level.unit * (random.random(xy.shape) - 0.5)
        _relax(xy, level, advance)
    return xy


def _split(xy: FloatArray, level: _Level) -> FloatArray:
    """Part the nodes that were merged, by moving each towards its neighbours."""
    child = np.flatnonzero(level.parent >= 0)
    above = level.parent[child]
    edge = _directions(xy[above] - xy[child])
    pull = np.zeros_like(xy)
    pull[child] = edge
    for axis in range(2):
        pull[:, axis] -= np.bincount(above, edge[:, axis], len(xy))
    return xy + _SPLIT * level.unit * _directions(pull)


def _directions(vectors: FloatArray) -> FloatArray:
    length = np.hypot(*vectors.T)
    return np.asarray(vectors / np.where(length > 0, length, 1)[:, None])


def _relax(xy: FloatArray, level: _Level, advance: Callable[[int], object]) -> None:
    parent, mass, unit, _ = level
    n = len(parent)
    starts = np.append(np.flatnonzero(parent < 0), n).astype(np.int32)
    repulsion = Repulsion(starts, mass, _SOFTENING * unit**2, _OPENING)
    siblings = np.bincount(parent + 1)[parent + 1]
    stiffness = unit / siblings**_SLACK
    gravity = np.clip(_GRAVITY_PER_NODE * mass.sum() / (len(starts) - 1), *_GRAVITY_BOUNDS)
    springs = Springs(parent, mass, stiffness, gravity, _DAMPING, _MOMENTUM)
    force = np.empty_like(xy)
    workers = workers_for(n, _NODES_PER_WORKER)
    parts = slices(repulsion.n_leaves, workers)
    for step in range(level.n_steps):
        repulsion.move(xy, step % _SORT_EVERY == 0)
        in_parallel(lambda part: repulsion.forces(part.start, part.stop, force), parts, workers)
        springs.step(xy, force, min(1, (1 - step / level.n_steps) / _COOLING))
        advance(n)
