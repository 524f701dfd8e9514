import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from fasttree._tables import pieces


@given(st.lists(st.tuples(st.integers(0, 40), st.sampled_from([np.int32, np.float64]))))
def test_pieces_kept_in_slabs_stay_whole_and_aligned(shapes):
    given_pieces = [np.arange(i, i + size, dtype=dtype) for i, (size, dtype) in enumerate(shapes)]
    usual, pieces._SLAB_BYTES = pieces._SLAB_BYTES, 200
    try:
        slabs = pieces.Slabs()
        kept = [slabs.copy(piece) for piece in given_pieces]
    finally:
        pieces._SLAB_BYTES = usual
    for piece, copy in zip(given_pieces, kept, strict=True):
        assert copy.dtype == piece.dtype
        assert copy.flags.aligned
        assert np.array_equal(copy, piece)
        assert not np.shares_memory(copy, piece)
