"""The flags that commands share, each beside the code that acts on it."""

from __future__ import annotations

import argparse
import contextlib
import re
import sys
from collections.abc import Hashable
from typing import Any

from fasttree._io.reading import read
from fasttree._network.graph import Graph
from fasttree._spanning import METHODS
from fasttree._util.workers import limit_workers

STANDARD_STREAM = "-"

# An integer as Python prints it, so that 007, +7 and 7_0 are not taken for one.
_INTEGER = re.compile(r"0|-?[1-9][0-9]*")
# The limits of `read`, which its errors tell the user to raise.
_LIMITS = {
    "max_line_length": "the longest line, in bytes",
    "max_expansion": "how many times larger a compressed file may grow",
    "max_nodes": "the most nodes that a file may declare",
    "max_nesting": "the deepest nesting of lists or elements",
}
_READ_OPTIONS = (
    "format",
    "columns",
    "header",
    "delimiter",
    "encoding",
    "network",
    "node_data",
    "two_mode",
    "zero_is_edge",
    *_LIMITS,
)


def count(text: str, minimum: int = 0) -> int:
    """The type of an argument that is a whole number, at least `minimum`."""
    try:
        number = int(text)
    except ValueError:
        number = -1
    if number < minimum:
        raise argparse.ArgumentTypeError(
            f"must be a whole number, at least {minimum}, not {text!r}"
        )
    return number


def positive(text: str) -> int:
    if (number := count(text, 1)) > sys.maxsize:
        raise argparse.ArgumentTypeError(f"must be at most {sys.maxsize:,}, not {text!r}")
    return number


def add_method(parser: argparse.ArgumentParser) -> None:
    """Unset, it is None: the default depends on whether weights are used."""
    parser.add_argument(
        "-m",
        "--method",
        choices=list(METHODS),
        metavar="METHOD",
        help="one of %(choices)s (default: bfs)",
    )


def add_methods(parser: argparse.ArgumentParser, repeat: str) -> None:
    """``-m`` for a command that takes several. `repeat` says what more of them give."""
    parser.add_argument(
        "-m",
        "--method",
        action="append",
        choices=list(METHODS),
        metavar="METHOD",
        help=f"one of %(choices)s; repeat it for {repeat}",
    )


def add_workers(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--workers",
        type=positive,
        metavar="N",
        help="threads (default: OMP_NUM_THREADS, or else one per usable core)",
    )


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed", type=count, default=0, help="fixes every random choice (default: %(default)s)"
    )


def add_quiet(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-q", "--quiet", action="store_true", help="print no summary; warnings still show"
    )


def shows_progress(args: argparse.Namespace) -> bool:
    return not args.quiet and sys.stderr is not None and sys.stderr.isatty()


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        default=STANDARD_STREAM,
        metavar="FILE",
        help="write this file, in the format of its suffix (default: standard output)",
    )


def add_escape(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-escape",
        dest="escape",
        action="store_false",
        help="in CSV and TSV, write labels such as =1+1 as they are, for programs to read",
    )


def input_files(args: argparse.Namespace, *networks: str) -> list[str]:
    return [*networks, *filter(None, [args.node_data])]


def add_reading(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the network")
    group.add_argument("--largest", action="store_true", help="keep only the largest component")
    group.add_argument(
        "--format", help="such as edgelist, csv or pajek (default: by the content, then the suffix)"
    )
    group.add_argument(
        "--columns",
        type=_columns,
        metavar="A,B",
        help="the columns of an edge's two ends: names, or numbers counted from 0",
    )
    group.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the first row names the columns (default: detected)",
    )
    group.add_argument(
        "--delimiter",
        metavar="CHAR",
        help="the character between columns, 'tab' or 'space' (default: detected)",
    )
    group.add_argument("--encoding", metavar="NAME", help="such as latin-1 (default: UTF-8)")
    group.add_argument(
        "--network",
        type=number_or_name,
        metavar="WHICH",
        help="which of the file's networks: a name, or a number counted from 0",
    )
    group.add_argument(
        "--node-data", metavar="FILE", help="a Pajek .clu or .vec, or a CSV keyed by label"
    )
    group.add_argument(
        "--two-mode",
        action="store_true",
        default=None,
        help="the two ends are different kinds of node, even where they share an id",
    )
    group.add_argument(
        "--zero-is-edge",
        action=argparse.BooleanOptionalAction,
        help="whether a value of 0 is an edge (default: in a list, but not in a matrix)",
    )
    for name, meaning in _LIMITS.items():
        group.add_argument(f"--{name.replace('_', '-')}", type=count, metavar="N", help=meaning)


def number_or_name(text: str) -> int | str:
    # Python reads no integer of over 4,300 digits.
    with contextlib.suppress(ValueError):
        if _INTEGER.fullmatch(text):
            return int(text)
    return text


def _columns(text: str) -> tuple[int | str, int | str]:
    names = [name.strip() for name in text.split(",")]
    if len(names) != 2 or not all(names):
        raise argparse.ArgumentTypeError(f"must be two columns, as in from,to or 0,2, not {text!r}")
    return number_or_name(names[0]), number_or_name(names[1])


def reading_arguments(args: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name in _READ_OPTIONS if (value := getattr(args, name)) is not None}


def read_graph(path: str, args: argparse.Namespace, **more: Any) -> Graph:
    """Read `path` as the flags of `add_reading` say, with `more` arguments for `read`."""
    with limit_workers(args.workers):
        graph = read(path, **reading_arguments(args), progress=shows_progress(args), **more)
        return graph.largest_component() if args.largest else graph


def add_root(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--root", metavar="LABEL", help="a node as the file names it (default: by the method)"
    )


def find_root(graph: Graph, args: argparse.Namespace) -> int | None:
    """The position of the node whose label is printed as the text of ``--root``."""
    if args.root is None:
        return None
    # Looking for text among integers would index every label, in vain.
    labels: list[Hashable] = [args.root] if graph.labels.dtype == object else []
    if isinstance(number := number_or_name(args.root), int):
        labels.append(number)
    for label in labels:
        try:
            return graph.index(label)
        except KeyError:
            continue
    place = " in the largest component" if args.largest else ""
    raise ValueError(f"--root: no node{place} has the label {args.root!r}")
