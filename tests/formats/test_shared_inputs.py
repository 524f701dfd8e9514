"""Each awkward file in ``../shared`` gives the right graph, or advice that leads to it."""

import csv
import io
import re
import warnings

import pytest

import fasttree as ft
from fasttree._util.messages import NO_VALUE, message_of

from shared_data import SHARED

OPTIONS = {"graph_tool_hex.graphml": {"weight": True}}
# Words that name the cause, and the options to pass. The message must name each, and its value.
ADVICE = {
    "incidence_bare.txt": ("matrix", {"format": "matrix"}),
    "header_unknown.csv": ("drug1", {"header": True}),
    "relation_between.txt": ("relation", {"columns": (0, 2)}),
    "ties_zero_one.csv": ("all pairs", {"zero_is_edge": False}),
    "bipartite_overlap.csv": ("two kinds", {"two_mode": True}),
    "times_first.csv": ("loop", {"columns": ("send_col", "receive_col")}),
    "nominations.csv": ("neighbours", {"format": "adjlist"}),
}
# Where the advice is to mend the file: words that name the cause, and the text to replace.
MENDED = {
    "units_row.tsv": ("remove their rows", b"-\t-\n", b""),
    "nbsp.csv": ("spell them alike", "\N{NO-BREAK SPACE}".encode(), b" "),
}


def rows_of(name):
    if not (SHARED / name).exists():
        return [pytest.param(None, marks=pytest.mark.skip(f"needs ../shared/{name}"))]
    with (SHARED / name).open(newline="", encoding="utf-8") as file:
        return [pytest.param(row, id=row["file"]) for row in csv.DictReader(file, delimiter="\t")]


def attempt(file, **options):
    """The graph, or None if it is refused, and every message."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            graph, faults = ft.read(file, **options), []
        except ft.FormatError as error:
            graph, faults = None, [error]
    return graph, [message_of(x) for x in (*(warning.message for warning in caught), *faults)]


def counts(graph):
    return graph.n_nodes, graph.n_edges


def advises(message, name, value):
    named = [x.value for x in message.arguments if x.name == name]
    return value in named or NO_VALUE in named


@pytest.mark.parametrize("row", rows_of("inputs/expected.tsv"))
def test_an_awkward_input(row):
    name = row["file"]
    path = SHARED / "inputs" / name
    if name.endswith(".xlsx"):
        pytest.importorskip("python_calamine")
    graph, messages = attempt(path, **OPTIONS.get(name, {}))
    if name in ADVICE:
        cause, options = ADVICE[name]
        (message,) = [x for x in messages if cause in x]
        assert all(advises(message, *option) for option in options.items()), message
        graph, messages = attempt(path, **options)
        assert message not in messages
    elif name in MENDED:
        cause, old, new = MENDED[name]
        assert any(cause in x for x in messages), messages
        graph = ft.read(io.BytesIO(path.read_bytes().replace(old, new)))
    elif name == "path.g6":
        assert re.search("graph6.*another library", messages[0])
        graph = ft.as_graph(pytest.importorskip("networkx").read_graph6(path))
    assert row["must"] == "tell" or name not in ADVICE | MENDED
    assert graph is not None, messages
    assert counts(graph) == (int(row["nodes"]), int(row["edges"]))
    if "with a warning" in row["what"]:
        assert messages
    if name in OPTIONS:
        assert graph.weights.tolist() == [2.5]


@pytest.mark.parametrize("row", rows_of("formats/expected-more.tsv"))
def test_a_public_file(row):
    if row["file"].endswith(".xlsx"):
        pytest.importorskip("python_calamine")
    assert not row["options"]
    graph, messages = attempt(SHARED / "formats" / row["file"])
    assert graph is not None, messages
    assert counts(graph) == (int(row["nodes"]), int(row["edges"]))
    assert len(set(graph.components().tolist())) == int(row["components"])
    assert counts(graph.largest_component()) == (int(row["lcc_nodes"]), int(row["lcc_edges"]))
