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
from fasttree._cli import console, flags, startup

COMMANDS = {
    "tree": "Print a spanning tree of a network, one edge a line.",
    "backbone": "Print a backbone of a network, which keeps more of it than a tree does.",
    "compare": "Print the figures of networks beside those of their spanning trees.",
    "plot": "Draw spanning trees or backbones of a network: a picture, or a page to explore.",
    "generate": "Print a synthetic network, one edge a line.",
    "paper": "Reproduce the paper: its figures, their data, and a page that judges its claims.",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise console.UsageError(f"{message}; see '{self.prog} --help'")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command line and return its exit status. With none, be the whole process."""
    if argv is not None:
        return console.guard(lambda: _run(_parse(list(argv))))
    try:
        return console.guard(_run_process)
    finally:
        startup.spare_teardown()


def _run_process() -> None:
    with startup.quick_imports():
        args = _parse(sys.argv[1:])
    _run(args)


def _run(args: argparse.Namespace) -> None:
    flags.use(args.parser, getattr(args, "goal", None))
    args.run(args)


def _parse(words: list[str]) -> argparse.Namespace:
    chosen = next((word for word in words if word in COMMANDS), None)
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
        if name == chosen:
            module = importlib.import_module(f"{__name__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run, parser=command)
    return parser.parse_args(words or ["--help"])
