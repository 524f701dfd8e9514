"""``fasttree tree FILE``."""

from __future__ import annotations

import argparse
import contextlib
import copy
import math
import time
from collections.abc import Callable
from functools import partial
from typing import cast

import numpy as np

from fasttree._cli import cluster, console, options
from fasttree._cli.outputs import check_output, format_by_suffix, rehearse
from fasttree._io.writing import write
from fasttree._metrics.balance import sackin
from fasttree._metrics.distances import distances
from fasttree._network.graph import Graph
from fasttree._network.nodes import Nodes
from fasttree._network.tree import Tree
from fasttree._spanning import MethodName, spanning_tree
from fasttree._spanning.minimum import (
    WEIGHTED_METHODS,
    WeightedMethod,
    advice_without_weights,
    minimum_spanning_tree,
)
from fasttree._util.arguments import COMBINE_RULES, as_generator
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
    options.add_output(parser)
    options.add_escape(parser)
    options.add_quiet(parser)
    options.add_workers(parser)
    cluster.add_scheduler(parser)
    _add_weights(parser)
    options.add_reading(parser)


def _add_weights(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "weighted networks", f"-m is then one of {', '.join(WEIGHTED_METHODS)} (default: kruskal)"
    )
    goals = group.add_mutually_exclusive_group()
    for goal, total in (("minimum", "least"), ("maximum", "greatest")):
        goals.add_argument(
            f"--{goal}",
            dest="goal",
            action="store_const",
            const=goal,
            help=f"the tree of {total} total weight, with its weights",
        )
    group.add_argument(
        "--weight",
        type=options.number_or_name,
        metavar="COLUMN",
        help="where the weights are: a name, or a number counted from 0 (default: the file's own)",
    )
    group.add_argument(
        "--combine",
        choices=COMBINE_RULES,
        help="merges the weights of parallel edges (default: min, or max with --maximum)",
    )


def _choose_method(args: argparse.Namespace) -> str:
    if args.goal is None:
        # With --no-zero-is-edge, --weight says where the zeros are.
        for flag in ("combine",) if args.zero_is_edge is False else ("weight", "combine"):
            if getattr(args, flag) is not None:
                raise console.UsageError(
                    f"--{flag} needs --minimum or --maximum: no other tree reads weights"
                )
        return str(args.method or "bfs")
    if args.method not in (None, *WEIGHTED_METHODS):
        raise console.UsageError(
            f"-m {args.method} reads no weights; with --{args.goal}, "
            f"choose one of {', '.join(WEIGHTED_METHODS)}"
        )
    return str(args.method or "kruskal")


def _read(args: argparse.Namespace) -> Graph:
    if args.goal is None and args.weight is not None:
        return options.read_graph(args.file, args, weight=args.weight, combine="min")
    if args.goal is None:
        return options.read_graph(args.file, args)
    with advice_without_weights(f"choose a column with --weight, or leave out --{args.goal}"):
        return options.read_graph(
            args.file,
            args,
            weight=True if args.weight is None else args.weight,
            combine=args.combine or ("max" if args.goal == "maximum" else "min"),
        )


def run(args: argparse.Namespace) -> None:
    method = _choose_method(args)
    check_output(args.output, *options.input_files(args, args.file))
    rehearse(Tree, format_by_suffix(args.output))
    with limit_workers(args.workers):
        if args.scheduler is None:
            _run_here(args, method)
        else:
            _run_on_cluster(args)


def _run_here(args: argparse.Namespace, method: str) -> None:
    # Made before the clock starts: importing numpy.random takes longer than most searches.
    rng = as_generator(args.seed)
    start = time.perf_counter()
    graph = _read(args)
    root = options.find_root(graph, args)
    was_read = time.perf_counter()
    if args.goal is None:
        tree = spanning_tree(graph, cast(MethodName, method), root=root, rng=rng)
    else:
        tree = minimum_spanning_tree(
            graph, cast(WeightedMethod, method), maximum=args.goal == "maximum", root=root
        )
    was_built = time.perf_counter()
    # Who prints the edges does not expect the file's node data, nor a warning that it is left out.
    is_bare = args.output == options.STANDARD_STREAM and args.node_data is None
    written = _without_node_data(tree) if is_bare else tree
    summary = _write_and_describe(written, args, args.goal or method, was_built - was_read)
    if summary:
        console.say(_describe_graph(graph, tree, was_read - start))
        console.say(summary)


def _run_on_cluster(args: argparse.Namespace) -> None:
    from fasttree._cli import tree_on_cluster

    tree_on_cluster.check_flags(args)
    start = time.perf_counter()
    tree = tree_on_cluster.build(args)
    seconds = time.perf_counter() - start
    if summary := _write_and_describe(tree, args, "bfs", seconds):
        console.say(
            f"network: {counted(tree.n_nodes, 'node')}, {counted(len(tree.roots), 'component')}"
        )
        console.say(summary)


def _write_and_describe(tree: Tree, args: argparse.Namespace, method: str, seconds: float) -> str:
    """Return the tree's summary, unless ``--quiet``. A large one is measured as it is written."""
    describe: Callable[[], str] = partial(_describe_tree, tree, method, seconds)
    with contextlib.ExitStack() as stack:
        workers = workers_for(tree.n_nodes, _NODES_EACH)
        if workers > 1 and not args.quiet:
            # If no thread can start, the tree is measured afterwards.
            with contextlib.suppress(RuntimeError):
                describe = stack.enter_context(thread_pool(1)).submit(describe).result
                workers -= 1
        progress = options.shows_progress(args)
        write(tree, args.output, escape=args.escape, workers=workers, progress=progress)
        return "" if args.quiet else describe()


def _without_node_data(tree: Tree) -> Tree:
    bare = copy.copy(tree)
    bare._nodes = Nodes(tree.n_nodes, tree._nodes.given_labels)
    return bare


def _describe_graph(graph: Graph, tree: Tree, seconds: float) -> str:
    return (
        f"network: {counted(graph.n_nodes, 'node')}, "
        f"{counted(graph.n_edges, 'edge')}, "
        f"{counted(len(tree.roots), 'component')}; read in {_duration(seconds)}"
    )


def _describe_tree(tree: Tree, method: str, seconds: float) -> str:
    figures = distances(tree)
    return (
        f"{method} {'forest' if len(tree.roots) > 1 else 'tree'}: "
        f"{counted(tree.n_edges, 'edge')}, {_total_weight(tree)}"
        f"mean distance {_figure(figures.mean, ',.2f')}, diameter {figures.diameter:,}, "
        f"Sackin {_figure(sackin(tree), '.3g')}; built in {_duration(seconds)}"
    )


def _total_weight(tree: Tree) -> str:
    if tree.weights is None:
        return ""
    with np.errstate(invalid="ignore", over="ignore"):
        return f"total weight {_figure(tree.weights.sum(), ',.10g')}, "


def _figure(value: float, style: str) -> str:
    return "undefined" if math.isnan(value) else format(value, style)


def _duration(seconds: float) -> str:
    return f"{seconds * 1000:.2f} ms" if seconds < 1 else f"{seconds:.2f} s"
