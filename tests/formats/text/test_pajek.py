import io

import networkx as nx
import pytest

import fasttree as ft


def read(text, **options):
    return ft.read(io.StringIO(text), **options)


def test_sections_merge():
    graph = read(
        '*VERTICES 5\n2 "a b"\n*arcs :1 "x"\n1 2 3\n7: 2 3 c Red\n*Edgeslist\n4 1 2\n', weight=True
    )
    assert graph.labels.tolist() == ["1", "a b", "3", "4", "5"]
    assert graph.edges().tolist() == [[0, 1], [0, 3], [1, 2], [1, 3]]
    assert graph.weights.tolist() == [3, 1, 1, 1]


def test_two_mode_matrix():
    assert read("*Vertices 4 2\n*Matrix\n0 -1\n2 0\n").edges().tolist() == [[0, 3], [1, 2]]


@pytest.mark.parametrize(
    ("sections", "total"),
    [
        ("*Matrix\n0 3\n3 0\n", 3),
        ("*Matrix\n0 3\n4 0\n", 7),
        ("*Matrix :1\n0 3\n3 0\n*Matrix :2\n9 5\n5 0\n*Edges\n1 2 0.5\n", 8.5),
        ("*Arcs\n1 2 3\n2 1 3\n", 6),
    ],
)
def test_in_a_symmetric_matrix_a_mirror_image_is_the_same_edge(sections, total):
    assert read("*Vertices 2\n" + sections, weight=True, combine="sum").weights.tolist() == [total]


def test_a_project_has_several_networks():
    text = "*Partition p\n*Vertices 1\n4\n*Network a\n*Vertices 2\n*Network b\n*Vertices 3\n"
    assert read(text, network="b").n_nodes == read(text, network=1).n_nodes == 3
    with pytest.warns(UserWarning, match="network="):
        assert read(text).n_nodes == 2
    with pytest.raises(ft.FormatError, match="no network 'c'; the file has 0 'a', 1 'b'"):
        read(text, network="c")


def test_a_label_may_lack_its_closing_quote():
    with pytest.warns(UserWarning, match="line 2"):
        assert read('*Vertices 2\r\n1 "a b\r\n2 "c"\r\n').labels.tolist() == ["a b", "c"]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("*Vertices 2\n*Edges\n1 2\n1 3\n", 4, "out of range"),
        ("*Vertices 2\n*Edges\n0 1\n", 3, "out of range"),
        ("*Vertices 2\n*Edges\n1\n", 3, "end is missing"),
        ("*Vertices 2\n*Matrix\n0 1\n", 2, "2 of its"),
        ("*Vertices 2\n*Egdes\n", 2, "not a section"),
        ("*Vertices 2000000000\n", 1, "limit"),
        ("*Vertices 20000000\n", 1, "limit"),
    ],
)
def test_faults_name_their_line(text, line, cause):
    with pytest.raises(ft.FormatError, match=cause) as caught:
        read(text)
    assert caught.value.line == line


def test_round_trip(tmp_path):
    labels = ["é b", "%", 'q"\n\\&#34;', "alone"]
    graph = ft.Graph.from_edges([(0, 1), (1, 2)], labels=labels, weights=[0.1, 0])
    with pytest.warns(UserWarning, match="cannot quote"):
        ft.write(graph, tmp_path / "g.net")
    back = ft.read(tmp_path / "g.net", weight=True)
    assert (back.labels.tolist(), back.weights.tolist()) == (labels, [0.1, 0])
    peer = nx.read_pajek(tmp_path / "g.net")
    assert (len(peer), peer["é b"]["%"][0]["weight"]) == (4, 0.1)


def test_peers_read_the_same_labels(tmp_path):
    labels = ["a b", "c,d", "<&>", "&amp;", "#", "*s", "中文", "a\\b", "it's"]
    ft.write(ft.Graph.from_edges([(0, 1)], labels=labels), tmp_path / "g.net")
    assert list(nx.read_pajek(tmp_path / "g.net")) == labels
    igraph = pytest.importorskip("igraph")
    assert igraph.Graph.Read_Pajek(str(tmp_path / "g.net")).vs["name"] == labels
