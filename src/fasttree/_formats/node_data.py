"""Files of node data: Pajek's partitions and vectors, by position, and tables keyed by label."""

from __future__ import annotations

import os
import re

import numpy as np

from fasttree._formats.delimited.delimiters import DECLARED_DELIMITER, find_delimiter
from fasttree._formats.delimited.sample import SAMPLE_LINES, check_widths, count_titles, data_lines
from fasttree._formats.files.source import Source
from fasttree._formats.text.pajek_text import Values, add_unique, parts
from fasttree._formats.text.rows import BLANKS, Rows, read_rows
from fasttree._tables.names import name_key
from fasttree._tables.positions import invert
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import FormatError, warn

KEY_NAMES = ("id", "label", "name", "node", "nodeid", "vertex", "key")
_MISSING = frozenset(["", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "null", "NULL", "None"])
# With no leading zeros: a code such as 007 stays text.
_INTEGER = re.compile(r"0|-?[1-9][0-9]*")
_DECIMAL = re.compile(r"[-+]?((0|[1-9][0-9]*)([.,][0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?|-?inf")


def read(source: Source, edges: EdgeList, *, has_ids: bool) -> dict[str, Array]:
    """`has_ids` says that the network's file numbers its nodes, as a partition needs."""
    stem, suffix = os.path.splitext(os.path.basename(source.content_name).strip("<>"))
    lines = data_lines(source.head)
    is_pajek = re.search(rb"(?im)^[ \t]*\*[ \t]*vertices\b", source.head)
    is_bare = suffix.lower() in (".clu", ".vec") and all(len(x.split()) == 1 for x in lines)
    if not (is_pajek or is_bare):
        return _read_table(source, edges, stem or "class")
    data = _read_values(source, edges.n_nodes, stem, suffix.lower() == ".vec")
    if not has_ids and edges.labels is not None and edges.labels.dtype == object:
        warn("the node data has no labels, and was given to the nodes in the order of `labels`")
    return data


def add_nodes(source: Source, edges: EdgeList) -> EdgeList:
    """Add the isolated nodes and the data of a table that came with the edges, and lists all nodes.

    The user did not ask for the table, so one that does not fit costs only a warning.
    """
    try:
        return _add_nodes(source, edges)
    except FormatError as error:
        warn(f"{source.member_name!r} was left out, with any isolated nodes: " + error._message)
        return edges


def _add_nodes(source: Source, edges: EdgeList) -> EdgeList:
    labels = np.arange(edges.n_nodes) if edges.labels is None else edges.labels
    texts = list(map(str, labels.tolist()))
    known = set(texts)
    if edges.node_data or len(known) < len(texts):
        raise FormatError("the edges come with nodes of their own")
    # Netzschleuder's header looks like a remark.
    (names, *rows), _ = _read_cells(source, known | {"# index"}, fewest_columns=1)
    columns = list(zip(*rows, strict=True))
    is_key = [len(set(cells)) == len(cells) and known <= set(cells) for cells in columns]
    if not any(is_key):
        raise FormatError("no column under its header lists each node once")
    keys = [i for i, flag in enumerate(is_key) if flag]
    key = next((i for i in keys if name_key(names[i]) in ("index", "id")), keys[0])
    row_of = {label: number for number, label in enumerate(columns[key])}
    texts += [label for label in row_of if label not in known]
    source.check_declared(len(texts), None)
    labels = _typed(texts, "") if labels.dtype != object else labels
    if labels.dtype != np.int64:
        labels = np.array(texts, object)
    order = np.arange(len(texts)) if labels.dtype == object else np.argsort(labels)
    position, picked = invert(order), [row_of[texts[i]] for i in order.tolist()]
    data: dict[str, Array] = {}
    for column, (name, cells) in enumerate(zip(names, columns, strict=True)):
        # _pos is Netzschleuder's drawing.
        if column != key and name not in ("", "_pos"):
            add_unique(data, name, _typed([cells[row] for row in picked], name))
    ends = position[edges.source], position[edges.target]
    return EdgeList(len(texts), *ends, labels[order], edges.weights, data)


def _read_values(source: Source, n_nodes: int, name: str, is_vector: bool) -> dict[str, Array]:
    lists: list[Values] = []
    for part in parts(source):
        if not isinstance(part, Rows) and part[0] in ("partition", "vector"):
            lists.append(Values(part[0], part[1] or name, part[2]))
            continue
        lists = lists or [Values("vector" if is_vector else "partition", name, 1)]
        if isinstance(part, Rows):
            lists[-1].add(part)
        elif part[0] == "vertices":
            lists[-1].declare(part[1])
        else:
            raise FormatError(f"*{part[0]} is no part of a partition or a vector", line=part[2])
    if not lists:
        raise FormatError("there are no values")
    data: dict[str, Array] = {}
    for values in lists:
        add_unique(data, values.name, values.finish(n_nodes))
    return data


def _read_table(source: Source, edges: EdgeList, default_name: str) -> dict[str, Array]:
    labels = list(map(str, range(edges.n_nodes) if edges.labels is None else edges.labels.tolist()))
    known = set(labels)
    table, lines = _read_cells(source, known)
    key = _find_key(table, known)
    names = table[0]
    if names[key] in known and names[key].casefold() not in KEY_NAMES:
        names = [default_name] * len(names)
    else:
        table, lines = table[1:], lines[1:]

    row_of: dict[str, int] = {}
    for number, row in enumerate(table):
        if table[earlier := row_of.setdefault(row[key], number)] != row and row[key] in known:
            cause = f"the node {show(row[key])} has other values in line {lines[earlier]}"
            raise FormatError(cause, line=lines[number])
    if unknown := [label for label in row_of if label not in known]:
        warn(f"node data was left out for {len(unknown):,} unknown labels: {show(unknown[:3])}")
    if absent := [label for label in labels if label not in row_of]:
        warn(
            f'{len(absent):,} nodes have no row of node data, and got NaN or "": {show(absent[:3])}'
        )
    rows = [table[row_of[label]] if label in row_of else [""] * len(names) for label in labels]
    data: dict[str, Array] = {}
    for column, name in enumerate(names):
        cells = [row[column] for row in rows]
        is_named = name not in ("", default_name)
        if column != key and (is_named or any(cells)):
            add_unique(data, name or f"column {column}", _typed(cells, name))
    return data


def _read_cells(
    source: Source, known: set[str], fewest_columns: int = 2
) -> tuple[list[list[str]], list[int]]:
    """Rows of equal length, without titles and remarks, and the line of each."""
    sample = source.head.split(b"\n", SAMPLE_LINES)[:SAMPLE_LINES]
    declared = DECLARED_DELIMITER.match(source.head)
    delimiter = declared[1].decode() if declared else find_delimiter(sample, ",")
    table: list[list[str]] = []
    lines = []
    for rows in read_rows(source.chunks(), delimiter, b"", source.max_line_length):
        check_widths(rows, "a node")
        text = rows.text.tobytes()
        joined = b"\0".join(text[start:end] for start, end in rows.spans.tolist())
        cells, first = source.decode(joined).split("\0"), rows.first.tolist()
        for number, line in enumerate((rows.line + rows.start).tolist()):
            row = cells[first[number] : first[number + 1]]
            is_remark = row[0].startswith(("#", "%")) and row[0] not in known
            if is_remark and not table and delimiter != BLANKS:
                is_remark = row[0].lstrip("#% ").casefold() not in ("", *KEY_NAMES)
            if not is_remark and not (declared and line == 1):
                table.append(row)
                lines.append(line)
    top = count_titles(table)
    if top and not any(known.intersection(title) for title in table[:top]):
        warn(f"the text above the node data in line {lines[top]} was skipped")
        table, lines = table[top:], lines[top:]
    width = max(map(len, table), default=0)
    if width < fewest_columns:
        raise FormatError("node data needs a column of labels and at least one of values")
    # R leaves the column of row names out of the header.
    if len(table[0]) + 1 == min(map(len, table[1:]), default=0) and table[0][0] not in known:
        is_padded = not any(row[-1] for row in table[1:])
        table[0] = table[0] if is_padded else ["", *table[0]]
    for row, line in zip(table, lines, strict=True):
        if any(row[len(table[0]) :]):
            cause = f"the row has {len(row)} cells and the first has {len(table[0])}"
            raise FormatError(f"{cause}; quote cells that hold the separator", line=line)
    return [row + [""] * (width - len(row)) for row in table], lines


def _find_key(table: list[list[str]], known: set[str]) -> int:
    """The column of labels. Counts and row numbers can match integer labels by chance."""
    top = table[0]
    matches = [len(known.intersection(column)) for column in zip(*table, strict=True)]
    named = [i for i, name in enumerate(top) if name_key(name) in KEY_NAMES]
    first = next(i for i, name in enumerate(top) if name)
    for candidates in (named, range(first, -1, -1), range(len(top))):
        key = max(candidates, key=matches.__getitem__, default=None)
        if key is not None and matches[key]:
            if key > first and key not in named:
                warn(f"the column with {show(top[key])} was taken for the labels of the node data")
            return key
    raise FormatError(f"no column holds the network's labels, such as {show(sorted(known)[:3])}")


def _typed(cells: list[str], name: str) -> Array:
    """Integers, or floats with NaN for the missing, or else text as it came."""
    distinct = set(cells)
    given = distinct - _MISSING
    if not given or not all(map(_DECIMAL.fullmatch, given)):
        return np.array(cells, object)
    if all(map(_INTEGER.fullmatch, given)):
        limit = 2**63 if given == distinct else 2**53
        if any(len(cell) > 20 or abs(int(cell)) >= limit for cell in given):
            return np.array(cells, object)
        if given == distinct:
            return np.array(list(map(int, cells)), np.int64)
    if (commas := [x for x in given if "," in x]) and all(x[-4:-3] == "," for x in commas):
        warn(f"commas in {show(name)} were read as decimal commas, not as marks of thousands")
    return np.array([float(x.replace(",", ".")) if x in given else np.nan for x in cells])
