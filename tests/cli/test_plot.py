"""``fasttree plot``."""

import os
from pathlib import Path
from xml.etree import ElementTree

import pytest

import fasttree as ft


@pytest.fixture
def plot(run):
    """Draw a cycle of 12 nodes and one more edge, and return the picture's words."""
    edges = [(v, v % 12 + 1) for v in range(1, 13)] + [(13, 14)]
    Path("net.txt").write_text("".join(f"{u} {v}\n" for u, v in edges))

    def plot(*flags):
        result = run("plot", "net.txt", "-o", "tree.svg", "-q", *flags)
        assert (result.status, result.out) == (0, ""), result.err
        return [e.text for e in ElementTree.parse("tree.svg").iterfind(".//{*}text")], result.err

    return plot


@pytest.mark.parametrize(
    ("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")]
)
def test_twice_gives_the_same_bytes(plot, run, kind, start):
    for name in "ab":
        flags = ["--inset", "--n-labels", 2, "--color", "depth", "--dpi", 40]
        assert run("plot", "net.txt", "-o", f"{name}.{kind}", *flags).status == 0
    content = Path(f"a.{kind}").read_bytes()
    assert content == Path(f"b.{kind}").read_bytes()
    assert content.startswith(start)
    assert b"CreationDate" not in content


def test_methods_side_by_side(run, plot):
    graph = ft.generators.barabasi_albert(50, 4, rng=0)
    ft.write(graph, "net.txt")
    expected = []
    for method in "bfs", "prim", "kruskal", "dfs":
        d = ft.distances(ft.spanning_tree(graph, method, rng=3))
        expected.append(f"{method}: mean distance {d.mean:.2f}, diameter {d.diameter}")
    flags = ["-m", "bfs", "-m", "prim", "-m", "kruskal", "-m", "dfs", "--seed", 3]
    assert plot(*flags, "--title", "$北京$") == ([*expected, "$北京$"], "")


@pytest.mark.parametrize("flags", [["k.clu"], ["k", "--node-data", "k.clu"]])
def test_a_partition_is_classes_even_in_the_largest_component(plot, flags):
    Path("k.clu").write_text("*Vertices 14\n" + "".join(f"{v * 10}\n" for v in range(14)))
    assert plot("--largest", "--color", *flags)[0][-2:] == ["70", "4 others"]


def test_a_table_of_classes(plot):
    Path("k.csv").write_text("node,field,age\n1,_x,3\n2,$y$,4\n")
    words, warnings = plot("--color", "k.csv")
    assert words[1:] == ["field", "$y$", "_x", "no value"]
    assert "'field' gives the colours" in warnings
    assert plot("--color", "age", "--node-data", "k.csv")[0][1:] == ["age", "3", "4", "no value"]


def test_characters_without_a_font_give_one_warning(plot, run):
    result = run("plot", "net.txt", "-o", "a.png", "-q", "--dpi", 30, "--title", "\u0378\u0379")
    (line,) = result.err.splitlines()
    assert "no installed font" in line


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-o", "tree.jpg"], "must end in .png, .svg or .pdf"),
        (["-o", "nowhere/tree.png"], "no folder nowhere"),
        (["--color", "age"], "'age' is no file, and none of degree, depth"),
        (["--size", "age"], "--size: 'age' is no file"),
        (["--palette", "virdis"], "--palette virdis is no colour"),
        (["--palette", "a=red"], "so --color must give classes"),
        (["--width", "weight"], "weight"),
        (["--maximum"], "leave out --maximum"),
        (["--root", "99"], "no node has the label"),
        (["--dpi", "100000"], "--dpi"),
    ],
)
def test_a_mistake_leaves_the_old_file(plot, run, flags, message):
    Path("tree.png").write_text("old")
    assert message in run("plot", "net.txt", "-o", "tree.png", *flags).error()
    assert Path("tree.png").read_text() == "old"
    assert sorted(os.listdir()) == ["net.txt", "tree.png"]


@pytest.mark.parametrize(
    ("flags", "titles"),
    [
        ("--minimum", ["minimum: mean distance 1.67, diameter 3"]),
        ("--maximum --width weight", ["maximum: mean distance 1.50, diameter 2"]),
        ("--shortest --root b", ["shortest-path: mean distance 1.67, diameter 3"]),
        ("--backbone --count 1", ["trees backbone: 3 edges, mean distance 1.50"]),
        (
            "-m bfs --root a --backbone salience --threshold 0",
            [
                "bfs: mean distance 1.50, diameter 2",
                "salience backbone: 5 edges, mean distance 1.17",
            ],
        ),
    ],
)
def test_weighted_trees_and_backbones(plot, flags, titles):
    Path("net.txt").write_text("a b 5\na c 6\na d 7\nb c 1\nc d 2\n")
    assert plot(*flags.split()) == (titles, "")


def test_the_degree_in_the_network_settles_ties(plot):
    Path("net.txt").write_text("hub a\nhub b\nhub c\nhub d\nhub e\nd c\nd e\n")
    assert sorted(plot("--root", "hub", "--n-labels", 2)[0][1:]) == ["d", "hub"]


def test_sizes_and_names_from_files(plot):
    Path("size.csv").write_text("node,value\n3,9\n4,8\n5,1\n")
    Path("text.csv").write_text("node,value\n3,$x$\n5,five\n6,six\n")
    words, _ = plot("--size", "size.csv", "--text", "text.csv", "--n-labels", 2)
    assert words[1:] == ["$x$", "five"]


@pytest.mark.parametrize("palette", ["#123456,#abcdef", "a=#123456,b=#abcdef"])
def test_a_palette(plot, palette):
    Path("k.csv").write_text("node,kind\n1,a\n2,b\n")
    plot("--color", "k.csv", "--palette", palette)
    assert all(color in Path("tree.svg").read_text() for color in ("#123456", "#abcdef"))


def test_the_flags_reach_a_page(run):
    graph = ft.generators.barabasi_albert(30, 4, rng=0)
    ft.write(graph.with_node_data(k=graph.degree % 3, v=[f"n{v}" for v in range(30)]), "net.gexf")
    flags = ["--backbone", "--size", "k", "--text", "v", "--title", "T"]
    assert run("plot", "net.gexf", "-o", "a.html", *flags).status == 0
    graph = ft.read("net.gexf")
    page = ft.explore(ft.backbone(graph, rng=0), graph=graph, size="k", text="v", title="T", rng=0)
    assert Path("a.html").read_text() == page.html


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-o a.html --palette red", "--palette is for pictures"),
        ("-o a.html --width 2", "--width is for pictures"),
        ("-o a.png --width km", "--weight names a column"),
        ("-o a.png --backbone --root 1", "--root is for trees"),
        ("-o a.png --count 2", "--count is only for the backbone"),
        ("-o a.png --minimum --weighted --backbone salience", "set --combine"),
    ],
)
def test_flags_that_conflict(run, flags, message):
    assert message in run("plot", "missing.txt", *flags.split()).error(2)
