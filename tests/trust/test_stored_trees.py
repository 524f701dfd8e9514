"""A stored ``Trees`` must go on loading. Never rewrite these files, of protocols 4 and 5."""

import pickle
from pathlib import Path

import pytest

import fasttree as ft

FOLDER = Path(__file__).with_name("pickles")
# Breadth-first trees of the square a b c d and the edge e f, from the roots c and f.
PARENTS = [[1, 2, -1, 2, 5, -1], [1, -1, 1, 0, 5, -1]]


@pytest.mark.parametrize("protocol", [4, 5])
def test_stored_trees_load_whole(protocol):
    stored = pickle.loads((FOLDER / f"trees-{protocol}.pickle").read_bytes())
    for trees in stored.values():
        assert type(trees) is ft.Trees
        assert repr(trees) == "<Trees: 2 trees of 6 nodes>"
        assert trees.parents.tolist() == PARENTS
        assert not trees.parents.flags.writeable
        assert [tree.order[0] for tree in trees] == [2, 5]
    assert list(stored["labelled"][1].labels) == list("abcdef")
    assert stored["plain"][1].labels.tolist() == list(range(6))
