import io

import pytest

import fasttree as ft
from fasttree._formats.markup import chunks

PROLOGS = ["", '\n <?xml version="1.0"\nstandalone="no"?>']
DOCTYPE = '<!DOCTYPE graphml SYSTEM "graphml.dtd">'


def read(value, kind="string", prolog="", name="a", **options):
    key = f'<key id="weight" attr.type="{kind}"/>'
    data = f'<data key="weight">{value}</data>'
    edge = f'<edge source="a" target="b">{data}</edge>'
    graph = f'<graph><node id="{name}">{data}</node><node id="b"/>{edge}</graph>'
    text = f"{prolog}<graphml>{key}{graph}</graphml>"
    return ft.read(io.StringIO(text), format="graphml", **options)


@pytest.mark.parametrize("number", [2.5, -0.1, 0.0, 5e-324, 1.7e308])
def test_hexadecimal_reals(number):
    graph = read(f" {number.hex()} ", "double", weight=True)
    assert graph.weights[0] == graph.node_data["weight"][0] == number


def test_hexadecimal_needs_its_prefix_and_a_numeric_type():
    assert read("0x1F", "int").node_data["weight"][0] == 31
    assert read("0x1F").node_data["weight"][0] == "0x1F"
    for text in ("face", "0x1p99999"):
        with pytest.warns(ft.InputWarning, match="stays text"):
            assert read(text, "double").node_data["weight"][0] == text
        with pytest.raises(ft.FormatError, match="not a number"):
            read(text, weight=True)


@pytest.mark.parametrize("prolog", PROLOGS)
@pytest.mark.parametrize("size", [1, 2, 7, 1000])
def test_an_ampersand_is_an_entity_only_where_xml_says(prolog, size, monkeypatch):
    monkeypatch.setattr(chunks, "_CHUNK_SIZE", size)
    value = "<!-- Q&A; --><?note &x; ?><![CDATA[1&nbsp;2]]>&amp;"
    assert read(value, prolog=prolog + DOCTYPE).node_data["weight"][0] == "1&nbsp;2&"
    line = 1 + prolog.count("\n")
    for place in ({"value": "&nbsp;"}, {"value": "", "name": "a&nbsp;"}):
        with pytest.raises(ft.FormatError, match=f"line {line}: .*entity"):
            read(**place, prolog=prolog + DOCTYPE)
