"""The input of ``fasttree tree --scheduler``: Parquet files that the workers read."""

from __future__ import annotations

import argparse
import glob
import os
from typing import Any

from fasttree._cli import cluster, console, options
from fasttree._cli.outputs import check_output
from fasttree._network.tree import Tree
from fasttree._util.errors import UnknownLabelError, is_raised_by_us
from fasttree.distributed import spanning_tree


def check_flags(args: argparse.Namespace) -> None:
    refused = [
        f"--{name.replace('_', '-')}"
        for name in options.reading_arguments(args)
        if name not in ("columns", "format")
    ]
    if args.format not in (None, "parquet"):
        refused.append(f"--format {args.format}")
    if args.method not in (None, "bfs"):
        refused.append(f"-m {args.method}")
    if args.goal:
        refused.append(f"--{args.goal}")
    if args.weight is not None:
        refused.append("--weight")
    switches = ("weighted", "keep_columns", "largest")
    refused += [f"--{name.replace('_', '-')}" for name in switches if getattr(args, name)]
    if args.file == options.STANDARD_STREAM:
        refused.append("standard input")
    if refused:
        raise console.UsageError(
            f"--scheduler builds the bfs tree of whole Parquet files, and cannot take {refused[0]}"
        )


def build(args: argparse.Namespace) -> Tree:
    pattern = os.path.join(glob.escape(args.file), "**") if os.path.isdir(args.file) else args.file
    check_output(args.output, *glob.glob(pattern, recursive=True))
    root = None if args.root is None else options.number_or_name(args.root)
    no_root = ValueError(f"--root: no node has the label {args.root!r}")
    if isinstance(root, str):
        raise no_root
    with cluster.connect(args.scheduler) as client:
        import pyarrow as pa

        edges = _open_table(args.file, args.columns)
        try:
            return spanning_tree(edges, root_label=root, rng=args.seed, client=client)
        except UnknownLabelError:
            raise no_root from None
        except KeyError as error:
            if is_raised_by_us(error):
                raise
            raise ValueError(f"{args.file}: a file lacks a column of the first ({error})") from None
        except pa.ArrowException as error:
            raise ValueError(f"{args.file}: a file cannot be read ({error})") from None


def _open_table(path: str, columns: Any) -> Any:
    import pyarrow as pa

    from fasttree.distributed._parquet import read_ends

    try:
        return read_ends(path, columns)
    except FileNotFoundError:
        raise ValueError(f"{path}: no such file or folder") from None
    except pa.ArrowInvalid:
        raise ValueError(f"{path}: damaged, or not Parquet, which --scheduler needs") from None
