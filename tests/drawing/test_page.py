"""What ``explore`` writes, read back without a browser."""

import base64
import io
import json
import re
import zlib
from html.parser import HTMLParser

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft
from fasttree._drawing.page import content

HOSTILE = "</script><img src=x onerror=alert(1)><!-- $data \ud800"


def unpack(value):
    if isinstance(value, list):
        return list(map(unpack, value))
    if not isinstance(value, dict):
        return value
    if "base64" not in value:
        return {key: unpack(item) for key, item in value.items()}
    data = zlib.decompress(base64.b64decode(value["base64"]))
    if value["type"] == "json":
        return json.loads(data)
    kind = np.dtype(value["type"])
    planes = np.frombuffer(data, np.uint8).reshape(kind.itemsize, -1)
    return np.frombuffer(planes.T.tobytes(), kind).tolist()


def held(page):
    return unpack(json.loads(re.search(r'"application/json">(.*?)</script>', page.html)[1]))


def held_edges(data, *keys):
    pairs = []
    for key in keys:
        first = np.cumsum(data[key]["steps"], dtype=int)
        pairs += zip(first, first + np.array(data[key]["spans"], int), strict=True)
    return sorted(sorted([data["labels"][u], data["labels"][v]]) for u, v in pairs)


def edges_of(network):
    return sorted(sorted(map(str, pair)) for pair in network.labels[network.edges()].tolist())


def column(data, name):
    (found,) = (c for c in data["columns"] if c["name"] == name)
    return dict(zip(data["labels"], found["values"], strict=True))


def tags(html):
    found = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(html)
    return found


@pytest.fixture(scope="module")
def graph():
    return ft.generators.barabasi_albert(300, 6, rng=0)


@pytest.fixture(scope="module")
def tree(graph):
    return ft.spanning_tree(graph, rng=0)


@given(
    st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), max_size=40),
    st.sampled_from([ft.spanning_tree, ft.backbone]),
)
def test_each_edge_is_drawn_or_left_out(pairs, reduce):
    graph = ft.Graph.from_edges(np.array(pairs, int).reshape(-1, 2), n_nodes=12)
    drawn = reduce(graph, rng=0)
    data = held(ft.explore(drawn, graph=graph, layout="radial"))
    assert held_edges(data, "branches", "chords") == edges_of(drawn)
    assert held_edges(data, "branches", "chords", "leftOut") == edges_of(graph)
    assert column(data, "network degree") == {str(v): graph.degree[v] for v in range(12)}
    assert data["degree"] == sorted(graph.degree, reverse=True)


def test_the_network_is_matched_by_label_and_lends_its_data():
    graph = ft.as_graph([("x", "y"), ("c", "a"), ("a", "b"), ("b", "c")])
    graph = graph.with_node_data(age={"a": 1, "b": 2, "c": 3, "x": 4, "y": 5})
    data = held(ft.explore(ft.Tree.from_parent([-1, 0, 1], labels=list("abc")), graph=graph))
    assert held_edges(data, "leftOut") == [["a", "c"]]
    assert column(data, "age") == {"a": 1, "b": 2, "c": 3}
    assert data["nUndrawnNodes"] == 2


def test_coordinates_are_the_layouts(tree):
    data = held(ft.explore(tree, rng=3))
    xy = ft.layout(tree, "force", rng=3)[list(map(int, data["labels"]))] * (1, -1)
    grid = np.column_stack([data["x"], data["y"]])
    xy, grid = xy - xy.min(axis=0), grid - grid.min(axis=0)
    assert np.allclose(grid / grid.max(), xy / xy.max(), atol=1e-6)


def test_size_and_text_go_by_label():
    tree = ft.Tree.from_parent([-1, 0, 0], labels=list("abc"))
    data = held(ft.explore(tree, size={"c": 4, "b": 2, "a": 1}, text={"b": "Bee"}))
    assert (data["labels"], data["size"]) == (list("cba"), [1, 0.5, 0.25])
    assert data["names"] == [None, "Bee", None]
    named = tree.with_node_data(label=["Ay", None, "Sea"])
    assert held(ft.explore(named))["names"] == ["Ay", "b", "Sea"]


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        (np.array([2**53 + 1, -(2**63)]), [str(2**53 + 1), str(-(2**63))]),
        (np.array([-129, 127]), [-129, 127]),
        (np.array([2**31, 2**53 - 1], np.uint64), [2**31, 2**53 - 1]),
        (np.array([10**400, 1], object), [str(10**400), "1"]),
        (np.array([0.5, np.inf]), ["0.5", "inf"]),
        (np.array([True, False]), ["True", "False"]),
        (np.array([[1, 2], [3, 4]]), ["[1, 2]", "[3, 4]"]),
        (np.array([[1], None], object), ["[1]", None]),
        (np.array([np.arange(2), None], object), ["[0 1]", None]),
        (np.array(["2020-01-02", "NaT"], "datetime64[ns]"), ["2020-01-02 00:00:00", None]),
    ],
)
def test_any_node_data_is_shown(values, shown):
    tree = ft.Tree.from_parent([-1, 0]).with_node_data(value=values)
    assert list(column(held(ft.explore(tree)), "value").values()) == shown


def test_one_seed_gives_one_file(graph, tree, tmp_path):
    page = ft.explore(tree, tmp_path / "a.html", graph=graph, rng=1)
    again = io.StringIO()
    ft.explore(tree, again, graph=graph, rng=1)
    assert (tmp_path / "a.html").read_text("ascii") == page.html == again.getvalue()
    assert ft.explore(tree, graph=graph, rng=2).html != page.html


def test_users_words_add_no_markup():
    plain = ft.Tree.from_parent([-1, 0])
    tree = ft.Tree.from_parent([-1, 0], labels=[HOSTILE, "b"])
    tree = tree.with_node_data(**{HOSTILE: [HOSTILE, "b"]})
    page = ft.explore(tree, io.BytesIO(), color=HOSTILE, title=HOSTILE)
    assert tags(page.html) == tags(ft.explore(plain).html)
    assert held(page)["title"] == held(page)["labels"][0] == HOSTILE


def test_a_notebook_gets_the_page_in_a_sandbox(tree):
    page = ft.explore(tree)
    ((tag, attributes),) = tags(page._repr_html_())
    assert (tag, attributes["srcdoc"]) == ("iframe", page.html)
    assert attributes["sandbox"] == "allow-scripts allow-downloads"
    assert len(repr(page)) < 80


@pytest.mark.parametrize(
    ("arguments", "kind", "words"),
    [
        ({"color": "absent"}, ValueError, "no node data named 'absent'"),
        ({"size": [-1] * 300}, ValueError, "size"),
        ({"text": ["a"]}, ValueError, "text"),
        ({"layout": "spiral"}, ValueError, "layout"),
        ({"graph": True}, TypeError, "graph must be"),
        ({"graph": [(0, 1)]}, ValueError, "does not belong"),
        ({"rng": "seed"}, TypeError, "rng"),
    ],
)
def test_a_mistake_leaves_the_old_file(tree, tmp_path, arguments, kind, words):
    (path := tmp_path / "page.html").write_text("old")
    with pytest.raises(kind, match=words):
        ft.explore(tree, path, **arguments)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_the_network_in_place_of_the_path_is_refused(graph, tree):
    with pytest.raises(TypeError, match="path must be"):
        ft.explore(tree, graph)


def test_what_does_not_fit_is_omitted_and_named(monkeypatch):
    monkeypatch.setattr(content, "BUDGET", 20_000)
    graph = ft.generators.barabasi_albert(1000, 30, rng=0)
    essays = [np.random.default_rng(v).bytes(20).hex() for v in range(1000)]
    tree = ft.spanning_tree(graph.with_node_data(essay=essays, side=np.arange(1000) % 2), rng=0)
    with pytest.warns(ft.InputWarning) as caught:
        page = ft.explore(tree, graph=graph, layout="radial")
    data = held(page)
    kept = held_edges(data, "leftOut")
    assert data["omissions"] == [str(warning.message) for warning in caught]
    assert "'essay'" in data["omissions"][0]
    assert f"{len(kept):,} of the {graph.n_edges - 999:,} edges" in data["omissions"][1]
    assert len(kept) > 1000
    assert set(map(tuple, kept)) < set(map(tuple, edges_of(graph)))
    assert held_edges(data, "branches") == edges_of(tree)
    assert column(data, "side")["7"] == 1
    assert len(page.html) - len(ft.explore(ft.Tree.from_parent([-1])).html) < 20_500


def test_a_graph_too_large_to_draw_gives_way_to_its_tree(monkeypatch):
    monkeypatch.setattr(content, "BUDGET", 20_000)
    graph = ft.generators.barabasi_albert(1000, 30, rng=0)
    with pytest.warns(ft.InputWarning):
        data = held(ft.explore(graph, layout="radial"))
    assert "draws a spanning tree" in data["omissions"][0]
    assert held_edges(data, "branches", "chords") == edges_of(ft.spanning_tree(graph, "compact"))


def test_a_masked_value_is_not_shown():
    page = ft.explore(ft.Tree.from_parent([-1, 0]), color=np.ma.array([1.5, 2.5], mask=[0, 1]))
    assert column(held(page), "colour") == {"0": "1.5", "1": None}
