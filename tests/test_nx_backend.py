"""The backend against NetworkX itself, and under NetworkX's own tests."""

import inspect
import json
import os
import random
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from _fasttree_nx_info import get_info
from fasttree import _nx_backend

from strategies import graphs, seeds

pytestmark = pytest.mark.skipif(
    not entry_points(group="networkx.backends", name="fasttree"),
    reason="fasttree is not installed, so NetworkX does not find its entry point",
)

FUNCTIONS = sorted(get_info()["functions"])
NETWORKX_TESTS = [
    "centrality/tests/test_betweenness_centrality.py",
    "centrality/tests/test_closeness_centrality.py",
    "centrality/tests/test_harmonic_centrality.py",
    "shortest_paths/tests/test_generic.py::TestAverageShortestPathLength",
    "tests/test_cluster.py",
    "tests/test_distance_measures.py::TestDistance",
    "tests/test_wiener.py",
]
# Test functions, since one of them has most of the cases. A tenth under NetworkX 3.6's count, as
# its releases add and merge tests.
LEAST_RUN = 50

KEYS = [int, str, lambda v: (v, "x"), lambda v: [v, str(v), (v,), frozenset([v]), v + 0.5][v % 5]]
ODD = {
    "null": nx.Graph(),
    "null multigraph": nx.MultiGraph(),
    "single": nx.empty_graph(1),
    "loop": nx.Graph([(0, 0)]),
    "two apart": nx.empty_graph(2),
    "edge": nx.path_graph(2),
    "path": nx.path_graph(5),
    "unread weights": nx.karate_club_graph(),
    "keys that NumPy would merge": nx.path_graph(["a", "a\0", 2**70, 2**70 + 1, True, 0.5]),
    "odd attributes": nx.Graph({0: {1: {"weight": "heavy"}}, 1: {2: {"weight": None}}}),
    "view": nx.karate_club_graph().subgraph([33, 2, 0, 1, 8, 16]),
    "undirected view": nx.DiGraph([(1, 0), (0, 1), (2, 1), (0, 2)]).to_undirected(as_view=True),
    "large, for searches one by one": nx.disjoint_union(nx.wheel_graph(70), nx.star_graph(70)),
}


def calls(G):
    nodes = list(G)
    one, some = nodes[-1] if nodes else 0, [*nodes[::-2], "absent", *nodes[:1]]
    for name in FUNCTIONS:
        yield name, {}
    for method in ["dijkstra", "bellman-ford", "floyd-warshall", "floyd-warshall-numpy", "other"]:
        yield "average_shortest_path_length", {"method": method}
    yield "diameter", {"usebounds": True}
    for u in [None, one, "absent", [one]]:
        yield "closeness_centrality", {"u": u, "wf_improved": False}
    yield "closeness_centrality", {"u": one}
    for normalized, endpoints in [(False, False), (False, True), (True, True)]:
        yield "betweenness_centrality", {"normalized": normalized, "endpoints": endpoints}
        for k in [1, 3]:
            options = {"normalized": normalized, "endpoints": endpoints}
            yield "betweenness_centrality", {"k": k, "seed": k, **options}
    for k in [len(G), len(G) - 1, len(G) + 1, 2, 0, -1, 1.5, "2"]:
        yield "betweenness_centrality", {"k": k, "seed": 1}
    for bunch in [one, some, [], -7, [[]]]:
        yield "harmonic_centrality", {"nbunch": bunch}
        yield "harmonic_centrality", {"sources": bunch}
        yield "harmonic_centrality", {"nbunch": bunch, "sources": some}
        yield "clustering", {"nodes": bunch}
        yield "average_clustering", {"nodes": bunch}
    yield "average_clustering", {"count_zeros": False}


def outcome(name, G, options, backend):
    try:
        return getattr(nx, name)(G, **options, backend=backend)
    except Exception as error:
        return error


def check(G):
    for name, options in calls(G):
        found, expected = (outcome(name, G, options, by) for by in ["fasttree", "networkx"])
        assert type(found) is type(expected), (name, options, found)
        if isinstance(expected, Exception):
            assert str(found) == str(expected), (name, options)
            continue
        if isinstance(expected, dict):
            assert [(v, type(x)) for v, x in found.items()] == [
                (v, type(x)) for v, x in expected.items()
            ], (name, options)
        assert found == pytest.approx(expected, rel=1e-12, abs=0, nan_ok=True), (name, options)


@pytest.mark.parametrize("name", ODD)
def test_odd_graphs_match(name):
    check(ODD[name])


@settings(max_examples=40)
@given(graphs(20), st.sampled_from([nx.Graph, nx.MultiGraph]), st.sampled_from(KEYS), seeds)
def test_generated_graphs_match(graph, kind, key, seed):
    order = np.random.default_rng(seed).permutation(graph.n_nodes).tolist()
    edges = graph.edges().tolist()
    G = kind()
    G.add_nodes_from(map(key, order))
    G.add_edges_from((key(u), key(v)) for u, v in [*edges, *edges[::3], (order[0], order[0])])
    check(G)


def test_an_iterator_of_nodes_is_read_once():
    G = nx.complete_graph(4)
    assert nx.clustering(G, iter([2, 1]), backend="fasttree") == {2: 1, 1: 1}
    assert nx.harmonic_centrality(G, iter([2]), None, iter([0, 1]), backend="fasttree") == {2: 2}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_directed_and_weighted_calls_are_declined(name):
    weight = "distance" if name in ("closeness_centrality", "harmonic_centrality") else "weight"
    for kind, options in [(nx.DiGraph, {}), (nx.MultiDiGraph, {}), (nx.Graph, {weight: "w"})]:
        with pytest.raises(NotImplementedError, match="for the given arguments"):
            getattr(nx, name)(nx.cycle_graph(4, kind), **options, backend="fasttree")


def test_given_eccentricities_are_declined():
    with pytest.raises(NotImplementedError, match="for the given arguments"):
        nx.diameter(nx.cycle_graph(4), {0: 9}, backend="fasttree")


@pytest.mark.parametrize("kind", [random.Random, np.random.RandomState, np.random.default_rng])
def test_a_generator_gives_networkxs_sources_call_after_call(kind):
    G, ours, theirs = nx.les_miserables_graph(), kind(5), kind(5)
    for k in [4, 60]:
        found = nx.betweenness_centrality(G, k, seed=ours, backend="fasttree")
        expected = nx.betweenness_centrality(G, k, seed=theirs, backend="networkx")
        assert found == pytest.approx(expected, rel=1e-12, abs=0)


def add_parameter(monkeypatch, name, default, position):
    """Give NetworkX's function a parameter `novel`, as a later release might."""
    function = inspect.unwrap(getattr(nx, name), stop=lambda inner: type(inner) is nx._dispatchable)
    parameters = list(inspect.signature(function).parameters.values())
    kind = parameters[position].kind
    parameters.insert(position, inspect.Parameter("novel", kind, default=default))
    monkeypatch.setattr(function, "_sig", inspect.Signature(parameters))
    monkeypatch.setattr(nx, name, function)
    return function


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("position", [1, -2], ids=["second", "keyword-only"])
@pytest.mark.parametrize(("default", "equal"), [(None, None), (1000.0, 1000), ("a", np.str_("a"))])
def test_a_new_parameter_runs_only_at_its_default(monkeypatch, name, position, default, equal):
    G = nx.lollipop_graph(4, 3)
    expected = pytest.approx(getattr(nx, name)(G, backend="networkx"))
    function = add_parameter(monkeypatch, name, default, position)

    def ways(value):
        return [((G,), {"novel": value}), *([((G, value), {})] if position == 1 else [])]

    for args, kwargs in [((G,), {}), *ways(equal)]:
        assert function(*args, **kwargs, backend="fasttree") == expected
        assert _nx_backend.should_run(name, args, kwargs) is True
    for args, kwargs in [*ways(0), *ways("b"), *ways(np.arange(3))]:
        with pytest.raises(NotImplementedError, match="for the given arguments"):
            function(*args, **kwargs, backend="fasttree")
        assert _nx_backend.should_run(name, args, kwargs) == "`novel` is not supported"


@pytest.mark.parametrize("ask", [_nx_backend.can_run, _nx_backend.should_run])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_calls_that_fit_no_signature_are_declined(ask, name):
    G = nx.path_graph(3)
    assert ask(name, (G,), {"novel": None}) == "`novel` is not supported"
    for args, kwargs in [((), {}), ((G,), {"G": G}), ((G, *[None] * 20), {})]:
        assert "not supported" in ask(name, args, kwargs)
    assert "not supported" in ask("pagerank", (G,), {})


def test_odd_values_are_declined():
    G = nx.path_graph(3)
    for method in ["newer", np.arange(3)]:
        reason = _nx_backend.should_run("average_shortest_path_length", (G, None, method), {})
        assert "`method`" in reason


@pytest.mark.skipif(
    "sp" not in inspect.signature(nx.closeness_centrality).parameters, reason="needs NetworkX 3.7"
)
def test_given_distances_are_left_to_networkx():
    with nx.config.backend_priority(algos=["fasttree"]):
        assert nx.closeness_centrality(nx.path_graph(2), 0, sp={0: {0: 0, 1: 4}}) == 0.25


def test_a_priority_leaves_the_rest_to_networkx(caplog):
    caplog.set_level("DEBUG", "networkx")
    G = nx.Graph([(0, 1, {"weight": 5})])
    with nx.config.backend_priority(algos=["fasttree"]):
        assert nx.diameter(G, weight="weight") == 5
        assert nx.clustering(G, 0) == 0
        assert "Using backend 'fasttree'" not in caplog.text
        assert nx.diameter(G) == 1
        assert "Using backend 'fasttree'" in caplog.text


def test_a_second_call_sees_changes_and_gives_no_warning():
    G = nx.path_graph(6)
    view = G.subgraph(range(5))
    assert nx.diameter(view, backend="fasttree") == 4
    G.add_edge(0, 4)
    assert nx.diameter(view, backend="fasttree") == 2


@pytest.mark.spawns
def test_importing_networkx_loads_neither_fasttree_nor_numpy():
    code = (
        "import sys, networkx as nx\n"
        "assert 'fasttree' in nx.diameter.backends and 'fasttree' in nx.diameter.__doc__\n"
        "assert not {'fasttree', 'numpy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-W", "error", "-c", code], check=True)


@pytest.mark.spawns
def test_networkx_passes_its_own_tests_on_the_backend(tmp_path, capsys):
    root = Path(nx.__file__).parent
    search_path = os.pathsep.join([str(Path(__file__).parent), *filter(None, sys.path)])
    environment = {
        "NETWORKX_TEST_BACKEND": "fasttree",
        # The tests build their graphs with functions that the backend lacks.
        "NETWORKX_FALLBACK_TO_NX": "True",
        "PYTEST_ADDOPTS": "",
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "PYTHONPATH": search_path,
    }
    # An empty configuration, or ours would apply when the environment is inside the checkout.
    (tmp_path / "pytest.ini").touch()
    options = ["-q", "-c", "pytest.ini", "-p", "nx_counter", f"--confcutdir={root}"]
    files = [f"{root}/algorithms/{name}" for name in NETWORKX_TESTS]
    run = subprocess.run(
        [
            sys.executable,
            "-m",
            "pytest",
            *options,
            f"--rootdir={root}",
            "-pno:cacheprovider",
            *files,
        ],
        cwd=tmp_path,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr
    ran = json.loads((tmp_path / "ran.json").read_text())
    tests = {case.partition("[")[0] for case in ran}
    with capsys.disabled():
        print(f"\nNetworkX {nx.__version__}: {run.stdout.splitlines()[-1]}")
        print(f"{len(ran)} cases of {len(tests)} tests ran on fasttree")
    assert len(tests) >= LEAST_RUN
    assert set().union(*ran.values()) == set(FUNCTIONS)
