"""The text that is drawn for a label."""

import fasttree as ft


def test_an_integer_too_long_to_print_is_drawn():
    ax = ft.plot(ft.Tree.from_parent([-1, 0], labels=["a", 10**5000]), n_labels=2)
    assert "<int too long to show>" in [text.get_text() for text in ax.texts]
