"""The ``Trees`` sequence."""

import copy
import pickle

import numpy as np
import pytest

import fasttree as ft
from fasttree._pickle import restore

GRAPH = ft.Graph.from_edges([("a", "b"), ("b", "c"), ("c", "a"), ("d", "e")]).with_node_data(
    age=[5, 6, 7, 8, 9]
)
TREES = ft.spanning_trees(GRAPH, roots=[4, 0, 1, 2], rng=0)


def test_it_is_a_sequence_whose_trees_share_its_rows():
    assert [tree.order[0] for tree in TREES] == [4, 0, 1, 2]
    assert [tree.order[0] for tree in TREES[::-2]] == [2, 0]
    last = TREES[np.int8(-1)]
    assert last is TREES[3]
    assert TREES.index(last) == 3
    assert np.shares_memory(last.parent, TREES.parents[3])
    assert TREES.parents.dtype == np.int32
    assert last.labels.tolist() == list("abcde")
    assert repr(TREES) == "<Trees: 4 trees of 5 nodes>"
    with pytest.raises(IndexError, match="no tree 4 among 4"):
        TREES[4]


def test_a_slice_holds_the_same_trees():
    part = TREES[1:][::-2]
    assert list(part) == [TREES[3], TREES[1]]
    assert [TREES.index(tree) for tree in part] == [3, 1]
    assert TREES[2] not in part
    assert list(copy.copy(TREES)) == list(TREES)


def test_one_tree_of_one_node_is_singular():
    lone = ft.Graph.from_edges([], n_nodes=1)
    assert repr(ft.spanning_trees(lone, 1)) == "<Trees: 1 tree of 1 node>"


def test_it_cannot_be_changed():
    for array in (TREES.parents, TREES[1:].parents, TREES[0].parent):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.setflags(write=True)
    with pytest.raises(AttributeError):
        TREES.parents = None
    with pytest.raises(TypeError, match="spanning_trees"):
        ft.Trees()


@pytest.mark.parametrize("trees", [TREES, TREES[::2], TREES[:0]], ids=len)
@pytest.mark.parametrize("protocol", [2, 5])
def test_pickles_and_copies_are_whole(trees, protocol):
    for other in (
        pickle.loads(pickle.dumps(trees, protocol)),
        copy.deepcopy(trees),
        copy.copy(trees),
    ):
        assert np.array_equal(other.parents, trees.parents)
        for ours, theirs in zip(trees, other, strict=True):
            assert theirs.order.tolist() == ours.order.tolist()
            assert theirs.index("e") == 4
            assert theirs.node_data["age"][4] == 9


def test_one_tree_pickles_without_the_others():
    many = ft.spanning_trees(GRAPH, 10_000, rng=0)
    assert len(data := pickle.dumps(many[7])) < 2000
    assert pickle.loads(data).parent.tolist() == many.parents[7].tolist()


@pytest.mark.parametrize(
    "change",
    [
        {"parents": np.full((4, 5), 5, np.int32)},
        {"parents": np.zeros((4, 5), np.int32)},
        {"parents": np.zeros(5, np.int32)},
        {"roots": np.array([3, 0, 1, 2], np.int32)},
        {"roots": np.array([9, 0, 1, 2], np.int32)},
        {"roots": np.array([4], np.int32)},
    ],
)
def test_a_damaged_pickle_is_refused(change):
    kind, version, state = TREES.__reduce__()[1]
    with pytest.raises(ValueError, match="damaged pickle of a Trees"):
        restore(kind, version, state | change)
