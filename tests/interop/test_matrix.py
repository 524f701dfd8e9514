"""SciPy's matrices whose arrays contradict each other."""

import numpy as np
import pytest
from scipy import sparse

import fasttree as ft


@pytest.mark.parametrize("weight", [None, True])
@pytest.mark.parametrize("layout", ["csr", "csc", "bsr"])
@pytest.mark.parametrize(
    ("name", "values"),
    [("indptr", [0, 2**30, 0]), ("indptr", [0, 1, -1]), ("indices", [1, -1]), ("data", None)],
)
def test_a_damaged_sparse_matrix_is_refused(layout, name, values, weight):
    matrix = sparse.csr_array([[0, 1], [1, 0]])
    matrix = matrix.tobsr((1, 1)) if layout == "bsr" else matrix.asformat(layout)
    setattr(matrix, name, matrix.data[:1] if values is None else np.array(values, np.int32))
    with pytest.raises(ValueError, match=r"is damaged|indptr must not decrease|out of range"):
        ft.as_graph(matrix, weight=weight)
