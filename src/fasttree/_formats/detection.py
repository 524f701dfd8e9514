"""Which format a file has, if the caller does not say.

Almost any text splits into columns, and so passes for an edge list. Text that is plainly something
else is refused here by name, and text that only might be gives a warning.
"""

from __future__ import annotations

import re

from fasttree import _formats
from fasttree._formats.delimited import matrix_likeness
from fasttree._formats.delimited.sample import data_lines
from fasttree._formats.delimited.tuples import has_tuple_ends, has_tuples
from fasttree._formats.files.source import HEAD_SIZE, Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.numbered import IF_EDGE_LIST
from fasttree._tables.matrices.likeness import Likeness
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

_TABLES = ("edgelist", "csv", "tsv")
_SHEETS = ("excel", "mat")
IN_SHEETS = (*_TABLES, "matrix", "adjlist", "sif")
# Plain edge lists are often saved under these formats' suffixes, as in `.net` and `.graph`.
_SUFFIX_IS_UNRELIABLE = ("pajek", "dimacs", "metis", "mtx")
_CONVERT = "convert it to GraphML, or pass the graph that another library reads from it"
_GRAPH6 = "graph6 or sparse6"
# Patterns for the first lines that are no comments, and the way out.
_OTHER_FORMATS = {
    "Graphviz's DOT": (
        rb"(?is)(?:\s|/\*.*?\*/|//[^\n]*+)*+"
        rb'(strict +)?(di)?graph( +("[^"\n]*"|\w+))?[ \n]*\{',
        _CONVERT,
    ),
    "GDF": (rb"(?i)nodedef>", _CONVERT),
    "UCINET's DL": (rb"(?i)dl[\s,]+(n[rcm]?\s*=|format\s*=|n[rcm]? \d+\s+[a-z]{2})", _CONVERT),
    "LEDA's format": (rb"LEDA\.GRAPH\n", _CONVERT),
    _GRAPH6: (rb">>(graph|sparse|digraph)6<<|:[?-~]{2,}(\n|\Z)", _CONVERT),
    "the Trivial Graph Format": (rb"(\d+( [^\d\s].*)?\n)++#\n\d+ \d", _CONVERT),
    "NetworkX's multiline adjacency list": (rb"(\S+ 0\n)*\S+ \d+\n\S+ \{.*\}\n", _CONVERT),
    "pairs in brackets": (rb"\[?[(\[][^,()\[\]\n]+,[^()\[\]\n]+[)\]],?(\n| ?\()", "take them off"),
    "a Git LFS pointer": (rb"version https://git-lfs\.", "fetch the data with git lfs pull"),
}
# No other format opens with two rows of words, or with tabs as in the edge lists that we write.
_OPENS_AS_TABLE = re.compile(rb"[^\t\n]+\t\S|(?:\w++,\w[\w,.]*+\n|\d++ \d[\d .]*+\n){2}")
_COMMENT_LINES = re.compile(rb"(?:\s*+[#%].*)*+\s*")
# A head may end within a token.
_JSON_TOKENS = re.compile(
    rb'(?=\s*[\[{])(?:"(?:[^"\\]++|\\.?)*+"?|[-+.\deE\s,:\[\]{}]++|true|false|null|NaN|Infinity)*+'
    rb"\w{0,7}"
)
_LGL = re.compile(rb"\s*(?:# \S+\n(?:[^\s#]+(?: [-+.\deE]+)?\n)++){2}")


def choose(source: Source, options: ReadOptions) -> str:
    """The caller's, or else by the content, then by the suffix."""
    if options.format is None:
        return _detect(source, options)
    # The caller may say how a sheet is laid out, and a CSV may hold a matrix.
    if options.format in IN_SHEETS:
        for name in _SHEETS:
            if re.match(_formats.FORMATS[name].signature or b"", source.head):
                return name
        if _is_json(source.head):
            return "json"
    if options.format == "matrix" and _formats.by_content(source.head) == "parquet":
        raise FormatError("a matrix in Parquet is not read; load it as a data frame, and pass that")
    may_be_matrix = options.format in ("csv", "tsv") and options.columns is None
    return "matrix" if may_be_matrix and _is_matrix(source, options) else options.format


def _detect(source: Source, options: ReadOptions) -> str:
    format = _formats.by_content(source.head)
    if format is None:
        format = _formats.by_suffix(source.content_name) or _formats.DEFAULT
        # Text is often saved as `.xls` or `.mat`.
        if format in _SHEETS and b"\0" not in source.head:
            format = _formats.DEFAULT
        if format == "dot" or (
            format in ("json", "cyjs") and not _JSON_TOKENS.fullmatch(source.head)
        ):
            format = _formats.DEFAULT
        if format in _SUFFIX_IS_UNRELIABLE and _is_edge_list(source.head, format):
            warn(f"the content is not {format!r}, as the suffix says, and was read as an edge list")
            return _formats.DEFAULT
    if format in (*_TABLES, "adjlist") and options.columns is None:
        _refuse_other_formats(source.head, format)
    if format in _TABLES and options.columns is None:
        if _is_matrix(source, options):
            return "matrix"
        if _LGL.match(source.head) and not re.search(rb"(?m)^#(?! \S+$).*\n", source.head):
            warn(
                "the # lines were skipped; if they are nodes, pass "
                + argument("format", "lgl")
                + "; "
                + IF_EDGE_LIST
            )
    return format


def _is_json(head: bytes) -> bool:
    """Beyond doubt, whatever format the caller names."""
    return _formats.by_content(head) == "json" and _JSON_TOKENS.fullmatch(head) is not None


def _is_edge_list(head: bytes, format: str) -> bool:
    """Whether the rows are pairs, or pairs and weights, that no damage to `format` would give."""
    rows = [re.split(rb"[\s,;]+", line) for line in data_lines(head)]
    widths = set(map(len, rows))
    if len(rows) < 2 or widths not in ({2}, {3}) or re.search(rb'(?m)^\s*\*|"', head):
        return False
    if format == "mtx":
        return widths == {2}
    if format == "dimacs":
        return widths == {2} or rows[0][0].isdigit()
    ends = [cell for row in rows for cell in row[:2]]
    if format == "pajek" or not all(cell.isdigit() and len(cell) < 19 for cell in ends):
        return True
    n, m, *neighbours = map(int, ends)
    is_regular = 2 * m == n * len(rows[0]) and n > len(rows[0])
    return not is_regular and (len(rows) > n + 1 or min(neighbours) == 0 or max(neighbours) > n)


def _refuse_other_formats(head: bytes, format: str) -> None:
    if re.match(rb"# Created by Octave.*\n# name: ", head):
        raise FormatError("Octave's text format is not read; use save -v7", line=1)
    opening = _COMMENT_LINES.match(head)
    assert opening
    text = head[opening.end() :]
    if _OPENS_AS_TABLE.match(text):
        return
    are_labels = has_tuples if format == "adjlist" else has_tuple_ends
    if text.startswith(b"(") and are_labels(data_lines(text)):
        return
    for name, (pattern, way_out) in _OTHER_FORMATS.items():
        if re.match(pattern, text) or (name == _GRAPH6 and _is_graph6(text)):
            cause = f"this looks like {name}, which is not read; {way_out}; " + IF_EDGE_LIST
            raise FormatError(cause, line=opening[0].count(b"\n") + 1)


def _is_matrix(source: Source, options: ReadOptions) -> bool:
    likeness = matrix_likeness.likeness(source, options)
    # A weight that is named is a column.
    if likeness < Likeness.PLAIN and options.weight is not None and options.weight is not True:
        return False
    if likeness == Likeness.POSSIBLE:
        warn(
            "each row was read as an edge; if this is a matrix, pass "
            + argument("format", "matrix")
            + ", and "
            + IF_EDGE_LIST
        )
    elif likeness == Likeness.LIKELY:
        warn(
            "the rows were read as a matrix; pass "
            + argument("format", "matrix")
            + " to be sure, or "
            + IF_EDGE_LIST
        )
    return likeness >= Likeness.LIKELY


def _is_graph6(head: bytes) -> bool:
    """Without a header, a line is a number of nodes and then just enough bits for their pairs."""
    if not (match := re.match(rb"(&?)(~[?-~]{3}|[?-}])([?-~]*+)(\n|\Z)", head)):
        return False
    n = 0
    for byte in match[2].removeprefix(b"~"):
        n = n * 64 + byte - 63
    length = -(-(n * n if match[1] else n * (n - 1) // 2) // 6)
    is_cut = len(head) == HEAD_SIZE and not match[4] and length > len(match[3])
    return (is_cut or length == len(match[3])) and not re.search(rb"[^?-~&\n]", head)
