"""A pickle whose state is of the wrong types."""

import numpy as np
import pytest

import fasttree as ft


def test_a_pickle_needs_a_dict_and_names_that_are_text():
    restore, (kind, version, state) = ft.Tree.from_parent([-1]).__reduce__()
    for damaged in (np.float16(1), np.zeros(2), {**state, "node_data": {1: np.zeros(1)}}):
        with pytest.raises(ValueError, match="damaged pickle of a Tree"):
            restore(kind, version, damaged)
