"""What GML, GraphML and GEXF share."""

import csv
import gzip
import io
import math

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fasttree as ft
from fasttree._formats.markup import chunks

from shared_data import shared_path

LABELS = ['a "b"', "c, d", " <&amp;> ", "Škofja 東京 🌳", "007", "x\ty\r\nz", "#e", "C:\\", ""]
WEIGHTS = [0, -1.5, math.inf, 1e22, 1e-7]
DATA = {"count": np.arange(9) * 2**40, "size": np.arange(9) / 3, "note": LABELS[::-1]}
WRITABLE = pytest.mark.parametrize("format", ["gml", "graphml"])


def sample():
    edges = [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5]]
    return ft.Graph.from_edges(edges, labels=LABELS, weights=WEIGHTS).with_node_data(**DATA)


def written(graph, format):
    file = io.BytesIO()
    ft.write(graph, file, format=format)
    return io.BytesIO(file.getvalue())


def content(graph):
    data = {name: (values.dtype, values.tolist()) for name, values in graph.node_data.items()}
    return graph.labels.tolist(), graph.edges().tolist(), graph.weights.tolist(), data


@WRITABLE
@pytest.mark.parametrize("chunk_size", [7, 64, 2**20])
def test_everything_comes_back(format, chunk_size, monkeypatch):
    monkeypatch.setattr(chunks, "_CHUNK_SIZE", chunk_size)
    assert content(ft.read(written(sample(), format), weight=True)) == content(sample())


@WRITABLE
def test_networkx_reads_ours(format):
    peer = getattr(nx, f"read_{format}")(written(sample(), format))
    assert list(peer) == LABELS
    assert [weight for *_, weight in peer.edges(data="weight")] == WEIGHTS
    for name, values in DATA.items():
        is_quoted = format == "gml" and np.asarray(values).dtype == np.int64
        expected = list(map(str, values) if is_quoted else values)
        assert [value for _, value in peer.nodes(data=name)] == expected


@pytest.mark.parametrize("format", ["gml", "graphml", "gexf"])
def test_we_read_networkx(format):
    peer, file = nx.les_miserables_graph(), io.BytesIO()
    nx.set_node_attributes(peer, dict(peer.degree), "links")
    getattr(nx, f"write_{format}")(peer, file)
    graph = ft.read(io.BytesIO(file.getvalue()), weight=True)
    assert graph.labels.tolist() == list(peer)
    assert graph.node_data["links"].tolist() == graph.degree.tolist()
    rows = zip(graph.labels[graph.edges()], graph.weights, strict=True)
    assert all(peer[u][v]["weight"] == weight for (u, v), weight in rows)


@WRITABLE
@pytest.mark.filterwarnings("ignore:Infinite value:RuntimeWarning")
def test_through_igraph(format, tmp_path):
    path = str(tmp_path / f"a.{format}")
    graph = ft.Graph.from_edges([[0, 1], [1, 2]], labels=[*"abcd"], weights=[0.5, math.inf])
    ft.write(graph.with_node_data(note=['"<&', "b", "c", "d"]), path)
    peer = igraph.read(path)
    assert peer.vs["label" if format == "gml" else "id"] == [*"abcd"]
    peer.write(path)
    back = ft.read(path, weight=True)
    assert back.weights.tolist() == [0.5, math.inf]
    assert back.node_data["note"].tolist() == ['"<&', "b", "c", "d"]


@WRITABLE
@settings(max_examples=40)
@given(
    st.lists(st.integers(-(2**63), 2**63 - 1), unique=True)
    | st.lists(st.integers(0, 99).map(str), unique=True)
    | st.lists(st.text(st.characters(exclude_categories=["C"]), min_size=1), unique=True)
)
def test_labels_keep_their_type(format, labels):
    graph = ft.Graph.from_edges([], n_nodes=len(labels), labels=labels)
    assert ft.read(written(graph, format)).labels.tolist() == labels


@pytest.mark.parametrize(
    ("format", "labels", "data", "message"),
    [
        ("graphml", ["a", "a"], {}, "cannot repeat"),
        ("graphml", ["a\1", "b"], {}, "control characters"),
        ("graphml", [1, "b"], {}, "became text"),
        ("graphml", None, {"xy": np.eye(2)}, "left out: xy"),
        ("gml", None, {"mixed": [1, "a"]}, "became text"),
        ("gml", None, {"a b": [1, 2]}, "left out: 'a b'"),
        ("gml", None, {"flag": [True, False]}, "0 and 1"),
    ],
)
def test_a_warning_says_what_is_lost(format, labels, data, message):
    graph = ft.Graph.from_edges([[0, 1]], labels=labels).with_node_data(**data)
    with pytest.warns(UserWarning, match=message):
        file = written(graph, format)
    assert ft.read(file).edges().tolist() == [[0, 1]]


@pytest.mark.parametrize(
    ("start", "opener", "closer", "end"),
    [
        ("graph [ ", "a [ ", "] ", "]"),
        ("<graphml><graph>", "<a>", "</a>", "</graph></graphml>"),
        ("<gexf><graph>", "<a>", "</a>", "</graph></gexf>"),
    ],
)
def test_nesting_is_limited(start, opener, closer, end):
    with pytest.raises(ft.FormatError, match=r"line 1: .*max_nesting"):
        ft.read(io.StringIO(start + opener * 10**6))
    text = start + opener * 5000 + closer * 5000 + end
    assert ft.read(io.StringIO(text), max_nesting=5002).n_nodes == 0


@pytest.mark.parametrize("root", ["graphml", "gexf"])
@pytest.mark.parametrize(
    "doctype",
    [
        '[<!ENTITY a "aaaa"><!ENTITY x "&a;&a;&a;&a;">]',
        '[<!ENTITY x SYSTEM "{}">]',
        '[<!ENTITY % p SYSTEM "{}">%p;]',
        'SYSTEM "{}"',
    ],
)
def test_entities_are_never_expanded(root, doctype, tmp_path):
    other = tmp_path / "other.dtd"
    other.write_text('<!ENTITY x "loaded">')
    text = f"<!DOCTYPE {root} {doctype.format(other.as_uri())}>"
    with pytest.raises(ft.FormatError, match=r"line 1: .*entity"):
        ft.read(io.StringIO(f'{text}<{root}><graph><node id="&x;"/></graph></{root}>'))


@WRITABLE
def test_one_long_line_is_fine_but_not_one_long_value(format):
    text = written(ft.Graph.from_edges([[0, 99]], n_nodes=100), format).read().replace(b"\n", b" ")
    assert ft.read(io.BytesIO(text), max_line_length=200).n_nodes == 100
    with pytest.raises(ft.FormatError, match="max_line_length"):
        ft.read(io.BytesIO(text[:-20] + b'<a b="' + b"c" * 300), max_line_length=200)


@WRITABLE
@pytest.mark.filterwarnings("ignore:the text is not UTF-8")
def test_a_cut_off_file_is_an_error(format):
    text = written(sample(), format).read().rstrip()
    cuts = [text[:size] for size in range(10, len(text), 13)]
    for cut in [*cuts, gzip.compress(text)[:-30]]:
        with pytest.raises(ft.FormatError, match="line"):
            ft.read(io.BytesIO(cut), format=format)


@pytest.mark.parametrize("format", ["gml", "graphml", "gexf"])
def test_real_files(format):
    with shared_path("formats/expected.tsv").open(newline="") as file:
        rows = [r for r in csv.DictReader(file, delimiter="\t") if r["file"].endswith(format)]
    assert rows
    for row in rows:
        graph = ft.read(io.BytesIO(shared_path(f"formats/{row['file']}").read_bytes()))
        assert (graph.n_nodes, graph.n_edges) == (int(row["nodes"]), int(row["edges"]))


def test_chunks_are_large_so_that_a_long_value_is_scanned_few_times():
    sizes = [len(chunk) for chunk in chunks._chunks(io.BufferedReader(io.BytesIO(bytes(2**24))))]
    assert sum(sizes) == 2**24
    assert len(sizes) <= 5
