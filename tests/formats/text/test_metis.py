import io

import pytest

import fasttree as ft


def read(text, **options):
    return ft.read(io.StringIO(text, newline=""), format="metis", **options)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_blank_line_is_a_node_and_a_comment_is_not(end):
    graph = read('\ufeff% "a\n\n5 1\n\n% b\n4\n \n2\n\n'.replace("\n", end))
    assert (graph.n_nodes, graph.edges().tolist()) == (5, [[1, 3]])


@pytest.mark.parametrize("code", ["0", "1", "10", "011", "100", "101", "110", "111"])
@pytest.mark.parametrize("ncon", [1, 2])
def test_every_code(code, ncon):
    size, node, edge = map(int, code.zfill(3))
    opening, weight = "7 " * size + "8 " * node * ncon, " 5" * edge
    lines = [
        f"3 1 {code} {ncon * node or ''}",
        f"{opening}3{weight}",
        opening,
        f"{opening}1{weight}",
    ]
    graph = read("\n".join(lines), weight=bool(edge), combine="sum")
    assert graph.edges().tolist() == [[0, 2]]
    assert not edge or graph.weights.tolist() == [5]
    data = {name: values.tolist() for name, values in graph.node_data.items()}
    names = (["weight"] if ncon == 1 else ["weight_1", "weight_2"]) * node
    assert data == dict.fromkeys(["size"] * size, [7] * 3) | dict.fromkeys(names, [8] * 3)


def test_lines_are_counted_across_chunks():
    pairs = 30_000
    body = "".join(f"{3 * i + 3}\n% x\n\n{3 * i + 1}\n" for i in range(pairs))
    edges = read(f"{3 * pairs} {pairs}\n{body}").edges().tolist()
    assert edges == [[3 * i, 3 * i + 2] for i in range(pairs)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 2\n2\n1 3\n", "line 1: 3 nodes .* of 2"),
        ("3 2\n2\n1\n\n", "line 1: 2 edges"),
        ("2 1\n2\n1\n1\n", "line 4: .*more lines"),
        ("2 1\n2\n3\n", "line 3: .*out of range"),
        ("3 1\n2\n\n1\n", "node 2 lists 0"),
        ("2 1 1\n2 1\n1\n", "line 3: .*no weight"),
        ("2 0 10\n1\n\n", "blank"),
        ("2 0 10 99999999999\n1\n", "line 2: .*node weight"),
        ("2 1 2\n", "fmt"),
        ("2000000000 0\n", "line 1"),
        ("% nothing\n", "header"),
    ],
)
def test_faults(text, message):
    with pytest.raises(ft.FormatError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("% a star\n4 3\n2 3 4\n1\n1\n1\n", [[1, 2], [1, 3], [1, 4]]),
        ("3 2 1\n2 9 3 9\n1 9\n1 9\n", [[1, 2], [1, 3]]),
        ("3 3\n2 3\n1 3\n1 2 5\n", [[1, 2], [1, 3], [2, 3]]),
        ("4 1\n2 3 1\n1 3\n", [[1, 3], [1, 4], [2, 3]]),
    ],
)
def test_content_tells_metis_from_an_edge_list(text, edges):
    graph = ft.read(io.StringIO(text))
    assert graph.labels[graph.edges()].tolist() == edges
