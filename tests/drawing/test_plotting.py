"""What `plot` draws, read back from the Axes and from its files."""

import io
import itertools
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import fasttree as ft

TREE = ft.spanning_tree(ft.generators.barabasi_albert(40, 4, rng=0), rng=0)


def saved(ax, kind="svg"):
    file = io.BytesIO()
    ax.figure.savefig(file, format=kind, dpi=50)
    return file.getvalue()


def legend(ax):
    return ax.get_legend() and [text.get_text() for text in ax.get_legend().get_texts()]


def at_nodes(ax, xy, values):
    """Reorder what the dots hold by node."""
    place = {tuple(point): i for i, point in enumerate(ax.collections[1].get_offsets().tolist())}
    return values[[place[tuple(point)] for point in xy.tolist()]]


def test_every_edge_is_drawn_and_areas_follow_degrees():
    ax, xy = ft.plot(TREE), ft.layout(TREE)
    strokes = np.vstack([path.vertices for path in ax.collections[0].get_paths()])
    drawn = strokes.reshape(-1, 3, 2)[:, :2]
    assert sorted(drawn.tolist()) == sorted(xy[TREE.edges()].tolist())
    areas = at_nodes(ax, xy, ax.collections[1].get_sizes())
    assert np.array_equal(np.argsort(areas, kind="stable"), np.argsort(TREE.degree, kind="stable"))


def test_nodes_have_the_colours_of_the_legend():
    classes = ["b", "a", None, "c"] * 10
    ax = ft.plot(TREE, color=classes)
    assert legend(ax) == ["a", "b", "c", "no value"]
    key = [matplotlib.colors.to_rgba(dot.get_mfc()) for dot in ax.get_legend().legend_handles]
    colors = at_nodes(ax, ft.layout(TREE), ax.collections[1].get_facecolors())
    assert len(set(key)) == 4
    assert list(map(tuple, colors)) == [key[legend(ax).index(c or "no value")] for c in classes]


@pytest.mark.parametrize(
    ("color", "options", "expected"),
    [
        (np.arange(40) % 2 * 8 + 2, {}, ["2", "10"]),
        ([1.0, np.nan] * 20, {}, ["1", "no value"]),
        (np.arange(40) > 3, {}, ["False", "True"]),
        (pd.Series([0.5, 1.5] * 20, dtype="category"), {}, ["0.5", "1.5"]),
        (pd.Series(["a", None] * 20, dtype="string"), {}, ["a", "no value"]),
        (np.ma.array([1, 2] * 20, mask=[0, 1] * 20), {}, ["1", "no value"]),
        ({0: "a"}, {}, ["a", "no value"]),
        ([np.nan] * 40, {}, ["no value"]),
        ("part", {}, [*"1234567", "20", "12 others"]),
        ("part", {"categorical": False}, None),
        ("depth", {}, None),
        (np.arange(40), {}, None),
        (np.ones(40), {}, None),
    ],
)
def test_classes_or_numbers(color, options, expected):
    tree = TREE.with_node_data(part=np.minimum(np.arange(1, 41), 20))
    ax = ft.plot(tree, color=color, **options)
    assert legend(ax) == expected
    assert len(ax.child_axes) == (expected is None)


def test_words_stay_plain_text_in_svg():
    words = ["_first", "$x_1$", r"\alpha $\bad{$", "<a> & b", "Ελλάδα"]
    tree = ft.Tree.from_parent([-1, 0, 0, 0, 0], labels=[*words[:4], "bell\a"])
    tree = tree.with_node_data(**{"$k$": words})
    ax = ft.plot(tree, color="$k$", n_labels=9, title="$5 or $6")
    texts = [e.text for e in ElementTree.fromstring(saved(ax)).iterfind(".//{*}text")]
    assert sorted(texts) == sorted([*words, *words[:4], r"bell\x07", "$k$", "$5 or $6"])


def test_labels_name_the_largest_nodes_and_do_not_overlap():
    tree = ft.spanning_tree(ft.generators.barabasi_albert(500, 6, rng=0), rng=0)
    ax = ft.plot(tree, n_labels=15)
    ax.figure.canvas.draw()
    names = [text for text in ax.texts if text.get_text()]
    assert [tree.degree[int(t.get_text())] for t in names] == sorted(tree.degree)[:-16:-1]
    boxes = [text.get_window_extent() for text in names]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_the_inset_covers_no_node_and_matches_by_label():
    graph = ft.as_graph([("x", "y"), ("a", "b"), ("b", "c"), ("c", "a")])
    tree = ft.spanning_tree(graph.largest_component(), rng=0)
    ax = ft.plot(tree, color=[1, 2, 3], inset=graph)
    ax.figure.canvas.draw()
    (inset,) = ax.child_axes
    assert not inset.bbox.count_contains(ax.transData.transform(ft.layout(tree)))
    small = at_nodes(inset, ft.layout(graph), inset.collections[1].get_facecolors())
    large = at_nodes(ax, ft.layout(tree), ax.collections[1].get_facecolors())
    assert np.array_equal(small, np.vstack([np.ones((2, 4)), large]))


@pytest.mark.parametrize("n", [0, 1, 2])
def test_tiny_graphs(n):
    graph = ft.Graph.from_edges([], n_nodes=n)
    ax = ft.plot(graph, color="degree", inset=graph, n_labels=3)
    assert len(ax.collections[1].get_offsets()) == n
    assert saved(ax, "png").startswith(b"\x89PNG")


def test_a_large_vector_file_is_small():
    tree = ft.spanning_tree(ft.generators.barabasi_albert(8_000, 4, rng=0), rng=0)
    content = saved(ft.plot(tree, title="Large"))
    assert len(content) < 200_000
    assert b">Large<" in content


def test_long_class_names_take_no_room_from_the_drawing():
    ax = ft.plot(TREE, color=["Natural sciences and mathematics"] * 40)
    ax.figure.canvas.draw()
    assert ax.bbox.width > 0.85 * ax.figure.bbox.height
    assert ax.get_legend().get_window_extent().x1 <= ax.figure.bbox.x1


def test_it_draws_on_the_given_axes():
    ax = Figure().add_subplot()
    assert ft.plot(TREE, ax=ax, layout=np.arange(80).reshape(40, 2)) is ax
    assert ax.collections[1].get_offsets().max() == 79


def test_no_global_state_changes():
    script = """
import io, sys, fasttree as ft
assert "matplotlib" not in sys.modules
import matplotlib
state = lambda: dict(dict.items(matplotlib.rcParams))
before = state()
ft.plot([(0, 1)], color="degree").figure.savefig(io.BytesIO(), format="svg")
assert state() == before and "matplotlib.pyplot" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize("setting", ["figure.autolayout", "figure.constrained_layout.use"])
def test_a_users_default_layout_does_not_move_the_panels(setting):
    expected = saved(ft.plot(TREE, color="depth", title="Depth"))
    with matplotlib.rc_context({setting: True}):
        assert saved(ft.plot(TREE, color="depth", title="Depth")) == expected


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"color": "red"}, ValueError, "no node data named 'red'; there is 'degree', 'depth'"),
        ({"color": [1, 2]}, ValueError, r"shape \(40,\)"),
        ({"color": [[1], [1, 2]] * 20}, TypeError, "color must hold"),
        ({"color": {"a": 1}}, ValueError, "none of the labels"),
        ({"color": ["a"] * 40, "categorical": False}, ValueError, "needs numbers"),
        ({"layout": "spring"}, ValueError, "layout must be one of"),
        ({"layout": np.zeros((3, 2))}, ValueError, r"shape \(40, 2\)"),
        ({"layout": np.full((40, 2), np.nan)}, ValueError, "finite"),
        ({"n_labels": -1}, ValueError, "n_labels must be at least 0"),
        ({"inset": True}, TypeError, "the whole network"),
        ({"ax": 1}, TypeError, "ax must be"),
    ],
)
def test_errors(options, error, message):
    with pytest.raises(error, match=message):
        ft.plot(TREE, **options)


def test_a_missing_matplotlib_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match=r"fasttree\[plot\]"):
        ft.plot(TREE)
