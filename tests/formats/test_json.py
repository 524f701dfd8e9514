"""JSON as D3, NetworkX, Cytoscape and pandas write it."""

import gzip
import io
import json

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft
from fasttree._formats.json import parsing

ABC = [{"id": "a"}, {"id": "b"}, {"id": "c"}]
NAMED = [{"name": "a"}, {"name": "b"}, {"name": "c"}]
PATH = {("a", "b"), ("b", "c")}
FRAME = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "weight": [2.5, 4]})


def read(document, **options):
    text = document if isinstance(document, str) else json.dumps(document)
    return ft.read(io.StringIO(text), **options)


def links(*pairs, keys=("source", "target", "value")):
    return [dict(zip(keys, pair, strict=False)) for pair in pairs]


def pairs_of(graph):
    return {tuple(sorted(pair)) for pair in graph.labels[graph.edges()].tolist()}


def elements(items):
    return [{"data": item} for item in items]


BY_ID = links(("a", "b", 2.5), ("b", "c", 4))
BY_POSITION = links((0, 1, 2.5), (1, 2, 4))
FORMS = {
    "ids": {"nodes": ABC, "links": BY_ID},
    "names": {"nodes": NAMED, "links": BY_ID},
    "any key": {"nodes": [{"town": x} for x in "abc"], "links": BY_ID},
    "positions": {"links": BY_POSITION, "nodes": NAMED},
    "positions beside ids": {"nodes": ABC, "edges": BY_POSITION},
    "positions as text": {"nodes": NAMED, "links": links(("0", "1", "2.5"), ("1", "2", "4"))},
    "another key": {"nodes": [{"name": x, "uid": 7 + i} for i, x in enumerate("abc")]}
    | {"links": links((7, 8, 2.5), (8, 9, 4))},
    "after a simulation": {"nodes": ABC, "links": links((*ABC[:2], 2.5), (*ABC[1:], 4))},
    "bare": {"Nodes": list("abc"), "Edges": [["a", "b", 2.5], ["b", "c", 4]]},
    "vis": {
        "nodes": ABC,
        "edges": links(("a", "b", 2.5), ("b", "c", 4), keys=["from", "to", "value"]),
    },
    "wrapped": {"graph": {"nodes": {x: {} for x in "abc"}, "edges": BY_ID}},
    "graphology": {
        "nodes": [{"key": x} for x in "abc"],
        "edges": [{**x, "attributes": {"weight": x["value"]}} for x in BY_ID],
    },
    "groups": {"elements": {"nodes": elements(ABC), "edges": elements(BY_ID)}},
    "bare groups": {"nodes": elements(ABC), "edges": elements(BY_ID)},
    "elements": {"elements": elements(BY_ID + ABC)},
    "bare elements": elements(ABC + BY_ID),
    "dict of dicts": {"a": {"b": {"weight": 2.5}}, "b": {"c": {"weight": 4}}, "c": {}},
    "dict of weights": {"a": {"b": 2.5}, "b": {"c": 4}},
    "links alone": {"links": BY_ID},
    "rows": [["a", "b", 2.5], ["b", "c", 4]],
    "rows with data": [["a", "b", {"weight": 2.5}], ["b", "c", {"weight": 4}]],
    "columns": FRAME.to_dict("list"),
    "lines": FRAME.to_json(orient="records", lines=True),
    **{
        f"pandas {x}": FRAME.to_json(orient=x)
        for x in ("records", "columns", "index", "split", "table")
    },
    "matrix": {"nodes": NAMED, "matrix": [[0, 2.5, 0], [2.5, 0, 4], [0, 4, 0]]},
    "labelled matrix": nx.to_pandas_adjacency(
        nx.from_pandas_edgelist(FRAME, edge_attr=True)
    ).to_json(),
    "tabs": json.dumps({"nodes": ABC, "links": BY_ID}, indent="\t"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_path(form):
    graph = read(FORMS[form], weight=True)
    assert (graph.labels.tolist(), pairs_of(graph)) == (list("abc"), PATH)
    assert graph.weights.tolist() == [2.5, 4]
    assert read(FORMS[form]).weights is None


@pytest.mark.parametrize(
    "export",
    [
        lambda graph: nx.node_link_data(graph, edges="links"),
        lambda graph: nx.node_link_data(graph, edges="edges"),
        nx.adjacency_data,
        nx.cytoscape_data,
    ],
)
@pytest.mark.parametrize(
    "labels", [[2, 0, 3, 1], ["b", "é\n", "links", "7"], [2**60 + i for i in range(4)]]
)
def test_networkx(export, labels):
    peer = nx.MultiDiGraph()
    peer.add_nodes_from((label, {"age": i, "odd": i % 2 == 1}) for i, label in enumerate(labels))
    peer.add_edges_from([(*labels[:2], {"km": 3, "source": 1}), (*labels[1:3], {"km": 0})])
    graph = read(export(peer), weight="km")
    assert (graph.labels.tolist(), graph.edges().tolist()) == (labels, [[0, 1], [1, 2]])
    assert graph.weights.tolist() == [3, 0]
    data = {name: values.tolist() for name, values in graph.node_data.items()}
    assert data == {"age": [0, 1, 2, 3], "odd": [False, True, False, True]}
    assert read(export(peer), weight="km", zero_is_edge=False).n_edges == 1


def test_tuples_and_twins_stay_apart():
    for peer in (nx.grid_2d_graph(2, 3), nx.path_graph([7, "7", 7.5])):
        graph = read(nx.node_link_data(peer, edges="links"))
        assert (graph.labels.tolist(), graph.n_edges) == (list(peer), peer.number_of_edges())
    twins = read({"nodes": [*NAMED, {"name": "a"}], "links": links((0, 1), (2, 3))})
    assert (twins.labels.tolist(), twins.edges().tolist()) == (list("abca"), [[0, 1], [2, 3]])


def test_old_networkx_gave_positions():
    document = {"graph": [], "nodes": [{"id": x} for x in (2, 0, 1)], "links": links((0, 1))}
    assert pairs_of(read(document)) == {(0, 2)}
    assert pairs_of(read(document | {"graph": {}})) == {(0, 1)}


@pytest.mark.parametrize(
    ("nodes", "ends", "word", "expected"),
    [
        (NAMED, [(1, 2), (2, 3)], "counted from 1", PATH),
        (ABC[:2], [("a", "b"), ("b", "c")], "'c', which is not among", PATH),
        (ABC + ABC, [("a", "b")], "repeats", {("a", "b")}),
        ([{"id": x} for x in (1, 2, 3)], [(0, 1)], "not all", {(1, 2)}),
        ([{"name": x} for x in (1, 2, 3)], [(1, 2)], "may be their positions", {(1, 2)}),
    ],
)
def test_a_guess_warns(nodes, ends, word, expected):
    with pytest.warns(ft.InputWarning, match=word):
        assert pairs_of(read({"nodes": nodes, "links": links(*ends)})) == expected


def test_other_keys_for_the_ends():
    document = {"nodes": ABC, "links": links((9, "a", "b"), keys="xpq")}
    with pytest.raises(ft.InputWarning, match="columns="):
        read(document)
    assert pairs_of(read(document, columns=("p", "q"))) == {("a", "b")}


def test_missing_weights():
    document = {"nodes": ABC, "links": links(("a", "b", None), ("b", "c", 4))}
    with pytest.warns(ft.InputWarning, match="^edges with no"):
        assert read(document, weight=True).weights.tolist() == [1, 4]
    with pytest.raises(ft.FormatError, match="no edge has a 'km'"):
        read(document, weight="km")


def test_several_networks():
    graphs = [{"id": name, "nodes": ABC, "edges": BY_ID[:m]} for m, name in enumerate("xy", 1)]
    with pytest.warns(ft.InputWarning, match="0 'x', 1 'y'"):
        assert read({"graphs": graphs}).n_edges == 1
    assert read(graphs, network="y").n_edges == read({"graphs": graphs}, network=1).n_edges == 2


def test_lists_of_neighbours():
    peer = nx.Graph([("#a", "b, c"), ("b, c", "links")])
    peer.add_node('"d')
    graph = read(nx.to_dict_of_lists(peer))
    assert (graph.labels.tolist(), pairs_of(graph)) == (list(peer), set(peer.edges))
    assert pairs_of(read({"nodes": ABC, "edges": {"b": ["a", "c"]}})) == PATH
    ambiguous = {"a": ["b"], "b": ["c"]}
    with pytest.raises(ft.FormatError, match='format="adjlist"'):
        read(ambiguous)
    assert pairs_of(read(ambiguous, format="adjlist")) == PATH


def test_tables_obey_the_options_of_csv():
    ring = nx.to_numpy_array(nx.cycle_graph(5)).tolist()
    assert pairs_of(read(ring)) == pairs_of(ft.as_graph(nx.cycle_graph(5)))
    assert read([[0, 1], [1, 0], [1, 1]], format="matrix").n_edges == 4
    assert read([[0, 1], [1, 0], [1, 1]], format="edgelist").n_edges == 1
    assert read(links((1, 1), (1, 2)), two_mode=True).n_nodes == 3
    assert read(links((1, 2, 0), (2, 3, 1)), zero_is_edge=False).n_edges == 1


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ('{"nodes": [],\n"links": [}', "line 2: .*not well formed"),
        ('{"nodes": [{"id": 1}', "incomplete"),
        ("{nodes: [1], links: []}", "not well formed"),
        ('var g = {"nodes": [1], "links": []};', "not well formed"),
        ('{\n// a remark\n"nodes": [1], "links": []}', "line 2: .*not well formed"),
        ({"name": "settings", "version": 2}, "no nodes with links.*'name', 'version'"),
        ({"name": "a", "children": [{"name": "b"}]}, "no nodes with links"),
        ({"nodes": ABC}, "no nodes with links"),
        ({"nodes": NAMED, "links": links((0, 5))}, "neither the ids nor the positions"),
        ({"nodes": ABC, "links": [*BY_ID, {"source": "a"}]}, "link 2 .* has no 'target'"),
        ({"nodes": ABC, "links": links(("a", None))}, "None cannot name a node"),
        ({"nodes": NAMED * 2, "links": BY_ID}, "some nodes share"),
        ({"nodes": ABC, "adjacency": [[]]}, "a list for each of the 3"),
        (links(("a", "b"), ("c", None)), r"row 1 \(from 0\)"),
        ('{"nodes": [' + "9" * 5000 + '], "links": []}', "more digits"),
        ("[" * 10**6, "max_nesting"),
    ],
    ids=lambda x: str(x)[:30],
)
def test_refusals(document, cause):
    with pytest.raises(ft.FormatError, match=cause):
        read(document)


def test_limits():
    document = {"nodes": ABC, "links": BY_ID}
    for name, least in {"max_nesting": 3, "max_line_length": 6, "max_nodes": 3}.items():
        assert read(document, **{name: least}).n_edges == 2
        with pytest.raises(ft.FormatError, match=name):
            read(document, **{name: least - 1})
    with pytest.raises(ft.FormatError, match="Python's JSON parser"):
        read("[" * 10**6, max_nesting=10**30)
    with pytest.raises(ft.FormatError, match="max_expansion"):
        ft.read(io.BytesIO(gzip.compress(b"[" + b"[]," * 10**6 + b"[]]")))
    with pytest.raises(ft.FormatError, match="max_expansion"):
        read([{str(i): 0} for i in range(10_000)])


def _depth(value):
    items = list(value.values()) if isinstance(value, dict) else value
    return 1 + max(map(_depth, items), default=0) if isinstance(items, list) else 0


_TEXT = st.text('"\\[]{}é', max_size=4)


@given(st.recursive(_TEXT, lambda x: st.lists(x) | st.dictionaries(_TEXT, x)), st.integers(1, 9))
def test_depth_ignores_brackets_in_strings(value, block):
    document = {"nodes": [], "links": [], "note": [value]}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(parsing, "_BLOCK", block)
        assert read(document, max_nesting=_depth(document)).n_nodes == 0
        with pytest.raises(ft.FormatError, match="max_nesting"):
            read(document, max_nesting=_depth(document) - 1)


@pytest.mark.parametrize("suffix", [".json", ".cyjs", ".dot", ".gv"])
def test_an_edge_list_under_these_suffixes(tmp_path, suffix):
    with (
        (tmp_path / f"g{suffix}").open("w") as file,
        pytest.warns(ft.InputWarning, match="format="),
    ):
        ft.write([("[[a", "b")], file)
    assert pairs_of(ft.read(file.name)) == {("[[a", "b")}


@pytest.mark.parametrize("column", [list, lambda x: dict(enumerate(x))])
@pytest.mark.parametrize("ends", [("ab", "bc"), ((0, 1), (1, 2))])
def test_nodes_and_links_by_column(column, ends):
    columns = {"source": column(ends[0]), "target": column(ends[1])}
    graph = read({"nodes": {"name": column("abcd"), "age": column(range(4))}, "links": columns})
    assert pairs_of(graph) == {("a", "b"), ("b", "c")}
    assert graph.node_data["age"].tolist() == [0, 1, 2, 3]


def test_cx_is_refused_by_name():
    with pytest.raises(ft.FormatError, match="CX"):
        read([{"CXVersion": "2.0"}, {"edges": [{"id": 0, "s": 1, "t": 2}]}])
