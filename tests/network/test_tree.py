import numpy as np
import pytest
from hypothesis import given

import fasttree as ft

import reference
from strategies import forests


@given(forests())
def test_arrays_equal_the_plain_versions(tree):
    parent, nodes = tree.parent.tolist(), range(tree.n_nodes)
    edges = [[parent[v], v] for v in nodes if parent[v] >= 0]
    rows = reference.adjacency(tree.n_nodes, edges)
    lines = [reference.ancestors(parent, v) for v in nodes]
    reference.check_spanning_forest(rows, parent, tree.order.tolist())
    assert tree.edges().tolist() == edges
    assert tree.n_edges == len(edges)
    assert tree.roots.tolist() == sorted({line[-1] for line in lines})
    assert tree.depth.tolist() == [len(line) - 1 for line in lines]
    assert tree.subtree_size.tolist() == [sum(v in line for line in lines) for v in nodes]
    assert tree.degree.tolist() == list(map(len, rows))


def test_a_deep_tree():
    n = 300_000
    tree = ft.Tree.from_parent(np.r_[1:n, -1])
    assert tree.depth[0] == n - 1
    assert tree.subtree_size[-1] == n


def test_from_parent_copies_and_takes_labels():
    parent = np.int32([-1, 0])
    tree = ft.Tree.from_parent(parent, labels=["a", "b"])
    parent[1] = 1
    assert tree.parent.tolist() == [-1, 0]
    assert tree.index("b") == 1
    assert tree.with_node_data(age=[1, 2]).parent.tolist() == [-1, 0]


@pytest.mark.parametrize("name", ["parent", "order", "roots", "depth", "subtree_size", "degree"])
def test_arrays_are_read_only_int32(name):
    for tree in (ft.Tree.from_parent([-1, 0]), ft.spanning_tree([(0, 1)], rng=0)):
        assert getattr(tree, name).dtype == np.int32
        with pytest.raises(ValueError, match="WRITEABLE"):
            getattr(tree, name).setflags(write=True)
        with pytest.raises(AttributeError):
            setattr(tree, name, None)


@pytest.mark.parametrize(
    ("parent", "error", "message"),
    [
        ([0], ValueError, "cycle through node 0"),
        ([2, -1, 3, 2], ValueError, "cycle through node 2"),
        ([-1, 2], ValueError, r"parent\[1\] = 2 is out of range"),
        ([-2, 0], ValueError, "-1 marks a root"),
        ([-1, 2**32], ValueError, "out of range"),
        ([-1, 0.5], ValueError, "whole numbers"),
        ([[-1, 0]], ValueError, "1-D"),
        ([None, 0], TypeError, "integers"),
    ],
)
def test_bad_parents(parent, error, message):
    with pytest.raises(error, match=message):
        ft.Tree.from_parent(parent)


@pytest.mark.parametrize("kind", [ft.Graph, ft.Tree])
def test_calling_the_class_names_its_constructors(kind):
    with pytest.raises(TypeError, match=f"{kind.__name__}.from_"):
        kind([(0, 1)])
