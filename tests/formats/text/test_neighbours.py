"""Adjacency lists, SIF and LGL."""

import io

import networkx as nx
import pytest

import fasttree as ft
from fasttree._formats.files import source


def read(text, format, **options):
    return ft.read(io.StringIO(text), format=format, **options)


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("adjlist", "# remark\na b c\nb\nd\n"),
        ("adjlist", "a,b,c\r\nb,,\r\nd,,\r\n"),
        ("adjlist", "a: b, c\nb: a\nd:\n"),
        ("adjlist", "a: [b, c]\nd: []\n"),
        ("adjlist", "a b c # remark\nd\n"),
        ("adjlist", "a -> b c\nd ->\n"),
        ("adjlist", "a\tb\tc\nd"),
        ("sif", "a pp b c\na pd b\nd\n"),
        ("sif", "a\tbinds to\tb\t\na\tpp\tc\nd\t\t\n"),
        ("sif", "a pp b c\t\nd\n"),
        ("sif", "a;pp;b;c\nd;;;\n"),
        ("lgl", "# a\nb 2\n\nc\n#d\n"),
    ],
)
def test_ways_to_write_one_graph(format, text):
    graph = read(text, format)
    assert (graph.labels.tolist(), graph.edges().tolist()) == (list("abcd"), [[0, 1], [0, 2]])


@pytest.mark.parametrize("format", ["adjlist", "sif", "lgl"])
def test_empty(format):
    assert read("", format).n_nodes == 0


def test_labels_keep_colons_and_between_tabs_spaces():
    assert read("GO:1 GO:2\n", "adjlist").labels.tolist() == ["GO:1", "GO:2"]
    assert read("a b\tpp\tc d\n", "sif").labels.tolist() == ["a b", "c d"]


def test_a_sif_header_names_the_only_ends():
    text = "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tPUBMED\na\tpp\tb\t123\n"
    assert read(text, "sif").labels.tolist() == ["a", "b"]


def test_guesses_warn():
    for text in ("My network\n1:2,3\n2:\n", "Node,Neighbours\n1,2,3\n"):
        with pytest.warns(UserWarning, match="heading"):
            assert read(text, "adjlist").labels.tolist() == [1, 2, 3]
    with pytest.warns(UserWarning, match="after the tab"):
        assert read("1\t2,3\n2\t3\n", "adjlist").n_edges == 3
    with pytest.warns(UserWarning, match="line 2.*one node"):
        read("a\tpp\tb\nb pp c\n", "sif")


@pytest.mark.parametrize(
    ("format", "text", "line"),
    [
        ("adjlist", "a,b\n,c\n", 2),
        ("sif", "a pp b\nb pp\n", 2),
        ("sif", "a\tpp\tb\nb\t\tc\n", 2),
        ("lgl", "a b\n", 1),
        ("lgl", "# a\nb\n#\n", 3),
        ("lgl", "# a\nNew York\n", 2),
    ],
)
def test_faults_name_their_line(format, text, line):
    with pytest.raises(ft.FormatError) as caught:
        read(text, format)
    assert caught.value.line == line


def test_equal_networkx_across_chunks(monkeypatch):
    monkeypatch.setattr(source, "READ_SIZE", 999)
    peer = nx.gnm_random_graph(6000, 9000, seed=0)
    lines = [line.split() for line in nx.generate_adjlist(peer)]
    texts = {
        "adjlist": [" ".join(line) for line in lines],
        "sif": [" ".join([u, "pp", *rest] if rest else [u]) for u, *rest in lines],
        "lgl": ["\n".join([f"# {u}", *(f"{v} {u}" for v in rest)]) for u, *rest in lines],
    }
    for format, text in texts.items():
        graph = read("\n".join(text), format, weight=format == "lgl")
        assert (graph.n_nodes, graph.edges().tolist()) == (6000, sorted(map(sorted, peer.edges)))
    assert graph.weights.tolist() == graph.edges()[:, 0].tolist()
