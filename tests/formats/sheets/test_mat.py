"""MATLAB's files, as SciPy writes them."""

import contextlib
import io
import random

import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

import fasttree as ft

PATH = np.diag([2.0, 3, 4], 1) + np.diag([2.0, 3, 4], -1)
SPARSE = sparse.csc_array(PATH)


def saved(compress=False, **variables):
    savemat(file := io.BytesIO(), variables, do_compression=compress)
    return file.getvalue()


def read(content, **options):
    return ft.read(io.BytesIO(content), **options)


@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize("matrix", [PATH, PATH.astype(np.uint8), SPARSE, SPARSE > 0, PATH > 0])
def test_a_matrix(matrix, compress):
    graph = read(saved(compress, A=matrix, n=4, title="a path"), weight=True, combine="sum")
    assert graph.labels.tolist() == [1, 2, 3, 4]
    assert (graph.to_scipy() != sparse.csr_array(matrix)).nnz == 0


def test_facebook100():
    info = np.arange(28, dtype=np.uint16).reshape(4, 7)
    data = read(saved(True, local_info=info, A=SPARSE)).node_data
    assert (data["gender"].tolist(), data["year"].tolist()) == ([1, 8, 15, 22], [5, 12, 19, 26])


def test_a_field_of_a_struct():
    content = saved(Problem={"name": "path", "A": SPARSE, "aux": {"coord": np.ones((4, 2))}})
    assert read(content).n_edges == read(content, network="Problem.A").n_edges == 3


def test_a_table_of_edges():
    graph = read(saved(E=np.array([[10, 20, 0.5], [20, 30, 2]])), weight=True)
    assert (graph.labels.tolist(), graph.weights.tolist()) == ([10, 20, 30], [0.5, 2])


def test_two_modes():
    assert read(saved(B=SPARSE[:2])).node_data["side"].tolist() == [0, 0, 1, 1, 1, 1]
    assert read(saved(B=SPARSE), two_mode=True).n_edges == 6
    assert read(saved(B=PATH), zero_is_edge=True).n_edges == 6


def test_network_picks_a_variable():
    content = saved(A=SPARSE, B=SPARSE[:3, :3])
    with pytest.warns(ft.InputWarning, match="'A' was read; pick with network="):
        assert read(content).n_nodes == 4
    assert read(content, network="B").n_nodes == read(content, network=1).n_nodes == 3
    with pytest.raises(ft.FormatError, match="no matrix 'C'"):
        read(content, network="C")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM" + bytes(400), "version 7.3"),
        (b"# Created by Octave 9\n# name: A\n# type: matrix\n 0 1\n 1 0\n", "Octave"),
        (saved(title="no matrix"), "no matrix"),
        (saved(A=SPARSE)[:-9], "cut off"),
        (saved(A=sparse.csc_array((2**30, 2))), "max_nodes|limit"),
    ],
    ids=range(5),
)
def test_refusals(content, cause):
    with pytest.raises(ft.FormatError, match=cause):
        read(content)


def test_the_expansion_is_limited():
    with pytest.raises(ft.FormatError, match="max_expansion"):
        read(saved(True, A=np.zeros((7000, 7000), np.uint8)))


@pytest.mark.filterwarnings("ignore::fasttree.InputWarning")
def test_damage_gives_a_graph_or_a_format_error():
    rng, n_read = random.Random(0), 0
    for content in saved(A=SPARSE), saved(A=PATH), saved(P={"A": SPARSE > 0}):
        for place in range(128, len(content)):
            damaged = bytearray(content)
            damaged[place] = rng.choice([0, 1, 5, 8, 14, 127, 255])
            with contextlib.suppress(ft.FormatError):
                n_read += read(damaged, max_nodes=1000).n_nodes > 0
    assert n_read > 100


def test_an_edge_in_each_column():
    ends = np.array([range(1, 9), range(2, 10)], float)
    with pytest.warns(ft.InputWarning, match="each column of 'E'"):
        graph = read(saved(E=np.vstack([ends, ends[0] / 4])), weight=True)
    assert graph.labels[graph.edges()].tolist() == ends.T.tolist()
    assert graph.weights.tolist() == (ends[0] / 4).tolist()


def test_coordinates_are_no_edges():
    content = saved(stack=np.ones((4, 4, 2)), xy=np.arange(8).reshape(4, 2) + 0.5)
    with pytest.raises(ft.FormatError, match="are no ids"):
        read(content)
    assert read(content, format="matrix").n_edges == 8
