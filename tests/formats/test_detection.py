"""Files whose name, or whose likeness to an edge list, would mislead."""

import io

import networkx as nx
import pytest

import fasttree as ft


@pytest.fixture
def read(tmp_path):
    def read(text, name="network.txt", **options):
        (tmp_path / name).write_text(text)
        graph = ft.read(tmp_path / name, **options)
        return graph.n_nodes, graph.n_edges

    return read


def metis(graph):
    lists = (" ".join(str(v + 1) for v in graph[u]) for u in range(len(graph)))
    return "\n".join([f"{len(graph)} {graph.number_of_edges()}", *lists, ""])


@pytest.mark.parametrize("suffix", [".graph", ".net", ".mtx", ".gr"])
@pytest.mark.parametrize("text", ["1 2\n2 3\n3 1\n", "0 1\n1 2\n2 0\n", "a,b\nb,c\nc,a\n"])
def test_an_edge_list_under_another_suffix(read, text, suffix):
    with pytest.warns(UserWarning, match="read as an edge list"):
        assert read(text, "network" + suffix) == (3, 3)


@pytest.mark.parametrize("text", ["5 6\n2 3\n1 3\n", "3 3\n2 3\n1 9\n1 2\n"])
def test_damaged_metis_is_no_edge_list(read, text):
    with pytest.raises(ft.FormatError):
        read(text, "network.graph")


@pytest.mark.parametrize("graph", [nx.cycle_graph(70), nx.complete_graph(6), nx.petersen_graph()])
def test_regular_metis_needs_no_suffix(read, graph):
    assert read(metis(graph)) == (len(graph), graph.number_of_edges())


def test_networkx_adjacency_lists_need_no_suffix(tmp_path):
    nx.write_adjlist(nx.karate_club_graph(), tmp_path / "a.txt")
    assert ft.read(tmp_path / "a.txt").n_edges == 78
    nx.write_multiline_adjlist(nx.karate_club_graph(), tmp_path / "b.adjlist")
    with pytest.raises(ft.FormatError, match="multiline"):
        ft.read(tmp_path / "b.adjlist")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("/* x */\ndigraph G {\n a -> b }", "DOT"),
        ("nodedef>name VARCHAR,label VARCHAR\na,A\n", "GDF"),
        ("dl n=3\n1 2\n", "UCINET"),
        ("LEDA.GRAPH\nstring\n", "LEDA"),
        (">>sparse6<<:Fa|x^\n", "sparse6"),
        ("1 Ayr\n2 Oban\n#\n1 2\n", "Trivial"),
        ("(1, 2)\n(2, 3)\n", "brackets"),
        ("version https://git-lfs.example/spec/v1\nsize 12\n", "LFS"),
        ("DhC\n", "graph6"),
        ("IheA@GUAo\nDhC\n", "graph6"),
        (":Cdv\n", "sparse6"),
        ("DL\nN=3\nFORMAT = FULLMATRIX\nDATA:\n0 1 0\n", "UCINET"),
    ],
)
def test_other_formats_are_refused_by_name(read, text, name):
    with pytest.raises(ft.FormatError, match=f"line 1: this looks like .*{name}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("0 1 1\n1 2 0\n2 0 0\n", (3, 3)),
        ("1 2 1 100\n2 3 1 101\n3 4 1 102\n4 1 1 103\n", (4, 4)),
        ("1 2\n#\n2 3\n", (3, 2)),
        ("1 2\n2 3 5\n", (3, 2)),
        ("(0, 0)\t(0, 1)\n", (2, 1)),
        ("a,b,friend\nb,c,foe\n", (3, 2)),
        ("from,to" + ",x" * 60 + "\n1,2" + ",0" * 60, (2, 1)),
        ("Gene1,Gene2\nTP53,MDM2\n", (2, 1)),
        (" source target\n0 a b\n1 b c\n", (3, 2)),
    ],
)
def test_edge_lists_pass_without_a_word(read, text, counts):
    assert read(text) == counts


PATH = "".join(f"{u} {u + 1}\n" for u in range(11))


@pytest.mark.parametrize(
    ("text", "advice", "options", "counts"),
    [
        ("1 2 3 4\n2 3\n3 5\n", "adjlist", {"format": "adjlist"}, (5, 5)),
        ("a\tpd\tb\nb\tpp\tc\n", "relation", {"columns": (0, 2)}, (3, 2)),
        ("# a\nb 1\nc 2\n# b\nc 3\n", "lgl", {"format": "lgl"}, (3, 3)),
        ("12 11\n" + PATH, "count the nodes", {"header": True}, (12, 11)),
        ("Survey 2020\n" + PATH, "header=", {"header": True}, (12, 11)),
    ],
)
def test_an_ambiguity_warns_and_an_option_settles_it(read, text, advice, options, counts):
    with pytest.warns(UserWarning, match=advice):
        read(text)
    assert read(text, **options) == counts


@pytest.mark.parametrize("label", ["graph [", "p edge 2 1", "digraph {", '{"a": 1}', "(1, 2)"])
def test_a_label_does_not_change_the_format(read, label):
    file = io.StringIO()
    ft.write([(label, "b"), ("b", "c")], file)
    assert read(file.getvalue()) == (3, 2)


def test_pajek_as_other_programs_write_it(read):
    assert read("*Vertices 3\n*Links 2\n1 2\n2 3\n") == (3, 2)
    assert read("*Vertices 3\n*Arcslist\n1 2 -3\n") == (3, 2)
    with pytest.warns(UserWarning, match=r"above \*Vertices"):
        assert read("Friends, 2020\n*Vertices 3\n*Edges\n1 2\n") == (3, 1)
