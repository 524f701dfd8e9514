"""``fasttree plot FILE``."""

from __future__ import annotations

import argparse
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath
from typing import Any, cast

from fasttree._cli import console, options
from fasttree._cli.outputs import check_output
from fasttree._drawing.layouts import LAYOUTS, layout
from fasttree._drawing.page import make_page
from fasttree._drawing.plotting import plot
from fasttree._formats import by_suffix
from fasttree._formats.options import ReadOptions
from fasttree._io.reading import read_node_data
from fasttree._metrics.distances import distances
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._spanning import spanning_tree
from fasttree._util.errors import warn
from fasttree._util.extras import require
from fasttree._util.wording import counted
from fasttree._util.workers import limit_workers

_SUFFIXES = (".png", ".svg", ".pdf", ".html")
_MEASURES = ("degree", "depth")
_MAX_COLUMNS = 3
# Under these, text is less than a pixel high; over them, one tree takes a gigabyte.
_DPI = range(10, 2401)


class _SetLayout(argparse.Action):
    """A picture and a page have different defaults, and the flag overrides both."""

    def __call__(
        self,
        parser: object,
        namespace: argparse.Namespace,
        values: object,
        option_string: object = None,
    ) -> None:
        namespace.layout = namespace.page_layout = values


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the network, or - for standard input")
    parser.add_argument(
        "-o",
        "--output",
        required=True,
        metavar="FILE",
        help="the picture: .png, .svg or .pdf; or a page to explore: .html",
    )
    options.add_methods(parser, repeat="trees side by side (default: bfs)")
    options.add_root(parser)
    options.add_seed(parser)
    options.add_quiet(parser)
    options.add_workers(parser)
    group = parser.add_argument_group("the picture")
    group.add_argument(
        "--color",
        metavar="WHAT",
        help="the name of node data, degree, depth, or a .clu, .vec or CSV of node and value",
    )
    group.add_argument(
        "--categorical",
        action=argparse.BooleanOptionalAction,
        help="whether the colours are classes, or numbers on a scale (default: by the values)",
    )
    group.add_argument(
        "--layout",
        action=_SetLayout,
        choices=LAYOUTS,
        default="radial",
        help="force suits large trees; lgl is slow (default: radial, and force for a page)",
    )
    parser.set_defaults(page_layout="force")
    group.add_argument("--inset", action="store_true", help="add the whole network in a corner")
    group.add_argument(
        "--n-labels", type=options.count, default=0, metavar="N", help="name the N largest nodes"
    )
    group.add_argument("--title", metavar="TEXT", help="a heading for the whole picture")
    group.add_argument(
        "--dpi", type=options.positive, metavar="N", help="pixels an inch (default: 200)"
    )
    options.add_reading(parser)


def run(args: argparse.Namespace) -> None:
    with limit_workers(args.workers):
        _run(args)


def _run(args: argparse.Namespace) -> None:
    suffix = os.path.splitext(args.output)[1].lower()
    if suffix not in _SUFFIXES:
        raise ValueError(
            "-o must end in .png, .svg or .pdf, or in .html for a page, "
            f"and {args.output!r} does not"
        )
    if args.dpi is not None and args.dpi not in _DPI:
        raise ValueError(f"--dpi must be from {_DPI[0]} to {_DPI[-1]}, not {args.dpi}")
    check_output(args.output, *options.input_files(args, args.file, args.color or ""))
    if suffix == ".html":
        _write_page(args)
        return
    require("matplotlib", "plot", extra="plot")
    from fasttree._drawing import figure, text

    graph, color, categorical = _read(args)
    root = options.find_root(graph, args)
    methods = args.method or ["bfs"]
    rows = -(-len(methods) // _MAX_COLUMNS)
    columns = -(-len(methods) // rows)
    panels = figure.new_panels(len(methods), columns)
    # These differ from tree to tree, so each tree needs its own key.
    has_own_scale = color in _MEASURES and color not in graph.node_data
    for i, (method, ax) in enumerate(zip(methods, panels, strict=True)):
        # Seeded afresh, so that each is the tree that `fasttree tree` gives.
        tree = spanning_tree(graph, method, root=root, rng=args.seed)
        plot(
            tree,
            color=color,
            categorical=categorical,
            legend=i == columns - 1 or has_own_scale,
            ax=ax,
            layout=_layout(tree, args),
            inset=graph if args.inset and i == 0 else None,
            n_labels=args.n_labels,
            title=_caption(method, tree),
            rng=args.seed,
        )
    picture = cast(figure.Picture, panels[0].figure)
    if args.title:
        text.write(picture.suptitle(""), args.title, fontsize=15, fontweight="bold")
    with _one_warning_for_glyphs(matters=suffix != ".svg"):
        picture.savefig(args.output, dpi=args.dpi or figure.DPI)
    if not args.quiet:
        console.say(
            f"{args.output}: {counted(len(methods), 'drawing')} of {counted(graph.n_nodes, 'node')}"
        )


def _write_page(args: argparse.Namespace) -> None:
    method, *others = args.method or ["bfs"]
    if others:
        raise ValueError(f"a page shows one tree, and -m asks for {1 + len(others)}")
    for flag in ("--inset", "--n-labels", "--dpi"):
        if getattr(args, flag[2:].replace("-", "_")):
            warn(f"{flag} is for pictures, and does nothing to a page")
    graph, color, categorical = _read(args)
    page = make_page(
        spanning_tree(graph, method, root=options.find_root(graph, args), rng=args.seed),
        graph=graph,
        color=color,
        categorical=categorical,
        layout=args.page_layout,
        title=args.title or (None if args.file == "-" else os.path.basename(args.file)),
        rng=args.seed,
    )
    page.save(args.output)
    if not args.quiet:
        console.say(f"{args.output}: a page of {counted(graph.n_nodes, 'node')}")


def _layout(tree: Tree, args: argparse.Namespace) -> Any:
    """The layout's name, or its coordinates if they are worth a progress bar."""
    if args.layout != "force":
        return args.layout
    return layout(tree, "force", rng=args.seed, progress=options.shows_progress(args))


def _read(args: argparse.Namespace) -> tuple[Graph, str | None, bool | None]:
    """The network, the name of what colours it, and whether that is classes."""
    # A partition has a value for every node, so --largest must wait for it.
    graph = options.read_graph(args.file, argparse.Namespace(**{**vars(args), "largest": False}))
    color, known = args.color, dict.fromkeys([*graph.node_data, *_MEASURES])
    if color is None or color in known:
        is_partition = _is_partition(args.node_data or "") and color not in _MEASURES
        is_partition = is_partition and os.path.basename(args.node_data).startswith(f"{color}.")
    elif os.path.exists(color):
        graph, color = _attach_colors(graph, args)
        is_partition = _is_partition(args.color)
    else:
        raise ValueError(f"--color: {color!r} is no file, and none of {', '.join(known)}")
    categorical = (is_partition or None) if args.categorical is None else args.categorical
    return graph.largest_component() if args.largest else graph, color, categorical


def _is_partition(path: str) -> bool:
    return ".clu" in PurePath(path.lower()).suffixes[-2:]


def _attach_colors(graph: Graph, args: argparse.Namespace) -> tuple[Graph, str]:
    # The second name is the file's without a suffix of compression.
    names = [args.file, PurePath(args.file).stem]
    formats = [args.format] if args.format else map(by_suffix, names)
    data = read_node_data(
        args.color,
        graph._to_edge_list(),
        ReadOptions(encoding=args.encoding),
        has_ids="pajek" in formats,
    )
    if not data:
        raise ValueError(f"--color: {args.color} has no column of values")
    name = next(iter(data))
    if len(data) > 1:
        warn(f"{name!r} gives the colours; for another column, pass --node-data FILE --color NAME")
    return graph.with_node_data(**{name: data[name]}), name


def _caption(method: str, tree: Tree) -> str:
    if not tree.n_edges:
        return f"{method}: no edges"
    figures = distances(tree)
    return f"{method}: mean distance {figures.mean:,.2f}, diameter {figures.diameter:,}"


@contextmanager
def _one_warning_for_glyphs(matters: bool) -> Iterator[None]:
    """Matplotlib warns of each character that no font has. An SVG's viewer brings its own."""
    from fasttree._drawing.text import MISSING_GLYPH

    with warnings.catch_warnings(record=True) as caught:
        yield
    others = [str(w.message) for w in caught if not MISSING_GLYPH.match(str(w.message))]
    if matters and len(others) < len(caught):
        warn("no installed font has some of the characters; install one, or write an .svg")
    for message in others:
        warn(message)
