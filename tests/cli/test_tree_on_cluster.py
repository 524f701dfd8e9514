"""``fasttree tree --scheduler``."""

import socket
import sys
from pathlib import Path

import dask
import numpy as np
import pandas as pd
import pytest

from clusters import local_client


@pytest.fixture(scope="module")
def address():
    with local_client(1, processes=False) as client:
        yield client.scheduler.address


@pytest.fixture(autouse=True)
def _files(_empty_folder):
    ends = np.random.default_rng(0).integers(-30, 30, size=(90, 3)) * 10**15
    table = pd.DataFrame(ends, columns=["other", "src", "dst"])
    table.to_parquet("whole.parquet")
    Path("edges").mkdir()
    for i, rows in enumerate([table[:40], table[:0], table[40:]]):
        rows.to_parquet(f"edges/{i}.parquet")


@pytest.mark.parametrize(
    ("files", "flags"),
    [
        ("edges/*.parquet", []),
        ("edges", ["--seed", 4, "--root", 0]),
        ("whole.parquet", ["--columns", "other,dst"]),
    ],
)
def test_same_output_as_one_machine(run, address, files, flags):
    result = run("tree", files, "--scheduler", address, *flags)
    assert result.edges == run("tree", "whole.parquet", *flags).edges
    assert [line.split()[0] for line in result.err.splitlines()] == ["network:", "bfs"]


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["edges", "-m", "prim"], 2, "cannot take -m prim"),
        (["edges", "--minimum"], 2, "cannot take --minimum"),
        (["edges", "--largest"], 2, "cannot take --largest"),
        (["edges", "--no-header"], 2, "cannot take --header"),
        (["-"], 2, "cannot take standard input"),
        (["edges", "--root", "007"], 1, "--root: no node has the label '007'"),
        (["edges", "--root", "7"], 1, "--root: no node has the label '7'"),
        (["edges/*.parquet", "-o", "edges/0.parquet"], 1, "would replace the input"),
        (["edges", "-o", "edges/0.parquet"], 1, "would replace the input"),
        (["absent/*.parquet"], 1, "absent/*.parquet"),
        (["absent.parquet"], 1, "absent.parquet"),
        (["text.csv"], 1, "Parquet"),
    ],
)
def test_mistakes(run, address, words, status, message):
    Path("text.csv").write_text("source,target\n1,2\n")
    assert message in run("tree", *words, "--scheduler", address).error(status)


def test_end_saved_as_the_index(run, address):
    pd.read_parquet("whole.parquet").set_index("src").to_parquet("indexed.parquet")
    result = run("tree", "indexed.parquet", "--scheduler", address)
    assert result.edges == run("tree", "whole.parquet").edges


def test_bad_file_among_good_ones(run, address):
    pd.DataFrame({"src": [1], "x": [2]}).to_parquet("edges/3.parquet")
    assert "edges: a file lacks a column" in run("tree", "edges", "--scheduler", address).error()
    Path("edges/3.parquet").write_bytes(Path("whole.parquet").read_bytes()[:300])
    assert "edges: a file cannot be read" in run("tree", "edges", "--scheduler", address).error()


def test_unreachable_scheduler(run):
    # Bound and not listening: the port is ours, and refuses connections.
    with socket.socket() as closed, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        message = run("tree", "edges", "--scheduler", address).error()
    assert message == f"--scheduler: no Dask scheduler answers at {address}"


def test_missing_extra(run, address, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "fasttree[dask]" in run("tree", "edges", "--scheduler", address).error()


@pytest.mark.parametrize("levels", [["src", "dst"], ["other", "src", "dst"], ["src"], ["other"]])
def test_levels_and_ranges_in_a_folder(run, address, levels):
    table = pd.read_parquet("whole.parquet").assign(src=[*range(5, 45), *[7, 3] * 25], more=1)
    table.to_parquet("whole.parquet")
    Path("indexed").mkdir()
    first, second = table[:40].set_index(levels), table[40:].set_index(levels)
    if levels == ["src"]:
        first.index = pd.RangeIndex(5, 45, name="src")
    first.to_parquet("indexed/0.parquet")
    second.to_parquet("indexed/1.parquet")
    for files in ("indexed", "indexed/*.parquet"):
        assert (
            run("tree", files, "--scheduler", address).edges == run("tree", "whole.parquet").edges
        )
