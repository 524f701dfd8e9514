"""``read``: from a file to a ``Graph``."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from fasttree import _formats
from fasttree._formats.options import (
    MAX_EXPANSION,
    MAX_LINE_LENGTH,
    MAX_NESTING,
    File,
    ReadFormat,
    ReadOptions,
    Weight,
    check_file,
)
from fasttree._interop import Table, table_library
from fasttree._interop.common import labels_of
from fasttree._network.graph import Graph
from fasttree._network.nodes import Nodes
from fasttree._tables.meanings import weight_to_read, without_zeros
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import FormatError, NoWeightsError, warn
from fasttree._util.messages import given, message_of
from fasttree._util.workers import limit_workers

if TYPE_CHECKING:
    from fasttree._formats.files.source import Source


def read(
    path: File,
    *,
    format: ReadFormat | None = None,
    weight: Weight = None,
    combine: str | None = None,
    node_data: File | Table | None = None,
    columns: Any = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    network: int | str | None = None,
    two_mode: bool = False,
    zero_is_edge: bool | None = None,
    max_line_length: int = MAX_LINE_LENGTH,
    max_expansion: int = MAX_EXPANSION,
    max_nodes: int | None = None,
    max_nesting: int = MAX_NESTING,
    workers: int | None = None,
    progress: bool = False,
) -> Graph:
    """Read a network from a file, in one pass and in time linear in its size.

    Integer ids become labels in ascending order, and other labels keep their order of first
    appearance. A format that declares its nodes keeps their order. An empty edge list gives a
    graph with no nodes.

    Parameters
    ----------
    path : path, file object or "-"
        "-" is standard input. gzip, bzip2 and xz are unpacked, and of a zip or tar archive the
        one network is read.
    format : str, optional
        Such as "edgelist", "csv" or "pajek". By default the content decides, and then the suffix.
    weight : bool, int or str, optional
        A column's number (from 0) or name, or True for the format's own weights.
    combine : {"min", "max", "sum"}, optional
        Merges the weights of parallel edges. Unset, the smallest stays and unequal ones warn.
    node_data : path, file object or table, optional
        Pajek's partition (.clu) or vector (.vec), named after its file, or a table with a column
        of labels, whose other columns are named by its header. The table may be one of pandas,
        Polars or Arrow, and pandas' index may hold the labels.
    columns : pair of int or str, optional
        The columns that hold the ends of each edge.
    header : bool, optional
        Whether the first row names the columns. By default, known names show that it does.
    delimiter : str, optional
        One character; " " is any run of spaces and tabs. By default, the first rows decide.
    encoding : str, optional
        By default UTF-8, or UTF-16 or UTF-32 by their marks, or else Windows-1252 with a warning.
    network : int or str, optional
        Which of a file's or an archive's networks to read, by number (from 0) or name.
    two_mode : bool
        The two ends of a row, or a matrix's rows and columns, are different kinds of node, even
        where they share an id. The node data ``side`` is 0 for the first kind and 1 for the second.
    zero_is_edge : bool, optional
        Whether a value of zero is an edge. By default it is in a list, and is not in a matrix.
    max_line_length : int
        The longest line, in bytes.
    max_expansion : int
        How many times larger a compressed file may grow, beyond its first 32 MiB.
    max_nodes : int, optional
        The most nodes that a file may declare. By default 2^24, plus one per byte of the file.
    max_nesting : int
        The deepest nesting of GML's lists, XML's elements or JSON's values.
    workers : int, optional
        Threads for a large input; by default ``OMP_NUM_THREADS``, or else one per usable core.
        No result depends on it.
    progress : bool
        Show a bar on standard error, by the bytes of the file, if reading takes a while.

    Raises
    ------
    FormatError
        With the file, the line and the cause.

    Examples
    --------
    >>> import io
    >>> graph = ft.read(io.StringIO("from,to,km\\nAyr,Troon,12\\nTroon,Irvine,10"), weight="km")
    >>> graph.labels.tolist(), graph.weights.tolist()
    (['Ayr', 'Troon', 'Irvine'], [12.0, 10.0])
    """
    # Taken first, while the only locals are the parameters.
    arguments = dict(locals())
    check_file(arguments.pop("path"), "read")
    is_frame = node_data is not None and table_library(node_data) is not None
    node_frame = arguments.pop("node_data") if is_frame else None
    options = ReadOptions(**arguments)
    with limit_workers(workers):
        return Graph._from_edge_list(read_edges(path, options, node_frame), combine)


def read_edges(path: File, options: ReadOptions, node_frame: Any = None) -> EdgeList:
    """The edges in the file's order. `node_frame` is node data as another library's table."""
    from fasttree._formats import detection

    if isinstance(path, str) and path == options.node_data == "-":
        raise ValueError("standard input cannot hold both the network and its node data")
    with open_source(path, options) as source:
        chosen = detection.choose(source, options)
        options = source.options_for(chosen)
        options.check_format(chosen)
        edges = _add_node_table(_read_edges(chosen, source, options), source)
    if options.node_data is None and node_frame is None:
        return edges
    if options.two_mode and len(set(labels_of(edges).tolist())) < edges.n_nodes:
        warn("node data goes by label, so a label on both sides gets the same values twice")
    if options.node_data is not None:
        data = read_node_data(options.node_data, edges, options, has_ids=chosen == "pajek")
    else:
        from fasttree._io import node_table

        data = node_table.read(node_frame, Nodes(edges.n_nodes, edges.labels))
    return edges._replace(node_data={**edges.node_data, **data})


def _add_node_table(edges: EdgeList, source: Source) -> EdgeList:
    if (table := source.node_table()) is None:
        return edges
    from fasttree._formats import node_data

    return node_data.add_nodes(table, edges)


def _read_edges(format: str, source: Source, options: ReadOptions) -> EdgeList:
    read: Callable[[Source, ReadOptions], EdgeList] = _formats.load(format).read
    if options.zero_is_edge is not False or "zero_is_edge" in _formats.FORMATS[format].options:
        edges = read(source, options)
    else:
        try:
            weighted = read(source, replace(options, weight=weight_to_read(options.weight, False)))
        except NoWeightsError as error:
            raise type(error)(
                given("zero_is_edge", False) + " needs the edges' values: " + message_of(error)
            ) from None
        edges = without_zeros(weighted, options.weight)
    if options.two_mode and "side" not in edges.node_data:
        raise ValueError(
            given("two_mode", True) + f" does not apply to this file of the format {format!r}"
        )
    return edges


def read_node_data(
    path: File, edges: EdgeList, options: ReadOptions, *, has_ids: bool
) -> dict[str, Array]:
    from fasttree._formats import node_data

    with open_source(path, options) as source:
        return dict(node_data.read(source, edges, has_ids=has_ids))


@contextmanager
def open_source(path: File, options: ReadOptions) -> Iterator[Source]:
    """Give the file's content, and its name to any fault that is found in it."""
    from fasttree._formats.files.source import Source, name_of

    member = None
    try:
        with ExitStack() as stack:
            source = Source(path, options, stack)
            member = source.member_name
            yield source
    except FormatError as error:
        raise error._at(file="/".join(filter(None, [name_of(path), member])) or None) from None
