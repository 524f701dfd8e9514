"""``write``."""

from __future__ import annotations

from fasttree import _formats
from fasttree._formats import FORMATS
from fasttree._formats.options import File, Weight, WriteFormat, WriteOptions, check_file
from fasttree._interop.reading import has_weights
from fasttree._io.convert import GraphLike, as_graph
from fasttree._io.listing import list_edges
from fasttree._network.tree import Tree
from fasttree._util.arguments import check_choice, show
from fasttree._util.arrays import EdgeList
from fasttree._util.errors import warn
from fasttree._util.messages import argument
from fasttree._util.workers import limit_workers

# Programs rely on an open file with one of these formats' suffixes getting an edge list.
_ONLY_BY_PATH = ("gexf", "json", "cyjs", "dot")


def write(
    x: GraphLike,
    path: File,
    *,
    format: WriteFormat | None = None,
    weight: Weight = None,
    escape: bool = True,
    workers: int | None = None,
    progress: bool = False,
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
    weight : bool, int or str, optional
        Where the weights are, as in `as_graph`; False writes none. Unset, a `Graph` or `Tree` is
        written with its own, and a warning says if another library's object seems to have some.
    escape : bool
        In CSV and TSV, put ``'`` before a label that a spreadsheet would run as a formula, such as
        ``=1+1``, and warn. The column's header is marked, so that `read` undoes it.
    workers : int, optional
        Threads for a large network; by default ``OMP_NUM_THREADS``, or else one per usable core.
        The bytes do not depend on it.
    progress : bool
        Show a bar on standard error if writing lines of text takes long.

    Examples
    --------
    >>> import io
    >>> file = io.StringIO()
    >>> ft.write([("a", "b"), ("b", "#c")], file)
    >>> file.getvalue()
    'a\\tb\\nb\\t"#c"\\n'
    """
    check_file(path, "write")
    chosen = format_to_write(path, format)
    if not isinstance(escape, bool):
        raise TypeError(f"escape must be True or False, not {show(escape)}")
    with limit_workers(workers):
        edges = _list_with_weights(x, weight)
        parent = x.parent if isinstance(x, Tree) else None
        options = WriteOptions(parent, escape, _formats.suffix_of(content_name(path)))
        _write_edges(edges, path, chosen, options, progress)


def _list_with_weights(x: GraphLike, weight: Weight) -> EdgeList:
    if isinstance(x, Tree) and (weight is None or weight is False):
        edges = list_edges(x)
    else:
        # For a tree this only checks `weight`: its edges go from parent to child.
        graph = as_graph(x, weight=weight)
        edges = list_edges(x if isinstance(x, Tree) else graph)
    if weight is None and edges.weights is None and has_weights(x):
        warn(
            f"the weights of this {type(x).__name__} are not written; pass "
            + argument("weight", True)
            + " to write them, or "
            + argument("weight", False)
        )
    return edges._replace(weights=None) if weight is False else edges


def _write_edges(
    edges: EdgeList, path: File, format: str, options: WriteOptions, progress: bool
) -> None:
    from fasttree._formats.files.sink import open_sink
    from fasttree._formats.text.printing import show_progress

    with open_sink(path) as out, show_progress(progress):
        try:
            _formats.load(format).write(edges, out, options)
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
    format = _formats.by_suffix(name)
    if hasattr(path, "write") and format in _ONLY_BY_PATH:
        warn(
            f"an open {show(_formats.suffix_of(name))} file gets an edge list; pass its path or "
            + argument("format", format)
            + ", or to keep the edge list, "
            + argument("format", _formats.DEFAULT)
        )
    elif format in writable:
        return str(format)
    if hasattr(path, "write") or not (suffix := _formats.suffix_of(name)):
        return _formats.DEFAULT
    known = ", ".join(f"{name} ({FORMATS[name].suffixes[0]})" for name in writable)
    other_way = " or " + argument("format") if offers_format else ""
    raise ValueError(
        f"cannot write a {show(suffix)} file; use the suffix" + other_way + f" of {known}"
    )
