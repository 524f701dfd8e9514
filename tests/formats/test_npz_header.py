"""The header of an array in an .npz file."""

import io
import zipfile

import numpy as np
import pytest

import fasttree as ft


def npz_with_data_header(header):
    file = io.BytesIO()
    np.savez(file, format="coo", shape=[2, 2], row=[0], col=[1])
    with zipfile.ZipFile(file, "a") as archive:
        start = b"\x93NUMPY\x01\x00" + len(header).to_bytes(2, "little")
        archive.writestr("data.npy", start + header.encode() + b"\x07")
    return io.BytesIO(file.getvalue())


def test_an_npz_header_from_python_2_is_read_without_a_warning():
    file = npz_with_data_header("{'descr': '|i1', 'fortran_order': False, 'shape': (1L,), }")
    assert ft.read(file, weight=True).weights.tolist() == [7]


@pytest.mark.parametrize("kind", ["'a1'", r"'\d'", "1if 1else 2", "'<m8[0s]'", "-" * 9000 + "1"])
def test_an_npz_header_is_not_given_to_pythons_parser(kind):
    file = npz_with_data_header(f"{{'descr': {kind}, 'fortran_order': False, 'shape': (1,)}}")
    with pytest.raises(ft.FormatError, match="its header has no descr"):
        ft.read(file)
