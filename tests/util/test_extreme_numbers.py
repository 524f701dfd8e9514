"""Numbers that NumPy warns of when it compares or converts them."""

import io

import numpy as np
import pytest
from scipy import sparse

import fasttree as ft


def test_numpys_scalars_among_objects_are_judged_without_warnings():
    def graph(value, **options):
        return ft.Graph.from_edges(np.array([[value, 0]], object), **options)

    assert graph(np.float16(1)).edges().tolist() == [[0, 1]]
    assert graph(np.float64("inf"), relabel=True).labels.tolist() == [np.inf, 0]
    assert graph(np.timedelta64(1, "s")).labels.tolist() == [np.timedelta64(1, "s"), 0]
    with pytest.raises(ValueError, match="a negative position"):
        graph(np.int8(-128))
    for value in (np.float16("inf"), 10**5000):
        with pytest.raises(ValueError, match="must hold whole numbers"):
            graph(value)
    with pytest.raises(TypeError, match="must be real numbers"):
        ft.Graph.from_edges([(0, 1)], weights=np.zeros(1, "i4,i4"))


SIGNALLING_NAN = np.array([0x7F800001], np.uint32).view(np.float32)
LONGEST = np.array([np.finfo(np.longdouble).max])


@pytest.mark.parametrize(
    ("values", "cause"), [(SIGNALLING_NAN, "NaN"), (LONGEST, "fit in float64")]
)
def test_floats_that_numpy_warns_of_are_refused(values, cause):
    if values is LONGEST and np.finfo(np.longdouble).maxexp == np.finfo(float).maxexp:
        pytest.skip("long double is double here")
    matrix, file = sparse.coo_array((values, ([0], [1])), (3, 3)), io.BytesIO()
    sparse.save_npz(file, matrix)
    with pytest.raises(ValueError, match=cause):
        ft.Graph.from_edges([(0, 1)], weights=values)
    with pytest.raises(ValueError, match=cause):
        ft.as_graph(matrix, weight=True)
    with pytest.raises(ft.FormatError, match=cause):
        ft.read(io.BytesIO(file.getvalue()), weight=True)
    with pytest.raises(ValueError, match="must hold whole numbers"):
        ft.Tree.from_parent(values)
