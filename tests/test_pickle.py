import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest

import fasttree as ft
from fasttree._pickle import restore

from strategies import SPECIAL, path

GRAPH = ft.Graph.from_edges([("a", (1, 2)), ((1, 2), 3)], weights=[0.5, 0]).with_node_data(
    kind=["x", "y", "z"], place=np.eye(3)
)
TREE = ft.spanning_tree(GRAPH, root=1)
EMPTY = SPECIAL["empty"]
NUMBERED = ft.Graph.from_edges([(7, 9)], relabel=True)
SAMPLES = [GRAPH, TREE, EMPTY, ft.spanning_tree(EMPTY), NUMBERED, path(4)]


def contents(x):
    names = ["parent", "order"] if isinstance(x, ft.Tree) else ["indptr", "indices"]
    arrays = {name: getattr(x, name) for name in [*names, "labels", "weights"]} | x.node_data
    return type(x), {
        name: None if array is None else (array.tolist(), array.dtype, array.flags.writeable)
        for name, array in arrays.items()
    }


@pytest.mark.parametrize("x", SAMPLES, ids=repr)
@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_round_trip(x, protocol):
    assert contents(pickle.loads(pickle.dumps(x, protocol))) == contents(x)


@pytest.mark.parametrize("x", SAMPLES, ids=repr)
def test_copies_and_buffers_out_of_band(x):
    buffers = []
    data = pickle.dumps(x, 5, buffer_callback=buffers.append)
    unaligned = [memoryview(b"." + bytes(buffer))[1:] for buffer in buffers]
    for other in (pickle.loads(data, buffers=unaligned), copy.copy(x), copy.deepcopy(x)):
        assert contents(other) == contents(x)
        assert ft.spanning_tree(other, rng=0).n_edges == x.n_edges


@pytest.mark.spawns
@pytest.mark.parametrize("x", [GRAPH, TREE], ids=repr)
def test_loads_in_a_process_that_has_not_imported_fasttree(x):
    echo = "import pickle, sys; pickle.dump(pickle.load(sys.stdin.buffer), sys.stdout.buffer)"
    data = subprocess.check_output([sys.executable, "-c", echo], input=pickle.dumps(x))
    assert contents(pickle.loads(data)) == contents(x)


def test_version_1_stays_readable_in_either_byte_order():
    assert b"cfasttree._pickle\nrestore\n" in pickle.dumps(GRAPH, 0)
    rest = {"labels": np.array([7, 9], ">i8"), "weights": None, "node_data": {}}
    csr = {"indptr": np.array([0, 1, 2], ">i4"), "indices": np.array([1, 0], ">i4")}
    assert contents(restore("Graph", 1, csr | rest)) == contents(NUMBERED)
    forest = {"parent": np.int32([1, -1]), "order": np.int32([1, 0])}
    assert restore("Tree", 1, forest | rest).depth.tolist() == [1, 0]


def test_a_later_version_asks_for_an_upgrade():
    with pytest.raises(ValueError, match=r"version 2.*upgrade"):
        restore("Graph", 2, {})


@pytest.mark.parametrize(
    ("x", "name", "value"),
    [
        (GRAPH, "indptr", np.int32([])),
        (GRAPH, "indptr", np.int32([0, 9, 3, 4])),
        (GRAPH, "indptr", np.int32([0, 1, 3, 9])),
        (GRAPH, "indices", np.int32([1, 0, 7, 1])),
        (GRAPH, "indices", np.int32([1, 2, 0, 1])),
        (GRAPH, "indices", np.int32([2, 0, 2, 1])),
        (GRAPH, "indices", np.float32([1, 0, 2, 1])),
        (GRAPH, "indices", None),
        (GRAPH, "weights", np.array([1.0])),
        (GRAPH, "weights", np.array([1.0, np.nan])),
        (GRAPH, "labels", np.arange(2)),
        (GRAPH, "node_data", {"age": np.arange(2)}),
        (TREE, "parent", np.int32([1, 0, 1])),
        (TREE, "parent", np.int32([1, -1, 3])),
        (TREE, "order", np.int32([0, 1, 2])),
        (TREE, "order", np.int32([1, 0, 0])),
        (TREE, "order", np.int32([1, 0, -1])),
        (TREE, "order", np.int32([1, 0])),
    ],
)
def test_damage_is_refused(x, name, value):
    kind, version, state = x.__reduce__()[1]
    with pytest.raises(ValueError, match=f"damaged pickle of a {kind}"):
        restore(kind, version, state | {name: value})
    del state[name]
    with pytest.raises(ValueError, match=f"'{name}' is unknown or missing"):
        restore(kind, version, state)


def test_a_format_error_pickles():
    error = pickle.loads(pickle.dumps(ft.FormatError("no target", "a.txt", 3)))
    assert (str(error), error.line) == ("a.txt, line 3: no target", 3)
