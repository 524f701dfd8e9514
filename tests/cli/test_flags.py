"""Advice names flags that work when typed, and the user's own text is left alone."""

import csv
import shlex
from pathlib import Path

import pytest

from fasttree._cli import tree as tree_command
from fasttree._paper.loading import load
from fasttree._util.errors import warn
from fasttree._util.messages import argument, given

TRIPLES = "a likes b\nb likes c\nc likes a\n"


@pytest.mark.parametrize(
    ("advice", "shown"),
    [
        (argument("columns", (0, 2)), "--columns 0,2"),
        (argument("columns", ("from here", "to")), "--columns 'from here,to'"),
        (argument("header"), "--header or --no-header"),
        (argument("header", True), "--header"),
        (argument("header", False), "--no-header"),
        (argument("delimiter", " "), "--delimiter space"),
        (argument("delimiter", "\t"), "--delimiter tab"),
        (argument("delimiter", ";"), "--delimiter ';'"),
        (argument("combine", "sum"), "--combine sum"),
        (argument("escape", False), "--no-escape"),
        (argument("max_nodes"), "--max-nodes"),
        (argument("weight", None), "neither --weighted nor --weight"),
        (given("network", "-x"), "--network=-x"),
        (argument("n_nodes", 3), "n_nodes=3 (only in Python: n_nodes=)"),
    ],
)
def test_an_argument_is_spelled_as_its_flag(run, monkeypatch, advice, shown):
    monkeypatch.setattr(tree_command, "run", lambda args: warn("pass " + advice))
    assert run("tree", "x").err == f"fasttree: warning: pass {shown}\n"


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (TRIPLES, "--columns 0,2"),
        ("a likes b c\nb likes c d\nc likes a d\n", "--format sif"),
        ("a b c\nd e\n", "--delimiter space"),
        ("x y\n1 2\n2 3\n", "--no-header"),
    ],
)
def test_advice_silences_its_warning(tree, content, advice):
    assert advice in tree(content, "-q").err
    result = tree(content, "-q", *shlex.split(advice))
    assert (result.status, result.err) == (0, "")


def test_a_files_name_and_labels_are_left_alone(tree):
    error = tree("*Vertices 2\n*Edges\n1 format=x\n", name="network=x.net").error()
    assert error.startswith("network=x.net, line 3: 'format=x' ")
    assert tree("a b\n", "--root", "x header=True").error().endswith("'x header=True'")


def test_a_bad_value_is_named_by_its_flag(run, tree):
    assert run("generate", "er", 5, "--mean-degree", 9).error().startswith("--mean-degree must")
    assert tree("a b\n", "--format", "x").error().startswith("--format must")
    assert "--format" in run("generate", "er", 50, "-o", "x.png").error()


@pytest.mark.parametrize(
    "place", [("--workers", 2), pytest.param(("--processes", 1), marks=pytest.mark.spawns)]
)
def test_flags_come_back_from_workers(run, place):
    Path("format=a.txt").write_text(TRIPLES)
    Path("network=b.txt").write_bytes(b"1 2\n" * 9 + b"3 \0 4\n")
    result = run("compare", "format=a.txt", "network=b.txt", "--csv", "out.csv", "-q", *place)
    warning, error, _ = sorted(result.err.splitlines(), reverse=True)
    assert warning.startswith("fasttree: warning: format=a.txt: ")
    assert "--columns 0,2" in warning
    assert error.startswith("fasttree: error: network=b.txt, line ")
    assert error.endswith("--encoding")
    *_, row = csv.DictReader(Path("out.csv").read_text().splitlines())
    assert row["error"] == error.removeprefix("fasttree: error: ")
    assert "--encoding" in Path("out.csv.partial").read_text()


def test_the_papers_notes_name_no_flag():
    Path("a.txt").write_text(TRIPLES)
    notes = []
    load(Path("a.txt"), "a.txt", notes)
    (note,) = notes
    assert "--" not in note
    assert "only in Python" in note
