"""``fasttree backbone``."""

import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import fasttree as ft
from fasttree._cli import summary


@pytest.fixture
def graph():
    edges = ft.generators.barabasi_albert(60, 8, rng=0).edges()
    graph = ft.Graph.from_edges(edges, weights=np.arange(len(edges)) % 7 + 1)
    ft.write(graph, "net.txt")
    return graph


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {}),
        ("--count 2 --seed 3", {"count": 2, "rng": 3}),
        ("-m convex", {"method": "convex"}),
        ("-m salience --threshold 0.2", {"method": "salience", "threshold": 0.2}),
        ("-m salience --samples 9 --weight 2", {"method": "salience", "samples": 9, "weight": 2}),
        ("--weighted", {"weight": True}),
    ],
)
def test_it_is_the_librarys_backbone(run, graph, flags, options):
    assert run("backbone", "net.txt", "-o", "out.npz", *flags.split()).status == 0
    expected = ft.backbone("net.txt", **{"rng": 0, **options})
    found = ft.read("out.npz", weight="weight" in options)
    assert np.array_equal(found.edges(), expected.edges())
    assert np.array_equal(found.weights, expected.weights)


def test_the_summary_compares_before_and_after(run, graph):
    result = run("backbone", "net.txt")
    kept = nx.Graph(result.edges)
    for line, peer in zip(result.err.splitlines(), [graph.to_networkx(), kept], strict=True):
        assert (
            f"1 component, mean distance {nx.average_shortest_path_length(peer):.2f}, "
            f"clustering {nx.average_clustering(peer):.3g};"
        ) in line
    assert f"{len(kept.edges)} edges ({len(kept.edges) / graph.n_edges:.1%})" in result.err


def test_a_costly_mean_distance_is_sampled(run, graph, monkeypatch):
    monkeypatch.setattr(summary, "_EXACT_SECONDS", 0)
    monkeypatch.setattr(summary, "_SAMPLES", 20)
    found = re.search(r"distance (\S+) ± (\S+) \(sampled\)", run("backbone", "net.txt").err)
    assert abs(float(found[1]) - ft.distances(graph).mean) < 4 * float(found[2])


@pytest.mark.parametrize("method", ["trees", "salience", "convex"])
@pytest.mark.parametrize("content", ["", "a a 1\n"])
def test_no_edges(run, method, content):
    Path("net.txt").write_text(content)
    result = run("backbone", "net.txt", "-m", method, "--weighted")
    assert result.edges == []
    assert "mean distance undefined" in result.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-m convex --count 4", "--count is only for the backbone 'trees'"),
        ("--threshold 0.5", "--threshold is only for the backbone 'salience'"),
        ("-m salience --threshold nan", "from 0 to 1"),
        ("--parallel", "--parallel needs --keep-columns"),
    ],
)
def test_flags_that_conflict(run, flags, message):
    assert message in run("backbone", "missing.txt", *flags.split()).error(2)
