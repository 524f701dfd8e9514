import io

import pytest

import fasttree as ft


def read(text, **options):
    return ft.read(io.StringIO(text), **options)


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ('c "x\np edge 4 2\nn 1 9\ne 1 2\nc\ne 3 2\n', None),
        ("p col 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", None),
        ("p sp 4 4\na 1 2 0\na 2 1 0\na 2 3 7\na 3 2 7\n", [0, 7]),
        ("p max 4 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 6\n", [5, 6]),
        ("p min 4 2\na 1 2 0 9 5\na 2 3 0 9 6\n", [5, 6]),
        ("p tw 4 2\n1 2\n2 3", None),
        ("p ocr 2 2 2 1\n1\n3\n2\n4\n1 2\n2 3\n", None),
    ],
)
def test_kinds(text, weights):
    graph = read(text, weight=bool(weights), combine="sum")
    assert (graph.labels.tolist(), graph.edges().tolist()) == ([1, 2, 3, 4], [[0, 1], [1, 2]])
    assert weights is None or graph.weights.tolist() == weights


def test_an_edge_list_may_start_with_p():
    assert read("p q 1 2\nq r 1 3\n").labels.tolist() == ["p", "q", "r"]


def test_more_edges_than_declared():
    with pytest.warns(UserWarning, match="there are 3"):
        assert read("p tw 3 2\n1 2\n2 3\n1 3\n").n_edges == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c\np edge 3 2\ne 1 2\n", "line 2: 2 edges .* after 1"),
        ("p edge 3 1\ne 1\n", "line 2: an end is missing"),
        ("p edge 3 1\ne 0 1\n", "line 2: .*out of range"),
        ("p edge 3 0\np edge 3 0\n", "line 2: .*'p'"),
        ("p cnf 3 1\n1 2 0\n", "no graph"),
        ("p edge 90000000 0\n", "line 1: .*(max_nodes|memory)"),
        ("e 1 2\n", "line 1: expected"),
    ],
)
def test_faults(text, message):
    with pytest.raises(ft.FormatError, match=message):
        read(text, format="dimacs")
