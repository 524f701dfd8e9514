"""``fasttree plot FILE``."""

from __future__ import annotations

import argparse
import contextlib
import math
import os
from typing import Any

from fasttree._backbones import BACKBONE_METHODS
from fasttree._cli import building, console, options, picture, plot_values
from fasttree._cli.building import Recipe
from fasttree._cli.outputs import check_output
from fasttree._drawing.layouts import LAYOUTS
from fasttree._drawing.page import make_page
from fasttree._util.errors import warn
from fasttree._util.wording import counted
from fasttree._util.workers import limit_workers

_SUFFIXES = (".png", ".svg", ".pdf", ".html")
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
        help="the name of node data, degree, depth, network-degree, or a .clu, .vec or CSV of node "
        "and value",
    )
    group.add_argument(
        "--categorical",
        action=argparse.BooleanOptionalAction,
        help="whether the colours are classes, or numbers on a scale (default: by the values)",
    )
    group.add_argument(
        "--palette",
        type=_palette,
        metavar="COLOURS",
        help="a colormap such as tab10 or magma, a list such as red,#0072b2, or CLASS=COLOUR,...",
    )
    group.add_argument(
        "--size", metavar="WHAT", help="what the nodes' areas follow, as --color (default: degree)"
    )
    group.add_argument(
        "--text", metavar="WHAT", help="what the nodes are called, as --color (default: labels)"
    )
    group.add_argument(
        "--width",
        type=_width,
        metavar="WHAT",
        help="of the edges: 'weight', or a number of points (default: heavier on a tree's trunk)",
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
    building.add_weights(parser, goals=True)
    group = parser.add_argument_group("backbones")
    group.add_argument(
        "--backbone",
        action="append",
        nargs="?",
        const="trees",
        choices=BACKBONE_METHODS,
        metavar="METHOD",
        help="draw a backbone, by one of %(choices)s (default: trees); repeat it for more",
    )
    building.add_backbone_flags(group)
    options.add_reading(parser)


def _palette(text: str) -> str | list[str] | dict[str, str]:
    items = [item.strip() for item in text.split(",")]
    if all("=" in item for item in items):
        return {key: color for key, _, color in (item.rpartition("=") for item in items)}
    return items if len(items) > 1 else text


def _width(text: str) -> str | float:
    with contextlib.suppress(ValueError):
        if text == "weight" or 0 <= float(text) < math.inf:
            return text if text == "weight" else float(text)
    raise argparse.ArgumentTypeError(
        f"must be 'weight' or a number of points, not {text!r}; --weight names a column"
    )


def run(args: argparse.Namespace) -> None:
    suffix = os.path.splitext(args.output)[1].lower()
    if suffix not in _SUFFIXES:
        raise ValueError(
            "-o must end in .png, .svg or .pdf, or in .html for a page, "
            f"and {args.output!r} does not"
        )
    if args.dpi is not None and args.dpi not in _DPI:
        raise ValueError(f"--dpi must be from {_DPI[0]} to {_DPI[-1]}, not {args.dpi}")
    recipes = _recipes(args)
    weights = building.weight_arguments(args, recipes, are_needed=args.width == "weight")
    values = [getattr(args, flag) or "" for flag in plot_values.FLAGS]
    check_output(args.output, *options.input_files(args, args.file, *values))
    with limit_workers(args.workers):
        if suffix == ".html":
            _write_page(args, recipes, weights)
        else:
            picture.write(args, recipes, weights)


def _recipes(args: argparse.Namespace) -> list[Recipe]:
    """One for each panel: the trees, and then the backbones."""
    backbones = [Recipe("backbone", method) for method in args.backbone or []]
    if backbones and not (args.method or args.goal):
        if args.root is not None:
            raise console.UsageError("--root is for trees; a backbone has none")
        return backbones
    return [building.tree_recipe(args.goal, method) for method in args.method or [None]] + backbones


def _write_page(args: argparse.Namespace, recipes: list[Recipe], weights: dict[str, Any]) -> None:
    if len(recipes) > 1:
        raise ValueError(f"a page shows one tree or backbone, and the flags ask for {len(recipes)}")
    for flag in ("palette", "width"):
        if getattr(args, flag) is not None:
            raise console.UsageError(f"--{flag} is for pictures, and a page cannot take it")
    for flag, value in ("--inset", args.inset), ("--n-labels", args.n_labels), ("--dpi", args.dpi):
        if value:
            warn(f"{flag} is for pictures, and does nothing to a page")
    graph, values = plot_values.read(args, weights)
    page = make_page(
        building.build(graph, recipes[0], args),
        graph=graph,
        **values._asdict(),
        layout=args.page_layout,
        title=args.title or (None if args.file == "-" else os.path.basename(args.file)),
        rng=args.seed,
    )
    page.save(args.output)
    if not args.quiet:
        console.say(f"{args.output}: a page of {counted(graph.n_nodes, 'node')}")
