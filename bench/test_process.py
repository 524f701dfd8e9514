"""Whole processes: what ``import fasttree`` costs, and the main job from start to exit."""

import os
import statistics
import subprocess
import sys

import numpy as np
import pytest
from scipy.sparse import csgraph

import fasttree as ft

from harness import Network, Peer, Target, figure, library, same_rows, verdict

IMPORT_LIMIT_MS = 30
IMPORT_REPEATS = 7
MEAN_DEGREE = 10
REPEATS = range(3)

TIMED_IMPORT = """
import time, numpy
start = time.perf_counter()
{}
print(time.perf_counter() - start)
"""
# Each peer reads, drops loops and parallel edges as we do, searches from node 0, and writes.
PEERS = {
    "igraph": """
import sys, igraph
graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=False).simplify()
order, _, parent = graph.bfs(0)
with open(sys.argv[2], "w") as file:
    file.writelines(f"{parent[v]} {v}\\n" for v in order[1:])
""",
    "networkit": """
import sys, networkit
graph = networkit.graphio.EdgeListReader("\\t", 0).read(sys.argv[1])
graph.removeSelfLoops()
with open(sys.argv[2], "w") as file:
    def visit(u, v, weight, edge):
        file.write(f"{u} {v}\\n")
    networkit.graph.Traversal.BFSEdgesFrom(graph, 0, visit)
""",
}


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """Run Python with bytecode cached, as it is in an installed package."""
    variables = {**os.environ, "PYTHONPYCACHEPREFIX": str(tmp_path_factory.mktemp("bytecode"))}
    variables.pop("PYTHONDONTWRITEBYTECODE", None)
    return lambda *words: subprocess.check_output([sys.executable, *words], env=variables)


@pytest.mark.parametrize(
    ("statement", "limit"),
    [
        ("import fasttree", IMPORT_LIMIT_MS),
        ("from fasttree import read, spanning_tree, write", None),
        ("from fasttree import *", None),
    ],
)
def test_import(statement, limit, python, report):
    script = TIMED_IMPORT.format(statement)
    python("-c", script)
    ms = 1e3 * statistics.median(float(python("-c", script)) for _ in range(IMPORT_REPEATS))
    target = f"{limit}: {verdict(ms <= limit)}" if limit else ""
    row = {"Statement": f"`{statement}`", "ms": figure(ms), "Target": target}
    report.add_row("Import, after NumPy's", row)


def test_huge_job(python, race, huge, tmp_path):
    source, output = huge.path, tmp_path / "tree.txt"
    order, parents = csgraph.breadth_first_order(huge.expected, 0)

    def ours(_):
        python("-m", "fasttree", "tree", source, "--root", "0", "-o", output)
        return output

    def check(path, _):
        parent, child = library("polars").read_csv(path, separator="\t", has_header=False)
        return np.array_equal(child, np.sort(order[1:])) and np.array_equal(parent, parents[1:])

    name = "Polars and SciPy, reading alone"
    race(
        Target("`fasttree tree`, the whole process, huge", overall=2.8),
        huge.name,
        ours,
        check,
        arguments=REPEATS,
        against=[Peer(name, huge.read_with_polars, lambda got, _: same_rows(got, huge.expected))],
    )


def test_main_job(python, race, quick, tmp_path):
    m = 50_000 if quick else 5_000_000
    graph = ft.generators.barabasi_albert(2 * m // MEAN_DEGREE, MEAN_DEGREE, rng=0)
    network = Network(f"{graph.n_edges:,} shuffled edges", graph)
    source, output = tmp_path / "network.txt", tmp_path / "tree.txt"
    np.savetxt(source, network.shuffled_edges, fmt="%d", delimiter="\t")
    depth = csgraph.shortest_path(network.scipy, unweighted=True, indices=0)

    def ours(_):
        python("-m", "fasttree", "tree", source, "--root", "0", "-o", output)
        return output

    def peer(name):
        def call(_):
            library(name)
            python("-c", PEERS[name], source, tmp_path / f"{name}.txt")
            return tmp_path / f"{name}.txt"

        return Peer(name, call, check)

    def check(path, _):
        # Not the very same tree: NetworKit takes neighbours in the order of the file.
        parent, child = np.loadtxt(path, np.int32).T
        return (
            np.array_equal(np.sort(child), np.arange(1, network.n))
            and np.array_equal(depth[child], depth[parent] + 1)
            and np.all(network.scipy[parent, child])
        )

    race(
        Target("`fasttree tree`, the whole process", overall=5),
        network.name,
        ours,
        check,
        arguments=REPEATS,
        against=[peer(name) for name in PEERS],
    )
