"""Quoted cells."""

import io

import fasttree as ft


def test_a_quoted_cell_may_hold_a_line_like_a_comment():
    graph = ft.read(io.StringIO('"a b\n#c d";e\n# an odd "\nf;g\n'))
    assert graph.labels.tolist() == ["a b\n#c d", "e", "f", "g"]
