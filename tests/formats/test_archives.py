"""Zip and tar archives, laid out as the collections ship them."""

import gzip
import io
import re
import tarfile
import tempfile
import zipfile

import pytest

import fasttree as ft
from fasttree._comparison.folders import list_folder
from fasttree._formats.files import archives, compression

KINDS = ["zip", "tar", "tar.gz", "tar.bz2", "tar.xz"]
PATH = "1 2\n2 3\n"
STAR = "1 2\n1 3\n1 4\n"
GML = "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ] ]"
PROSE = "The file holds the ties of a club, as\nseen by its members. Please cite it.\n\n0 = A\n"


def packed(files, kind="zip"):
    out = io.BytesIO()
    files = {name: x.encode() if isinstance(x, str) else x for name, x in files.items()}
    if kind == "zip":
        with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)
    else:
        with tarfile.open(fileobj=out, mode="w:" + kind[4:]) as archive:
            for name, content in files.items():
                entry = tarfile.TarInfo(name)
                entry.size = len(content)
                archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()


def read(files, kind="zip", **options):
    return ft.read(io.BytesIO(packed(files, kind)), **options)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("kept", [0, 2**20])
def test_konect_from_a_path_and_a_stream(kind, kept, tmp_path, monkeypatch):
    files = {
        "x/README.x": PROSE,
        "x/meta.x": "name: X\ncode: XX\n",
        "x/out.x": "% sym unweighted\n" + "".join(f"{i} {i + 1}\n" for i in range(50_000)),
        "x/ent.x.person.name": "Ann Lee\nBo Li\n",
        "x/._out.x": b"\0\5\26\7",
    }
    (path := tmp_path / f"download.tsv.x.{kind}").write_bytes(content := packed(files, kind))
    monkeypatch.setattr(archives, "_KEPT_BYTES", kept)
    monkeypatch.setattr(tempfile, "TemporaryFile", None)
    for file in (path, io.BytesIO(content)):
        assert ft.read(file).n_edges == 50_000
    for network in (0, "x", "out.x", "x/out.x"):
        assert ft.read(path, network=network).n_edges == 50_000


def test_a_large_stream_is_copied_as_it_is(monkeypatch):
    monkeypatch.setattr(compression, "_FREE_BYTES", 10)
    assert read({"a.txt": PATH, "a.pdf": bytes(600_000)}, "tar").n_edges == 2


@pytest.mark.parametrize(
    "others",
    [
        {"readme.html": "<html>", "g.node_labels": "1,1\n2,1\n", "g.graph_idx": "1\n1\n"},
        {"g.txt": PROSE, "names.txt": "Ann\nBo\n", "empty.csv": ""},
        {"about": "Source: Zachary\nYear: 1977\n", "__MACOSX/._g.edges": b"\0"},
        {"note.txt": "Collected by hand, in the year of the split.\n", "x.bin": b"\0\1"},
        {"datapackage.json": '{"name": "g", "nodes": 3}', "g.clu": "*Vertices 3\n1\n1\n2\n"},
    ],
)
def test_descriptions_are_passed_over(others):
    assert read({**others, "g.edges": PATH}).edges().tolist() == [[0, 1], [1, 2]]


@pytest.mark.parametrize(
    "other",
    [
        STAR,
        "ann bo\nann cy\nann di\n",
        "ann likes bo\nann likes cy\n",
        "the old man,the sea\nthe old man,a boy of ten\n",
        "1 2 3 4\n2 3\n4\n",
        "# a long remark\n" * 400 + STAR,
        STAR.encode("utf-16"),
        GML,
    ],
)
def test_no_second_network_is_passed_over(other):
    with pytest.raises(ft.FormatError, match=r"2 networks.*network=.*0 'a\.gml', 1 'b\.txt'"):
        read({"a.gml": GML, "b.txt": other, "README": PROSE})


@pytest.mark.parametrize("kind", ["zip", "tar.gz"])
def test_the_listed_names_and_numbers_pick(kind):
    files = {"a rather long folder's name/of 2019/g.txt": PATH, "2020/g.txt": STAR, "h.gml": GML}
    with pytest.raises(ft.FormatError) as refusal:
        read(files, kind)
    listed = re.findall(r"""(\d) (["'])(.*?)\2""", refusal.value.cause)
    for (number, _, name), n_edges in zip(listed, [2, 3, 1], strict=True):
        assert read(files, kind, network=int(number)).n_edges == n_edges
        assert read(files, kind, network=name).n_edges == n_edges
    assert read(files, kind, network="h").n_edges == 1
    for network in ("g.txt", "i", 3):
        with pytest.raises(ft.FormatError, match="does not name one network"):
            read(files, kind, network=network)


def test_network_also_picks_within_a_file():
    project = "*Network g\n*Vertices 2\n*Edges\n*Network p\n*Vertices 3\n*Edges\n1 2\n"
    for network in (1, "p"):
        assert read({"p.paj": project}, network=network).n_nodes == 3
        assert read({"p.paj": project, "a.txt": STAR}, network=f"p.paj/{network}").n_nodes == 3


def test_netzschleuder_keeps_isolated_nodes_and_their_data():
    files = {
        "edges.csv": "# source, target, weight\n0,2,1.5\n2,3,4\n",
        "nodes.csv": "# index, name, age, _pos\n"
        + "".join(f'{i},"n, {i}",{3 - i},"array([1., 2.])"\n' for i in range(4)),
        "gprops.csv": "# prop_name, value\nname,toy\n",
    }
    graph = read(files, weight=True)
    assert (graph.labels.tolist(), graph.edges().tolist()) == ([0, 1, 2, 3], [[0, 2], [2, 3]])
    assert graph.weights.tolist() == [1.5, 4]
    data = {name: values.tolist() for name, values in graph.node_data.items()}
    assert data == {"name": ["n, 0", "n, 1", "n, 2", "n, 3"], "age": [3, 2, 1, 0]}


def test_other_tables_of_nodes():
    edges = {"got-edges.csv": "Source,Target\nb,a\n"}
    graph = read({**edges, "got-nodes.csv": "Id,Label\na,A\nc,C\nb,B\n"}, "tar.gz")
    assert (graph.labels.tolist(), graph.node_data["Label"].tolist()) == (list("bac"), list("BAC"))
    with pytest.warns(ft.InputWarning, match="'got-nodes.csv' was left out"):
        assert read({**edges, "got-nodes.csv": "Id,Label\nx,X\n"}).n_nodes == 2


def test_packed_files_inside():
    assert read({"g.txt.gz": gzip.compress(PATH.encode()), "README": PROSE}, "tar").n_edges == 2
    ft.write([(0, 1)], matrix := io.BytesIO(), format="npz")
    assert read({"g.npz": matrix.getvalue(), "README": PROSE}).n_edges == 1
    with pytest.raises(ft.FormatError, match="inside an archive"):
        read({"g.zip": packed({"g.txt": PATH})}, "tar")


def test_faults_name_the_file_inside(tmp_path):
    (tmp_path / "a.zip").write_bytes(packed({"g.txt": PATH + "4\n", "README": PROSE}))
    with pytest.raises(ft.FormatError, match=r"a\.zip/g\.txt, line 3"):
        ft.read(tmp_path / "a.zip")
    with pytest.raises(ft.FormatError, match=r"no file .* looks like a network.*'README'"):
        read({"README": PROSE, "LICENSE": PROSE})
    with pytest.raises(ft.FormatError, match="looks like a network"):
        read({"nodes.csv": "id,name\n1,a\n", "info.txt": PROSE})
    with pytest.raises(ft.FormatError, match="holds no file"):
        read({})


def test_damage_hides_no_file():
    whole = packed({"a.txt": PATH, "b.txt": STAR}, "tar")
    spoiled = whole[:1030] + b"x" + whole[1031:]
    for content in (whole[:516], whole[:1024], whole[:1100], spoiled, gzip.compress(whole)[:-4]):
        with pytest.raises(ft.FormatError, match="cut off"):
            ft.read(io.BytesIO(content))


def test_the_expansion_limit_holds(monkeypatch):
    monkeypatch.setattr(compression, "_FREE_BYTES", 2**14)
    bomb = PATH.encode() * 2**17
    cases = [({"g.txt": bomb}, "zip"), ({"g.txt": PATH, "a.pdf": bomb}, "tar.bz2")]
    # Each of the two layers is within the limit.
    cases += [({"g.txt.gz": gzip.compress(bomb, 1)}, "zip")]
    for files, kind in cases:
        with pytest.raises(ft.FormatError, match="max_expansion"):
            read(files, kind, max_expansion=250)
        assert read(files, kind, max_expansion=10**6).n_edges == 2


def test_a_folder_offers_its_archives_and_its_networks_in_json(tmp_path):
    (tmp_path / "a.tgz").write_bytes(packed({"g.txt": PATH}, "tar.gz"))
    (tmp_path / "settings.json").write_text('{"seed": 1}')
    for name in ("b.json", "c.dot"):
        ft.write([(0, 1)], tmp_path / name)
    listing = list_folder(str(tmp_path), any_suffix=False)
    assert (listing.taken, listing.ambiguous) == (["a.tgz", "b.json"], ["c.dot", "settings.json"])


@pytest.mark.parametrize(
    ("network", "other"),
    [("x_edges.csv", "x_target.csv"), ("x.cites", "x.content"), ("edge.csv", "node-feat.csv")],
)
def test_the_attributes_of_snap_linqs_and_ogb(network, other):
    assert read({other: "1,0\n", network: "1,2\n2,3\n"}).n_edges == 2
