"""Line-based formats give the same graph, warnings and errors on any number of threads."""

import csv
import io
import threading
import warnings

import numpy as np
import pytest

import fasttree as ft
from fasttree._formats.files import source
from fasttree._formats.text import labels, rows

WORKERS = 1, 2, 3, 8
N_ROWS = 240
NAMES = {
    "short": lambda i: f"n{i}",
    "long": lambda i: f"Person {i} " + "é" * (i % 7) ** 3 + ".",
    "quoted": lambda i: f'a{i},"b"' + "\nx,y\n" * (i % 9 == 0) * i + "z",
    "sparse": lambda i: str(i * 3**33 - 2**58),
    "sparse and small": lambda i: str(i * 3**13),
    "integers, then text": lambda i: str(i) if i < 100 else f"n{i}",
}


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr(source, "READ_SIZE", 150)
    monkeypatch.setattr(source, "HEAD_SIZE", 600)
    monkeypatch.setattr(rows, "_CHUNKS_ALONE", 1)
    monkeypatch.setattr(labels, "_BATCH", 16)
    monkeypatch.setattr(labels, "_LEAST_EACH", 16)
    monkeypatch.setattr("fasttree._formats.delimited.edgelist.SAMPLE_LINES", 10)


def outcome(text, workers, **options):
    before = threading.active_count()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            graph = ft.read(io.BytesIO(text.encode()), workers=workers, **options)
            result = graph.labels.tolist(), graph.edges().tolist()
        except ft.FormatError as error:
            result = error.line, str(error)
            # The traceback still holds the reader's frames.
            assert threading.active_count() == before
    return result, [str(warning.message) for warning in caught]


def common_outcome(text, **options):
    first, *others = (outcome(text, workers, **options) for workers in WORKERS)
    assert others == [first] * len(others)
    return first


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("kind", NAMES)
def test_labels_and_edges(kind, ending):
    rng = np.random.default_rng(0)
    pairs = [(i // 2 + 1, int(rng.integers(i // 2 + 1))) for i in range(N_ROWS)]
    table = [[NAMES[kind](node) for node in pair] for pair in pairs]
    csv.writer(file := io.StringIO(), lineterminator=ending).writerows([["from", "to"], *table])
    (found, edges), warned = common_outcome(file.getvalue(), format="csv")
    expected = list(dict.fromkeys(name for row in table for name in row))
    assert found == (sorted(map(int, expected)) if "sparse" in kind else expected)
    assert {frozenset(str(found[end]) for end in edge) for edge in edges} == set(
        map(frozenset, table)
    )
    assert not warned


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("fault", ["a,,1", "a,b,heavy", "a,b\0,1", 'a,"b,1'])
def test_the_first_fault_is_reported_at_its_line(fault, ending):
    for at in range(60, N_ROWS, 37):
        lines = ["from,to,weight", *(f"a{i},b{i},{i}" for i in range(N_ROWS)), ",b,1"]
        lines[at] = fault
        lines[50] = '"' + f"x,{ending}" * 90 + 'x",y,1'
        (line, _), _ = common_outcome(ending.join(lines), format="csv", weight="weight")
        assert line == at + 91


def test_warnings_come_in_order_and_name_their_line():
    lines = ["from;to;weight", *(f"a{i};b{i};{i}" for i in range(N_ROWS))]
    lines[100], lines[150], lines[200] = "c;d;1,500", "e;f;1;extra", "g;h;1;extra"
    _, warned = common_outcome("\n".join(lines), format="csv", weight="weight")
    assert len(warned) == 2
    assert "decimal commas" in warned[0]
    assert "line 151 has more cells" in warned[1]


@pytest.mark.parametrize(
    ("format", "header", "row", "fault"),
    [
        ("adjlist", "", "a{0} b{0} c", '"a b'),
        ("sif", "", "a{0}\tpp\tb{0}", "a\tpp"),
        ("lgl", "# a\n", "b{0} 1", "b 1 2"),
        ("pajek", "*Vertices 999\n*Edges\n", "{0} 999", "1 1000"),
        ("dimacs", f"p edge 999 {N_ROWS}\n", "e {0} 999", "e 1 1000"),
        ("mtx", "%%MatrixMarket matrix coordinate pattern general\n999 999 240\n", "{0} 9", "0 1"),
        ("metis", f"{N_ROWS} {N_ROWS}\n", "1 2 3 {0}", "999"),
    ],
)
def test_other_formats(format, header, row, fault):
    lines = [row.format(i + 1) for i in range(N_ROWS)]
    common_outcome(header + "\n".join(lines), format=format)
    lines[140] = fault
    (line, _), _ = common_outcome(header + "\n".join(lines), format=format)
    assert line == header.count("\n") + 141


@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError])
@pytest.mark.parametrize("step", ["find", "add_found"])
def test_no_thread_outlives_an_interruption(monkeypatch, step, error):
    original, counts = getattr(labels.Mentions, step), []

    def fail_later(*arguments):
        counts.append(threading.active_count())
        if len(counts) > 8:
            raise error
        return original(*arguments)

    monkeypatch.setattr(labels.Mentions, step, fail_later)
    with pytest.raises(error) as _held:
        outcome("".join(f"a{i} b{i}\n" for i in range(999)), 3, format="edgelist")
    assert threading.active_count() == counts[0] < max(counts)


def test_a_small_file_starts_no_thread(monkeypatch):
    monkeypatch.undo()
    monkeypatch.delattr(threading.Thread, "start")
    (found, _), _ = outcome("".join(f"a{i} b{i}\n" for i in range(50_000)), 8, format="edgelist")
    assert len(found) == 100_000
