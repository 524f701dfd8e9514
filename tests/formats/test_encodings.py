"""Which codecs may decode a file."""

import io

import pytest

import fasttree as ft


@pytest.mark.parametrize("name", ["unicode_escape", "punycode", "idna", "undefined"])
def test_a_codec_that_is_not_for_files_is_refused(name):
    with pytest.raises(ValueError, match="not a known text encoding"):
        ft.read(io.BytesIO(b"a\\q b"), encoding=name)
    with pytest.raises(ft.FormatError, match="is unknown"):
        ft.read(io.BytesIO(f'<?xml version="1.0" encoding="{name}"?><graphml a="\\q"/>'.encode()))
