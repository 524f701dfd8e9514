import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fasttree._tables.symmetry import is_symmetric, without_mirror_images
from fasttree._util.arrays import EdgeList

N = 3


@given(st.lists(st.integers(0, 2), min_size=N * N, max_size=N * N), st.booleans(), st.randoms())
def test_entries_in_any_order_agree_with_the_transpose(cells, mirror, random):
    matrix = np.reshape(cells, (N, N))
    matrix = matrix + matrix.T if mirror else matrix
    u, v = np.nonzero(matrix)
    order = random.sample(range(len(u)), len(u))
    entries = EdgeList(N, u[order], v[order], weights=matrix[u, v][order])
    symmetric = np.array_equal(matrix, matrix.T)
    assert is_symmetric(entries) == symmetric
    kept, result = without_mirror_images(entries), np.zeros_like(matrix)
    np.add.at(result, (kept.source, kept.target), kept.weights)
    assert np.array_equal(result, np.triu(matrix, 1) if symmetric else matrix)


def test_offsets_do_not_overflow_int32():
    source, target = np.array([[0, 2**17], [2**17, 2**14]], np.int32)
    assert not is_symmetric(EdgeList(2**18, source, target))
