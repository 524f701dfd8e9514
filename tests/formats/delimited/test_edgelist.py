import io
from contextlib import nullcontext

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft
from fasttree._formats.files import source


def read(text, **options):
    return ft.read(io.BytesIO(text.encode()), **options)


def pairs(graph):
    return {frozenset(pair) for pair in graph.labels[graph.edges()].tolist()}


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("", []),
        ("C# NA\nnull NA\n", ["C#", "NA", "null"]),
        ("007 7\n", ["007", "7"]),
        ("5000000000 7\n-3 7", [-3, 7, 5000000000]),
        ("2147483647 2147483648\n", [2147483647, 2147483648]),
        ("3 1 9\n1 2 8\n", [1, 2, 3]),
        ("1 2 {'a': 1, 'b': \"it's so\"}\n", [1, 2]),
        ("\ufeff% x\r# y\r1\t2\r\r2\t3", [1, 2, 3]),
        ("Source,Target\n#ai,#ml\n", ["#ai", "#ml"]),
        ('from;kind;to\n"a; b";x;c d\n', ["a; b", "c d"]),
        ('# 1 "a"\n# 2 "b"\n# 3 "c"\n1 2\n', [1, 2, 3]),
        ("% bip unweighted\n1 1\n2 1\n", [1, 2, 3]),
    ],
)
def test_labels(text, labels):
    assert read(text).labels.tolist() == labels


@pytest.mark.parametrize(
    ("text", "weight"),
    [
        ("a b 0.5\n", True),
        ("a b 0,5\n", True),
        ("a b 7 5e-1\n", 3),
        ("a b {'x': 1, 'weight': np.float64(0.5)}\n", True),
        ("#node1\tnode2\tx\tscore\na\tb\t1\t.5\n", "score"),
    ],
)
def test_weights(text, weight):
    graph = read(text, weight=weight)
    assert (graph.labels.tolist(), graph.weights.tolist()) == (["a", "b"], [0.5])


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("# c\n1 2\n3\n", 3, "end is missing"),
        ("a,b,1\nc,,2\n", 2, "end is missing"),
        ("1 2 0.5\n3 0.7\n", 2, "end is missing"),
        ('a,b\nb,c\n"c,d\n', 3, "quote"),
        pytest.param("1 2\r\n" * 200_000 + "3\n", 200_001, "end is missing", id="late"),
    ],
)
def test_faults_name_their_line(text, line, cause):
    with pytest.raises(ft.FormatError, match=cause) as caught:
        read(text)
    assert caught.value.line == line


@pytest.mark.parametrize("last", ["5 6", "5  6", "5000000000 6", "x 6"])
@pytest.mark.parametrize("top", [300, 2**31])
def test_equals_networkx_across_chunks(monkeypatch, top, last):
    monkeypatch.setattr(source, "READ_SIZE", 999)
    rng = np.random.default_rng(0)
    ids = rng.integers(0, top, (12_000, 2)) >> rng.integers(0, 28, (12_000, 2))
    lines = [f"{u} {v}" for u, v in ids.tolist()] + [last]
    peer = nx.parse_edgelist(lines, nodetype=str if "x" in last else int)
    with pytest.warns(ft.InputWarning, match="except for 1") if "x" in last else nullcontext():
        graph = read("\r\n".join(lines))
    assert graph.labels.tolist() == (list(peer) if "x" in last else sorted(peer))
    assert pairs(graph) == {frozenset(edge) for edge in peer.edges if edge[0] != edge[1]}


@given(st.lists(st.text('aé1 #%*",;|\t\n\r{}', min_size=1), min_size=2, max_size=6, unique=True))
def test_any_labels_come_back(labels):
    graph = ft.as_graph([(label, "hub") for label in labels])
    file = io.StringIO()
    ft.write(graph, file)
    assert pairs(read(file.getvalue())) == pairs(graph)


def test_an_edge_named_like_a_header_comes_back():
    file = io.StringIO()
    ft.write([("from", "to")], file)
    assert read(file.getvalue()).labels.tolist() == ["from", "to"]


def test_write_warns_of_isolated_nodes():
    file = io.BytesIO()
    with pytest.warns(UserWarning, match="isolated"):
        ft.write(ft.Tree.from_parent([1, -1, -1], labels=[-(2**63), 10, 5]), file)
    assert file.getvalue() == b"10\t-9223372036854775808\n"


def test_ncol_warns_of_spaces(tmp_path):
    with pytest.warns(UserWarning, match="igraph"):
        ft.write([("a b", "c")], tmp_path / "g.ncol")


def test_the_same_integers_around_words_are_the_ends():
    text = "1,likes,2,2020\n2,knows,3,2021\n3,likes,1,2021\n"
    with pytest.warns(ft.InputWarning, match="relation"):
        assert ft.read(io.StringIO(text)).labels.tolist() == [1, 2, 3]
    assert ft.read(io.StringIO(text), columns=(0, 1)).n_nodes == 5
    with pytest.warns(ft.InputWarning, match="was read as an end"):
        assert ft.read(io.StringIO("1,milk,2\n2,tea,3\n3,jam,1\n"), weight=2).n_nodes == 6


@pytest.mark.parametrize("count", [10, 50_000])
def test_each_truth_is_read_alone_wherever_a_chunk_ends(count):
    rows = b"".join(b"%d %d TRUE\n" % (i, i + 1) for i in range(count))
    graph = ft.read(io.BytesIO(rows + b"0 2 false\n0 3 2.5\n"), weight=True)
    assert graph.weights.tolist() == [1, 0, 2.5] + [1] * (count - 1)
    with pytest.raises(ft.FormatError, match=f"line {count + 1}: the weight 'faux' is not"):
        ft.read(io.BytesIO(rows + b"0 2 faux\n"), weight=True)
