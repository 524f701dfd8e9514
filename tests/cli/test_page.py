"""``fasttree plot FILE -o page.html``."""

import subprocess
import sys
from pathlib import Path

import pytest

import fasttree as ft


@pytest.fixture
def graph():
    ft.write(ft.generators.barabasi_albert(60, 4, rng=0), "net.txt")
    return ft.read("net.txt")


@pytest.mark.parametrize(
    ("flags", "arguments"),
    [
        ([], {"title": "net.txt"}),
        (
            ["--layout", "radial", "--color", "depth", "--title", "T"],
            {"layout": "radial", "color": "depth", "title": "T"},
        ),
    ],
)
def test_it_writes_what_explore_does(run, graph, flags, arguments):
    result = run("plot", "net.txt", "-o", "page.HTML", "-m", "prim", "--seed", 3, *flags)
    assert result == (0, "", "page.HTML: a page of 60 nodes\n")
    page = ft.explore(ft.spanning_tree(graph, "prim", rng=3), graph=graph, rng=3, **arguments)
    assert Path("page.HTML").read_text() == page.html


@pytest.mark.usefixtures("graph")
def test_flags_for_pictures(run):
    assert "one tree" in run("plot", "net.txt", "-o", "a.html", "-m", "bfs", "-m", "dfs").error()
    assert not Path("a.html").exists()
    assert "--inset is for pictures" in run("plot", "net.txt", "-o", "a.html", "--inset").err


@pytest.mark.spawns
@pytest.mark.usefixtures("graph")
def test_it_needs_no_extra():
    code = "import sys; sys.modules.update(matplotlib=None, igraph=None, pandas=None); "
    code += "from fasttree._cli import main; sys.exit(main())"
    words = ["plot", "net.txt", "-o", "page.html", "--color", "degree"]
    subprocess.run([sys.executable, "-c", code, *words], check=True)
    assert Path("page.html").read_text().startswith("<!DOCTYPE html>")
