"""Workbooks go by the rules of CSV, and none can crash the interpreter or fill its memory."""

import datetime
import io
import multiprocessing
import subprocess
import sys
import zipfile

import pandas as pd
import pytest

import fasttree as ft

openpyxl = pytest.importorskip("openpyxl")
pytest.importorskip("python_calamine")
pytestmark = pytest.mark.spawns

EDGES = [["from", "to", "km"], [1, 2, 0.5], [2, 30, 4]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def ods(rows):
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    content = f'<office:document-content><table:table table:name="s">{rows}</table:table>'
    members = {"mimetype": kind, "META-INF/manifest.xml": "<manifest:manifest/>"}
    return zipped(members | {"content.xml": content + "</office:document-content>"})


def read(content, **options):
    return ft.read(io.BytesIO(content), **options)


def test_a_table_of_edges():
    graph = read(workbook(s=[[], *([None, *row] for row in EDGES)]), weight="km")
    assert (graph.labels.tolist(), graph.weights.tolist()) == ([1, 2, 30], [0.5, 4])
    rows = [["source", "target"], ['Ayr, "A"\nB', "007"], ["é", datetime.date(2020, 1, 2)]]
    assert read(workbook(s=rows)).labels.tolist() == ['Ayr, "A"\nB', "007", "é", "2020-01-02"]


def test_lines_pasted_into_one_column():
    assert read(workbook(s=[["a;b"], ["b;c"]])).labels.tolist() == ["a", "b", "c"]


def test_opendocument():
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'.format
    rows = "".join(f"<table:table-row>{cell(u)}{cell(u + 1)}</table:table-row>" for u in (4, 5))
    assert read(ods(rows)).labels.tolist() == [4, 5, 6]


def test_a_matrix_as_pandas_saves_it():
    frame = pd.DataFrame([[None, 2, 0], [2, None, 3], [0, 3, None]], list("abc"), list("abc"))
    frame.to_excel(file := io.BytesIO(), startrow=2, startcol=1)
    graph = read(file.getvalue(), weight=True)
    assert (graph.labels.tolist(), graph.weights.tolist()) == (["a", "b", "c"], [2, 3])


def test_advice_on_the_format_holds_for_a_sheet():
    content = workbook(s=[[0, 1, 1, 0], [1, 0, 0, 1]])
    with pytest.warns(ft.InputWarning, match='format="matrix"'):
        read(content)
    assert read(content, format="matrix").n_nodes == 6
    assert read(content, format="edgelist").n_nodes == 2


def test_network_picks_a_sheet():
    content = workbook(empty=[], y1=EDGES, y2=EDGES[:2])
    with pytest.warns(ft.InputWarning, match="'y1' was read; pick with network= .* 2 'y2'"):
        assert read(content).n_edges == 2
    assert read(content, network="y2").n_edges == read(content, network=2).n_edges == 1
    with pytest.raises(ft.FormatError, match="no sheet 'y3'"):
        read(content, network="y3")
    assert read(workbook(Nodes=[["id", "name"], [1, "a"]], Edges=EDGES)).n_edges == 2


def test_a_fault_names_its_row():
    with pytest.raises(ft.FormatError, match="line 5: an end is missing"):
        read(workbook(s=[[], *EDGES, [7, None, 1]]))


def test_text_under_the_suffix_of_a_workbook(tmp_path):
    (tmp_path / "a.xls").write_text("a\tb\n")
    assert ft.read(tmp_path / "a.xls").n_edges == 1


def test_the_expansion_is_limited():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(file := io.BytesIO())
    padded = zipped({"[Content_Types].xml": "", "xl/workbook.xml": b" " * 2**26})
    repeated = ods(
        '<table:table-row table:number-rows-repeated="90000"><table:table-cell '
        f'office:value-type="string"><text:p>{"x" * 30000}</text:p></table:table-cell>'
        "</table:table-row>"
    )
    for content in file.getvalue(), padded, repeated:
        with pytest.raises(ft.FormatError, match="max_expansion"):
            read(content)


@pytest.mark.skipif(sys.platform != "linux", reason="the cap holds on Linux")
def test_what_the_interpreter_has_mapped_does_not_count(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("import mmap; kept = mmap.mmap(-1, 2**30)")
    monkeypatch.syspath_prepend(tmp_path)
    rows = [["source", "target"], *([i, i + 1] for i in range(5000))]
    assert read(workbook(s=rows)).n_edges == 5000


def test_damage_is_a_format_error():
    content = workbook(s=EDGES)
    ole = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
    for damaged in content[:-30], zipped({"[Content_Types].xml": "<a/>"}), ole + b"\xff" * 900:
        with pytest.raises(ft.FormatError, match=r"cut off|damaged"):
            read(damaged)


def test_a_daemonic_worker_of_a_script_without_a_main_guard(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(workbook(edges=EDGES))
    (tmp_path / "script.py").write_text("""
import multiprocessing
import fasttree as ft
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.apply(ft.read, ["a.xlsx"]).n_edges, ft.read("a.xlsx").n_edges)
""")
    if "fork" not in multiprocessing.get_all_start_methods():
        pytest.skip("a script needs a main guard here")
    run = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert run.stdout.split() == [b"2", b"2"], run.stderr
