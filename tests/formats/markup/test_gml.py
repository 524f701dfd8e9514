import io

import pytest

import fasttree as ft
from fasttree._formats.markup import chunks

TEXT = r"""Creator "a graph [ by hand"
# a comment with a " in it
graph
[ edge [ target 07 source 3 value 2 graphics [ source 9 ] ]
  node [ id 7 label "two
lines ] &eacute;&#x41;&b" tags 1 tags 2 ]
  node [id 3 label "say \"hi\" now" graphics [ id 8 ]]
  node [ id -1 label 007 ]
]"""


def read(text, **options):
    return ft.read(io.StringIO(text), **options)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_syntax_wherever_a_chunk_ends(line_end, monkeypatch):
    for size in range(1, 40):
        monkeypatch.setattr(chunks, "_CHUNK_SIZE", size)
        graph = read(TEXT.replace("\n", line_end), weight=True)
        assert graph.labels.tolist() == ["two\nlines ] éA&b", 'say "hi" now', "007"]
        assert (graph.edges().tolist(), graph.weights.tolist()) == ([[0, 1]], [2])
        assert graph.node_data["tags"].tolist() == [[1, 2], None, None]


def test_ids_are_the_labels_unless_all_nodes_have_one():
    graph = read('graph [ node [ id 4 label "a" ] node [ id 2 ] ]')
    assert (graph.labels.tolist(), graph.node_data["label"].tolist()) == ([4, 2], ["a", None])


def test_several_graphs():
    text = 'graph [ name "a" ] graph [ node [ id 1 ] name "b" ] graph [ edge [source 1 target 2] ]'
    assert read(text, network="b").n_nodes == read(text, network=1).n_nodes == 1
    with pytest.warns(UserWarning, match="first of 3"):
        assert read(text).n_nodes == 0


def test_an_edge_with_no_weight_warns():
    edges = "edge [ source 1 target 2 weight 3 ]\nedge [ source 2 target 3 ]"
    with pytest.warns(UserWarning, match="line 2"):
        graph = read(f"graph [ node [id 1] node [id 2] node [id 3] {edges} ]", weight=True)
    assert graph.weights.tolist() == [3, 1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node [ id 1 ]", "two nodes"),
        ("node [ id 2 id 3 ]", "more than one id"),
        ("node [ id ]", "not a key with a value"),
        ('node [ id 2 label "a ]', "quote"),
        ("node [ id 2 node [ id 3 ] ]", "inside a node"),
        ("] node [ id 2 ]", "not directly in a graph"),
        ("edge [ source 1 target 2 ]", "no node's id"),
        ("edge [ source 1 ]", "no target"),
        ("] ]", "closes no list"),
    ],
)
def test_errors_have_the_line(text, cause):
    with pytest.raises(ft.FormatError, match=f"line 3: .*{cause}"):
        read(f"graph [\nnode [ id 1 ]\n{text}\n]")


def test_an_edge_list_may_name_a_graph():
    assert read("graph [1]\ngraph [2]\n").n_edges == 2


def test_cytoscape_has_negative_ids_and_the_target_first():
    nodes = 'node\t[ root_index -2 id -2 label "a" ] node\t[ root_index -1 id -1 label "b" ]'
    graph = read(f'Creator\t"x"\nVersion\t1.0\ngraph\t[ {nodes} edge [ target -2 source -1 ] ]')
    assert (graph.labels.tolist(), graph.edges().tolist()) == (["a", "b"], [[0, 1]])


def test_a_node_needs_no_id():
    text = 'graph [ node [ label "x" ] node [ id 0 label "y" ] node [ id 2 label "z" ] {} ]'
    graph = read(text.format("edge [ source 0 target 2 ]"))
    assert (graph.labels.tolist(), graph.edges().tolist()) == (["x", "y", "z"], [[1, 2]])
    with pytest.warns(ft.InputWarning, match="no id"):
        assert read(text.format("node [ ]")).labels.tolist() == [1, 0, 2, 3]
    with pytest.raises(ft.FormatError, match="no node's id"):
        read(text.format("node [ ] edge [ source 0 target 1 ]"))
