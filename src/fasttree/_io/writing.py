"""``write``."""

from __future__ import annotations

from fasttree import _formats
from fasttree._formats import FORMATS
from fasttree._formats.options import File, WriteFormat, WriteOptions, check_file
from fasttree._io.convert import GraphLike, as_graph
from fasttree._network.tree import Tree
from fasttree._util.arguments import check_choice, show
from fasttree._util.arrays import EdgeList
from fasttree._util.messages import argument


def write(
    x: GraphLike, path: File, *, format: WriteFormat | None = None, escape: bool = True
) -> None:
    """Write a graph or a tree in its labels, with its weights, in O(n + m).

    A regular file appears whole or not at all. A warning says what the format cannot hold, such
    as isolated nodes in an edge list.

    Parameters
    ----------
    x : Graph, Tree or anything that `as_graph` takes
        A tree's edges are written as parent, child.
    path : path, file object or "-"
        "-" is standard output. A path that ends in .gz, .bz2, .xz or .zip is compressed.
    format : str, optional
        Such as "edgelist" or "pajek". By default the suffix decides; with none, an edge list.
    escape : bool
        In CSV and TSV, put ``'`` before a label that a spreadsheet would run as a formula, such as
        ``=1+1``, and warn. The column's header is marked, so that `read` undoes it.

    Examples
    --------
    >>> import io
    >>> file = io.StringIO()
    >>> ft.write([("a", "b"), ("b", "#c")], file)
    >>> file.getvalue()
    'a\\tb\\nb\\t"#c"\\n'
    """
    from fasttree._formats.files.sink import open_sink

    check_file(path, "write")
    chosen = format_to_write(path, format)
    if not isinstance(escape, bool):
        raise TypeError(f"escape must be True or False, not {show(escape)}")
    edges = (x if isinstance(x, Tree) else as_graph(x))._to_edge_list()
    parent = x.parent if isinstance(x, Tree) else None
    options = WriteOptions(parent, escape, _formats.suffix_of(content_name(path)))
    with open_sink(path) as out:
        try:
            _formats.load(chosen).write(edges, out, options)
        except UnicodeEncodeError as error:
            # Any other is the fault of a text file's own encoding.
            if not "\ud800" <= (character := error.object[error.start]) <= "\udfff":
                raise
            raise ValueError(
                f"a label or node data holds {character!r}, a lone surrogate, which is not text; "
                "replace it, or write an .npz file"
            ) from None
        except ValueError:
            if _prints_all(edges):
                raise
            raise ValueError(
                "a label or node data holds an integer of more digits than Python prints; "
                "replace it, or call sys.set_int_max_str_digits"
            ) from None


def _prints_all(edges: EdgeList) -> bool:
    """Whether every label and value has a text. Python's digit limit has no error of its own."""
    columns = [edges.labels, *(edges.node_data or {}).values()]
    try:
        for column in columns:
            if column is not None and column.dtype == object:
                for value in column:
                    str(value)
    except ValueError:
        return False
    return True


def content_name(path: File) -> str:
    from fasttree._formats.files.compression import split_suffix
    from fasttree._formats.files.source import name_of

    return split_suffix(name_of(path) or "")[0]


def format_to_write(path: File, format: str | None = None, *, offers_format: bool = True) -> str:
    """The format that `write` would use, or the error that it would raise."""
    writable = [name for name, row in FORMATS.items() if row.writable]
    if format is not None:
        check_choice("format", format, writable)
        return format
    name = content_name(path)
    if (format := _formats.by_suffix(name)) in writable:
        return str(format)
    if hasattr(path, "write") or not (suffix := _formats.suffix_of(name)):
        return _formats.DEFAULT
    known = ", ".join(f"{name} ({FORMATS[name].suffixes[0]})" for name in writable)
    other_way = " or " + argument("format") if offers_format else ""
    raise ValueError(
        f"cannot write a {show(suffix)} file; use the suffix" + other_way + f" of {known}"
    )
