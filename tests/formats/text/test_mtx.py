import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import fasttree as ft

BANNER = "%%MatrixMarket matrix "


def read(text, **options):
    return ft.read(io.StringIO(text), **options)


@pytest.mark.parametrize("store", [np.asarray, scipy.sparse.coo_array])
@pytest.mark.parametrize("unit", [1, 0.5, 1j])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_scipys_files(store, unit, symmetry):
    is_old = np.lib.NumpyVersion(scipy.__version__) < "1.12.0"
    if is_old and (store, unit, symmetry) == (np.asarray, 1j, "skew-symmetric"):
        pytest.skip("this SciPy writes the diagonal, which the format leaves out")
    lower = np.tril(np.random.default_rng(0).integers(-1, 3, (9, 9)), -1) * unit
    mirror = {"general": 0, "symmetric": lower.T, "skew-symmetric": -lower.T}
    file = io.BytesIO()
    scipy.io.mmwrite(file, store(lower + mirror.get(symmetry, lower.conj().T)), symmetry=symmetry)
    graph = read(file.getvalue().decode(), weight=unit != 1j)
    assert graph.edges().tolist() == np.argwhere(lower.T).tolist()
    assert graph.labels.tolist() == list(range(1, 10))
    assert unit == 1j or graph.weights.tolist() == lower.T[lower.T != 0].tolist()


@pytest.mark.parametrize(
    "body",
    [
        "array real general\n2 3\n0\n7\n0\n0\n-1\n0",
        "coordinate real general\n2 3 3\n2 1 7\n1 3 -1\n1 1 0\n",
    ],
)
def test_a_rectangle_has_two_sides(body):
    graph = read(BANNER + body, weight=True, zero_is_edge=False)
    assert graph.edges().tolist() == [[0, 4], [1, 2]]
    assert graph.weights.tolist() == [-1, 7]
    assert graph.node_data["side"].tolist() == [0, 0, 1, 1, 1]


@pytest.mark.parametrize(
    "banner",
    [
        "%MatrixMarket matrix coordinate pattern symmetric \r\n",
        "% x\n%%MATRIXMARKET MATRIX COORDINATE REAL\n",
        "",
    ],
)
def test_loose_banners(banner):
    graph = read(banner + "\n3 3 1\n 2\t1 5\n\n", weight=True, format=None if banner else "mtx")
    assert (graph.n_nodes, graph.weights.tolist()) == (3, [5])


@pytest.mark.parametrize(("mirror", "total"), [(3, 3), (4, 7)])
def test_an_equal_mirror_image_is_the_same_edge(mirror, total):
    text = f"{BANNER}coordinate real general\n2 2 2\n1 2 3\n2 1 {mirror}\n"
    assert read(text, weight=True, combine="sum").weights.tolist() == [total]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("coordinate pattern general\n3 3 2\n1 2\n", "line 2: 2 entries .* after 1"),
        ("coordinate pattern general\n3 3 1\n1 2\n2 3\n", "line 4: .*more entries"),
        ("coordinate pattern general\n3 3 1\n1 4\n", "line 3: .*out of range"),
        ("coordinate pattern general\n3 3 1\n1\n", "line 3: an end is missing"),
        ("coordinate real general\n3 3 1\n1 2\n", "line 3: .*lacks its value"),
        ("coordinate real symmetric\n3 4 0\n", "line 2: .*square"),
        ("coordinate pattern general\n90000000 90000000 0\n", "line 2: .*(max_nodes|memory)"),
        ("array real symmetric\n2000000000 2000000000\n1\n", "line 2: .*after 1"),
        ("array pattern general\n1 1\n", "line 1: .*'pattern'"),
        ("array real general\n", "size line"),
    ],
)
def test_faults(body, message):
    with pytest.raises(ft.FormatError, match=message):
        read(BANNER + body)


def test_round_trip(tmp_path):
    graph = ft.Graph.from_edges([(0, 1), (1, 2)], labels=[1, 2, 3, 4], weights=[0, 0.1])
    ft.write(graph, path := tmp_path / "a.mtx")
    back = ft.read(path, weight=True)
    assert (back.n_nodes, back.edges().tolist()) == (4, [[0, 1], [1, 2]])
    assert back.weights.tolist() == [0, 0.1]
    # SciPy 1.18 warns unless it is told which type to return, and before 1.15 it cannot be told.
    is_old = np.lib.NumpyVersion(scipy.__version__) < "1.15.0"
    matrix = scipy.io.mmread(path, **({} if is_old else {"spmatrix": False}))
    assert (matrix.shape, sorted(matrix.data)) == ((4, 4), [0, 0, 0.1, 0.1])


def test_labels_are_left_out(tmp_path):
    with pytest.warns(UserWarning, match="no labels"):
        ft.write(ft.spanning_tree([("a", "b")]), tmp_path / "a.mtx")
    assert ft.read(tmp_path / "a.mtx").edges().tolist() == [[0, 1]]
