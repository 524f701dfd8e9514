"""Draw the sources of an estimate. Every part of a graph gets its own, so that none is missed."""

from __future__ import annotations

import numpy as np

from fasttree._network.graph import Graph
from fasttree._util.arguments import RngLike, as_integer, check_rng, draw_seed
from fasttree._util.arrays import Array, FloatArray


def as_samples(samples: int | None, rng: RngLike) -> int | None:
    """Check both arguments."""
    if rng is not None:
        check_rng(rng)
    return None if samples is None else as_integer("samples", samples, 1)


def draw_by_component(graph: Graph, sizes: Array, samples: int, rng: RngLike) -> Array:
    """`samples` nodes of each component, or all of a smaller one. None is isolated."""
    nodes = _shuffled(graph.n_nodes, _bits(rng))
    nodes = nodes[np.argsort(graph._components[nodes], kind="stable")]
    return nodes[(_ranks(sizes) < samples) & (graph.degree[nodes] > 0)]


def draw_by_weight(weight: Array, sizes: Array, samples: int, rng: RngLike) -> FloatArray:
    """New weights, equal to the old on average, of which `samples` in each part are not zero.

    The parts are runs of `sizes` nodes, and each keeps its total. The weights are whole numbers.
    A node as heavy as a drawn one would become is taken as it is. The others are laid end to end
    and drawn at equal steps from a random start (Madow, Ann. Math. Statist. 1949).
    """
    bits = _bits(rng)
    part, rank = np.repeat(np.arange(len(sizes)), sizes), _ranks(sizes)
    nodes = _shuffled(len(weight), bits)
    nodes = nodes[np.lexsort((-weight[nodes], part[nodes]))]
    own = weight[nodes].astype(np.int64)
    total = own.cumsum()
    # The weight that follows each node in its part.
    after = total[sizes.cumsum() - 1][part] - total
    is_certain = own * (samples - rank) >= own + after
    draws = np.maximum(samples - np.bincount(part[is_certain], minlength=len(sizes)), 1)[part]
    rest = np.maximum(np.add.reduceat(own * ~is_certain, sizes.cumsum() - sizes), 1)[part]
    start = (bits.random_raw(len(sizes)) >> np.uint64(1)).astype(np.int64)[part] % rest
    is_drawn = (after * draws + start) % rest + own * draws >= rest
    drawn = np.empty(len(weight))
    drawn[nodes] = np.where(is_certain, own, is_drawn * rest / draws)
    return drawn


def _bits(rng: RngLike) -> np.random.PCG64:
    return np.random.PCG64(draw_seed(rng))


def _shuffled(count: int, bits: np.random.PCG64) -> Array:
    # By random keys: NumPy keeps raw bits fixed across its releases, but not `permutation`.
    return np.argsort(bits.random_raw(count))


def _ranks(sizes: Array) -> Array:
    """Count from 0 in each run."""
    ranks: Array = np.arange(sizes.sum()) - np.repeat(sizes.cumsum() - sizes, sizes)
    return ranks
