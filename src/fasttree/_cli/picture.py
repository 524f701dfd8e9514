"""The picture of ``fasttree plot``: a panel for each tree or backbone."""

from __future__ import annotations

import argparse
import contextlib
import warnings
from collections.abc import Iterator
from typing import Any, cast

import numpy as np

import fasttree as ft
from fasttree._cli import building, console, options, plot_values, summary
from fasttree._cli.building import Recipe
from fasttree._drawing.values import as_sizes, choose_named
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.errors import warn
from fasttree._util.extras import require
from fasttree._util.wording import counted

_MAX_COLUMNS = 3


def write(args: argparse.Namespace, recipes: list[Recipe], weights: dict[str, Any]) -> None:
    require("matplotlib", "plot", extra="plot")
    from fasttree._drawing import figure, palettes, text

    # A misspelt colour is refused before the work.
    palettes.as_palette(args.palette)
    graph, values = plot_values.read(args, weights)
    rows = -(-len(recipes) // _MAX_COLUMNS)
    columns = -(-len(recipes) // rows)
    panels = figure.new_panels(len(recipes), columns)
    # These differ from tree to tree, so each tree needs its own key.
    has_own_scale = values.color in plot_values.MEASURES and values.color not in graph.node_data
    for i, (recipe, ax) in enumerate(zip(recipes, panels, strict=True)):
        drawn = building.build(graph, recipe, args)
        ft.plot(
            drawn,
            color=values.color,
            categorical=values.categorical,
            palette=args.palette,
            size=values.size,
            width=args.width,
            legend=i == columns - 1 or has_own_scale,
            ax=ax,
            layout=_layout(drawn, args),
            inset=graph if args.inset and i == 0 else None,
            title=_caption(recipe, drawn, args),
            rng=args.seed,
            **_naming(drawn, graph, values, args.n_labels),
        )
    picture = cast(figure.Picture, panels[0].figure)
    if args.title:
        text.write(picture.suptitle(""), args.title, fontsize=15, fontweight="bold")
    with _one_warning_for_glyphs(matters=not args.output.lower().endswith(".svg")):
        picture.savefig(args.output, dpi=args.dpi or figure.DPI)
    if not args.quiet:
        line = f"{counted(len(recipes), 'drawing')} of {counted(graph.n_nodes, 'node')}"
        if args.n_labels and args.text is None and "label" in graph.node_data:
            line += ", named by their ids; --text label shows the file's own names"
        console.say(f"{args.output}: {line}")


def _layout(drawn: Graph | Tree, args: argparse.Namespace) -> Any:
    """The layout's name, or its coordinates if they are worth a progress bar."""
    if args.layout != "force":
        return args.layout
    return ft.layout(drawn, "force", rng=args.seed, progress=options.shows_progress(args))


def _naming(
    drawn: Graph | Tree, graph: Graph, values: plot_values.Values, count: int
) -> dict[str, Any]:
    """Arguments that name the largest nodes. The degree in the whole network settles a tie."""
    sizes = as_sizes(drawn, values.size)
    nodes, names = choose_named(drawn, values.text, count, sizes, graph.degree)
    if not len(nodes):
        return {}
    text = np.full(drawn.n_nodes, None)
    text[nodes] = names
    return {"text": text, "n_labels": len(nodes)}


def _caption(recipe: Recipe, drawn: Graph | Tree, args: argparse.Namespace) -> str:
    if not drawn.n_edges:
        return f"{recipe.name}: no edges"
    if isinstance(drawn, Tree):
        figures = ft.distances(drawn)
        return f"{recipe.name}: {summary.mean_distance(figures)}, diameter {figures.diameter:,}"
    figures = summary.quick_distances(drawn, args.seed, options.shows_progress(args))
    return f"{recipe.name}: {counted(drawn.n_edges, 'edge')}, {summary.mean_distance(figures)}"


@contextlib.contextmanager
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
