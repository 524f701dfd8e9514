"""``read`` and ``write``."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, TYPE_CHECKING, Any, cast

from fasttree import _formats
from fasttree._formats import FORMATS
from fasttree._formats.options import (
    MAX_EXPANSION,
    MAX_LINE_LENGTH,
    MAX_NESTING,
    ReadOptions,
    is_encoding,
)
from fasttree._network.graph import Graph
from fasttree._util.arguments import as_integer, check_choice, check_combine, show
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import FormatError

if TYPE_CHECKING:
    from fasttree._formats.files.source import Source

File = str | os.PathLike[str] | IO[bytes] | IO[str]
Weight = bool | int | str | None

_DELIMITER_NAMES = {"\\t": "\t", "tab": "\t", "space": " "}
# The tokenizer's offsets are 32-bit, and so are column numbers once added to them.
_LARGEST = 2**29


def read(
    path: File,
    *,
    format: str | None = None,
    weight: Weight = None,
    combine: str | None = None,
    node_data: File | None = None,
    columns: Any = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    network: int | str | None = None,
    max_line_length: int = MAX_LINE_LENGTH,
    max_expansion: int = MAX_EXPANSION,
    max_nodes: int | None = None,
    max_nesting: int = MAX_NESTING,
) -> Graph:
    """Read a network from a file, in one pass and in time linear in its size.

    Integer ids become labels in ascending order, and other labels keep their order of first
    appearance. A format that declares its nodes keeps their order. An empty edge list gives a
    graph with no nodes.

    Parameters
    ----------
    path : path, file object or "-"
        "-" is standard input. gzip, bzip2, xz and a zip of one file are unpacked.
    format : str, optional
        Such as "edgelist", "csv" or "pajek". By default the content decides, and then the suffix.
    weight : bool, int or str, optional
        A column's number (from 0) or name, or True for the format's own weights.
    combine : {"min", "max", "sum"}, optional
        Merges the weights of parallel edges. Unset, the smallest stays and unequal ones warn.
    node_data : path or file object, optional
        Pajek's partition (.clu) or vector (.vec), named after its file, or a table with a column
        of labels, whose other columns are named by its header.
    columns : pair of int or str, optional
        The columns that hold the ends of each edge.
    header : bool, optional
        Whether the first row names the columns. By default, known names show that it does.
    delimiter : str, optional
        One character; " " is any run of spaces and tabs. By default, the first rows decide.
    encoding : str, optional
        By default UTF-8, or UTF-16 or UTF-32 by their marks, or else Windows-1252 with a warning.
    network : int or str, optional
        Which of a file's networks to read, by number (from 0) or name.
    max_line_length : int
        The longest line, in bytes.
    max_expansion : int
        How many times larger a compressed file may grow, beyond its first 32 MiB.
    max_nodes : int, optional
        The most nodes that a file may declare. By default 2^24, plus one per byte of the file.
    max_nesting : int
        The deepest nesting of GML's lists or XML's elements.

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
    from fasttree._formats import detection

    check_file(path, "read")
    if node_data is not None:
        check_file(node_data, "read", "node_data")
        if isinstance(path, str) and path == node_data == "-":
            raise ValueError("standard input cannot hold both the network and its node data")
    if format is not None:
        check_choice("format", format, FORMATS)
    check_combine(combine)
    if header is not None and not isinstance(header, bool):
        raise TypeError(f"header must be True, False or None, not {show(header)}")
    options = ReadOptions(
        weight=weight or None if isinstance(weight, bool | None) else _as_key("weight", weight),
        columns=None if columns is None else _as_columns(columns),
        header=header,
        delimiter=None if delimiter is None else _as_delimiter(delimiter),
        network=None if network is None else _as_key("network", network),
        encoding=None if encoding is None else _as_encoding(encoding),
        max_line_length=min(as_integer("max_line_length", max_line_length, 1), _LARGEST),
        max_expansion=as_integer("max_expansion", max_expansion, 1),
        max_nodes=None if max_nodes is None else as_integer("max_nodes", max_nodes, 0),
        max_nesting=as_integer("max_nesting", max_nesting, 1),
    )
    with open_source(path, options) as source:
        format = format or detection.choose(source, options)
        _check_options(format, options)
        edges = _formats.load(format).read(source, options)
    if node_data is not None:
        data = read_node_data(node_data, edges, options, has_ids=format == "pajek")
        edges = edges._replace(node_data={**edges.node_data, **data})
    return Graph._from_edge_list(edges, combine)


def read_node_data(
    path: File, edges: EdgeList, options: ReadOptions, *, has_ids: bool
) -> dict[str, Array]:
    from fasttree._formats import node_data

    with open_source(path, options) as source:
        return dict(node_data.read(source, edges, has_ids=has_ids))


def check_reading(arguments: Mapping[str, Any]) -> None:
    """Raise what `read` would for these arguments whatever the file."""

    class Unread:
        def read(self, size: int) -> bytes:
            raise BlockingIOError

    with suppress(BlockingIOError):
        read(cast("IO[bytes]", Unread()), **arguments)


@contextmanager
def open_source(path: File, options: ReadOptions) -> Iterator[Source]:
    """Give the file's content, and its name to any fault that is found in it."""
    from fasttree._formats.files.source import Source, name_of

    try:
        with ExitStack() as stack:
            yield Source(path, options, stack)
    except FormatError as error:
        raise error._at(file=name_of(path)) from None


def check_file(path: object, method: str, name: str = "path") -> None:
    if not (isinstance(path, str | os.PathLike) or hasattr(path, method)):
        raise TypeError(f"{name} must be a path or a file object, not {show(path)}")


def _check_options(format: str, options: ReadOptions) -> None:
    for name in sorted({name for row in FORMATS.values() for name in row.options}):
        if (value := getattr(options, name)) is not None and name not in FORMATS[format].options:
            raise ValueError(f"{name}={show(value)} does not apply to the format {format!r}")


def _as_key(name: str, value: Any) -> int | str:
    return value if isinstance(value, str) else min(as_integer(name, value, 0), _LARGEST)


def _as_columns(columns: Any) -> tuple[int | str, int | str]:
    if isinstance(columns, str | bytes) or not hasattr(columns, "__len__") or len(columns) != 2:
        raise ValueError(f"columns must be two numbers or names, not {show(columns)}")
    source, target = (_as_key("columns", column) for column in columns)
    if source == target:
        raise ValueError(f"columns must be two different columns, not {show(columns)}")
    return source, target


def _as_delimiter(delimiter: Any) -> str:
    if isinstance(delimiter, str):
        character = _DELIMITER_NAMES.get(delimiter, delimiter)
        if len(character) == 1 and character.isascii() and character not in '"\r\n\0':
            return character
    raise ValueError(f"delimiter must be one ASCII character, not {show(delimiter)}")


def _as_encoding(encoding: Any) -> str:
    if not is_encoding(encoding):
        raise ValueError(f"encoding={show(encoding)} is not a known text encoding")
    return str(encoding)
