from pathlib import Path

import pytest

import fasttree as ft
from fasttree._spanning import METHODS

TRIANGLE = "a b 5\nb c 1\na c 2.5\n"


@pytest.mark.parametrize("flags", [[], ["-m", "kruskal"], ["-m", "prim"], ["-m", "boruvka"]])
def test_prints_the_weights(tree, flags):
    result = tree(TRIANGLE, "--minimum", *flags)
    assert result.out == "c\tb\t1.0\na\tc\t2.5\n"
    assert "minimum tree: 2 edges, total weight 3.5," in result.err
    assert tree(TRIANGLE, "--maximum", *flags).out == "a\tb\t5.0\na\tc\t2.5\n"


def test_a_root_turns_the_edges_with_their_weights(tree):
    assert tree(TRIANGLE, "--minimum", "--root", "b").out == "c\ta\t2.5\nb\tc\t1.0\n"


@pytest.mark.parametrize("column", ["km", 0])
def test_a_column_by_name_or_number(tree, column):
    table = "km,from,to,weight\n9,a,b,1\n4,b,c,2\n5,a,c,3\n"
    result = tree(table, "--minimum", "--weight", column, "--columns", "from,to")
    assert result.edges == [("c", "b", "4"), ("a", "c", "5")]


@pytest.mark.parametrize(
    ("flags", "weight"),
    [(["--minimum"], 2), (["--maximum"], 3), (["--minimum", "--combine", "sum"], 5)],
)
def test_parallel_edges(tree, flags, weight):
    assert tree("1 2 3\n2 1 2\n", "-q", *flags) == (0, f"1\t2\t{weight}\n", "")


@pytest.mark.parametrize("name", ["tree.txt", "tree.net"])
def test_a_file_keeps_the_weights_exactly(tree, name):
    weights = [1e-12, 0.1 + 0.2, 0, -float("inf"), float("inf")]
    content = "".join(f"{v} {v + 1} {w!r}\n" for v, w in enumerate(weights))
    result = tree(content + "8 9 1\n", "--minimum", "--largest", "-o", name)
    assert "total weight undefined" in result.err
    assert ft.read(name, weight=True).weights.tolist() == weights


def test_an_empty_file(tree):
    assert tree("", "--minimum").edges == []


def test_a_file_without_weights(tree):
    assert "leave out --maximum" in tree("1 2\n2 3\n", "--maximum").error()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--minimum", "--maximum"], "not allowed with argument --minimum"),
        (["--minimum", "-m", "bfs"], "-m bfs does not choose by weights"),
        (["--shortest", "-m", "prim"], "leave out -m prim"),
        (["--weight", "2", "--weighted"], "not allowed with argument --weight"),
        (["--combine", "sum"], "--combine needs weights"),
    ],
)
def test_flags_that_conflict(tree, flags, message):
    assert message in tree(TRIANGLE, *flags).error(2)


@pytest.mark.parametrize("method", METHODS)
def test_weights_pass_through_any_method_and_change_no_edge(tree, method):
    edges = [*ft.generators.barabasi_albert(30, 4, rng=0).edges().tolist(), (40, 41)]
    content = "".join(f"n{u} n{v} {u * v}\n" for u, v in edges)
    expected = [(u, v, str(int(u[1:]) * int(v[1:]))) for u, v in tree(content, "-m", method).edges]
    assert tree(content, "-m", method, "--weight", 2).edges == expected
    assert tree(content, "-m", method, "--weighted").edges == expected


@pytest.mark.parametrize("flags", [["--weight", "weight"], ["--weighted"]])
def test_graphml_keeps_weights_and_node_data(run, flags):
    graph = ft.Graph.from_edges([("a", "b"), ("b", "c"), ("a", "c")], weights=[5, 1, 2.5])
    ft.write(graph.with_node_data(age=[1, 2, 3]), "in.graphml")
    assert run("tree", "in.graphml", "--root", "a", "-o", "out.graphml", *flags).status == 0
    kept = ft.read(Path("out.graphml"), weight=True)
    assert (kept.weights.tolist(), kept.node_data["age"].tolist()) == ([5, 2.5], [1, 2, 3])


def test_shortest_paths(tree):
    result = tree("a b 2\nb c 2\na c 3\nc a 9\n", "--shortest", "--root", "a")
    assert result.out == "a\tb\t2\na\tc\t3\n"
    assert "shortest-path tree: 2 edges, total weight 5," in result.err
    assert "must not be negative" in tree("a b -1\n", "--shortest").error()
