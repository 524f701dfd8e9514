"""Small files that declare much, or hold many sections."""

import io

import numpy as np
import pytest

import fasttree as ft
from fasttree._formats.text import metis, pajek


def read(text, format="pajek", **options):
    return ft.read(io.StringIO(text), format=format, **options)


def count_calls(monkeypatch, owner, name):
    calls, method = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: calls.append(1) or method(*args))
    return calls


@pytest.mark.parametrize("headers", [["*Edges", '*ARCS :2 "likes"'], ["*Edgeslist", "*arcslist"]])
def test_relations_are_read_as_one_section(headers, monkeypatch):
    calls, n = count_calls(monkeypatch, pajek._Reader, "end_section"), 20_000
    text = f"*Vertices {n}\n" + "".join(f"{headers[i % 2]}\n{i} {i + 1}\n" for i in range(1, n))
    assert read(text).edges().tolist() == [[i, i + 1] for i in range(n - 1)]
    assert len(calls) < 20
    with pytest.raises(ft.FormatError, match=f"line {2 * n + 1}: node '0' is out of range"):
        read(f"{text}{headers[0]}\n1 0\n")


def test_unlike_sections_stay_apart():
    text = "*Vertices 5\n*Edges\n1 2 3\n*Edgeslist\n2 3 4\n*Edges\n*Arcs\n4 5 1\n"
    assert read(text).edges().tolist() == [[0, 1], [1, 2], [1, 3], [3, 4]]
    with pytest.raises(ft.FormatError, match="not a section"):
        read(text + "*Arcslist\n*Edgeslistx\n")


@pytest.mark.parametrize(
    "section", ["*Matrix\n0\n", "*Vector v\n1\n", "*Vertices 1\n", "*Edges\n*Edgeslist\n"]
)
def test_a_flood_of_other_sections_is_refused(section):
    with pytest.raises(ft.FormatError, match="sections, with hardly anything"):
        read("*Vertices 1\n" + section * 60_000)


def test_vectors_of_one_name_are_numbered():
    data = read("*Vertices 1\n" + "".join(f"*Vector v\n{i}\n" for i in range(4))).node_data
    assert {k: x[0] for k, x in data.items()} == {"v": 0, "v (2)": 1, "v (3)": 2, "v (4)": 3}


def test_text_labels_for_many_declared_nodes_need_max_nodes():
    with pytest.raises(ft.FormatError, match="max_nodes"):
        read('*Vertices 16000000\n1 "a"\n')
    n = 2**20 + 100
    labels = read(f'*Vertices {n}\n2 "a"\n', max_nodes=n).labels
    assert labels[[0, 1, -1]].tolist() == ["1", "a", str(n)]


def test_comments_between_the_lines_of_metis(monkeypatch):
    calls, n = count_calls(monkeypatch, metis._Lists, "add"), 20_000
    lines = "".join(f"% node\n{(i ^ 1) + 1}\n" for i in range(n))
    graph = read(f"% first\n{n + 1} {n // 2}\n{lines}% alone\n\n", "metis")
    assert np.array_equal(graph.edges().ravel(), np.arange(n))
    assert (graph.n_nodes, len(calls) < 20) == (n + 1, True)


def test_a_flood_of_node_weights_in_metis_is_refused():
    with pytest.raises(ft.FormatError, match="line 1: ncon is 100,000"):
        read("1 0 10 100000\n" + "1 " * 100_000, "metis")


def test_an_infinite_weight_in_pajek_warns():
    file = io.StringIO()
    with pytest.warns(ft.InputWarning, match="infinite"):
        ft.write(ft.Graph.from_edges([(0, 1)], weights=[-np.inf]), file, format="pajek")
    assert read(file.getvalue(), weight=True).weights.tolist() == [-np.inf]
