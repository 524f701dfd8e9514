import contextlib
import io
import zipfile

import numpy as np
import pytest
import scipy.sparse

import fasttree as ft

CSR = {"format": "csr", "shape": (2, 2), "indptr": [0, 1, 1], "indices": [1], "data": [2.0]}


def saved(**arrays):
    np.savez_compressed(file := io.BytesIO(), **arrays)
    file.seek(0)
    return file


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
@pytest.mark.parametrize("width", [6, 4])
def test_scipys_files(layout, width):
    dense = np.triu(np.random.default_rng(0).integers(-1, 3, (6, width)), 1)
    matrix = scipy.sparse.bsr_array(dense, blocksize=(3, 2)).asformat(layout)
    scipy.sparse.save_npz(file := io.BytesIO(), matrix)
    for weight in (False, True):
        graph = ft.read(io.BytesIO(file.getvalue()), weight=weight, zero_is_edge=False)
        assert graph.edges().tolist() == np.add(np.argwhere(dense), [0, 6 * (width != 6)]).tolist()
    assert graph.weights.tolist() == dense[dense != 0].tolist()


@pytest.mark.parametrize("name", ["a.npz", "a.npz.gz"])
@pytest.mark.parametrize("labels", [["#a", 'ž, "', "", "7"], [9, 5_000_000_000, -1, 0], None])
def test_round_trip(tmp_path, name, labels):
    graph = ft.Graph.from_edges([(0, 1), (1, 2)], n_nodes=4, labels=labels, weights=[0, 0.1])
    graph = graph.with_node_data(town=["a", "b", "c", "č"], xy=np.eye(4, 2))
    ft.write(graph, tmp_path / name)
    back = ft.read(tmp_path / name, weight=True, combine="sum")
    assert back.labels.tolist() == graph.labels.tolist()
    assert (back.edges().tolist(), back.weights.tolist()) == ([[0, 1], [1, 2]], [0, 0.1])
    np.testing.assert_equal(dict(back.node_data), dict(graph.node_data))


def test_scipy_reads_ours(tmp_path):
    graph = ft.Graph.from_edges([(0, 1), (1, 2)], labels=list("abcd"), weights=[0, 2])
    ft.write(graph, tmp_path / "a.npz")
    matrix = scipy.sparse.load_npz(tmp_path / "a.npz")
    assert (matrix.shape, matrix.data.tolist()) == ((4, 4), [0, 0, 2, 2])


def test_objects_become_text(tmp_path):
    with pytest.warns(UserWarning, match="labels became text"):
        ft.write(ft.Graph.from_edges([(0, 1)], labels=[(0, 1), 5]), tmp_path / "a.npz")
    assert ft.read(tmp_path / "a.npz").labels.tolist() == ["(0, 1)", "5"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"indices": [2]}, "outside"),
        ({"indices": [-1]}, "outside"),
        ({"indices": [0.5]}, "float64"),
        ({"indptr": [0, 5, 0]}, "rise"),
        ({"indptr": [0, 1, 2**40]}, "length"),
        ({"data": [np.nan]}, "NaN"),
        ({"data": np.array([2], object)}, "pickled"),
        ({"shape": (2**30, 2**30)}, "max_nodes|memory"),
        ({"format": "lil"}, "lil"),
        ({"node_labels": [1]}, "per node"),
        ({"data": np.zeros(2**26, np.int8)}, "max_expansion"),
    ],
)
def test_faults(change, message):
    with pytest.raises(ft.FormatError, match=message):
        ft.read(saved(**CSR | change), max_expansion=20)


def test_a_header_that_claims_too_much():
    with (
        zipfile.ZipFile(file := io.BytesIO(), "w") as archive,
        archive.open("format.npy", "w") as f,
    ):
        header = {"descr": "<f8", "fortran_order": False, "shape": (2**40,)}
        np.lib.format.write_array_header_1_0(f, header)
    with pytest.raises(ft.FormatError, match="cannot be read"):
        ft.read(io.BytesIO(file.getvalue()))


def test_damage_never_gives_another_graph():
    content = saved(**CSR).getvalue()
    for at in range(0, len(content), 3):
        for damaged in (content[:at], content[:at] + b"\xff" + content[at + 1 :]):
            with contextlib.suppress(ft.FormatError):
                assert ft.read(io.BytesIO(damaged), format="npz").edges().tolist() == [[0, 1]]
