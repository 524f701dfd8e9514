"""``size=``, ``text=``, ``palette=`` and ``width=``, and where names are rendered."""

import io
import itertools
import pickle

import numpy as np
import pandas as pd
import pytest
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import fasttree as ft

PATH = ft.Tree.from_parent([-1, 0, 1, 2], labels=list("abcd"), weights=[0, 4, 0, 2])
# A node's x is its position.
LINE = [(0, 0), (1, 0), (2, 0), (3, 0)]


def by_node(ax, values):
    return np.asarray(values)[np.argsort(ax.collections[1].get_offsets()[:, 0])]


def colors(**options):
    ax = ft.plot(PATH, layout=LINE, **options)
    return list(map(to_hex, by_node(ax, ax.collections[1].get_facecolors())))


def names(ax):
    return [text for text in ax.texts if text.get_text() and text.get_visible()]


def check_boxes(ax):
    ax.figure.canvas.draw()
    boxes = [text.get_bbox_patch().get_window_extent() for text in names(ax)]
    assert all(ax.bbox.count_contains(box.corners()) == 4 for box in boxes)
    boxes += [child.get_tightbbox() for child in ax.child_axes]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize(
    "size",
    [
        "mass",
        [0.4, 0, 0.1, 0.2],
        np.array([4, 0, 1, 2]) * 4e307,
        {"d": 2, "a": 4, "c": 1},
        pd.Series({"d": 2, "a": 4, "c": 1, "b": None}),
    ],
)
def test_areas_follow_size_at_any_scale(size):
    ax = ft.plot(PATH.with_node_data(mass=[4, 0, 1, 2]), layout=LINE, size=size, n_labels=2)
    a, b, c, d = by_node(ax, ax.collections[1].get_sizes())
    assert 0 < b < c
    assert (a / d, d / c) == pytest.approx((2, 2), rel=0.05)
    assert [text.get_text() for text in names(ax)] == ["a", "d"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"text": "name"}, ["$B$", "A", "D"]),
        ({"text": "name", "n_labels": 2}, ["$B$", "A"]),
        ({"text": {"d": 7}}, ["7"]),
        ({"text": [""] * 4}, []),
        ({"text": {"d": (0, 1)}}, ["(0, 1)"]),
        ({"text": [(0, 1)] * 4, "n_labels": 1}, ["(0, 1)"]),
        ({"text": np.float32([np.nan, 0.1, np.nan, np.nan])}, ["0.1"]),
        ({"text": pd.Series([None, 2**60 + 1, None, None], dtype="Int64")}, [str(2**60 + 1)]),
        ({"size": [0] * 4, "n_labels": 2}, ["b", "c"]),
    ],
)
def test_who_is_named(options, expected):
    ax = ft.plot(PATH.with_node_data(name=["A", "$B$", None, "D"]), **options)
    assert [text.get_text() for text in names(ax)] == expected
    assert not any(text.get_parse_math() for text in names(ax))


def test_a_long_column_names_a_few_and_a_dict_all():
    graph = ft.generators.barabasi_albert(101, 2, rng=0)
    assert len(names(ft.plot(graph, text=np.arange(101)))) == 20
    assert len(names(ft.plot(graph, text={v: v for v in range(101)}))) == 101


@pytest.mark.parametrize("seed", range(3))
def test_names_stay_inside_and_clear_at_any_size(seed):
    graph = ft.generators.barabasi_albert(200, 4, rng=seed)
    text = [f"{'WM' * (v % 5)}-name-{v}" for v in range(200)]
    tree = ft.spanning_tree(graph, "prim", rng=seed)
    ax = ft.plot(tree, color="depth", text=text, n_labels=25, inset=graph if seed else None)
    for inches, dpi in (6, 100), (5.5, 50), (9, 72):
        ax.figure.set(size_inches=(inches, inches), dpi=dpi)
        check_boxes(ax)
        assert len(names(ax)) == 25


def test_names_without_room_are_counted():
    ax = FigureCanvasAgg(Figure((3, 2))).figure.add_subplot()
    ft.plot(ft.generators.barabasi_albert(150, 2, rng=0), ax=ax, n_labels=150)
    with pytest.warns(ft.InputWarning, match="no room") as caught:
        check_boxes(ax)
    assert f"for {150 - len(names(ax))} of the 150" in str(caught[0].message)


@pytest.mark.parametrize(("columns", "count"), [(1, 20), (2, 20), (3, 5)])
def test_long_names_shrink_to_fit_a_subplot_and_grow_back(columns, count):
    tree = ft.spanning_tree(ft.generators.barabasi_albert(500, 4, rng=0), rng=0)
    tree = ft.Tree.from_parent(tree.parent, labels=[f"Firstname Lastname {v}" for v in range(500)])
    ax = ft.plot(
        tree, n_labels=count, ax=FigureCanvasAgg(Figure()).figure.add_subplot(1, columns, 1)
    )
    check_boxes(ax)
    assert len(names(ax)) == count
    ax.figure.set_size_inches(24, 12)
    check_boxes(ax)
    assert [text.get_fontsize() for text in names(ax)] == [9] * count


@pytest.mark.parametrize("is_drawn", [False, True])
def test_what_the_caller_does_to_a_name_stands(is_drawn):
    ax = ft.plot(PATH, n_labels=4, inset=PATH)
    if is_drawn:
        ax.figure.canvas.draw()
    removed, hidden, moved, resized = names(ax)
    lines = [text for text in ax.texts if not text.get_text()]
    removed.remove()
    hidden.set_visible(False)
    moved.set_position((30, 40))
    resized.set_fontsize(14)
    ax.child_axes[0].remove()
    for dpi in 30, 40:
        ax.figure.savefig(io.BytesIO(), dpi=dpi)
        assert names(ax) == [moved, resized]
        assert [line.get_visible() for line in lines] == [False, False, True, True]
        assert moved.xyann == lines[2].xyann == (30, 40)
        assert resized.get_fontsize() == 14


def test_views_of_networkx_go_by_label():
    graph = pytest.importorskip("networkx").Graph(["dc", "da", "db", "ab"])
    graph.nodes["d"]["name"] = graph.nodes["c"]["name"] = "named"
    ax = ft.plot(PATH, layout=LINE, size=graph.degree, text=graph.nodes(data="name"))
    assert [text.xy[0] for text in names(ax)] == [3, 2]


def test_a_white_class_has_a_rim_in_the_legend():
    legend = ft.plot(PATH, color=list("xxyy"), palette=["white", "black"]).get_legend()
    assert to_hex(legend.legend_handles[0].get_markeredgecolor()) != "#ffffff"


def test_a_figure_with_names_pickles():
    figure = pickle.loads(pickle.dumps(ft.plot(PATH, n_labels=4, inset=PATH).figure))
    FigureCanvasAgg(figure)
    check_boxes(figure.axes[0])


def test_palettes():
    red, blue, grey = "#ff0000", "#0000ff", "#999999"
    assert colors(palette="red") == [red] * 4
    assert colors(color=list("xyzz"), palette=["red", (0, 0, 1)]) == [red, grey, blue, blue]
    assert colors(color=[1, 2, 3, 1], palette={1: "red", "3": "blue"}) == [red, grey, blue, red]
    for palette in pd.Series({"y": "blue", "x": "red"}), pd.Series(["red", "blue"]):
        assert colors(color=list("xxyy"), palette=palette) == [red, red, blue, blue]
    assert colors(color=list("wxyz"), palette="Set2") == [
        *map(to_hex, colormaps["Set2"].colors[:4])
    ]
    assert len(set(colors(color=list("wxyz"), palette=colormaps["magma"]))) == 4
    assert colors(color="depth", palette=["red", "blue"])[::3] == [red, blue]


def test_the_colour_bar_has_the_palette():
    (bar,) = ft.plot(PATH, color="depth", palette="magma").child_axes
    assert bar.collections[-1].get_cmap().name == "magma"


def widths(x, width):
    lines = ft.plot(x, layout=LINE, width=width).collections[0]
    starts = [path.vertices[::3, 0].tolist() for path in lines.get_paths()]
    found = {v: w for group, w in zip(starts, lines.get_linewidths(), strict=True) for v in group}
    return [found[v] for v in range(3)]


def test_widths_follow_weights():
    heavy, light, middle = expected = widths(PATH, "weight")
    assert 0 < light < middle == pytest.approx((heavy + light) / 2)
    assert widths(PATH, [40, 0, 20]) == widths(PATH, True) == expected
    assert widths(io.StringIO("a b 4\nb c 0\nc d 2\n"), "weight") == expected
    assert widths(PATH, 2) == [2, 2, 2]


def test_a_backbone_has_all_its_edges_on_the_layout_of_its_compact_tree():
    kept = ft.backbone(ft.generators.barabasi_albert(60, 8, rng=0), rng=0)
    strokes = np.vstack([path.vertices for path in ft.plot(kept).collections[0].get_paths()])
    xy = ft.layout(ft.spanning_tree(kept, "compact"))
    assert sorted(strokes.reshape(-1, 3, 2)[:, :2].tolist()) == sorted(xy[kept.edges()].tolist())


@pytest.mark.parametrize("n", [0, 1])
def test_no_edges(n):
    graph = ft.Graph.from_edges([], n_nodes=n)
    ax = ft.plot(graph, size=[5] * n, text="degree", width="weight", palette="magma")
    check_boxes(ax)
    assert len(names(ax)) == n


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": [1, -1, 1, 1]}, "the node 'b' has -1"),
        ({"size": [1, 1, np.inf, 1]}, "finite"),
        ({"size": list("wxyz")}, "size must hold"),
        ({"text": "name"}, "text: there is no node data named 'name'"),
        ({"width": "km"}, "is not 'weight'"),
        ({"width": [1, 2]}, "each of 3 edges"),
        ({"width": [1, np.nan, 1]}, "finite"),
        ({"width": -1}, "none negative"),
        ({"palette": []}, "must have a colour"),
        ({"palette": ["red", "blu"]}, "'blu', which is no colour"),
        ({"palette": {"x": "red"}, "color": "depth"}, "none of the classes"),
    ],
)
def test_errors(options, message):
    with pytest.raises(ValueError, match=message):
        ft.plot(PATH, **options)
