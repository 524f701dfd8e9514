"""One huge network: time per edge as it grows, peak memory, and ``bfs`` out of cache."""

import statistics
from functools import partial

import numpy as np
from scipy.sparse import csgraph

import fasttree as ft
from fasttree._spanning import METHODS

from harness import Network, Peer, Target, figure, is_bfs_tree, peak_bytes, seconds

EDGES_PER_NODE = 10
MOST_GROWTH = 3
# In units of the finished CSR; for a shared memory map, one int32 per node for the check.
MOST_MEMORY = {"`from_edges`": 1.5, "`read`": 3, "`from_csr(copy=False)`": 0.1}


def within(value, limit):
    return f"{figure(value)}x, at most {limit}x: {'met' if value <= limit else '**over**'}"


def steps_at(n, folder):
    """Return a random graph of n nodes, and each step of the main job as a call without input."""
    edges = np.random.default_rng(0).integers(n, size=(EDGES_PER_NODE * n, 2), dtype=np.int32)
    graph = ft.Graph.from_edges(edges, n_nodes=n)
    # Lines are grouped by their first end, as in most real files, but the ids are in no order.
    names = np.random.default_rng(1).permutation(n)
    ft.write(ft.Graph.from_csr(graph.indptr, graph.indices, labels=names), folder / "edges.txt")
    mapped = []
    for name in ("indptr", "indices"):
        np.save(folder / f"{name}.npy", getattr(graph, name))
        mapped.append(np.load(folder / f"{name}.npy", mmap_mode="r"))
    return graph, {
        "`read`": partial(ft.read, folder / "edges.txt"),
        "`from_edges`": partial(ft.Graph.from_edges, edges, n_nodes=n),
        "`from_csr(copy=False)`": partial(ft.Graph.from_csr, *mapped, copy=False),
        **{f"`{name}`": partial(ft.spanning_tree, graph, name, rng=0) for name in METHODS},
    }


def test_scaling(report, quick, tmp_path_factory):
    sizes = [10**3, 10**4] if quick else [10**4, 10**5, 10**6, 10**7]
    times = {}
    for n in sizes:
        folder = tmp_path_factory.mktemp("scale")
        graph, steps = steps_at(n, folder)
        tree_edges = n - 1 - graph.components().max()
        for name, step in steps.items():
            runs = [seconds(lambda call: call(), step) for _ in range(1 if n > 10**6 else 3)]
            assert runs[0][1].n_edges == (graph.n_edges if name in MOST_MEMORY else tree_edges)
            median = statistics.median(elapsed for elapsed, _ in runs)
            times.setdefault(name, []).append(median / graph.n_edges * 1e9)
            del runs
        if n == sizes[-1]:
            report_memory(report, graph, steps)
        (folder / "edges.txt").unlink()
    for name, row in times.items():
        cells = {f"n = {n:,}": figure(ns) for n, ns in zip(sizes, row, strict=True)}
        growth = within(row[-1] / row[-2], MOST_GROWTH)
        report.add_row("Scaling, ns per edge", {"Step": name, **cells, "Last growth": growth})


def report_memory(report, graph, steps):
    csr = graph.indptr.nbytes + graph.indices.nbytes
    for name, limit in MOST_MEMORY.items():
        peak = peak_bytes(lambda call: call(), steps[name])[0]
        report.add_row(
            f"Peak memory at n = {graph.n_nodes:,}",
            {"Step": name, "MB": figure(peak / 1e6), "Against the CSR": within(peak / csr, limit)},
        )


def test_bfs_out_of_cache(race, quick):
    n, rng = 10**4 if quick else 10**6, np.random.default_rng(0)
    edges = ft.generators.barabasi_albert(n, 10, rng=0).edges()
    network = Network(f"Barabási–Albert, {n:,}", ft.Graph.from_edges(rng.permutation(n)[edges]))
    race(
        Target("`bfs`, shuffled ids", overall=4.5),
        network.name,
        lambda root: ft.spanning_tree(network.graph, "bfs", root=root, rng=rng, workers=1),
        lambda tree, root: is_bfs_tree(network, tree.parent, root),
        arguments=network.roots(),
        against=[
            Peer(
                "SciPy `breadth_first_order`",
                lambda root: csgraph.breadth_first_order(network.scipy, root, directed=True),
                lambda result, _: len(result[0]) == n,
            )
        ],
    )


def test_bfs_on_two_workers(race, quick):
    n = 10**4 if quick else 5 * 10**6
    edges = np.random.default_rng(0).integers(n, size=(EDGES_PER_NODE * n, 2), dtype=np.int32)
    network = Network(f"{len(edges):,} random edges", ft.Graph.from_edges(edges, n_nodes=n))
    del edges

    def search(workers, root):
        return ft.spanning_tree(network.graph, "bfs", root=root, rng=0, workers=workers)

    def is_fifo(tree, root):
        order, parent = csgraph.breadth_first_order(network.scipy, root)
        return np.array_equal(tree.order[: len(order)], order) and np.array_equal(
            tree.parent[order[1:]], parent[order[1:]]
        )

    race(
        Target("`bfs`, `workers=2`", overall=1.4),
        network.name,
        partial(search, 2),
        is_fifo,
        arguments=network.roots()[:9],
        against=[Peer("`workers=1`", partial(search, 1), is_fifo)],
    )
