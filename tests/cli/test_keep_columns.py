"""``--keep-columns`` writes the input's own rows."""

import csv
import gzip
import io
import random
import sys
from pathlib import Path

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import fasttree as ft
from fasttree._formats.files import source

HEADER = "id,from,to,km,note\n"
KEPT = '1,007,b,1.50,"two\nlines, ""quoted"""\n3,c,b,-2e-3, café \n'
ROADS = HEADER + '1,007,b,1.50,"two\nlines, ""quoted"""\n2,007,c,9,x\n\n3,c,b,-2e-3, café \n'
MINIMUM = ("--keep-columns", "--minimum", "--weight", "km", "-q")


def cells(text, delimiter=","):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


@pytest.mark.parametrize("pack", [bytes, gzip.compress, lambda x: x.decode().encode("utf-16")])
def test_rows_stay_as_they_were(tree, run, monkeypatch, pack):
    content = pack(ROADS.encode())
    assert tree(content, *MINIMUM) == (0, HEADER + KEPT, "")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert run("tree", "-", *MINIMUM, "-o", "out.csv.gz") == (0, "", "")
    assert gzip.decompress(Path("out.csv.gz").read_bytes()).decode() == HEADER + KEPT


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("# a remark\n1 2  0.10 x\n% more\n2 3 7\n3 2 8\n", "1 2  0.10 x\n2 3 7\n"),
        ("a b {'weight': 1.0, 'k': 'v'}\nb a {}\n", "a b {'weight': 1.0, 'k': 'v'}\n"),
        ("Roads\r\nfrom;to;km\r\na;b;1,50\r\n# remark\r\nb;c;2", "from;to;km\na;b;1,50\nb;c;2\n"),
        ("# source\ttarget\tyear\n1\t2\t1999\n", "source\ttarget\tyear\n1\t2\t1999\n"),
        ("from,to,été\na,b,é\n".encode("cp1252"), "from,to,été\na,b,é\n"),
        ("from,to,km\n", "from,to,km\n"),
        ("", ""),
    ],
)
def test_kinds_of_text(tree, content, expected):
    assert tree(content, "--keep-columns")[:2] == (0, expected)


@pytest.mark.parametrize("command", [["tree"], ["tree", "--largest"], ["backbone", "--count", 2]])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_the_rows_are_those_of_the_edges_across_chunks(run, monkeypatch, command, ending):
    monkeypatch.setattr(source, "READ_SIZE", 97)
    monkeypatch.setattr(source, "HEAD_SIZE", 97)
    draw = random.Random(0)
    notes = ["", "a", f"b{ending}c", '"', f"{ending}#{ending}"]
    rows = [[*map(str, draw.choices(range(300), k=2)), draw.choice(notes)] for _ in range(400)]
    file = io.StringIO(newline="")
    csv.writer(file, lineterminator=ending).writerows([["source", "target", "note"], *rows])
    Path("in.csv").write_bytes(file.getvalue().encode())
    edges, expected = set(map(frozenset, run(*command, "in.csv").edges)), []
    for row in rows:
        if frozenset(row[:2]) in edges:
            edges.remove(frozenset(row[:2]))
            expected.append(row)
    for name, delimiter in ("out.csv", ","), ("out.tsv", "\t"):
        assert run(*command, "in.csv", "--keep-columns", "-o", name).status == 0
        assert cells(Path(name).read_bytes().decode(), delimiter)[1:] == expected


@pytest.mark.parametrize(
    ("flags", "kept"),
    [
        ([], "p"),
        (["--parallel"], "pqr"),
        (["--minimum"], "q"),
        (["--maximum"], "r"),
        (["--weighted", "--combine", "max"], "r"),
        (["--minimum", "--combine", "sum"], "pqr"),
        (["--minimum", "--no-zero-is-edge"], "p"),
        (["--parallel", "--no-zero-is-edge"], "pr"),
    ],
)
def test_parallel_rows(tree, flags, kept):
    result = tree(
        "from,to,weight,k\na,a,0,o\na,b,3,p\nb,a,0,q\na,b,4,r\n", "--keep-columns", *flags
    )
    assert "".join(row[3] for row in cells(result.out)[1:]) == kept
    assert f"table: {len(kept)} of " in result.err


def test_two_kinds_of_node(tree):
    table = "user,film,stars\n1,2,5\n2,1,4\n1,1,3\n7,7,1\n"
    assert tree(table, "--keep-columns", "--two-mode").out == table
    assert tree(table, "--keep-columns", "--two-mode", "--largest").out == table[:-6]


def test_konects_two_kinds_of_node_stay_apart(tree):
    table = "% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 1\n"
    assert tree(table, "--keep-columns").out == "% bip unweighted\n1 1\n1 2\n2 1\n"
    assert "--two-mode" in tree(table, "--keep-columns", "-o", "out.csv").err


def test_formulas_are_escaped_once(tree, run):
    table = "from,to,n,@note\n=a,b,-1e-3,=1+1\n'c,b,+2,-\n"
    escaped = "from (escaped),to,n,'@note (escaped)\n'=a,b,-1e-3,'=1+1\n''c,b,+2,-\n"
    result = tree(table, "--keep-columns", "-o", "out.csv")
    assert "--no-escape" in result.err
    assert Path("out.csv").read_text() == escaped
    assert ft.read("out.csv").labels.tolist() == ["=a", "b", "'c"]
    assert run("tree", "out.csv", "--keep-columns").out == escaped
    assert run("tree", "out.csv", "--keep-columns", "--no-escape").out == table


def test_parquet_keeps_its_types(run):
    columns = {"to": [1, 2, 3], "from": [2, 3, 1], "km": pa.array([1.1, 9, 2], pa.float32())}
    table = pa.table({**columns, "tags": [[1], [], None], "code": ["007", "x", None]})
    pq.write_table(table, "in.parquet", row_group_size=2)
    assert run("tree", "in.parquet", *MINIMUM, "-o", "out.parquet").status == 0
    assert pq.read_table("out.parquet") == pq.read_table("in.parquet").take([0, 2])
    assert run("tree", "in.parquet", *MINIMUM, "-o", "out.csv").status == 0
    assert Path("out.csv").read_text() == "to,from,km,tags,code\n1,2,1.1,[1],007\n3,1,2,,\n"


def test_text_becomes_numbers_in_parquet_only_as_weights_or_without_loss(tree):
    table = "from,to,km,v,n,x\n007,1,1.50,1.10,3,0.5\n1,2,2,2,,1\n"
    assert tree(table, *MINIMUM, "-o", "out.parquet").status == 0
    assert pq.read_table("out.parquet").to_pydict() == {
        "from": ["007", "1"],
        "to": ["1", "2"],
        "km": [1.5, 2],
        "v": ["1.10", "2"],
        "n": [3, None],
        "x": [0.5, 1.0],
    }
    assert ft.read("out.parquet", weight="km").weights.tolist() == [1.5, 2]


@pytest.mark.spawns
def test_a_workbook(run):
    book = openpyxl.Workbook()
    for row in ["from", "to", "km"], ["007", "b", 1.5], ["b", "c", 9], ["c", "007", 2]:
        book.active.append(row)
    book.save("in.xlsx")
    assert run("tree", "in.xlsx", *MINIMUM).out == "from,to,km\n007,b,1.5\nc,007,2\n"


@pytest.mark.parametrize(
    ("content", "flags", "message"),
    [
        ("*Vertices 2\n*Edges\n1 damaged\n", [], "the file has the format 'pajek'"),
        (",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n", [], "the file has the format 'matrix'"),
        ("damaged", ["-o", "out.graphml"], "writes a table as .csv"),
        ("damaged", ["-o", "out.xlsx"], "writes a table as .csv"),
    ],
)
def test_what_is_no_table_is_refused_first(tree, content, flags, message):
    assert message in tree(content, "--keep-columns", *flags).error()
    assert [path.name for path in Path().iterdir()] == ["network.txt"]
