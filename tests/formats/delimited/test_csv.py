import csv
import io
import warnings

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft

ROWS = [("Ayr", "New York", 1.5), ("New York", "São", 2.0)]
CLEAN = "source,target,weight\nAyr,New York,1.5\nNew York,São,2\n"


def read(text, **options):
    return ft.read(io.BytesIO(text.encode()), format="csv", **options)


def written(graph, format="csv", **options):
    file = io.StringIO()
    ft.write(graph, file, format=format, **options)
    return file.getvalue()


def rows(graph):
    ends = graph.labels[graph.edges()].tolist()
    return [(u, v, w) for (u, v), w in zip(ends, graph.weights.tolist(), strict=True)]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.partition("\n")[2],
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", ";").replace(".", ",").partition("\n")[2],
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", ",,\r\n,,,,\r\n\r\n"),
        CLEAN.replace(",", ",,"),
        "sep=:\n" + CLEAN.replace(",", ":"),
        ",,Ayr,New York,,1.5\n,,New York,São,,2\n",
        'Weight,TARGET,Source,tags\n1.5,New York,Ayr,"a\nb"\n2,São,New York,c;d\n',
        '"Ayr","New York","1,5","a;b"\n"New York","São","2","c;d"\n',
        "source,target,weight,a|b\nAyr,New York,1.5,c|d\nNew York,São,2,e|f\n",
    ],
)
def test_ways_to_save_one_table(text):
    assert rows(read(text, weight=True)) == ROWS


@pytest.mark.parametrize(
    ("text", "header", "guess"),
    [
        ("Roads,,\n\n" + CLEAN, None, "above the header"),
        ("Roads\nof Ayr, Troon, Irvine\n" + CLEAN, None, "above the header"),
        (",a,b,weight\n0,Ayr,New York,1.5\n1,New York,São,2\n", None, "for the ends"),
        ("Roads, 2024\n" + CLEAN, None, "above the header"),
        ("Roads\n" + CLEAN.replace("source,target", "de,a"), True, "above the header|for the ends"),
        (CLEAN.replace("source,target", "de,a"), None, "taken for"),
        ("Ayr,,New York,1.5\nNew York,,São,2\n", None, "column 1 is empty"),
        ("Ayr,New York,1.5,a;b\nNew York,São,2,c;d\n", None, "delimiter="),
    ],
)
def test_guesses_warn(text, header, guess):
    with pytest.warns(UserWarning, match=guess):
        assert rows(read(text, weight=True, header=header)) == ROWS


@pytest.mark.parametrize("body", ["1,2,5,\n2,3,7,\n", "1,1,2,5\n2,2,3,7\n"])
def test_a_separator_after_each_row_is_told_from_row_names(body):
    assert rows(read("source,target,weight\n" + body, weight=True)) == [(1, 2, 5), (2, 3, 7)]


def test_a_title_with_no_header():
    with pytest.warns(UserWarning, match="above the edges"):
        assert read("Roads,\n1,2\n2,3\n").labels.tolist() == [1, 2, 3]
    with pytest.raises(ft.FormatError, match=r"line 1: an end is missing.*title"):
        read("Roads,\na,b\nb,c\n")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,2.0\n2,3.0\n", "not the same nodes"),
        ("source,target\na,b\nDoe, John,b\n", "line 3 has more cells"),
        ("source,target\n5,7\n1,234,5\n", "line 3 has more cells"),
        ("source,target\na,b\nsource,target\nb,c\n", "repeats the header"),
        ("a b 0,5\n", "if blanks should"),
    ],
)
def test_likely_accidents_warn(text, cause):
    with pytest.warns(UserWarning, match=cause):
        read(text)


@pytest.mark.parametrize("n_before", [200, 100_000])
@pytest.mark.parametrize(("name", "cell"), [("", ""), (",year", ",1999")])
def test_a_late_row_with_too_many_cells_warns_once(n_before, name, cell):
    text = f"source,target{name}\n" + (f"5,7{cell}\n" * n_before + f"1,234,5{cell}\n") * 2
    with pytest.warns(UserWarning, match=f"line {n_before + 2} has more cells") as caught:
        assert read(text).labels.tolist() == [1, 5, 7, 234]
    assert len(caught) == 1


@pytest.mark.parametrize(
    "text",
    [
        "# a, b, c\nsource,target\n1,2\n# a remark\n2,3\n",
        "source,target\n2,1,\n2,3,\n",
        "source,target,note\n1,2\n2,3,x\n",
        'source,target,note\n1,2,"a,b"\n2,3,"c' + "\n4,5,6,7" * 200 + '"\n',
    ],
    ids=["remarks", "padded", "short", "quoted"],
)
def test_rows_within_the_header_pass_without_a_word(text):
    assert read(text).labels.tolist() == [1, 2, 3]


@pytest.mark.parametrize(("format", "delimiter"), [("csv", ","), ("tsv", "\t")])
@given(st.lists(st.text("aé1 #=-@'\",;|\t\n\r", min_size=1), min_size=2, max_size=5, unique=True))
def test_any_labels_come_back_and_none_is_a_formula(format, delimiter, labels):
    graph = ft.as_graph([(labels[0], "hub"), *(("hub", label) for label in labels[1:])])
    with warnings.catch_warnings(action="ignore"):
        text = written(graph, format)
    assert ft.read(io.StringIO(text), format=format).labels.tolist() == graph.labels.tolist()
    for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter):
        for cell in row:
            assert not cell.lstrip().startswith(("=", "-", "@")) or cell[1:].isdigit()


def test_only_the_marked_column_is_unescaped():
    with pytest.warns(UserWarning, match="escape=False"):
        text = written([("'a", "=1+1"), ("'a", "'b"), ("'a", "-3")])
    assert text == "source,target (escaped)\n'a,'=1+1\n'a,''b\n'a,-3\n"
    assert read(text).labels.tolist() == ["'a", "=1+1", "'b", "-3"]
    assert read("source,target\na,'=1\n").labels.tolist() == ["a", "'=1"]


def test_verbatim_through_networkx():
    graph = ft.Graph.from_edges([("=1+1", 'a, "b"'), ('a, "b"', "#c")], weights=[0.1, 0])
    pandas = pytest.importorskip("pandas")
    table = pandas.read_csv(io.StringIO(written(graph, escape=False)))
    assert list(nx.from_pandas_edgelist(table, edge_attr=True).edges(data="weight")) == rows(graph)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"columns": (1, "Source")}, "names one column twice"),
        ({"weight": "target"}, "holds the edges' ends"),
        ({"weight": 2}, "holds the edges' ends"),
        ({"weight": "km"}, "several columns are named 'km'"),
        ({"weight": "%"}, "no column is named '%'"),
    ],
)
def test_an_ambiguous_column_is_refused_as_in_a_table(arguments, cause):
    with pytest.raises(ft.FormatError, match=cause):
        ft.read(io.StringIO(",source,target,km,km\n0,1,2,5,6\n1,2,3,7,8\n"), **arguments)


def test_an_end_is_never_the_natural_weight():
    file = io.StringIO("key,value,km\n1,2,5\n2,3,7\n")
    assert ft.read(file, columns=("key", "value"), weight=True).weights.tolist() == [5, 7]
