"""GEXF, JSON and DOT as we write them, loaded by their own libraries and by us."""

import json
import math
import shutil
import subprocess
from xml.etree import ElementTree

import networkx as nx
import pytest

import fasttree as ft
from fasttree._cli import main

TEXTS = ['say "hi"', "a\\", "\\N", 'b\\"', "<b>x</b>", "</script>", "&amp;", "two\nlines"]
TEXTS += ["node", "graph", "a:b", "--", "%1", "é名", "007", "#x"]
LABELS = {"text": TEXTS, "digits": ["2", "1", "3"], "integers": [5, -1, 3]}
LABELS |= {"large": [2**60 + 1, 2**60 + 2, 3]}
WEIGHTS = [2.5, 0, -1, 1e-30, math.inf]


def path_of(labels):
    n = len(labels)
    weights = [WEIGHTS[i % len(WEIGHTS)] for i in range(n - 2)]
    # The last node is isolated.
    graph = ft.Graph.from_edges([(i, i + 1) for i in range(n - 2)], labels=labels, weights=weights)
    return graph.with_node_data(
        note=TEXTS[:n], big=[2**60 + i for i in range(n)], x=[0.5] * n, flag=[True] * n
    )


def as_javascript_would(path):
    def whole(text):
        assert abs(int(text)) < 2**53
        return int(text)

    return json.loads(path.read_text("utf-8"), parse_constant=pytest.fail, parse_int=whole)


LOADERS = {
    ".gexf": nx.read_gexf,
    ".json": lambda path: nx.node_link_graph(as_javascript_would(path), edges="edges"),
    ".cyjs": lambda path: nx.cytoscape_graph(as_javascript_would(path)),
}


def written(graph, folder, suffix):
    ft.write(graph, path := folder / f"g{suffix}")
    return path


@pytest.mark.parametrize("suffix", LOADERS)
@pytest.mark.parametrize("labels", LABELS.values(), ids=LABELS)
def test_networkx_loads_it_and_so_do_we(labels, suffix, tmp_path):
    graph = path_of(labels)
    peer = LOADERS[suffix](path := written(graph, tmp_path, suffix))
    assert type(peer) is nx.Graph
    assert list(map(str, peer)) == list(map(str, labels))
    nodes = list(peer)
    edges = [(nodes.index(u), nodes.index(v), w) for u, v, w in peer.edges(data="weight")]
    assert edges == [(i, i + 1, w) for i, w in enumerate(graph.weights)]
    back = ft.read(path, weight=True)
    assert (back.labels.tolist(), back.edges().tolist()) == (labels, graph.edges().tolist())
    assert back.weights.tolist() == graph.weights.tolist()
    assert back.node_data.keys() == graph.node_data.keys()
    for name, values in graph.node_data.items():
        assert [str(x) for _, x in peer.nodes(data=name)] == list(map(str, values))
        assert back.node_data[name].tolist() == values.tolist()


@pytest.mark.parametrize("suffix", LOADERS)
@pytest.mark.parametrize("n", [0, 1])
def test_no_edges(n, suffix, tmp_path):
    path = written(ft.Graph.from_edges([], n_nodes=n), tmp_path, suffix)
    assert len(LOADERS[suffix](path)) == ft.read(path).n_nodes == n


@pytest.mark.parametrize("suffix", LOADERS)
def test_gaps_and_repeated_labels(suffix, tmp_path):
    graph = ft.Graph.from_edges([(0, 1)], labels=["a", "a"]).with_node_data(x=[math.nan, 1.5])
    with pytest.warns(ft.InputWarning, match="cannot repeat"):
        path = written(graph, tmp_path, suffix)
    assert LOADERS[suffix](path).number_of_edges() == 1
    data = ft.read(path).node_data
    assert (data["label"].tolist(), str(data["x"].tolist())) == (["a", "a"], "[nan, 1.5]")


@pytest.mark.parametrize(
    ("suffix", "name"),
    [(".json", "id"), (".cyjs", "parent"), (".cyjs", "value"), (".dot", "image")],
)
def test_a_reserved_name_is_changed(suffix, name, tmp_path):
    graph = ft.Graph.from_edges([(0, 1)]).with_node_data(**{name: ["x", "y"]})
    with pytest.warns(ft.InputWarning, match=f"became '{name}_'"):
        assert f"{name}_" in written(graph, tmp_path, suffix).read_text()


def test_pydot_loads_dot(tmp_path):
    pydot = pytest.importorskip("pydot")
    graph = path_of(TEXTS)
    path = written(graph, tmp_path, ".dot")
    (peer,) = pydot.graph_from_dot_data(path.read_text("utf-8"))
    assert [json.loads(node.get_name()) for node in peer.get_nodes()] == TEXTS
    assert [json.loads(node.get("note")) for node in peer.get_nodes()] == TEXTS
    edges = [
        (
            json.loads(x.get_source()),
            json.loads(x.get_destination()),
            float(x.get("weight").strip('"')),
        )
        for x in peer.get_edges()
    ]
    assert edges == list(zip(TEXTS, TEXTS[1:], graph.weights, strict=False))
    for format in (None, "dot"):
        with pytest.raises(ft.FormatError, match="Graphviz's DOT"):
            ft.read(path, format=format)


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
@pytest.mark.parametrize("as_data", [False, True])
def test_graphviz_draws_the_labels_as_they_are(as_data, tmp_path):
    pairs = [(i, i + 1) for i in range(len(TEXTS) - 1)]
    graph = ft.Graph.from_edges(pairs, labels=None if as_data else TEXTS)
    data = {"edge": ["x" * 20_000] * len(TEXTS), "a b": TEXTS} | (
        {"label": TEXTS} if as_data else {}
    )
    path = written(graph.with_node_data(**data), tmp_path, ".gv")
    picture = subprocess.run(["dot", "-Tsvg", path], capture_output=True, check=True, timeout=60)
    groups = ElementTree.fromstring(picture.stdout).findall(".//{*}g")
    nodes = [x for x in groups if x.get("class") == "node"]
    assert ["\n".join(line.text for line in x.findall("{*}text")) for x in nodes] == TEXTS
    assert sum(x.get("class") == "edge" for x in groups) == len(pairs)


@pytest.mark.parametrize("suffix", [*LOADERS, ".dot"])
def test_the_commands_write_them(suffix, tmp_path):
    (tmp_path / "in.txt").write_text("a b 1\nb c 2\nc a 3\n")
    out = tmp_path / f"tree{suffix}"
    assert main(["tree", str(tmp_path / "in.txt"), "--root", "a", "-o", str(out)]) == 0
    if suffix == ".dot":
        pytest.importorskip("pydot")
    peer = LOADERS.get(suffix, nx.nx_pydot.read_dot)(out)
    assert set(map(frozenset, peer.edges())) == {frozenset("ab"), frozenset("ac")}
