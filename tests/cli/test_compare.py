import csv
import gzip
import io
import json
import os
import sys
from pathlib import Path

import pytest

import fasttree as ft
from fasttree._comparison import cost

RING = "a b\nb c\nc d\nd e\ne a\n"


@pytest.fixture(autouse=True)
def _networks(_empty_folder):
    Path("ring.txt").write_text(RING)
    ft.write(ft.generators.triangular_lattice(12), "grid.txt")


def records(result):
    assert (result.status, result.err) == (0, "")
    return json.loads(result.out, parse_constant=pytest.fail)


def test_a_table_for_each_file(run):
    status, out, err = run("compare", "ring.txt", "grid.txt")
    assert (status, err) == (0, "")
    assert out.startswith("ring.txt\n5 nodes, 5 edges")
    assert "\n\ngrid.txt\n144 nodes" in out
    assert out.count("over 25 trials") == 2


def test_flags_reach_the_library(run):
    flags = "-m prim -m bfs --trials 3 --centrality --samples 20 --seed 7 --workers 2 --json"
    rows = records(run("compare", "ring.txt", "grid.txt", *flags.split()))
    table = ft.compare("grid.txt", ["prim", "bfs"], trials=3, centrality=True, samples=20, rng=7)
    assert [row.pop("network") for row in rows] == ["ring.txt"] * 3 + ["grid.txt"] * 3
    assert [row.pop("error") for row in rows] == [None] * 6
    for row, expected in zip(rows[3:], table.rows, strict=True):
        assert list(row) == list(expected)
        for key in row.keys() - {"seconds", "seconds_stderr"}:
            assert repr(row[key]) == repr(expected[key]).replace("nan", "None")


def test_exact_overrides_the_rule(run, monkeypatch):
    monkeypatch.setattr(cost, "_EXACT_SECONDS", 0)
    monkeypatch.setattr(cost, "_SAMPLING_SECONDS", 0)
    assert not records(run("compare", "grid.txt", "--json"))[0]["exact"]
    assert records(run("compare", "grid.txt", "--exact", "--json"))[0]["exact"]


def test_reading_flags_and_standard_input(run, monkeypatch):
    text = b"at;from;to\n1;a;b\n2;b;c\n3;x;y\n"
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text)))
    row = records(run("compare", "-", "--columns", "from,to", "--largest", "--json"))[0]
    assert (row["network"], row["n_nodes"]) == ("<stdin>", 3)


def test_csv_and_json_hold_the_same(run):
    status, out, _ = run("compare", "ring.txt", "--csv", "out.csv", "--json", "out.json.gz")
    assert status == 0
    assert "distance  diameter" in out
    rows = json.loads(gzip.decompress(Path("out.json.gz").read_bytes()))
    as_text = [{key: "" if v is None else str(v) for key, v in row.items()} for row in rows]
    assert list(csv.DictReader(Path("out.csv").read_text().splitlines())) == as_text
    assert run("compare", "ring.txt", "-q", "--csv", "out.csv") == (0, "", "")


@pytest.mark.parametrize("words", ["ring.txt --csv", "--csv ring.txt", "--csv - ring.txt"])
def test_csv_on_standard_output(run, words):
    rows = list(csv.DictReader(run("compare", *words.split()).out.splitlines()))
    assert [(row["method"], row["mean_distance"]) for row in rows[:2]] == [
        ("graph", "1.5"),
        ("bfs", "2.0"),
    ]
    assert Path("ring.txt").read_text() == RING


def test_a_network_is_never_taken_for_the_output(run):
    assert "may be a network" in run("compare", "--csv", "ring.txt", "grid.txt").error(2)
    assert "--json ring.txt would" in run("compare", "ring.txt", "--json", "ring.txt").error()
    assert Path("ring.txt").read_text() == RING
    for _ in range(2):
        assert run("compare", "--csv", "a", "--json", "b", "ring.txt").status == 0


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse some of these names")
@pytest.mark.parametrize(
    ("name", "field"),
    [
        *((name, f"'{name}") for name in ("=1+1", "@a", "-1+a", "＝1", "+1", "\t=a")),
        ('č,"b"\r\n\x1b', 'č,"b"\r\n\x1b'),
        (os.fsdecode(b"\xff"), r"\xff"),
    ],
)
def test_names_stay_text(run, name, field):
    Path(name).write_text(RING)
    result = run("compare", "--trials", 1, "--csv=out.csv", "--", name)
    assert result.out.split("\n")[0].isprintable()
    with open("out.csv", newline="", encoding="utf-8") as file:
        assert {row["network"] for row in csv.DictReader(file)} == {field}


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("", 2, "at least one FILE"),
        ("- -", 2, "only once"),
        ("ring.txt --trials 0", 2, "--trials: must be a whole number, at least 1"),
        ("ring.txt --exact --samples 5", 2, "not allowed with"),
        ("ring.txt -m best", 2, "invalid choice"),
        ("ring.txt --csv --json", 2, "different outputs"),
        ("ring.txt --csv a --json ./a", 2, "different outputs"),
        ("ring.txt --csv no/a.csv", 1, "no folder no"),
        ("ring.txt missing.txt", 1, "missing.txt: No such file"),
    ],
)
def test_mistakes_come_before_the_work(run, words, status, message):
    assert message in run("compare", *words.split()).error(status)


def test_too_many_shortest_paths_are_one_line(run):
    # A ring of diamonds, each of which doubles the paths.
    n = 3 * 4000
    edges = [(v + side, end % n) for v in range(0, n, 3) for side in (1, 2) for end in (v, v + 3)]
    ft.write(edges, "diamonds.txt")
    error = run("compare", "diamonds.txt", "--centrality").error()
    assert error.startswith("betweenness cannot count this graph's shortest paths")


def test_a_lone_bad_file_leaves_the_old_output(run):
    Path("bad.net").write_text("*Vertices 2\n*Edges\n1 3\n")
    Path("out.csv").write_text("old")
    assert "bad.net" in run("compare", "bad.net", "-q", "--csv", "out.csv").error()
    assert Path("out.csv").read_text() == "old"


def test_progress_shows_on_a_terminal_only(run, monkeypatch):
    monkeypatch.setattr("fasttree._util.progress._BAR_DELAY", 0)
    assert run("compare", "ring.txt").err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "kruskal:" in run("compare", "ring.txt").err
    assert run("compare", "ring.txt", "-q").err == ""
