"""``fasttree tree FILE``."""

from __future__ import annotations

import argparse
import contextlib
import time
from collections.abc import Callable
from functools import partial

from fasttree._cli import building, cluster, console, edge_files, options, summary
from fasttree._metrics.balance import sackin
from fasttree._metrics.distances import distances
from fasttree._network.tree import Tree
from fasttree._util.arguments import as_generator
from fasttree._util.threads import thread_pool
from fasttree._util.wording import counted
from fasttree._util.workers import limit_workers, workers_for

# A few milliseconds of measuring a tree.
_NODES_EACH = 2**16


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the network, or - for standard input")
    options.add_method(parser)
    options.add_root(parser)
    options.add_seed(parser)
    edge_files.add_arguments(parser)
    options.add_quiet(parser)
    options.add_workers(parser)
    cluster.add_scheduler(parser)
    building.add_weights(parser, goals=True)
    options.add_reading(parser)


def run(args: argparse.Namespace) -> None:
    recipe = building.tree_recipe(args.goal, args.method)
    files = edge_files.EdgeFiles(args, recipe, Tree)
    with limit_workers(args.workers):
        if args.scheduler is None:
            tree, seconds, network = _build_here(args, recipe, files)
        else:
            tree, seconds, network = _build_on_cluster(args)
        describe = partial(_describe, tree, recipe.name, seconds)
        lines = _write_and_describe(tree, files, None if args.quiet else describe)
    if not args.quiet:
        for line in filter(None, [network, *lines]):
            console.say(line)


def _build_here(
    args: argparse.Namespace, recipe: building.Recipe, files: edge_files.EdgeFiles
) -> tuple[Tree, float, str]:
    """The tree, the seconds that it took, and the network's summary."""
    # Made before the clock starts: importing numpy.random takes longer than most searches.
    rng = as_generator(args.seed)
    start = time.perf_counter()
    graph = files.read()
    root = options.find_root(graph, args)
    was_read = time.perf_counter()
    tree = building.build_tree(graph, recipe, root, rng)
    seconds = time.perf_counter() - was_read
    network = (
        f"network: {counted(graph.n_nodes, 'node')}, {counted(graph.n_edges, 'edge')}, "
        f"{_components(tree)}; read in {summary.duration(was_read - start)}"
    )
    return tree, seconds, network


def _build_on_cluster(args: argparse.Namespace) -> tuple[Tree, float, str]:
    from fasttree._cli import tree_on_cluster

    tree_on_cluster.check_flags(args)
    start = time.perf_counter()
    tree = tree_on_cluster.build(args)
    seconds = time.perf_counter() - start
    return tree, seconds, f"network: {counted(tree.n_nodes, 'node')}, {_components(tree)}"


def _components(tree: Tree) -> str:
    return counted(tree.n_nodes - tree.n_edges, "component")


def _write_and_describe(
    tree: Tree, files: edge_files.EdgeFiles, describe: Callable[[], str] | None
) -> list[str]:
    """Return lines of the summary. A large tree is measured as it is written."""
    with contextlib.ExitStack() as stack:
        workers = workers_for(tree.n_nodes, _NODES_EACH)
        if workers > 1 and describe:
            # If no thread can start, the tree is measured afterwards.
            with contextlib.suppress(RuntimeError):
                describe = stack.enter_context(thread_pool(1)).submit(describe).result
                workers -= 1
        rows = files.write(tree, workers)
        return [describe(), rows] if describe else []


def _describe(tree: Tree, name: str, seconds: float) -> str:
    figures = distances(tree)
    return (
        f"{name} {'forest' if len(tree.roots) > 1 else 'tree'}: "
        f"{counted(tree.n_edges, 'edge')}, {summary.total_weight(tree)}"
        f"{summary.mean_distance(figures)}, diameter {figures.diameter:,}, "
        f"Sackin {summary.figure(sackin(tree), '.3g')}; built in {summary.duration(seconds)}"
    )
