"""The input and the output of ``tree`` and ``backbone``: edges, or a table's own rows."""

from __future__ import annotations

import argparse
import copy
from typing import TYPE_CHECKING, Any

from fasttree import _formats
from fasttree._cli import building, console, options
from fasttree._cli.outputs import check_output, format_by_suffix, rehearse
from fasttree._io.reading import read
from fasttree._io.writing import content_name, write
from fasttree._network.graph import Graph
from fasttree._network.nodes import Nodes
from fasttree._network.tree import Tree
from fasttree._util.errors import NoTableError, warn
from fasttree._util.wording import counted

if TYPE_CHECKING:
    from fasttree._io.own_rows import EdgeTable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_output(parser)
    parser.add_argument(
        "--keep-columns",
        action="store_true",
        help="write the input table's own rows for the kept edges, with all of its columns",
    )
    parser.add_argument(
        "--parallel",
        action="store_true",
        help="with --keep-columns, write every row between a kept edge's ends (default: one)",
    )
    options.add_escape(parser)


class EdgeFiles:
    """Making one checks the flags and the output, before any work."""

    def __init__(
        self, args: argparse.Namespace, recipe: building.Recipe, kind: type[Graph | Tree]
    ) -> None:
        self._args = args
        self._weights = building.weight_arguments(args, [recipe])
        self._table: EdgeTable | None = None
        if args.parallel and not args.keep_columns:
            raise console.UsageError("--parallel needs --keep-columns")
        check_output(args.output, *options.input_files(args, args.file))
        if args.keep_columns:
            _check_is_table(args.output)
        self._format = format_by_suffix(args.output)
        rehearse(kind, self._format)

    def read(self) -> Graph:
        args = self._args
        arguments: dict[str, Any] = {**options.reading_arguments(args), **self._weights}
        arguments["progress"] = options.shows_progress(args)
        with building.advice_on_weights(args):
            graph = (self._read_table if args.keep_columns else read)(args.file, **arguments)
        return graph.largest_component() if args.largest else graph

    def _read_table(self, path: str, **arguments: Any) -> Graph:
        from fasttree._io.own_rows import read_table

        try:
            graph, self._table = read_table(path, **arguments)
        except NoTableError as error:
            raise ValueError(
                f"--keep-columns needs a table with an edge a row, and {error}; "
                "--weight and --weighted keep the weights of any format"
            ) from None
        if self._args.node_data is not None:
            warn("--keep-columns writes the table of edges alone; --node-data is left out")
        return graph

    def write(self, kept: Graph | Tree, workers: int | None = None) -> str:
        """Return a line for the summary, which may be empty."""
        args = self._args
        if self._table is not None:
            return self._write_rows(self._table, kept)
        # Who prints the edges does not expect the file's node data, nor a warning of its loss.
        if args.output == options.STANDARD_STREAM and args.node_data is None:
            kept = copy.copy(kept)
            kept._nodes = Nodes(kept.n_nodes, kept._nodes.given_labels)
        progress = options.shows_progress(args)
        write(kept, args.output, escape=args.escape, workers=workers, progress=progress)
        return ""

    def _write_rows(self, table: EdgeTable, kept: Graph | Tree) -> str:
        from fasttree._io.selection import Selection

        args = self._args
        # A sum is the weight of no one row.
        is_all = args.parallel or args.combine == "sum"
        # The table's edges hold the weights already, wherever they came from.
        selection = Selection(kept, is_all, bool(self._weights))
        rows = table.rows(selection)
        table.write(rows, args.output, self._format, args.escape)
        if args.quiet:
            return ""
        spare = 0 if is_all else len(table.rows(selection._replace(parallel=True))) - len(rows)
        line = f"table: {len(rows):,} of {counted(len(table.edges.source), 'row')}"
        return f"{line}; --parallel would add {spare:,}" if spare else line


def _check_is_table(output: str) -> None:
    from fasttree._io.own_rows import WRITTEN_TABLES

    name = content_name(output)
    if _formats.suffix_of(name) and _formats.by_suffix(name) not in WRITTEN_TABLES:
        raise ValueError(
            f"--keep-columns writes a table as .csv, .tsv, .txt or .parquet, and not {output!r}"
        )
