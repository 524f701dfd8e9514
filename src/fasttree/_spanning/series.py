"""``spanning_trees`` and ``edge_frequency``: many trees of one graph, which is prepared once."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import closing
from typing import Any

import numpy as np

from fasttree._io.convert import GraphLike, as_graph, is_file, shows_positions
from fasttree._kernels.graph.edges import sum_by_edge
from fasttree._kernels.spanning.builder import Fixed
from fasttree._kernels.spanning.series import Series
from fasttree._network.graph import Graph
from fasttree._network.trees import Trees
from fasttree._spanning import reduction
from fasttree._spanning.components import find_components
from fasttree._spanning.methods import METHODS, MethodName
from fasttree._util.arguments import (
    RngLike,
    as_integer,
    as_integer_vector,
    check_choice,
    draw_seed,
    node_range,
)
from fasttree._util.arrays import Array, FloatArray, Int32Array
from fasttree._util.limits import check_memory
from fasttree._util.progress import progress_bar
from fasttree._util.workers import TASKS_AHEAD, limit_workers, run_tasks, workers_for

# The methods that gain from a smaller graph. The others run on the graph as it is.
_PREPARATIONS = {
    "bfs": reduction.for_bfs,
    "bfs-hub": reduction.for_hubs,
    "prim": reduction.on_core,
    "kruskal": reduction.for_kruskal,
    "boruvka": reduction.on_core,
    "wilson": reduction.for_wilson,
}
# Work is the graph's nodes and edges, times the trees. This much takes up to two milliseconds,
# which pay for a thread.
_WORK_PER_WORKER = 2**18
# This much takes up to a tenth of a second, so that a progress bar moves.
_WORK_PER_TASK = 2**24
# The trees that one search of "bfs-hub" serves.
_LANES = 64


def spanning_trees(
    graph: GraphLike,
    count: int | None = None,
    method: MethodName = "bfs",
    *,
    roots: Any = None,
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> Trees:
    """Return many spanning trees of one graph, in less time than a loop of `spanning_tree` takes.

    The result takes 4 bytes a node for each tree. ``"bfs"`` and ``"bfs-hub"`` give the single
    call's tree from each root. The random methods keep their laws, but a seed gives other trees
    than it does in a single call.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        It may be disconnected or empty.
    count : int, optional
        How many trees. Without `roots`, the method chooses each one's roots.
    method : str
        Any of `spanning_tree`'s.
    roots : sequence of int, optional
        One position for each tree. The other components get their roots from the method.
    rng : None, int or numpy.random.Generator
        Tree i depends on the seed and i alone, so a larger `count` only adds trees.
    workers : int, optional
        Threads; by default ``OMP_NUM_THREADS``, or else one per usable core. No tree depends on it.
    progress : bool
        Show a bar on standard error during long work.

    Raises
    ------
    ValueError
        At once, if the memory cannot hold the trees.

    References
    ----------
    .. [1] M. Then et al., "The more the merrier: efficient multi-source graph traversal", VLDB
       2014.

    Examples
    --------
    >>> square = ft.Graph.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)])
    >>> trees = ft.spanning_trees(square, roots=[0, 2])
    >>> trees.parents.tolist(), trees[1].depth.tolist()
    ([[-1, 0, 1, 0], [1, 2, -1, 2]], [2, 1, 0, 1])
    >>> ft.spanning_trees(square, 100, "wilson", rng=0)
    <Trees: 100 trees of 4 nodes>
    """
    check_choice("method", method, METHODS)
    if count is None and roots is None:
        raise TypeError("give count, for that many trees, or roots=, for one from each")
    count = None if count is None else as_integer("count", count, 0)
    with limit_workers(workers):
        converted = as_graph(graph)
        n = converted.n_nodes
        if roots is not None:
            if not shows_positions(graph, converted):
                kind = "file" if is_file(graph) else type(graph).__name__
                raise ValueError(
                    f"roots are positions, and this {kind}'s nodes go by labels "
                    "that differ from them; call graph = as_graph(graph), and pass "
                    "roots=graph.index(labels)"
                )
            roots = _as_roots(roots, count, n)
        count = len(roots) if count is None else count
        check_memory(
            4 * count * (n + 1),
            f"{count:,} trees of {n:,} nodes",
            "ask for fewer, or call edge_frequency, which keeps no tree",
        )
        seed, parents = draw_seed(rng), np.empty((count, n), np.int32)

        def fill(series: Series) -> Callable[[slice], None]:
            return lambda part: series.fill(
                part.start, parents[part], None if roots is None else roots[part]
            )

        _run(converted, count, method, seed, fill, progress)
    first = np.full(count, -1, np.int32) if roots is None else roots
    return Trees._wrap(parents, first, converted._nodes)


def edge_frequency(
    graph: GraphLike,
    count: int = 1000,
    method: MethodName = "wilson",
    *,
    rng: RngLike = None,
    workers: int | None = None,
    progress: bool = False,
) -> FloatArray:
    """Return, for each row of the graph's ``edges()``, the share of `count` trees that hold it.

    They are the trees of `spanning_trees` with the same arguments, and none is kept: each thread
    takes O(n + m) memory. The shares sum to a tree's number of edges. With ``"wilson"`` they
    estimate effective resistance, or spanning edge centrality, with a standard error of at most
    0.5 / sqrt(count).

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
        It may be disconnected or empty. Weights are not read.
    count : int
        How many trees.
    method, rng, progress
        As in `spanning_trees`.
    workers : int, optional
        Threads; by default ``OMP_NUM_THREADS``, or else one per usable core.

    References
    ----------
    .. [1] T. Hayashi, T. Akiba and Y. Yoshida, "Efficient algorithms for spanning tree
       centrality", IJCAI 2016.

    Examples
    --------
    >>> triangle_with_tail = [(0, 1), (0, 2), (1, 2), (2, 3)]
    >>> ft.edge_frequency(triangle_with_tail, 100_000, rng=0).round(1).tolist()
    [0.7, 0.7, 0.7, 1.0]
    """
    check_choice("method", method, METHODS)
    count = as_integer("count", count, 1)
    if count >= 2**63:
        raise ValueError(f"count must be under 2^63, not {count}")
    tallies: list[Array] = []
    with limit_workers(workers):
        converted = as_graph(graph)

        def tally(series: Series) -> Callable[[slice], None]:
            tallies.append(counts := np.zeros(2 * converted.n_edges, np.int64))
            return lambda part: series.count_arcs(part.start, part.stop, counts)

        seed = draw_seed(rng)
        if not converted.n_edges:
            return np.zeros(0)
        _run(converted, count, method, seed, tally, progress)
    for other in tallies[1:]:
        tallies[0] += other
    return sum_by_edge(converted._indptr, converted._indices, tallies[0]) / count


def _as_roots(roots: Any, count: int | None, n: int) -> Int32Array:
    # The copy is what is checked, since another thread may write to the caller's array.
    array = as_integer_vector("roots", roots).copy()
    if count is not None and count != len(array):
        raise ValueError(f"count={count}, but roots has {len(array)}; give one of the two")
    if (is_bad := (array < 0) | (array >= n)).any():
        i = is_bad.argmax()
        raise ValueError(f"roots[{i}] = {array[i]} is not a node: {node_range(n)}")
    return array.astype(np.int32, copy=False)


def _run(
    graph: Graph,
    count: int,
    name: MethodName,
    seed: int,
    start_worker: Callable[[Series], Callable[[slice], None]],
    progress: bool,
) -> None:
    """Hand the numbers of the trees, in parts, to a worker for each thread."""
    if not (count and graph.n_nodes):
        return
    new_series = _prepare(graph, count, name, seed)
    work = graph.n_nodes + graph.n_edges
    workers = workers_for(count * work, _WORK_PER_WORKER)
    size = max(min(_WORK_PER_TASK // work, count // (TASKS_AHEAD * workers)), 1)
    if name == "bfs-hub":
        # Round up to whole searches, unless that would leave a thread without a part.
        size = min(-(-size // _LANES) * _LANES, -(-count // workers))

    def start() -> Callable[[int], int]:
        run = start_worker(new_series())

        def run_from(first: int) -> int:
            end = min(first + size, count)
            run(slice(first, end))
            return end - first

        return run_from

    parts = run_tasks(start, range(0, count, size), workers)
    with closing(parts), progress_bar(progress, count, name, " trees") as advance:
        for n_trees in parts:
            advance(n_trees)


def _prepare(graph: Graph, count: int, name: MethodName, seed: int) -> Callable[[], Series]:
    method, components = METHODS[name], find_components(graph)
    rows = graph._indptr, graph._indices
    roots = None if method.has_root else components.lowest_nodes()
    if method.is_random:
        prepare = _PREPARATIONS.get(name, reduction.as_it_is)
        new_builder = prepare(method.builder, graph, components, count)
    else:
        parent = method.builder(*rows).tree(-1, None)[0]
        roots = np.flatnonzero(parent < 0).astype(np.int32)
        # In the order of the components.
        roots = roots[np.argsort(components.number[roots])]
        new_builder = lambda: Fixed(*rows, parent)  # noqa: E731
    return lambda: Series(
        new_builder(), seed, components.nodes, components.starts, components.number, roots
    )
