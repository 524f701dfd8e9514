import io

import pytest

import fasttree as ft

TEXT = """<!-- towns --><gexf xmlns="http://gexf.net/1.3"><graph mode="static">
<attributes class="node">
  <attribute id="0" title="port" type="boolean"><default>false</default></attribute></attributes>
<attributes class="edge">
  <attribute id="0" title="km" type="float"><default>7</default></attribute></attributes>
<nodes>
  <node id="5" label="Ayr"><nodes><node id="2" label="Ayr"><viz:size value="3"/></node></nodes>
    <attvalues><attvalue for="0" value="true"/></attvalues></node>
  <node id="9"/>
</nodes>
<edges><edge source="5" target="2" weight="2.5"/>
  <edge source="2" target="9"><attvalues><attvalue id="0" value="4"/></attvalues></edge></edges>
</graph></gexf>"""


def test_hierarchy_and_attributes():
    graph = ft.read(io.StringIO(TEXT))
    assert (graph.labels.tolist(), graph.edges().tolist()) == ([5, 2, 9], [[0, 1], [1, 2]])
    assert graph.node_data["label"].tolist() == ["Ayr", "Ayr", None]
    assert graph.node_data["port"].tolist() == [True, False, False]


@pytest.mark.parametrize(("weight", "expected"), [(True, [2.5, 1]), ("km", [7, 4])])
def test_weights(weight, expected):
    assert ft.read(io.StringIO(TEXT), weight=weight).weights.tolist() == expected


def test_times_merge_with_a_warning():
    with pytest.warns(UserWarning, match="dynamic"):
        assert ft.read(io.StringIO(TEXT.replace("static", "dynamic"))).n_edges == 2


@pytest.mark.parametrize("title", ["weight", "Weight"])
@pytest.mark.parametrize("weight", [True, "weight"])
def test_an_edges_own_weight_wins(title, weight):
    value = '<attvalues><attvalue for="0" value="8"/></attvalues>'
    text = TEXT.replace('"km"', f'"{title}"').replace('"2.5"/>', f'"2.5">{value}</edge>')
    assert ft.read(io.StringIO(text), weight=weight).weights.tolist() == [2.5, 4]
