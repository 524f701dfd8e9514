import numpy as np
import pytest

from fasttree._tables.attributes import as_column


@pytest.mark.parametrize(
    ("values", "kind", "kind_with_gaps"),
    [
        ([True, np.False_], "b", "b"),
        ([1, 2**63 - 1], "i", "i"),
        ([1, 2**63], "O", "O"),
        ([1, 0.5], "f", "f"),
        ([2**53 + 1, 0.5], "O", "O"),
        ([1, True], "O", "O"),
        ([1, None], "O", "f"),
        ([2**53 + 1, None], "O", "O"),
        (["a", None], "O", "O"),
    ],
)
def test_the_narrowest_type_that_loses_nothing(values, kind, kind_with_gaps):
    column = as_column(values)
    assert (column.dtype.kind, column.tolist()) == (kind, values)
    column = as_column(values, none_is_nan=True)
    assert column.dtype.kind == kind_with_gaps
    assert [None if x != x else x for x in column.tolist()] == values
