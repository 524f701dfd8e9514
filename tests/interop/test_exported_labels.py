"""Labels that another library cannot hold as it holds most."""

import pytest

import fasttree as ft


def test_a_lone_surrogate_goes_to_pandas():
    graph = ft.Graph.from_edges([("a", "\ud800")], weights=[2])
    assert graph.to_pandas().to_numpy().tolist() == [["a", "\ud800", 2.0]]


def test_the_label_none_is_refused_for_networkx():
    with pytest.raises(ValueError, match="NetworkX has no node None"):
        ft.Tree.from_parent([-1, 0], labels=["a", None]).to_networkx()
