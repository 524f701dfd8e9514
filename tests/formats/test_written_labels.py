"""Labels that a format cannot hold, or could take for its own syntax."""

import io

import pytest

import fasttree as ft


@pytest.mark.parametrize("format", ["edgelist", "csv", "pajek", "gml", "newick", "parquet"])
def test_a_lone_surrogate_is_refused_by_name(format):
    tree = ft.Tree.from_parent([-1, 0], labels=["a", "b\ud800"])
    with pytest.raises(ValueError, match="a lone surrogate"):
        ft.write(tree, io.BytesIO(), format=format)


@pytest.mark.parametrize(
    "format", ["edgelist", "csv", "pajek", "graphml", "gml", "newick", "parquet", "npz"]
)
@pytest.mark.filterwarnings("ignore:.*became text")
def test_an_integer_too_long_to_print_is_refused_by_name(format):
    tree = ft.Tree.from_parent([-1, 0], labels=[1, 10**5000])
    with pytest.raises(ValueError, match="a label or node data holds an integer of more digits"):
        ft.write(tree, io.BytesIO(), format=format)


@pytest.mark.parametrize("format", ["edgelist", "csv", "tsv"])
@pytest.mark.parametrize(
    "labels",
    [
        ["BZh91AY&SY", "a"],
        ["PK\3\4", "a"],
        ["<graphml>", "a"],
        ["MatrixMarket", "matrix"],
        ["sep=", "\n\nb"],
        ["a\n#b", "c"],
        ['|"a', " b"],
    ],
)
def test_labels_that_look_like_syntax_are_read_back(labels, format):
    file = io.BytesIO()
    ft.write(ft.Graph.from_edges([labels], weights=[2]), file, format=format)
    graph = ft.read(io.BytesIO(file.getvalue()), weight=True)
    assert (graph.labels.tolist(), graph.weights.tolist()) == (labels, [2])
