"""Lists as other libraries write them, and rows of absurd width."""

import gzip
import io
import tracemalloc

import pytest

import fasttree as ft


@pytest.mark.parametrize("delimiter", [" ", ",", "|", ";", "\t"])
@pytest.mark.parametrize("writer", ["edgelist", "weighted_edgelist", "adjlist"])
@pytest.mark.parametrize("kind", ["grid", "nested"])
def test_tuples_are_labels(tmp_path, kind, writer, delimiter):
    nx = pytest.importorskip("networkx")
    grid = nx.grid_2d_graph(3, 4)
    if kind == "nested":
        grid = nx.relabel_nodes(grid, lambda node: (node, "a b"))
    nx.set_edge_attributes(grid, 2.5, "weight")
    path = tmp_path / f"grid.{writer}"
    getattr(nx, f"write_{writer}")(grid, path, delimiter=delimiter)
    graph = ft.read(path, weight=writer != "adjlist")
    found = set(map(frozenset, graph.labels[graph.edges()].tolist()))
    assert found == {frozenset(map(str, edge)) for edge in grid.edges}
    assert graph.weights is None or set(graph.weights) == {2.5}


def test_the_counts_above_a_snap_list_keep_isolated_nodes():
    graph = ft.read(io.StringIO("p 5 2 u u 0\n1 0\n3 1\n"))
    assert (graph.labels.tolist(), graph.edges().tolist()) == ([0, 1, 2, 3, 4], [[0, 1], [1, 3]])
    with pytest.raises(ft.FormatError, match="max_nodes"):
        ft.read(io.StringIO("p 20000000 1 u u 0\n1 0\n"))


@pytest.mark.parametrize("cell", [",", "\t", ";", "|", " x"])
@pytest.mark.parametrize("before", [0, 1, 50])
def test_a_row_of_a_million_cells_is_refused_in_little_memory(cell, before):
    row = f"a{cell[0]}b"
    file = io.BytesIO(gzip.compress((f"{row}\n" * before + row + cell * 10**6 + "\n").encode()))
    tracemalloc.start()
    try:
        with pytest.raises(ft.FormatError, match="too many for an edge") as caught:
            ft.read(file)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert caught.value.line == before + 1
    assert peak < 50 * 2**20


def test_wide_rows_of_tuples_and_of_node_data_are_refused():
    with pytest.raises(ft.FormatError, match="too many tuples"):
        ft.read(io.StringIO("(1, 2) (2, 3)\n" + "(1, 2) " * 10**6), format="edgelist")
    with pytest.raises(ft.FormatError, match="too many for a node"):
        ft.read(io.StringIO("a b"), node_data=io.StringIO("id,x" + "," * 10**6))


def test_a_run_of_pairs_is_not_taken_for_tuples():
    with pytest.raises(ft.FormatError, match="pairs in brackets"):
        ft.read(io.StringIO("(1, 2) (2, 3) (3, 4)\n(4, 5) (5, 6) (6, 7)\n"))
