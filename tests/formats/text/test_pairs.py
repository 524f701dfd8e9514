"""The short cut for lines of integers gives what the tokenizer gives, for any `workers`."""

import _thread
import gzip
import io
import random
import threading
import warnings

import numpy as np
import pytest

import fasttree as ft
from fasttree._formats.files import source
from fasttree._formats.text.pairs import Layout
from fasttree._tables import pieces
from fasttree._tables.pieces import Slabs

N, M = 90, 250
# The header, and the form of a row.
FILES = {
    "tabs": ("edgelist", "", "{}\t{}"),
    "blanks": ("edgelist", "# note\n", "  {}  {} {}"),
    "csv": ("csv", "source,target,weight\n", "{},{},{}"),
    "pattern": ("mtx", f"%%MatrixMarket matrix coordinate pattern general\n{N} {N} {M}\n", "{} {}"),
    "real": ("mtx", f"%%MatrixMarket matrix coordinate real general\n{N} {N} {M}\n", "{} {} {}"),
    "pajek": ("pajek", f'*Vertices {N}\n1 "a"\n*Edges\n', " {} {} {}"),
    "dimacs": ("dimacs", f"p sp {N} {M}\n", "a {} {} {}"),
    "flow": ("dimacs", f"p min {N} {M}\n", "a {} {} 0 9 {}"),
}
ODD_LINES = [
    *("", " ", "# note", '% "note', "c note", "1", "x y 1", "x,y,1", "0 1 1", "91 1 1", "1 91"),
    *("01 2 3", "1 2 nan", "1 2 1,5", "1 2 3 4", "1,2,3,4", "1,2,3,", "1,2", "1,,2", "1 2 3x"),
    *('1,2,"3', '"' + "1,2,3\n" * 30 + '",2,3', '1 "2', "1 2\0", "2147483648 1 1", "7" * 300),
    *("2147483647 1 1", "*Arcslist", "*Arcs", "e 1 2", "e1 2", "n 1 2", "1 2 1e999", "1\t2\t"),
]


@pytest.fixture(autouse=True)
def small_steps(monkeypatch):
    monkeypatch.setattr(source, "READ_SIZE", 96)
    monkeypatch.setattr(source, "HEAD_SIZE", 96)
    monkeypatch.setattr(pieces, "ITEMS_PER_WORKER", 16)


def lines_of(kind, rng):
    values = ["0", "1", "-2.5", "1e-3", repr(rng.random())]
    ends = ((rng.randint(1, N), rng.randint(1, N)) for _ in range(M))
    return [FILES[kind][2].format(*pair, rng.choice(values)) for pair in ends]


def outcome(data, **options):
    before = threading.active_count()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            graph = ft.read(io.BytesIO(data), max_line_length=250, **options)
            weights = None if graph.weights is None else graph.weights.tolist()
            result = graph.labels.tolist(), graph.edges().tolist(), weights
        except ValueError as error:
            result = type(error), str(error)
            assert threading.active_count() == before
    assert threading.active_count() == before
    return result, [str(warning.message) for warning in caught]


@pytest.mark.parametrize("kind", FILES)
def test_an_odd_line_in_any_chunk_is_read_as_by_the_tokenizer(kind, monkeypatch):
    rng, (format, header, _) = random.Random(kind), FILES[kind]
    for odd in ODD_LINES:
        lines = lines_of(kind, rng)
        at = rng.randrange(M)
        lines[at : at + rng.randrange(2)] = [odd]
        text = header + "\n".join(lines) + rng.choice(["", "\n"])
        data = text.replace("\n", rng.choice(["\n", "\r\n", "\r"])).encode()
        if rng.random() < 0.1:
            data = gzip.compress(data)[:-20]
        options = {"format": format, "weight": rng.random() < 0.5}
        with monkeypatch.context() as patch:
            patch.setattr(Layout, "parse", lambda *_: None)
            expected = outcome(data, workers=1, **options)
        for workers in (1, rng.choice([2, 3, 8])):
            assert outcome(data, workers=workers, **options) == expected, (odd, workers)


@pytest.mark.parametrize("kind", FILES)
def test_plain_chunks_skip_the_tokenizer(kind, monkeypatch):
    parsed, parse = [], Layout.parse
    monkeypatch.setattr(Layout, "parse", lambda *args: parsed.append(parse(*args)) or parsed[-1])
    format, header, _ = FILES[kind]
    outcome(
        (header + "\n".join(lines_of(kind, random.Random(0)))).encode(), format=format, workers=1
    )
    assert len(parsed) > 2
    assert all(parsed)


def test_values_are_the_nearest_doubles():
    rng = random.Random(0)
    texts = ["-0", ".5", "5.", "+1E+2", "0e999", "0." + "0" * 30 + "1", "9" * 19 + "e289", "1e-307"]
    for _ in range(5000):
        value = rng.uniform(-1, 1) * 10.0 ** rng.randint(-200, -1)
        digits = str(rng.randrange(10 ** rng.randint(1, 19)))
        texts += [repr(value), f"{value:.18e}", f"0.{digits}", f"{digits}e{rng.randint(30, 280)}"]
    values = (
        Layout(has_values=True).parse(Slabs(), "".join(f"1 2 {x}\n" for x in texts).encode()).values
    )
    assert values.tobytes() == np.array(list(map(float, texts))).tobytes()


@pytest.mark.parametrize(
    "text",
    [str(2**53 + 1), "4503599627370497.5", "1" * 20, "1e-320", "1e309", ".", "-", "1e", "inf"],
)
def test_ties_extremes_and_words_are_left_to_the_tokenizer(text):
    assert Layout(has_values=True).parse(Slabs(), f"1 2 {text}".encode()) is None


def test_zeros_are_dropped_even_if_values_are_not_kept():
    layout = Layout(has_values=True, keeps_values=False, keeps_zeros=False)
    found = layout.parse(Slabs(), b"1 2 0.000e5\n3 4 1.2345678901234567e-200\n5 6 -0\n7 8 .1")
    assert (found.ids.tolist(), found.values, found.n_rows) == ([3, 4, 7, 8], None, 4)
    assert layout.parse(Slabs(), b"1 2 1e-400") is None


def test_a_small_file_starts_no_thread(monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", None)
    monkeypatch.setattr(pieces, "ITEMS_PER_WORKER", 2**19)
    assert ft.read(io.BytesIO(b"1 2\n2 3\n" * 40), workers=8).n_edges == 2


@pytest.mark.parametrize("kind", ["tabs", "dimacs"])
def test_ctrl_c_on_a_stalled_pipe_leaves_no_thread(kind):
    before, (format, header, _) = threading.active_count(), FILES[kind]

    class Pipe(io.BytesIO):
        def read(self, size):
            if data := super().read(size):
                return data
            assert threading.active_count() > before
            _thread.interrupt_main()
            for _ in range(100):
                threading.Event().wait(0.05)

    pipe = Pipe((header + "\n".join(lines_of(kind, random.Random(0)) * 20)).encode())
    with pytest.raises(KeyboardInterrupt):
        ft.read(pipe, format=format, workers=3)
    assert threading.active_count() == before
