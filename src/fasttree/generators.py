"""The paper's three kinds of synthetic graph, each in O(n + m)."""

from __future__ import annotations

import math

import numpy as np

from fasttree._kernels.graph.random_graphs import attach_by_degree, uniform_edges
from fasttree._network.graph import Graph
from fasttree._util.arguments import RngLike, as_integer, draw_seed, is_number, show
from fasttree._util.limits import check_size
from fasttree._util.messages import named

__all__ = ["barabasi_albert", "erdos_renyi", "triangular_lattice"]


def triangular_lattice(side: int) -> Graph:
    """Return a `side` x `side` grid with one diagonal per cell, its direction alternating by row.

    Node ``row * side + column`` has six neighbours, or fewer at the border.

    Examples
    --------
    >>> ft.generators.triangular_lattice(5)
    <Graph: 25 nodes, 56 edges>
    """
    side = as_integer("side", side, 0)
    check_size(side**2, 3 * side**2)
    grid = np.arange(side**2, dtype=np.int32).reshape(side, side)
    ends = [
        (grid[:, :-1], grid[:, 1:]),
        (grid[:-1], grid[1:]),
        (grid[:-1:2, :-1], grid[1::2, 1:]),
        (grid[1:-1:2, 1:], grid[2::2, :-1]),
    ]
    edges = np.concatenate([np.stack(pair, axis=-1).reshape(-1, 2) for pair in ends])
    return Graph.from_edges(edges, n_nodes=side**2)


def erdos_renyi(n: int, mean_degree: float, *, rng: RngLike = None) -> Graph:
    """Return a uniformly random graph of `n` nodes and ``round(n * mean_degree / 2)`` edges.

    It may be disconnected. Above n - 1, `mean_degree` is a ``ValueError``, except that a graph of
    under two nodes simply has no edges.

    References
    ----------
    .. [1] P. Erdős and A. Rényi, "On random graphs I", Publicationes Mathematicae 6, 1959.

    Examples
    --------
    >>> ft.generators.erdos_renyi(250, 10, rng=0)
    <Graph: 250 nodes, 1250 edges>
    """
    n, mean_degree = _check_arguments(n, mean_degree)
    return Graph.from_edges(uniform_edges(n, round(n * mean_degree / 2), draw_seed(rng)), n_nodes=n)


def barabasi_albert(n: int, mean_degree: float, *, rng: RngLike = None) -> Graph:
    """Return a graph grown by preferential attachment, with its nodes in order of age.

    With c = ``mean_degree / 2``, it starts from a clique of c + 1 nodes, and each later node joins
    c distinct earlier ones, drawn in proportion to their degrees. If c is not whole, the clique
    rounds it up and the later nodes round it either way in turn. The graph is connected if c is
    at least 1, and its mean degree tends to `mean_degree`, which may not pass n - 1.

    References
    ----------
    .. [1] A.-L. Barabási and R. Albert, "Emergence of scaling in random networks", Science 286,
       1999.

    Examples
    --------
    >>> ft.generators.barabasi_albert(250, 10, rng=0)
    <Graph: 250 nodes, 1235 edges>
    """
    n, mean_degree = _check_arguments(n, mean_degree)
    clique = min(math.ceil(mean_degree / 2) + 1, n)
    in_clique = np.arange(clique + 1) * np.arange(-1, clique) // 2
    later = in_clique[-1] + np.floor(np.arange(1, n - clique + 1) * (mean_degree / 2))
    first_edge = np.concatenate([in_clique, later]).astype(np.int32)
    ends = np.empty(2 * int(first_edge[-1]), np.int32)
    attach_by_degree(ends, first_edge, draw_seed(rng))
    return Graph.from_edges(ends.reshape(-1, 2), n_nodes=n)


def _check_arguments(n: int, mean_degree: float) -> tuple[int, float]:
    n = as_integer("n", n, 0)
    if not is_number(mean_degree):
        raise TypeError(named("mean_degree") + f" must be a number, not {show(mean_degree)}")
    if not mean_degree >= 0:
        raise ValueError(named("mean_degree") + f" must be at least 0, not {mean_degree}")
    if n < 2:
        return n, 0.0
    if mean_degree > n - 1:
        raise ValueError(
            named("mean_degree") + f" must be at most n - 1 = {n - 1}, not {mean_degree}"
        )
    check_size(n)
    check_size(n, math.ceil(n * float(mean_degree) / 2))
    return n, float(mean_degree)
