"""Which format a file has, if the caller does not say.

Almost any text splits into columns, and so passes for an edge list. Text that is plainly something
else is refused here by name, and text that only might be gives a warning.
"""

from __future__ import annotations

import re

from fasttree import _formats
from fasttree._formats.delimited.delimiters import find_delimiter, is_known_header
from fasttree._formats.delimited.sample import SAMPLE_LINES, data_lines, is_number
from fasttree._formats.delimited.tuples import has_tuples
from fasttree._formats.files.source import HEAD_SIZE, Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.text.numbered import IF_EDGE_LIST
from fasttree._formats.text.rows import split
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

_TABLES = ("edgelist", "csv", "tsv")
# Plain edge lists are often saved under these formats' suffixes, as in `.net` and `.graph`.
_SUFFIX_IS_UNRELIABLE = ("pajek", "dimacs", "metis", "mtx")
_CONVERT = "convert it to GraphML, or pass the graph that another library reads from it"
# Patterns for the first lines that are no comments, and the way out.
_OTHER_FORMATS = {
    "Graphviz's DOT": (
        rb"(?is)(?:\s|/\*.*?\*/|//[^\n]*+)*+"
        rb'(strict +)?(di)?graph( +("[^"\n]*"|\w+))?[ \n]*\{',
        _CONVERT,
    ),
    "GDF": (rb"(?i)nodedef>", _CONVERT),
    "UCINET's DL": (rb"(?i)dl[\s,]+n[rcm]?\s*=", _CONVERT),
    "LEDA's format": (rb"LEDA\.GRAPH\n", _CONVERT),
    "graph6 or sparse6": (rb">>(graph|sparse|digraph)6<<|:[?-~]{8,}(\n|\Z)", _CONVERT),
    "the Trivial Graph Format": (rb"(\d+( [^\d\s].*)?\n)++#\n\d+ \d", _CONVERT),
    "NetworkX's multiline adjacency list": (rb"(\S+ 0\n)*\S+ \d+\n\S+ \{.*\}\n", _CONVERT),
    "JSON": (rb'\{\s*"[^"\n]*"\s*:|\[\s*[\[{]', _CONVERT),
    "pairs in brackets": (rb"\[?[(\[][^,()\[\]\n]+,[^()\[\]\n]+[)\]],?(\n| ?\()", "take them off"),
    "a Git LFS pointer": (rb"version https://git-lfs\.", "fetch the data with git lfs pull"),
}
# Exports of edges, such as BioGRID's and STRING's, have fewer columns than this.
_WIDEST_TABLE = 50
_COMMENT_LINES = re.compile(rb"(?:\s*+[#%].*)*+\s*")
_LGL = re.compile(rb"\s*(?:# \S+\n(?:[^\s#]+(?: [-+.\deE]+)?\n)++){2}")


def choose(source: Source, options: ReadOptions) -> str:
    """By the content, then by the suffix."""
    format = _formats.by_content(source.head)
    if format is None:
        format = _formats.by_suffix(source.content_name) or _formats.DEFAULT
        if format in _SUFFIX_IS_UNRELIABLE and _is_edge_list(source.head, format):
            warn(f"the content is not {format!r}, as the suffix says, and was read as an edge list")
            return _formats.DEFAULT
    if format in (*_TABLES, "adjlist") and options.columns is None:
        _refuse_other_formats(source.head)
    if format in _TABLES and options.columns is None:
        _refuse_matrix(source.head, options.delimiter)
        if _LGL.match(source.head) and not re.search(rb"(?m)^#(?! \S+$).*\n", source.head):
            warn(
                "the # lines were skipped; if they are nodes, pass "
                + argument("format", "lgl")
                + "; "
                + IF_EDGE_LIST
            )
    return format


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


def _refuse_other_formats(head: bytes) -> None:
    opening = _COMMENT_LINES.match(head)
    assert opening
    text = head[opening.end() :]
    # Labels may be any text, and the edge lists that we write have tabs.
    if re.match(rb"[^\t\n]+\t\S", text):
        return
    if has_tuples(lines := data_lines(text)) and len(lines) > 1:
        return
    for name, (pattern, way_out) in _OTHER_FORMATS.items():
        if re.match(pattern, text):
            cause = f"this looks like {name}, which is not read; {way_out}; " + IF_EDGE_LIST
            raise FormatError(cause, line=opening[0].count(b"\n") + 1)


def _refuse_matrix(head: bytes, delimiter: str | None) -> None:
    """A square of numbers, with or without names on its sides, that is hollow or half zeros."""
    # A long head may end within a line.
    lines = data_lines(head if len(head) < HEAD_SIZE // 2 else head[: head.rfind(b"\n")])
    if len(lines) < 2 or len(re.split(rb"[\s,;|]+", lines[1])) < 3:
        return
    if (len(lines) == SAMPLE_LINES and len(lines[1]) < SAMPLE_LINES) or is_known_header(lines[0]):
        return
    delimiter = delimiter or find_delimiter(lines)
    rows = split(b"\n".join(lines), delimiter, b"")[0]
    table = [[x.decode("latin-1") for x in rows.fields(row)] for row in range(rows.size)]
    n_lines = (
        len(re.findall(rb"(?m)^[ \t]*[^\s#%]", head)) if len(table) == SAMPLE_LINES else len(table)
    )
    for top, left in ((0, 0), (1, 1), (1, 0)):
        cells = [row[left:] for row in table[top:]]
        n = len(cells[0]) if cells else 0
        # Of a large matrix, the head holds only some rows.
        is_square = n == n_lines - top or n > max(n_lines, _WIDEST_TABLE)
        if not is_square or n < 3 or any(len(row) != n for row in cells):
            continue
        if all(is_number(cell) for row in cells for cell in row):
            zeros = [[float(cell.replace(",", ".")) == 0 for cell in row] for row in cells]
            is_hollow = all(row[i] for i, row in enumerate(zeros[:n]))
            is_sparse = 2 * sum(map(sum, zeros)) >= n * len(zeros)
            if (n > 3 and (is_hollow or is_sparse)) or (is_hollow and _is_symmetric(cells)):
                cause = (
                    "this looks like an adjacency matrix, which is not read from text; load it "
                    "with NumPy or pandas and pass the array, or if each row is an edge, "
                    + argument("columns")
                )
                raise FormatError(cause, line=head[: head.find(lines[0])].count(b"\n") + 1)


def _is_symmetric(cells: list[list[str]]) -> bool:
    return cells == list(map(list, zip(*cells, strict=True)))
