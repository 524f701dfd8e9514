import csv
import gzip
import io
import os
import warnings

import pytest

import fasttree as ft
from fasttree._formats.delimited import edgelist

from shared_data import shared_path

EDGES = [("a", "é"), ("é", "c")]
TEXT = "a\té\né\tc\n"


def test_real_files():
    with shared_path("formats/expected.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert rows
    found, expected = {}, {}
    for row in rows:
        name = row["file"]
        pairs = (option.split("=") for option in row["options"].split())
        options = {key: {"true": True, "0": 0}.get(value, value) for key, value in pairs}
        with warnings.catch_warnings(action="ignore"):
            graph = ft.read(shared_path(f"formats/{name}"), **options)
        largest, n_components = graph.largest_component(), len(set(graph.components().tolist()))
        found[name] = [graph.n_nodes, graph.n_edges, n_components, largest.n_nodes, largest.n_edges]
        counts = ("nodes", "edges", "components", "lcc_nodes", "lcc_edges")
        expected[name] = [int(row[count]) for count in counts]
    assert found == expected


@pytest.mark.parametrize("packing", ["", ".gz", ".bz2", ".xz", ".zip"])
@pytest.mark.parametrize("suffix", [".txt", ".net"])
def test_content_tells_compression_and_format(tmp_path, suffix, packing):
    path = tmp_path / f"g{suffix}{packing}"
    ft.write(EDGES, path)
    assert ft.as_graph(path.rename(tmp_path / "bare")).labels.tolist() == ["a", "é", "c"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings(encoding):
    assert ft.read(io.BytesIO(TEXT.encode(encoding))).labels.tolist() == ["a", "é", "c"]


def test_a_guessed_encoding_warns():
    with pytest.warns(UserWarning, match="encoding="):
        assert ft.read(io.BytesIO(b"a\x85 \xe9")).labels.tolist() == ["a…", "é"]


def test_standard_streams(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO(TEXT))
    ft.write(ft.read("-"), "-")
    assert capsys.readouterr().out == TEXT


def test_cut_off_gzip(tmp_path):
    (tmp_path / "g.gz").write_bytes(gzip.compress(b"1 2\n" * 500)[:-4])
    with pytest.raises(ft.FormatError, match=r"g\.gz, line 501: .*cut off"):
        ft.read(tmp_path / "g.gz")


def test_limits_can_be_raised():
    with pytest.raises(ft.FormatError, match=r"line 2: .*max_line_length"):
        ft.read(io.StringIO("1 2\n1 2345\n"), max_line_length=5)
    assert ft.read(io.StringIO("1 2\n1 2345\n"), max_line_length=6).n_edges == 2
    packed = gzip.compress((b"1 2 " + b"x" * 2**10 + b"\n") * 40_000, 1)
    with pytest.raises(ft.FormatError, match="max_expansion"):
        ft.read(io.BytesIO(packed), max_expansion=2)
    assert ft.read(io.BytesIO(packed), max_expansion=2000).n_edges == 1


def test_an_interrupted_write_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupted(edges, out, options):
        out.write(b"half")
        raise KeyboardInterrupt

    monkeypatch.setattr(edgelist, "write", interrupted)
    (tmp_path / "g.txt").write_text("old")
    with pytest.raises(KeyboardInterrupt):
        ft.write(EDGES, tmp_path / "g.txt")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(os.name != "posix", reason="needs links and named pipes")
def test_links_and_pipes_are_written_through(tmp_path):
    (tmp_path / "link").symlink_to("real")
    ft.write(EDGES, tmp_path / "link")
    assert (tmp_path / "real").read_bytes() == TEXT.encode()
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        ft.write(EDGES, tmp_path / "pipe")
        assert pipe.read() == TEXT.encode()


def test_an_unknown_suffix_is_not_written(tmp_path):
    with pytest.raises(ValueError, match="format="):
        ft.write(EDGES, tmp_path / "g.docx")


@pytest.mark.parametrize("format", ["npz", "parquet"])
def test_a_binary_format_needs_a_binary_file(format):
    file = io.StringIO()
    with pytest.raises(ValueError, match="open the file in binary mode"):
        ft.write(EDGES, file, format=format)
    assert file.getvalue() == ""
