"""What the progress bars count, and that messages do not run into them."""

import io
import re
import sys

import pytest
import tqdm

import fasttree as ft
from fasttree._cli import main

GRAPH = ft.generators.triangular_lattice(120)


@pytest.fixture(autouse=True)
def no_delay(monkeypatch):
    monkeypatch.setattr("fasttree._util.progress._BAR_DELAY", 0)


@pytest.fixture
def counts(monkeypatch):
    """Each bar's last count and its total."""
    found, leave = [], tqdm.tqdm.__exit__

    def record(bar, *error):
        found.append((bar.n, bar.total))
        leave(bar, *error)

    monkeypatch.setattr(tqdm.tqdm, "__exit__", record)
    return found


@pytest.mark.parametrize("call", [ft.spanning_trees, ft.edge_frequency])
def test_a_series_counts_trees(call, counts):
    call(GRAPH, 131, "bfs-hub", workers=2, progress=True)
    assert counts == [(131, 131)]


def test_a_table_counts_rows(counts):
    ft.write(GRAPH, io.BytesIO(), format="csv", progress=True)
    assert counts == [(GRAPH.n_edges, GRAPH.n_edges)]


def test_newick_counts_bytes(counts):
    ft.write(ft.spanning_tree(GRAPH), out := io.BytesIO(), format="newick", progress=True)
    assert counts == [(out.tell(), None)]


def test_a_warning_has_a_line_of_its_own(tmp_path, monkeypatch, capsys):
    (path := tmp_path / "latin.txt").write_bytes(b"caf\xe9 b\nb c\n")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["tree", str(path)]) == 0
    assert re.search(r"reading:.*\r +\rfasttree: warning: ", capsys.readouterr().err)
