"""A user's mistake is one line, and a fault of ours keeps its traceback."""

import sys
from pathlib import Path

import numpy as np
import pytest

from fasttree._cli import building
from fasttree._comparison import tasks
from fasttree._util.arguments import as_position, is_whole

FAULTS = [
    (IndexError, lambda: [][0]),
    (KeyError, lambda: {}[0]),
    (ZeroDivisionError, lambda: 1 / 0),
    (ValueError, lambda: np.stack([])),
    (AttributeError, lambda: is_whole(None)),
    (ImportError, lambda: __import__("fasttree._nowhere")),
    # These two arise inside the package, from an operator.
    (TypeError, lambda: as_position("u", 0, None)),
    (ValueError, lambda: as_position("u", 0, np.arange(2))),
]
HUGE = 10**30


@pytest.mark.parametrize(("kind", "fault"), FAULTS)
def test_a_fault_is_raised(tree, monkeypatch, kind, fault):
    monkeypatch.setattr(building, "build_tree", lambda *_, **__: fault())
    with pytest.raises(kind):
        tree("a b\n")


@pytest.mark.parametrize(("kind", "fault"), FAULTS)
def test_a_fault_on_one_of_many_networks_prints_its_traceback(run, monkeypatch, kind, fault):
    Path("a.txt").write_text("a b\n")
    monkeypatch.setattr(tasks, "measure", lambda *_: fault())
    result = run("compare", "a.txt", "missing.txt", "--csv", "out.csv")
    assert result.status == 1
    assert result.err.count("Traceback") == 1


@pytest.mark.parametrize(
    "line",
    [
        "tree missing.txt",
        "tree .",
        "tree bad.net",
        "tree a.txt --root z",
        pytest.param("tree a.txt --root " + "1" * 5000, id="a root of many digits"),
        "tree a.txt --format nothing",
        "tree a.txt --encoding nothing",
        "tree a.txt --encoding hex",
        "tree a.txt --delimiter ab",
        "tree a.txt --columns x,y",
        "tree a.txt --columns 0,0",
        f"tree a.txt --columns 0,{HUGE}",
        f"tree a.txt --minimum --weight {HUGE}",
        "tree a.txt --minimum",
        "tree a.txt --max-expansion 0",
        "tree a.txt --node-data missing.csv",
        "tree a.txt --node-data bad.net",
        "tree a.txt -o out.png",
        "compare a.txt --columns x,y",
        f"generate lattice {HUGE}",
        f"generate er {HUGE}",
        "generate ba 10 --mean-degree nan",
        "plot a.txt -o out.png --color nothing",
        "plot a.txt -o out.png --color bad.net",
        "paper -o out --data missing",
    ],
)
def test_a_mistake_is_one_line(run, line):
    Path("a.txt").write_text("a b\nb c\n")
    Path("bad.net").write_text("*Vertices 2\n*Edges\n1 3\n")
    assert run(*line.split()).error()


def test_a_count_too_large_to_use_is_one_line(run):
    assert "--trials" in run("compare", "a.txt", "--trials", HUGE).error(2)


def test_a_missing_extra_is_one_line(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "fasttree[plot]" in run("plot", "a.txt", "-o", "out.png").error()


def test_a_lack_of_memory_is_one_line(tree, monkeypatch):
    def exhaust(*_, **__):
        raise MemoryError("Unable to allocate 4.00 EiB")

    monkeypatch.setattr(building, "build_tree", exhaust)
    assert tree("a b\n").error().startswith("out of memory")
