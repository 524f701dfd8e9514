"""``fasttree backbone FILE``."""

from __future__ import annotations

import argparse
import math
import time

import fasttree as ft
from fasttree._backbones import BACKBONE_METHODS
from fasttree._cli import building, console, edge_files, options, summary
from fasttree._network.graph import Graph
from fasttree._util.wording import counted
from fasttree._util.workers import limit_workers


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the network, or - for standard input")
    parser.add_argument(
        "-m",
        "--method",
        choices=BACKBONE_METHODS,
        default="trees",
        metavar="METHOD",
        help="trees keeps distances, salience the edges of most shortest paths, and convex "
        "clustering (default: trees)",
    )
    building.add_backbone_flags(parser)
    options.add_seed(parser)
    edge_files.add_arguments(parser)
    options.add_quiet(parser)
    options.add_workers(parser)
    building.add_weights(parser, goals=False)
    options.add_reading(parser)


def run(args: argparse.Namespace) -> None:
    recipe = building.Recipe("backbone", args.method)
    files = edge_files.EdgeFiles(args, recipe, Graph)
    with limit_workers(args.workers):
        start = time.perf_counter()
        graph = files.read()
        was_read = time.perf_counter()
        kept = building.build_backbone(graph, recipe, args)
        was_built = time.perf_counter()
        rows = files.write(kept)
        if args.quiet:
            return
        console.say(
            f"network: {counted(graph.n_nodes, 'node')}, {counted(graph.n_edges, 'edge')}, "
            f"{_describe(graph, args)}; read in {summary.duration(was_read - start)}"
        )
        share = f" ({kept.n_edges / graph.n_edges:.1%})" if graph.n_edges else ""
        console.say(
            f"{recipe.name}: {counted(kept.n_edges, 'edge')}{share}, "
            f"{_describe(kept, args)}; built in {summary.duration(was_built - was_read)}"
        )
        if rows:
            console.say(rows)


def _describe(graph: Graph, args: argparse.Namespace) -> str:
    progress = options.shows_progress(args)
    n_components = int(graph.components().max(initial=-1)) + 1
    distances = summary.quick_distances(graph, args.seed, progress)
    clustering = ft.clustering(graph, progress=progress).mean() if graph.n_nodes else math.nan
    return (
        f"{summary.total_weight(graph)}{counted(n_components, 'component')}, "
        f"{summary.mean_distance(distances)}, clustering {summary.figure(clustering, '.3g')}"
    )
