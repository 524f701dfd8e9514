"""The GML that we write, as other programs load it."""

import io

import numpy as np
import pytest

import fasttree as ft

EDGES = [[0, 1], [0, 3], [1, 2]]
LABELS = {
    "small": [5, -(2**31), 2**31 - 1, 0, 7],
    "wide": [2**60 + 1, 2**60 + 2, -(2**63), 2**31, 7],
    "text": ["node", "a b", "edge", "id 3", "7"],
    "brackets": ["glc[c]", "a", "b]", "[c", "] node ["],
    "digits": ["1", "2", "3", "4", str(2**60)],
}
WIDE = [2**60 + 1, 2**60 + 2, 0, -5, 1]


@pytest.fixture(params=LABELS)
def written(request, tmp_path):
    labels = LABELS[request.param]
    graph = ft.Graph.from_edges(EDGES, n_nodes=5, labels=labels, weights=[0.5, 1e30, 3])
    graph = graph.with_node_data(wide=np.array(WIDE), small=np.arange(5), code=list("12345"))
    ft.write(graph, tmp_path / "a.gml")
    return str(tmp_path / "a.gml"), labels


def test_we_read_back_the_types(written):
    graph = ft.read(written[0], weight=True)
    assert (graph.labels.tolist(), graph.edges().tolist()) == (written[1], EDGES)
    data = {name: values.tolist() for name, values in graph.node_data.items()}
    assert data == {"wide": WIDE, "small": [0, 1, 2, 3, 4], "code": list("12345")}
    assert graph.weights.tolist() == [0.5, 1e30, 3]


def test_igraph(written):
    graph = pytest.importorskip("igraph").Graph.Read_GML(written[0])
    assert [type(x)(y) for x, y in zip(written[1], graph.vs["label"], strict=True)] == written[1]
    assert list(map(int, graph.vs["wide"])) == WIDE
    assert graph.vs["small"] == [0, 1, 2, 3, 4]
    assert (list(map(list, graph.get_edgelist())), graph.es["weight"]) == (EDGES, [0.5, 1e30, 3])


def test_networkx(written):
    graph = pytest.importorskip("networkx").read_gml(written[0])
    assert list(map(str, graph)) == list(map(str, written[1]))
    assert [int(x) for _, x in graph.nodes(data="wide")] == WIDE
    assert [w for *_, w in graph.edges(data="weight")] == [0.5, 1e30, 3]


def test_networkit(written):
    graph = pytest.importorskip("networkit").graphio.GMLGraphReader().read(written[0])
    assert (graph.numberOfNodes(), sorted(map(sorted, graph.iterEdges()))) == (5, EDGES)


def test_bare_wide_integers_on_one_line_are_still_read():
    nodes = "".join(f"  node [ id {i} label {x} big {x} ]\n" for i, x in enumerate(WIDE))
    text = f"graph [\n  directed 0\n{nodes}  edge [ source 0 target 1 weight 2.0 ]\n]\n"
    graph = ft.read(io.StringIO(text), weight=True)
    assert graph.labels.tolist() == graph.node_data["big"].tolist() == WIDE
    assert graph.weights.tolist() == [2]
