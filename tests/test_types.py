"""What type checkers are told agrees with what the functions accept."""

import inspect
from typing import get_args

import pytest

import fasttree as ft
from fasttree._drawing.layouts import LAYOUTS
from fasttree._io.convert import GraphLike
from fasttree._spanning import METHODS

NETWORK_ARGUMENTS = [
    pytest.param(function, argument, id=name)
    for name in ft.__all__
    if inspect.isfunction(function := getattr(ft, name))
    for argument in function.__annotations__.keys() & {"graph", "x"}
]


def hint(function, name):
    """Only this one is evaluated, as others name optional libraries."""
    return eval(function.__annotations__[name], function.__globals__)


@pytest.mark.parametrize(("function", "table"), [(ft.spanning_tree, METHODS), (ft.layout, LAYOUTS)])
def test_the_literal_of_methods_matches_its_table(function, table):
    assert get_args(hint(function, "method")) == tuple(table)


@pytest.mark.parametrize(("function", "argument"), NETWORK_ARGUMENTS)
def test_a_network_argument_is_graph_like(function, argument):
    is_optional = inspect.signature(function).parameters[argument].default is None
    assert hint(function, argument) == (GraphLike | None if is_optional else GraphLike)


@pytest.mark.parametrize(
    ("function", "kind"),
    [
        (ft.distances, ft.Distances),
        (ft.fit_power_law, ft.PowerLaw),
        (ft.compare, ft.Comparison),
        (ft.compare_many, ft.Comparison),
    ],
)
def test_a_result_has_a_public_type(function, kind):
    assert hint(function, "return") is kind
