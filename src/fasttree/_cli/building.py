"""From flags to a tree or a backbone, for ``tree``, ``backbone`` and ``plot``."""

from __future__ import annotations

import argparse
import contextlib
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, cast

import numpy as np

import fasttree as ft
from fasttree._cli import console, options
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._spanning.minimum import WEIGHTED_METHODS, advice_without_weights
from fasttree._util.arguments import COMBINE_RULES, RngLike

_GOALS = {
    "minimum": "the tree of least total weight",
    "maximum": "the tree of greatest total weight",
    "shortest": "the tree of shortest paths from the root; weights are lengths",
}
# The flags that tune a backbone, and the method of each.
_BACKBONE_FLAGS = {"count": "trees", "threshold": "salience", "samples": "salience"}


class Recipe(NamedTuple):
    """`kind` is "tree", "backbone", or the goal of a tree that is chosen by its weights."""

    kind: str
    method: str

    @property
    def name(self) -> str:
        if self.kind == "backbone":
            return f"{self.method} backbone"
        if self.kind == "shortest":
            return "shortest-path"
        return self.method if self.kind == "tree" else self.kind


def add_weights(parser: argparse.ArgumentParser, *, goals: bool) -> None:
    note = f"with --minimum or --maximum, -m is one of {', '.join(WEIGHTED_METHODS)}"
    if not goals:
        note = "salience takes weights as strengths; the other methods only keep them"
    group = parser.add_argument_group("weighted networks", note)
    if goals:
        choice = group.add_mutually_exclusive_group()
        for goal, meaning in _GOALS.items():
            choice.add_argument(
                f"--{goal}", dest="goal", action="store_const", const=goal, help=meaning
            )
    place = group.add_mutually_exclusive_group()
    place.add_argument(
        "--weight",
        type=options.number_or_name,
        metavar="COLUMN",
        help="read and keep these weights: a name, or a number counted from 0",
    )
    place.add_argument(
        "--weighted", action="store_true", help="read and keep the file's own weights"
    )
    group.add_argument(
        "--combine",
        choices=COMBINE_RULES,
        help="merges the weights of parallel edges (default: min, or max where the heavier is "
        "preferred)",
    )


def add_backbone_flags(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--count", type=options.positive, metavar="N", help="for trees: how many (default: 4)"
    )
    parser.add_argument(
        "--threshold",
        type=_share,
        metavar="SHARE",
        help="for salience: the least that an edge must score, from 0 to 1 (default: 0.5)",
    )
    parser.add_argument(
        "--samples",
        type=options.positive,
        metavar="N",
        help="for salience: estimate it from N roots in each component (default: all)",
    )


def _share(text: str) -> float:
    with contextlib.suppress(ValueError):
        if 0 <= float(text) <= 1:
            return float(text)
    raise argparse.ArgumentTypeError(f"must be a number from 0 to 1, not {text!r}")


def tree_recipe(goal: str | None, method: str | None) -> Recipe:
    if goal is None:
        return Recipe("tree", method or "bfs")
    if goal == "shortest" and method is not None:
        raise console.UsageError(f"--shortest has one method, Dijkstra's; leave out -m {method}")
    if method not in (None, *WEIGHTED_METHODS):
        raise console.UsageError(
            f"-m {method} does not choose by weights; with --{goal}, "
            f"choose one of {', '.join(WEIGHTED_METHODS)}"
        )
    return Recipe(goal, method or "kruskal")


def weight_arguments(
    args: argparse.Namespace, recipes: Sequence[Recipe], are_needed: bool = False
) -> dict[str, Any]:
    """``weight`` and ``combine`` for `read`. Flags that do not fit `recipes` are refused."""
    for flag, method in _BACKBONE_FLAGS.items():
        if getattr(args, flag, None) is not None and Recipe("backbone", method) not in recipes:
            raise console.UsageError(f"--{flag} is only for the backbone {method!r}")
    if not (are_needed or _asks_for_weights(args) or any(x.kind in _GOALS for x in recipes)):
        if args.combine is not None:
            raise console.UsageError("--combine needs weights; add --weight or --weighted")
        return {}
    rules = [args.combine] if args.combine else {_rule(x, args) for x in recipes} - {None}
    if len(rules) > 1:
        raise console.UsageError("these drawings merge parallel edges differently; set --combine")
    weight = True if args.weight is None else args.weight
    return {"weight": weight, "combine": next(iter(rules), None)}


def _asks_for_weights(args: argparse.Namespace) -> bool:
    return args.weight is not None or bool(args.weighted)


def _rule(recipe: Recipe, args: argparse.Namespace) -> str | None:
    """Of parallel edges, the one that the recipe would choose."""
    if recipe == Recipe("backbone", "salience") and _asks_for_weights(args):
        return "max"
    return {"minimum": "min", "shortest": "min", "maximum": "max"}.get(recipe.kind)


@contextlib.contextmanager
def advice_on_weights(args: argparse.Namespace) -> Iterator[None]:
    """Add a way out to the error that a file has no weights."""
    if goal := getattr(args, "goal", None):
        with advice_without_weights(f"choose a column with --weight, or leave out --{goal}"):
            yield
    else:
        yield


def build(graph: Graph, recipe: Recipe, args: argparse.Namespace) -> Graph | Tree:
    """Seeded afresh, so that it is what `fasttree tree` or `fasttree backbone` gives."""
    if recipe.kind == "backbone":
        return build_backbone(graph, recipe, args)
    return build_tree(graph, recipe, options.find_root(graph, args), args.seed)


def build_tree(graph: Graph, recipe: Recipe, root: int | None, rng: RngLike) -> Tree:
    """With the graph's weights, if it has any."""
    method = cast(Any, recipe.method)
    if recipe.kind == "shortest":
        return ft.shortest_path_tree(graph, root=root, rng=rng)
    if recipe.kind in _GOALS:
        return ft.minimum_spanning_tree(graph, method, maximum=recipe.kind == "maximum", root=root)
    tree = ft.spanning_tree(graph, method, root=root, rng=rng)
    return tree if graph.weights is None else _with_weights(tree, graph)


def _with_weights(tree: Tree, graph: Graph) -> Tree:
    u, v = graph.edges().T
    weights, by_node = np.asarray(graph.weights), np.zeros(tree.n_nodes)
    for child, parent in (u, v), (v, u):
        is_kept = tree.parent[child] == parent
        by_node[child[is_kept]] = weights[is_kept]
    weighted = Tree.from_parent(tree.parent, labels=graph.labels, weights=by_node)
    return weighted.with_node_data(**graph.node_data)


def build_backbone(graph: Graph, recipe: Recipe, args: argparse.Namespace) -> Graph:
    tuning = {
        flag: value
        for flag, method in _BACKBONE_FLAGS.items()
        if method == recipe.method and (value := getattr(args, flag)) is not None
    }
    return ft.backbone(
        graph,
        cast(Any, recipe.method),
        weight=_asks_for_weights(args) and graph.weights is not None,
        rng=args.seed,
        progress=options.shows_progress(args),
        **tuning,
    )
