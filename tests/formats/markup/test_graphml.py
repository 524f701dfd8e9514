import io

import numpy as np
import pytest

import fasttree as ft

NESTED = """<g:graphml xmlns:g="http://graphml.graphdrawing.org/xmlns">
<g:key id="k" for="node" attr.name="rank" attr.type="int"><g:default>5</g:default></g:key>
<g:key id="k" for="edge" attr.name="km" attr.type="double"><g:default>9</g:default></g:key>
<g:key id="f" attr.name="flag" attr.type="boolean"/>
<g:key id="s" for="node" attr.name="size" attr.type="long"/>
<g:key id="y" for="node" yfiles.type="nodegraphics"/>
<g:graph>
  <g:edge source="c" target="a"><g:data key="k"> 2.5 </g:data></g:edge>
  <g:node id="a">
    <g:graph><g:node id="b"><g:data key="f">True</g:data><g:data key="s">3</g:data></g:node>
      <g:edge source="b" target="c"/></g:graph>
    <g:data key="k">1</g:data>
  </g:node>
  <other:node id="z"/>
  <g:node id="c"><g:data key="y">
    <y:ShapeNode><y:NodeLabel>See<y:LabelModel/> </y:NodeLabel></y:ShapeNode></g:data></g:node>
</g:graph></g:graphml>"""


def read(body, **options):
    return ft.read(io.StringIO(f"<graphml>\n{body}</graphml>"), **options)


def test_nesting_prefixes_types_and_defaults():
    graph = ft.read(io.StringIO(NESTED), weight="km")
    assert graph.labels.tolist() == ["a", "b", "c"]
    assert (graph.edges().tolist(), graph.weights.tolist()) == ([[0, 2], [1, 2]], [2.5, 9])
    data = dict(graph.node_data)
    np.testing.assert_array_equal(data.pop("size"), [np.nan, 3, np.nan])
    assert {name: values.tolist() for name, values in data.items()} == {
        "rank": [1, 5, 5],
        "flag": [None, True, None],
        "label": [None, None, "See"],
    }


def test_several_graphs():
    body = '<graph id="a"/><graph><data key="name">b</data><node id="1"/></graph>'
    assert read(body, network="b").n_nodes == read(body, network=1).n_nodes == 1
    with pytest.warns(UserWarning, match="network="):
        assert read(body).n_nodes == 0
    with pytest.raises(ft.FormatError, match="0 'a', 1 'b'"):
        read(body, network="c")


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("ISO-8859-2",) * 2, ("GBK",) * 2, ("UTF-8", "utf-16"), ("UTF-16", "utf-8-sig")],
)
def test_encodings(declared, actual):
    text = f'\n<?xml version="1.0" encoding="{declared}"?><graphml><graph><node id="ě"/>'
    file = io.BytesIO(f"{text}</graph></graphml>".encode(actual))
    assert ft.read(file).labels.tolist() == ["ě"]


@pytest.mark.parametrize(
    ("body", "message", "n_nodes"),
    [
        ('<edge source="a" target="b"/>', "no node declares", 2),
        ('<node id="a"/><node id="a"/>', "repeats", 1),
        ("<hyperedge/>", "hyperedges", 0),
        ('<node id="a"><data key="k">NA</data></node>', "stays text", 1),
    ],
)
def test_guesses_warn(body, message, n_nodes):
    with pytest.warns(UserWarning, match=f"line 2: .*{message}"):
        assert read(f'<key id="k" attr.type="int"/><graph>{body}</graph>').n_nodes == n_nodes


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("<node/>", "no id"),
        ('<edge source="a"/>', "no target"),
        ('<node id="a&b"/>', "not well formed"),
        ('<edge source="a" target="a"><data key="weight">NaN</data></edge>', "not a number"),
        ('<edge source="a" target="a"><data key="km">1</data></edge>', "they have 'km'"),
    ],
)
def test_errors_have_the_line(body, cause):
    with pytest.raises(ft.FormatError, match=f"line 3: .*{cause}"):
        read(f'<graph><node id="a"/>\n{body}\n</graph>', weight=True)


def test_other_xml_is_no_edge_list():
    with pytest.raises(ft.FormatError, match="root is 'svg'"):
        ft.read(io.StringIO('<?xml version="1.0"?>\n<svg a="b"/>'))
