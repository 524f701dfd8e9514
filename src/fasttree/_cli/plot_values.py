"""What ``--color``, ``--size`` and ``--text`` name: node data, a measure, or a file of values."""

from __future__ import annotations

import argparse
import os
from pathlib import PurePath
from typing import Any, NamedTuple

from fasttree._cli import building, options
from fasttree._drawing.values import NETWORK_DEGREE
from fasttree._formats import by_suffix
from fasttree._formats.options import ReadOptions
from fasttree._io.reading import read_node_data
from fasttree._network.graph import Graph
from fasttree._util.arrays import Array
from fasttree._util.errors import warn

FLAGS = {"color": "colours", "size": "sizes", "text": "names"}
# These differ from tree to tree.
MEASURES = ("degree", "depth")
_NETWORK_DEGREE = "network-degree"


class Values(NamedTuple):
    """Arguments of ``plot``. Each name is that of node data or of a measure."""

    color: str | None
    size: str | None
    text: str | None
    categorical: bool | None


def read(args: argparse.Namespace, weights: dict[str, Any]) -> tuple[Graph, Values]:
    """The network, with the values of any files as node data."""
    # A partition has a value for every node, so --largest must wait for it.
    whole = argparse.Namespace(**{**vars(args), "largest": False})
    with building.advice_on_weights(args):
        graph = options.read_graph(args.file, whole, **weights)
    known = dict.fromkeys([*graph.node_data, *MEASURES])
    names, categorical = {}, args.categorical
    for flag in FLAGS:
        name = getattr(args, flag)
        if name is None or name in known:
            pass
        elif name in (_NETWORK_DEGREE, NETWORK_DEGREE):
            name, graph = NETWORK_DEGREE, graph.with_node_data(**{NETWORK_DEGREE: graph.degree})
            categorical = bool(categorical) if flag == "color" else categorical
        elif os.path.exists(name):
            name, values = _read_column(graph, args, flag)
            if flag != "color" and name in [*graph.node_data, *MEASURES]:
                name = f"{name} ({flag})"
            graph = graph.with_node_data(**{name: values})
        else:
            choices = ", ".join([*known, _NETWORK_DEGREE])
            raise ValueError(f"--{flag}: {name!r} is no file, and none of {choices}")
        names[flag] = name
    if categorical is None and _colors_by_partition(args, args.color in known):
        categorical = True
    graph = graph.largest_component() if args.largest else graph
    return graph, Values(**names, categorical=categorical)


def _colors_by_partition(args: argparse.Namespace, is_name: bool) -> bool:
    """Whether the colours come from a .clu file, whose numbers are always classes.

    ``--color`` gives that file, or if `is_name`, the column that ``--node-data`` named after it.
    """
    path = args.color or ""
    if is_name:
        path = os.path.basename(args.node_data or "")
        if args.color in MEASURES or not path.startswith(f"{args.color}."):
            return False
    return ".clu" in PurePath(path.lower()).suffixes[-2:]


def _read_column(graph: Graph, args: argparse.Namespace, flag: str) -> tuple[str, Array]:
    path = getattr(args, flag)
    # The second name is the file's without a suffix of compression.
    names = [args.file, PurePath(args.file).stem]
    formats = [args.format] if args.format else map(by_suffix, names)
    data = read_node_data(
        path, graph._to_edge_list(), ReadOptions(encoding=args.encoding), has_ids="pajek" in formats
    )
    if not data:
        raise ValueError(f"--{flag}: {path} has no column of values")
    name = next(iter(data))
    if len(data) > 1:
        warn(
            f"{name!r} gives the {FLAGS[flag]}; "
            f"for another column, pass --node-data FILE --{flag} NAME"
        )
    return name, data[name]
