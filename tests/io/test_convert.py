import numpy as np
import pytest
from hypothesis import given
from scipy import sparse

import fasttree as ft

import reference
from strategies import forests, path

FORMATS = ["csr", "csc", "coo", "lil", "dok", "dia", "bsr"]
WEIGHTED = np.array([[9, 2, 0, 0], [2, 0, -5, 0], [0, -5, 0, 0], [0, 0, 0, 0]])


def test_a_graph_is_returned_as_it_is():
    graph = path(3)
    assert ft.as_graph(graph) is graph


@given(forests())
def test_a_tree_gives_its_edges(tree):
    expected = reference.adjacency(tree.n_nodes, tree.edges().tolist())
    assert reference.rows(ft.as_graph(tree)) == expected


@pytest.mark.parametrize("kind", [list, tuple, set, iter, np.array])
def test_pairs(kind):
    assert ft.as_graph(kind([(1, 0), (1, 2), (3, 2)])).edges().tolist() == [[0, 1], [1, 2], [2, 3]]


@pytest.mark.parametrize("layout", FORMATS)
@pytest.mark.parametrize("kind", [sparse.coo_array, sparse.coo_matrix])
@pytest.mark.parametrize("dense", [WEIGHTED, np.triu(WEIGHTED), np.tril(WEIGHTED), abs(WEIGHTED)])
def test_matrices(layout, kind, dense):
    for matrix in (kind(dense).asformat(layout), dense):
        graph = ft.as_graph(matrix)
        assert (reference.rows(graph), graph.weights) == ([[1], [0, 2], [1], []], None)
        weights = ft.as_graph(matrix, weight=True, combine="sum").weights
        assert weights.tolist() == [2, dense[1, 2] or dense[2, 1]]


@pytest.mark.parametrize("dtype", ["?", "i1", "u8", "f4", "f8", "c16"])
@pytest.mark.parametrize("at", [0, 1, 150, 397])
def test_a_stored_zero_is_no_edge(dtype, at):
    graph = path(200)
    data = np.ones(398, dtype)
    data[[at, at ^ 1]] = 0
    matrix = sparse.csr_array((data, graph.indices.copy(), graph.indptr.copy()))
    assert ft.as_graph(matrix).edges()[:, 0].tolist() == [v for v in range(199) if v != at // 2]
    assert matrix.nnz == 398


def test_repeated_entries_add_up_and_the_matrix_is_left_alone():
    matrix = sparse.csr_array(([3.0, 1, -1, 4], [2, 1, 1, 2], [0, 4, 4, 4]), (3, 3))
    assert ft.as_graph(matrix).edges().tolist() == [[0, 2]]
    assert ft.as_graph(matrix, weight=True, zero_is_edge=False).weights.tolist() == [7]
    assert (matrix.indices.tolist(), matrix.data.tolist()) == ([2, 1, 1, 2], [3, 1, -1, 4])


def test_unequal_mirror_entries_are_parallel_edges():
    matrix = sparse.csr_array([[0, 2], [3, 0]])
    assert ft.as_graph(matrix, weight=True, combine="max").weights.tolist() == [3]
    with pytest.warns(UserWarning, match="unequal"):
        assert ft.as_graph(matrix, weight=True).weights.tolist() == [2]


def test_a_matrix_is_not_shared_with_its_graph_or_tree():
    matrix = sparse.csr_array([[0.0, 1], [1, 0]])
    graph, tree = ft.as_graph(matrix), ft.spanning_tree(matrix, root=1)
    matrix.indices[:] = matrix.indptr[:] = 7
    assert reference.rows(graph) == [[1], [0]]
    assert tree.parent.tolist() == [1, -1]


@pytest.mark.parametrize("convert", [ft.as_graph, ft.spanning_tree])
@pytest.mark.parametrize("value", [1.0, -1.0])
@pytest.mark.parametrize(
    ("name", "damaged"),
    [("indices", [5, 0]), ("indices", [-1, 0]), ("indptr", [0, 3, 2]), ("indptr", [0, 1, 9])],
)
def test_a_damaged_matrix_is_refused(convert, value, name, damaged):
    matrix = sparse.csr_array([[0, value], [value, 0]])
    getattr(matrix, name)[:] = damaged
    with pytest.raises(ValueError, match="ind"):
        convert(matrix)


@pytest.mark.parametrize("n", [0, 1, 3])
def test_a_matrix_of_zeros(n):
    for matrix in (np.zeros((n, n)), sparse.csr_array((n, n))):
        assert ft.as_graph(matrix).degree.tolist() == [0] * n
        assert ft.as_graph(matrix, weight=True).weights.tolist() == []


@pytest.mark.parametrize(
    ("obj", "arguments", "error", "message"),
    [
        (np.eye(2), {}, ValueError, "2 x 2.*from_edges"),
        (np.zeros((2, 5)), {}, ValueError, r"edges\.T"),
        (np.zeros((3, 3, 3)), {}, ValueError, "shape"),
        (np.full((3, 3), "a"), {}, TypeError, "numbers"),
        (np.full((3, 3), np.nan), {}, ValueError, r"NaN at \(0, 0\)"),
        (sparse.csr_array([[0, np.nan], [1, 0]]), {}, ValueError, r"NaN at \(0, 1\)"),
        (sparse.csr_array((2, 3)), {}, ValueError, "square"),
        (np.eye(3) * 1j, {"weight": True}, TypeError, "real"),
        (np.eye(3), {"weight": "w"}, ValueError, "weight=True"),
        (np.eye(3), {"columns": (0, 1)}, ValueError, "columns"),
        ([(0, 1)], {"weight": True}, ValueError, "no weights"),
        (path(2), {"weight": True}, ValueError, "no weights"),
        (path(2), {"combine": "first"}, ValueError, "combine"),
        ([{"source": "a", "target": "b"}], {}, ValueError, r"edges\[0\] must be a pair of nodes"),
        ({(0, 1): 2}, {}, TypeError, "graph must be"),
        (None, {}, TypeError, "graph must be"),
    ],
)
def test_refusals(obj, arguments, error, message):
    with pytest.raises(error, match=message):
        ft.as_graph(obj, **arguments)
