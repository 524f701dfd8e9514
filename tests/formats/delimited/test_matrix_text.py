"""Matrices as R, pandas, NumPy and spreadsheets save them, in text and in data frames."""

import io
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import fasttree as ft


def read(text, **options):
    return ft.read(io.StringIO(text), **options)


def pairs(graph):
    """The edges by their labels, with any weights."""
    ends = map(frozenset, graph.labels[graph.edges()].tolist())
    return set(ends) if graph.weights is None else dict(zip(ends, graph.weights, strict=True))


def expected(cells, rows, columns):
    found = zip(*np.nonzero(cells), strict=True)
    return {frozenset((rows[i], columns[j])): cells[i, j] for i, j in found}


def adjacency(n, kind, seed=0):
    rng = np.random.default_rng(seed)
    is_edge = np.triu(rng.random((n, n)) < (2 if kind == "full" else 0.3), 1)
    is_edge[0, 1] = is_edge[1, n - 1] = True
    values = {"binary": 1, "counts": rng.integers(1, 30, (n, n))}
    upper = is_edge * values.get(kind, rng.integers(1, 400, (n, n)) / 8)
    return upper + upper.T


NAMES = {
    "words": lambda n: [f"St {i}, é" for i in range(n)],
    "ids": lambda n: [f"id{i + 1}" for i in range(n)],
    "from 1": lambda n: list(range(1, n + 1)),
    "from 0": lambda n: list(range(n)),
    "numbers": lambda n: [7 * i + 101 for i in range(n)],
}
SAVERS = {
    "pandas": lambda frame: frame.to_csv(),
    "a corner": lambda frame: frame.to_csv(index_label="name"),
    "write.csv": lambda frame: frame.rename(str).rename(columns=str).to_csv(quoting=2),
    "write.table": lambda frame: frame.to_csv(sep=" ", index_label=False),
    "tabs": lambda frame: frame.to_csv(sep="\t", index_label=False, lineterminator="\r\n"),
    "decimal commas": lambda frame: frame.to_csv(sep=";", decimal=","),
    "empty cells": lambda frame: frame.astype(object).where(frame != 0, "").to_csv(),
    "columns only": lambda frame: frame.to_csv(index=False),
    "rows only": lambda frame: frame.to_csv(header=False),
    "reordered": lambda frame: frame.iloc[:, ::-1].to_csv(),
    "upper": lambda frame: frame.where(np.triu(np.ones(frame.shape, bool), 1)).to_csv(),
    "lower": lambda frame: frame.where(np.tri(len(frame), dtype=bool)).to_csv(na_rep="NA"),
    "last delimiter": lambda frame: frame.to_csv(lineterminator="\n").replace("\n", ",\n"),
}


@pytest.mark.parametrize("n", [5, 110])
@pytest.mark.parametrize("saver", SAVERS)
def test_an_adjacency_matrix_is_read_however_it_was_saved(saver, n):
    for i, naming in enumerate(NAMES):
        kinds = ["binary", "counts", "full"]
        # Only of numbers is it hard to tell from the first rows whether they are names.
        if n > 5 and naming not in ("from 1", "numbers"):
            continue
        for kind in kinds if n == 5 else [kinds[(i + n) % 3]]:
            cells, names = adjacency(n, kind), NAMES[naming](n)
            graph = read(SAVERS[saver](pd.DataFrame(cells, names, names)), weight=True)
            assert graph.labels.tolist() == names, (naming, kind)
            assert pairs(graph) == expected(cells, names, names), (naming, kind)


@pytest.mark.parametrize("n", [4, 30, 200])
@pytest.mark.parametrize("kind", ["binary", "counts", "full"])
@pytest.mark.parametrize(("delimiter", "form"), [(" ", "%.18e"), (",", "%g"), ("\t", "%g")])
def test_a_bare_matrix(n, kind, delimiter, form):
    cells, file = adjacency(n, kind), io.StringIO()
    np.savetxt(file, cells, form, delimiter, header="made by NumPy")
    graph = read(file.getvalue(), weight=True, combine="sum", zero_is_edge=False)
    assert (graph.to_scipy().toarray() == cells).all()


@pytest.mark.parametrize("shape", [(3, 7), (7, 3), (6, 6), (300, 4), (4, 300)])
@pytest.mark.parametrize("saver", ["pandas", "a corner", "write.table", "empty cells"])
@pytest.mark.parametrize("naming", ["words", "numbers"])
def test_a_two_mode_matrix(shape, saver, naming):
    cells = (np.random.default_rng(1).random(shape) < 0.4).astype(int)
    rows, columns = NAMES[naming](shape[0]), [f"club {j}" for j in range(shape[1])]
    frame = pd.DataFrame(cells, rows, columns)
    for graph in read(SAVERS[saver](frame)), ft.as_graph(frame):
        assert graph.node_data["side"].tolist() == [0] * shape[0] + [1] * shape[1]
        assert pairs(graph) == set(expected(cells, [*graph.labels], columns))
        assert list(map(str, graph.labels)) == list(map(str, rows + columns))


PATH = {frozenset("ab"): 2, frozenset("bc"): 3}


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0\nb,2,0\nc,0,3,0\n",
        "a b c\na 0\nb 2 0\nc 0 3 0\n",
        "a\nb 2.0\nc 0 3\n",
        "a 0 2 0\nb 0 3\nc 0\n",
        "  a b\nb 2\nc 0 3\n",
        "a,b,c\n,,\n2,,\n,3,\n",
        "sep=;\n;a;b;c\na;-;2;0\nb;2;-;3\nc;0;3;-\n;;;\n",
        ",,,,\n,,a,b,c\n,a,0,2,0\n,b,2,0,3\n,c,0,3,0\n",
        ",A,B,C\na,0,2,0\nb,2,0,3\n# remark\nc,0,3,0\n",
        "Unnamed: 0,a,b,c\ra,0,2,0\rb,2,0,3\rc,0,3,0\r",
    ],
)
def test_triangles_and_margins(text):
    assert pairs(read(text, weight=True, format="matrix")) == PATH
    with warnings.catch_warnings(action="ignore"):
        assert pairs(read(text, weight=True)) == PATH


def test_names_that_r_has_changed_still_match():
    graph = read('"","X1","a.b","X.c"\n"1",0,1,0\n"a b",0,0,1\n"#c",0,0,0\n')
    assert (graph.labels.tolist(), graph.n_edges) == (["1", "a b", "#c"], 2)
    graph = read('"","V1","V2","V3"\n"1",FALSE,TRUE,FALSE\n"2",TRUE,FALSE,TRUE\n"3",0,1,0\n')
    assert (graph.labels.tolist(), graph.n_edges) == ([1, 2, 3], 2)


FULL = ",a,b,c,d\na,0,0,2,3\nb,0,0,4,5\nc,2,4,0,6\nd,3,5,6,0\n"


@pytest.mark.parametrize(
    ("text", "advice", "counts", "options", "settled"),
    [
        ("0 1 1 0\n1 0 0 1\n", "matrix", (6, 4), {"format": "matrix"}, (6, 4)),
        ("0 1 2\n1 0 3\n2 3 0\n", "edgelist", (3, 3), {"format": "edgelist"}, (4, 2)),
        (",a,b,d\na,0,1,1\nb,1,0,0\nc,1,0,0\n", "two_mode", (4, 3), {"two_mode": True}, (6, 4)),
        ("a,b,c\n1,1,0\n0,1,0\n1,0,0\n", "two_mode", (3, 2), {"two_mode": True}, (6, 4)),
        (
            "1 2 3 4 5\n2 3 4 5 9\n5 1 2 3 4\n7 1 2 3 4\n8 1 2 3 4\n",
            "matrix",
            (6, 5),
            {"format": "matrix"},
            (5, 10),
        ),
    ],
)
def test_an_ambiguity_warns_and_its_advice_settles_it(text, advice, counts, options, settled):
    with pytest.warns(ft.InputWarning, match=advice):
        graph = read(text)
    assert (graph.n_nodes, graph.n_edges) == counts
    graph = read(text, **options)
    assert (graph.n_nodes, graph.n_edges) == settled


def test_zeros():
    with pytest.warns(ft.InputWarning, match="zero_is_edge"):
        assert read(FULL, weight=True).n_edges == 5
    assert read(FULL, weight=True, zero_is_edge=False).n_edges == 5
    assert pairs(read(FULL, weight=True, zero_is_edge=True))[frozenset("ab")] == 0
    assert read(",a,b,c\na,,0,\nb,0,,1\nc,,1,\n", zero_is_edge=True).n_edges == 2


@pytest.mark.parametrize(
    ("text", "cause", "counts"),
    [
        (",a,b,c\na,0,1,NA\nb,1,0,1\nc,0,1,0\n", "NA", (3, 2)),
        (",a,b,c\na,0,1,inf\nb,1,0,1\nc,inf,1,0\n", "inf", (3, 3)),
        ("Friends,,,\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "above", (3, 2)),
        ("3\n0 1 0\n1 0 1\n0 1 0\n", "above", (3, 2)),
        ("1.5\n0 2\n0 0 3\n", "diagonal", (4, 3)),
        (",a,b,All\na,0,1,1\nb,1,0,1\nAll,1,1,2\n", "sums", (2, 1)),
    ],
)
def test_a_guess_warns(text, cause, counts):
    with pytest.warns(ft.InputWarning, match=cause):
        graph = read(text)
    assert (graph.n_nodes, graph.n_edges) == counts


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",a,b\na,0,1\nb,x,0\n", "line 3: .*'x' is not a number"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0\n", "line 4: .*too few"),
        (",a,a,b\na,0,1,0\nb,1,0,1\n", "several columns are named 'a'"),
        (",a,b,c\na,0,1,0\n,1,0,1\nc,0,1,0\n", "no name"),
    ],
)
def test_a_fault_is_named(text, cause):
    with pytest.raises(ft.FormatError, match=cause):
        read(text, format="matrix")


def test_a_pivot_table_and_a_full_square():
    edges = nx.to_pandas_edgelist(nx.karate_club_graph())
    pivot = edges.pivot(index="source", columns="target", values="weight")
    flows = pd.DataFrame(np.random.default_rng(0).integers(1, 90, (20, 20)))
    for frame, counts in (pivot, (34, 78)), (flows, (20, 190)):
        with warnings.catch_warnings(record=True, action="always") as caught:
            graphs = read(frame.to_csv()), ft.as_graph(frame)
        assert sum("read as a matrix" in str(x.message) for x in caught) == 2
        assert {(x.n_nodes, x.n_edges) for x in graphs} == {counts}


def test_rows_longer_than_the_head():
    names = [f"a rather long name for node {i}" for i in range(2400)]
    text = pd.DataFrame(np.eye(3, 2400, dtype=int), list("abc"), names).to_csv()
    with pytest.warns(ft.InputWarning, match="read as a matrix"):
        assert read(text).n_nodes == 2403


@pytest.mark.parametrize("m", [3, 9, 300])
@pytest.mark.parametrize("graph", [nx.star_graph, nx.path_graph, nx.random_labeled_tree])
@pytest.mark.parametrize("extra", [[], [1], [0], [0.5], [1, 1700000000], [0, 1]])
def test_lists_of_edges_are_no_matrices(m, graph, extra):
    network = graph(m + 3, **({"seed": 1} if graph is nx.random_labeled_tree else {}))
    for flip in (1, -1):
        frame = pd.DataFrame([[*edge[::flip], *extra] for edge in network.edges])
        with warnings.catch_warnings(record=True, action="always") as caught:
            found = [read(frame.to_csv(header=False, index=False)), ft.as_graph(frame)]
            frame.columns = ["a", "b", "c", "d"][: frame.shape[1]]
            found += [read(frame.to_csv()), ft.as_graph(frame[::-1])]
        assert not [x for x in caught if "matrix" in str(x.message)]
        assert all(pairs(x) == set(map(frozenset, network.edges)) for x in found)


@pytest.mark.parametrize("naming", NAMES)
@pytest.mark.parametrize(("kind", "n"), [("binary", 5), ("full", 5), ("counts", 101)])
def test_a_frame_is_read_as_its_csv(naming, kind, n):
    cells, names = adjacency(n, kind), NAMES[naming](n)
    frame = pd.DataFrame(cells, names, names)
    flat = frame.rename(columns=str).reset_index(names="name")
    frames = [frame, frame.iloc[::-1], frame.rename_axis(index="from", columns="to"), flat]
    frames += [frame.astype("Float64"), pl.from_pandas(flat), pa.Table.from_pandas(flat)]
    for table in frames:
        assert pairs(ft.as_graph(table, weight=True)) == expected(cells, names, names)


def test_a_frame_keeps_its_labels_and_obeys_the_options():
    grid = nx.grid_2d_graph(2, 3)
    assert pairs(ft.as_graph(nx.to_pandas_adjacency(grid))) == set(map(frozenset, grid.edges))
    frame = pd.read_csv(io.StringIO(FULL), index_col=0)
    assert ft.as_graph(frame, zero_is_edge=True).n_edges == 6
    assert ft.as_graph(frame, two_mode=True).n_nodes == 8
    assert ft.as_graph(frame, columns=("c", "d")).n_nodes == 6
    with pytest.raises(ValueError, match="no columns"):
        ft.as_graph(frame, weight="c")
    tree = ft.spanning_tree(frame)
    with pytest.raises(ValueError, match=r"pass as_graph\(table\)"):
        ft.restrict(frame, tree)
    assert ft.restrict(ft.as_graph(frame), tree).n_edges == 3


@pytest.mark.parametrize("columns", ["abcde", "vwxyz"])
def test_a_stray_word_does_not_make_a_matrix_a_list(columns):
    frame = pd.DataFrame(adjacency(5, "binary"), list("abcde"), list(columns)).astype(object)
    frame.iloc[2, 3] = "#REF!"
    with pytest.raises(ft.FormatError, match="line 4: the matrix's cell '#REF!'"):
        read(frame.to_csv(index_label="name"))
    with pytest.raises(ValueError, match="the matrix's cell '#REF!'"):
        ft.as_graph(frame)


COUNTS = np.arange(36).reshape(12, 3) * 7 % 50 + 2
PEOPLE = [f"person {letter}" for letter in "abcdefghijkl"]


@pytest.mark.parametrize(
    "load",
    [
        read,
        lambda x, **k: ft.as_graph(pd.read_csv(io.StringIO(x)), **k),
        lambda x, **k: ft.as_graph(pl.read_csv(io.StringIO(x)), **k),
    ],
)
@pytest.mark.parametrize(
    ("rows", "columns", "cells"),
    [
        (PEOPLE, ["chess", "golf", "polo"], COUNTS),
        (PEOPLE, [2001, 2002, 2003], COUNTS),
        (range(101, 113), [2001, 2002, 2003], COUNTS),
        (range(101, 113), ["chess", "golf", "polo"], COUNTS + 0.5),
    ],
)
def test_a_two_mode_table_without_zeros_says_how_to_read_it(load, rows, columns, cells):
    text = pd.DataFrame(cells, rows, columns).to_csv(index_label="name")
    with pytest.warns(ft.InputWarning) as caught:
        load(text)
    assert 'format="matrix"' in str(caught[0].message)
    graph = load(text, format="matrix", weight=True)
    found = {frozenset(map(str, ends)): value for ends, value in pairs(graph).items()}
    assert found == expected(cells, list(map(str, rows)), list(map(str, columns)))


def test_fractions_are_no_ids():
    with pytest.warns(ft.InputWarning, match="read as a matrix"):
        graph = read(pd.DataFrame(COUNTS + 0.5, PEOPLE).to_csv(header=False))
    assert (graph.n_nodes, graph.n_edges) == (15, 36)


def test_a_pivot_table_without_zeros():
    frame = pd.DataFrame(COUNTS, PEOPLE, list("xyz")).rename_axis(index="who", columns="club")
    with pytest.warns(ft.InputWarning, match="read as a matrix"):
        assert pairs(ft.as_graph(frame, weight=True)) == expected(COUNTS, PEOPLE, "xyz")


@pytest.mark.parametrize("corner", [None, "id"])
@pytest.mark.parametrize("columns", [PEOPLE, list("uvwxy")])
def test_row_numbers_before_the_names(corner, columns):
    cells = adjacency(12, "binary")[:, : len(columns)]
    frame = pd.DataFrame(cells, PEOPLE, columns).reset_index(names="name")
    text, edges = frame.to_csv(index_label=corner), set(expected(cells, PEOPLE, columns))
    assert pairs(read(text)) == edges
    assert pairs(ft.as_graph(frame.set_axis(range(5, 17)))) == edges
    if corner is None or columns is PEOPLE:
        assert pairs(ft.as_graph(pd.read_csv(io.StringIO(text)))) == edges


@pytest.mark.parametrize(
    ("obj", "options", "cause"),
    [
        ([(0, 1)], {}, "is for files, tables and square arrays"),
        (pd.DataFrame(COUNTS), {"columns": (0, 1)}, "excludes columns="),
        (pd.DataFrame(), {}, "no cells"),
        (pd.DataFrame({"a": ["x", "y"], "b": ["y", "z"]}), {}, "not a number"),
    ],
)
def test_what_is_no_matrix_is_refused_as_one(obj, options, cause):
    with pytest.raises(ValueError, match=cause):
        ft.as_graph(obj, format="matrix", **options)


def test_an_upper_triangle_without_its_last_row():
    assert read("9,1,1,1\n1,0,0\n1,0\n", format="matrix").edges().tolist() == [
        [0, 1],
        [0, 2],
        [0, 3],
    ]


def test_quotes_show_that_numbers_are_names():
    cells = adjacency(9, "counts")[:, :4]
    text = pd.DataFrame(cells, columns=["11", "12", "13", "14"]).to_csv(index=False, quoting=2)
    assert pairs(read(text, format="matrix", weight=True)) == expected(
        cells, range(9), range(11, 15)
    )


def test_a_row_of_a_million_commas_is_refused():
    with pytest.raises(ft.FormatError, match="too many for a matrix"):
        read("1,2" + "," * 2**20, format="matrix")


def test_a_matrix_in_parquet_is_read_through_a_frame(tmp_path):
    cells, names, path = adjacency(5, "full"), list("abcde"), tmp_path / "a.parquet"
    pd.DataFrame(cells, names, names).to_parquet(path)
    with pytest.warns(ft.InputWarning) as caught:
        ft.read(path)
    assert "load it as a data frame" in str(caught[0].message)
    with pytest.raises(ft.FormatError, match="load it as a data frame"):
        ft.read(path, format="matrix")
    assert pairs(ft.as_graph(pd.read_parquet(path), weight=True)) == expected(cells, names, names)


def test_a_stacked_matrix_is_told_to_name_its_levels():
    cells = adjacency(5, "binary")
    series = pd.DataFrame(cells).stack()
    with pytest.warns(ft.InputWarning, match="rename_axis"), pytest.raises(ValueError, match="two"):
        ft.as_graph(series)
    graph = ft.as_graph(series.rename_axis(["source", "target"]), zero_is_edge=False)
    assert pairs(graph) == set(expected(cells, range(5), range(5)))
