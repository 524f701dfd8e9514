"""Zeros, inf and two modes in matrices, against SciPy's minimum tree."""

import numpy as np
import pytest
import scipy.io
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial.distance import pdist, squareform

import fasttree as ft


def distances(n, n_twins, seed=0):
    points = np.random.default_rng(seed).random((n, 2))
    points[1 : n_twins + 1] = points[0]
    return squareform(pdist(points))


def stored(cells):
    return csgraph.csgraph_from_dense(cells, null_value=np.inf)


def total(x, **options):
    return ft.minimum_spanning_tree(ft.as_graph(x, weight=True, **options)).weights.sum()


def scipy_total(matrix):
    return pytest.approx(csgraph.minimum_spanning_tree(matrix).sum())


def with_stored_zeros(seed):
    rng = np.random.default_rng(seed)
    cells = np.triu(rng.integers(0, 5, (12, 12)).astype(float), 1)
    is_absent = np.triu(rng.random(cells.shape) < 0.6)
    return np.where(is_absent | is_absent.T, np.inf, cells + cells.T)


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "lil", "dok"])
@pytest.mark.parametrize("seed", range(3))
def test_stored_zeros(layout, seed):
    matrix = stored(with_stored_zeros(seed)).asformat(layout)
    with pytest.warns(ft.InputWarning, match="stored zeros.*zero_is_edge=True to as_graph"):
        unset = ft.minimum_spanning_tree(matrix)
    assert unset.weights.sum() == total(matrix, zero_is_edge=False) == scipy_total(matrix.toarray())
    assert total(matrix, zero_is_edge=True) == scipy_total(matrix)
    tree = ft.minimum_spanning_tree(ft.as_graph(matrix, weight=True, zero_is_edge=True))
    assert ft.restrict(matrix, tree).nnz == 2 * tree.n_edges
    assert ft.as_graph(matrix, zero_is_edge=True).n_edges > ft.as_graph(matrix).n_edges


@pytest.mark.parametrize("part", [np.asarray, np.triu, np.tril])
@pytest.mark.parametrize(("n", "n_twins"), [(3, 1), (4, 1), (30, 1), (30, 12)])
def test_points_at_one_place(part, n, n_twins):
    full = distances(n, n_twins)
    cells, expected = part(full), scipy_total(stored(full))
    if n > 3 or part is np.asarray:
        with pytest.warns(ft.InputWarning, match=r"full but for zeros, as at \(0, 1\)"):
            assert total(cells) == total(cells, zero_is_edge=False) != expected
        with pytest.warns(ft.InputWarning, match=r"zero_is_edge=True and matrix.toarray\(\)"):
            total(sparse.csr_array(cells))
    assert total(cells, zero_is_edge=True) == expected


def test_plain_matrices_are_quiet():
    hollow = stored(distances(9, 0))
    assert hollow.nnz == 81
    ring = np.roll(np.diag(np.arange(1.0, 7)), 1, axis=1)
    for matrix in (hollow, distances(9, 0), ring, ring + ring.T, 1.0 * (distances(9, 1) > 0)):
        assert total(matrix) == scipy_total(matrix)


@pytest.mark.parametrize("weight", [None, True])
def test_infinity(weight):
    cells = with_stored_zeros(0)
    n_finite = np.triu(np.isfinite(cells), 1).sum()
    for matrix in (cells + 1, sparse.csr_array(cells + 1)):
        with pytest.warns(ft.InputWarning, match="inf in the matrix.*replace it with 0"):
            assert ft.as_graph(matrix, weight=weight).n_edges == 66
    assert ft.as_graph(np.nan_to_num(cells + 1, posinf=0), weight=weight).n_edges == n_finite
    with pytest.warns(ft.InputWarning, match=r"csgraph_from_dense\(matrix, null_value=np.inf\)"):
        ft.as_graph(cells, weight=weight, zero_is_edge=True)
    assert ft.as_graph(stored(cells), weight=weight, zero_is_edge=True).n_edges == n_finite
    assert ft.as_graph(np.diag([np.inf] * 3), weight=weight).n_edges == 0


@pytest.mark.parametrize("make", [np.asarray, sparse.csr_array, sparse.coo_matrix])
@pytest.mark.parametrize("shape", [(2, 5), (5, 3), (4, 4), (1, 3)])
def test_two_modes(make, shape):
    cells = np.random.default_rng(0).integers(0, 4, shape)
    graph = ft.as_graph(make(cells), weight=True, two_mode=True)
    block = sparse.csr_array(cells)
    assert (graph.to_scipy() != sparse.bmat([[None, block], [block.T, None]])).nnz == 0
    assert graph.node_data["side"].tolist() == [0] * shape[0] + [1] * shape[1]
    tree = ft.minimum_spanning_tree(graph)
    kept = ft.as_graph(ft.restrict(make(cells), tree), weight=True, two_mode=True)
    assert (kept.to_scipy() != tree.to_scipy()).nnz == 0


def saved(matrix, folder, suffix):
    path = folder / f"matrix.{suffix}"
    sparse.save_npz(path, matrix) if suffix == "npz" else scipy.io.mmwrite(path, matrix)
    return path


@pytest.mark.parametrize("suffix", ["npz", "mtx"])
def test_files(suffix, tmp_path):
    matrix = stored(with_stored_zeros(1))
    path = saved(matrix, tmp_path, suffix)
    with pytest.warns(ft.InputWarning, match="stored zeros.*zero_is_edge=True"):
        assert total(path) == total(path, zero_is_edge=False) == scipy_total(matrix.toarray())
    assert total(path, zero_is_edge=True) == scipy_total(matrix)
    assert ft.read(path).n_edges == np.count_nonzero(matrix.toarray()) // 2

    path = saved(sparse.csr_array(with_stored_zeros(1)), tmp_path, suffix)
    for weight in (None, True):
        with pytest.warns(ft.InputWarning, match="inf in the matrix"):
            ft.read(path, weight=weight)

    square = sparse.csr_array(np.array([[1.0, 2], [0, 3]]))
    graph = ft.read(saved(square, tmp_path, suffix), two_mode=True)
    assert graph.edges().tolist() == [[0, 2], [0, 3], [1, 3]]


@pytest.mark.parametrize("part", [np.asarray, np.triu])
def test_a_dense_file_of_distances(part, tmp_path):
    full = distances(8, 1)
    path = saved(part(full), tmp_path, "mtx")
    with pytest.warns(ft.InputWarning, match=r"full but for zeros, as at \(1, 2\)"):
        total(path)
    assert total(path, zero_is_edge=True) == scipy_total(stored(full))
