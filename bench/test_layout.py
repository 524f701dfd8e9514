"""The "force" layout against Graphviz's ``sfdp``: time, and two scores that are better if higher.

Spread: the occupied cells of a 400 x 400 grid over the drawing, for each node.
Faithfulness: of each node's five nearest in the drawing, the share within four hops in the tree.
"""

import copy
import shutil
import subprocess

import numpy as np
import pytest
from scipy.spatial import KDTree

import fasttree as ft

from harness import Peer, Target, figure, seconds, verdict

SFDP = ["sfdp", "-Tplain", "-Goverlap=true", "-Gsplines=false"]
GRID, NEAREST, HOPS = 400, 5, 4
LEAST_SCORE = 0.95
MOST_SECONDS = 30
# sfdp takes seconds at the first size, half a minute past the second, and minutes past the third.
REPEATED_NODES, ALL_METHODS_NODES, MOST_NODES = 5_000, 30_000, 60_000


def spread(_, xy):
    cells = GRID * (xy - xy.min(axis=0)) / np.ptp(xy, axis=0).max()
    return len(np.unique(np.minimum(cells.astype(int), GRID - 1), axis=0)) / len(xy)


def faithfulness(tree, xy):
    nearest = KDTree(xy).query(xy, NEAREST + 1)[1][:, 1:]
    return np.mean(tree.distance(np.arange(len(xy)).repeat(NEAREST), nearest.ravel()) <= HOPS)


def as_dot(tree):
    nodes = "".join(f"{v};" for v in range(tree.n_nodes))
    edges = "".join(f"{u}--{v};" for u, v in tree.edges().tolist())
    return f"graph {{node [shape=point]; {nodes} {edges}}}".encode()


def from_plain(output):
    rows = [line.split()[1:4] for line in output.decode().splitlines() if line.startswith("node")]
    table = np.array(rows, float)
    return table[table[:, 0].argsort(), 1:]


def is_layout(tree, xy):
    return xy.shape == (tree.n_nodes, 2) and np.isfinite(xy).all()


@pytest.mark.skipif(not shutil.which("sfdp"), reason="needs Graphviz's sfdp")
@pytest.mark.networks("powergrid", "users", "citations")
@pytest.mark.parametrize("method", ["compact", "prim", "kruskal", "dfs"])
def test_against_sfdp(network, method, race, report, quick):
    if network.n > (MOST_NODES if method == "compact" else ALL_METHODS_NODES):
        pytest.skip("sfdp would take too long")
    tree = ft.spanning_tree(network.graph, method, rng=0)
    name, dot, drawn = f"{network.name}, {method}", as_dot(tree), {}

    def keep(who, xy):
        drawn[who] = xy
        return is_layout(tree, xy)

    peer = Peer(
        "sfdp",
        lambda _: subprocess.run(SFDP, input=dot, capture_output=True, check=True).stdout,
        lambda output, _: keep("sfdp", from_plain(output)),
        prepare=lambda: None,
    )
    race(
        Target('`layout(tree, "force")`', overall=8),
        name,
        lambda seed: ft.layout(copy.copy(tree), "force", rng=seed),
        lambda xy, _: keep("ours", xy),
        arguments=range(1 if quick or network.n > REPEATED_NODES else 3),
        against=[peer],
    )
    row, ratios = {"Tree": name, "Nodes": f"{network.n:,}"}, []
    for score in spread, faithfulness:
        ours, theirs = score(tree, drawn["ours"]), score(tree, drawn["sfdp"])
        ratios.append(ours / theirs)
        row[f"{score.__name__.title()}: ours, sfdp"] = f"{ours:.3f}, {theirs:.3f}"
    row["Target"] = f"{LEAST_SCORE} of each: {verdict(min(ratios) >= LEAST_SCORE)}"
    report.add_row('Scores of `"force"`', row)


@pytest.mark.networks("web")
def test_whole_network(network, report):
    runs = [
        seconds(lambda seed: ft.layout(copy.copy(network.graph), "force", rng=seed), seed)
        for seed in range(3)
    ]
    tree = ft.spanning_tree(network.graph, "compact")
    assert all(is_layout(tree, xy) for _, xy in runs)
    median = np.median([elapsed for elapsed, _ in runs])
    row = {
        "Network": network.name,
        "Nodes": f"{network.n:,}",
        "Faithfulness": f"{faithfulness(tree, runs[0][1]):.3f}",
        "Seconds": figure(median),
        "Target": f"under {MOST_SECONDS}: {verdict(median < MOST_SECONDS)}",
    }
    report.add_row('`layout(graph, "force")`, with its compact tree', row)
