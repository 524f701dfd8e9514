"""``fasttree generate KIND N``."""

from __future__ import annotations

import argparse

from fasttree import generators
from fasttree._cli import console, options
from fasttree._cli.outputs import check_output, rehearse
from fasttree._io.writing import format_to_write, write
from fasttree._network.graph import Graph
from fasttree._util.wording import counted

DEFAULT_MEAN_DEGREE = 10

_RANDOM = {"erdos-renyi": generators.erdos_renyi, "barabasi-albert": generators.barabasi_albert}
_LATTICE = "triangular-lattice"
_ALIASES = {"er": "erdos-renyi", "ba": "barabasi-albert", "lattice": _LATTICE}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "kind",
        type=lambda text: _ALIASES.get(text, text),
        choices=[*_RANDOM, _LATTICE],
        metavar="KIND",
        help=", ".join(f"{kind} ({alias})" for alias, kind in _ALIASES.items()),
    )
    parser.add_argument(
        "n", type=options.count, metavar="N", help="the number of nodes, or the side of a lattice"
    )
    parser.add_argument(
        "--mean-degree",
        type=float,
        metavar="K",
        help=f"of a random network (default: {DEFAULT_MEAN_DEGREE})",
    )
    options.add_seed(parser)
    options.add_output(parser)
    parser.add_argument(
        "--format", help="such as edgelist or pajek (default: by the suffix, else edgelist)"
    )
    options.add_quiet(parser)


def run(args: argparse.Namespace) -> None:
    check_output(args.output)
    rehearse(Graph, format_to_write(args.output, args.format))
    graph = _generate(args)
    write(graph, args.output, format=args.format, progress=options.shows_progress(args))
    if not args.quiet:
        nodes = counted(graph.n_nodes, "node")
        console.say(f"{args.kind}: {nodes}, {counted(graph.n_edges, 'edge')}")


def _generate(args: argparse.Namespace) -> Graph:
    if args.kind in _RANDOM:
        mean_degree = DEFAULT_MEAN_DEGREE if args.mean_degree is None else args.mean_degree
        return _RANDOM[args.kind](args.n, mean_degree, rng=args.seed)
    if args.mean_degree is not None:
        raise console.UsageError("--mean-degree does not apply to a lattice")
    return generators.triangular_lattice(args.n)
