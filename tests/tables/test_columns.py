import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fasttree._tables.columns import choose_ends, choose_weight
from fasttree._tables.labels import from_arrow, from_ids
from fasttree._tables.positions import rank

NAMES = ("u", "v")


@given(
    st.sampled_from(
        [st.integers(-3, 9), st.integers(0, 2**62), st.text("ab7é", min_size=1)]
    ).flatmap(lambda ids: st.lists(st.tuples(ids, ids))),
    st.sampled_from(
        [
            np.array,
            lambda ids: np.array(ids, object),
            pa.array,
            lambda ids: pa.array(ids).dictionary_encode(),
            lambda ids: pa.chunked_array([pa.array(ids)[:1], pa.array(ids)[1:]]),
        ]
    ),
)
def test_integers_ascend_and_text_keeps_its_order(pairs, column):
    edges = from_ids(column([u for u, _ in pairs]), column([v for _, v in pairs]), NAMES)
    seen = list(dict.fromkeys(end for pair in pairs for end in pair))
    assert edges.labels.tolist() == (seen if seen and type(seen[0]) is str else sorted(seen))
    assert list(zip(edges.labels[edges.source], edges.labels[edges.target], strict=True)) == pairs


def test_unlike_numbers_lose_no_digit():
    edges = from_ids(np.array([2**64 - 1, 2**53 + 1], np.uint64), np.array([-1.0, 2.0]), NAMES)
    assert edges.labels.tolist() == [-1, 2, 2**53 + 1, 2**64 - 1]


def test_a_number_beside_its_own_text_warns():
    with pytest.warns(UserWarning, match="the number 1 and the text '1'"):
        assert from_ids(pa.array([1, 2]), pa.array(["x", "1"]), NAMES).n_nodes == 4


@pytest.mark.parametrize(
    "target",
    [[1, None], [1.0, np.nan], ["a", None], ["a", ""], pa.array(["a", None]).dictionary_encode()],
)
def test_a_missing_end_names_its_column_and_row(target):
    with pytest.raises(ValueError, match="column 'v' has a missing value in row 1"):
        from_arrow(pa.table({"u": ["x", "y"], "v": target}))


def test_choice_of_columns():
    names = ["Unnamed: 0", "a", "b", "cost", "Weight"]
    assert choose_ends(["x", "To", "FROM"]) == (2, 1)
    assert choose_ends(names, ("B", 1)) == (2, 1)
    assert choose_ends([1, 2, 3], (1, 2)) == (0, 1)
    with pytest.warns(UserWarning, match=r"\['a', 'b'\] were taken"):
        assert choose_ends(names) == (1, 2)
    assert choose_weight(names, (1, 2), True) == 4
    assert choose_weight(names[:4], (1, 2), True) == 3
    with pytest.warns(UserWarning, match="'c' was taken"):
        assert choose_weight("abcd", (0, 1), True) == 2
    with pytest.raises(ValueError, match="no column 'z'"):
        choose_ends(names, ("a", "z"))
    with pytest.raises(ValueError, match="one column twice"):
        choose_ends(names, ("a", 1))
    with pytest.raises(TypeError, match="must be a pair"):
        choose_ends(names, "ab")


@given(st.lists(st.integers(-(2**63), 2**63 - 1), max_size=40), st.integers(0, 300))
def test_sparse_ids_rank_as_numpy_ranks_them(values, count):
    ids = np.random.default_rng(count).choice(np.array(values, np.int64), count * bool(values))
    for found, expected in zip(rank(ids), np.unique(ids, return_inverse=True), strict=True):
        assert found.tolist() == expected.tolist()
