import dataclasses
import inspect
import io
from typing import get_args

import pytest

import fasttree as ft
from fasttree import _formats
from fasttree._formats import FORMATS
from fasttree._formats.options import ReadFormat, ReadOptions, WriteFormat


def test_the_aliases_list_the_formats():
    # The readers of Newick and DOT only say that they cannot read.
    assert set(get_args(ReadFormat)) == set(FORMATS) - {"newick", "dot"}
    assert set(get_args(WriteFormat)) == {name for name in FORMATS if FORMATS[name].writable}
    assert all(hasattr(_formats.load(name), "write") for name in get_args(WriteFormat))


def test_the_options_are_the_keywords_of_read():
    _, *keywords = inspect.signature(ft.read).parameters.values()
    assert {x.name: x.default for x in keywords} == dataclasses.asdict(ReadOptions())


@pytest.mark.parametrize("name", dataclasses.asdict(ReadOptions()))
def test_every_option_is_checked_without_a_file(name):
    with pytest.raises((TypeError, ValueError), match=name):
        ReadOptions(**{name: 1.5})


def test_a_limit_with_a_default_cannot_be_none():
    with pytest.raises(TypeError, match="max_nesting"):
        ReadOptions(max_nesting=None)


def test_values_are_normalised():
    options = ReadOptions(weight=False, delimiter="tab", columns=["a", 0])
    assert (options.weight, options.delimiter, options.columns) == (None, "\t", ("a", 0))
    assert ReadOptions(weight=0).weight == 0


def test_a_bad_declared_delimiter_is_a_fault_of_the_file():
    with pytest.raises(ft.FormatError, match="line 1: delimiter"):
        ft.read(io.StringIO('sep="\na"b\n'), format="csv")
