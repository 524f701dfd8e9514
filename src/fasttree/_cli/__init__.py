"""The ``fasttree`` command, and the table of its subcommands.

Each is the module of the same name, with ``add_arguments(parser)`` and ``run(args)``. Only the one
that is asked for is imported.
"""

from __future__ import annotations

import argparse
import importlib
import sys
from collections.abc import Sequence
from typing import NoReturn

from fasttree import __version__
from fasttree._cli import console, flags

COMMANDS = {
    "tree": "Print a spanning tree of a network, one edge a line.",
    "compare": "Print the figures of networks beside those of their spanning trees.",
    "plot": "Draw spanning trees of a network, as PNG, SVG or PDF.",
    "generate": "Print a synthetic network, one edge a line.",
    "paper": "Reproduce the paper: its figures, their data, and a page that judges its claims.",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise console.UsageError(f"{message}; see '{self.prog} --help'")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command line and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    return console.guard(lambda: _run(words))


def _run(words: list[str]) -> None:
    # No abbreviations: a flag added later would break the scripts that used them.
    parser = _Parser(
        prog="fasttree",
        description="Fast, well-balanced spanning trees of unweighted networks.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"fasttree {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in words:
            module = importlib.import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run, parser=command)
    args = parser.parse_args(words or ["--help"])
    flags.use(args.parser)
    args.run(args)
