"""MATLAB's files: a sparse or full matrix, or a table of edges, with nodes numbered from 1."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from fasttree._formats.choice import listing
from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions
from fasttree._formats.sheets.cells import read_cells
from fasttree._formats.sheets.mat_variables import Variable, damaged, list_variables
from fasttree._formats.text import numbered
from fasttree._tables.matrices.edges import Matrix, from_dense, to_edge_list
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

# The columns of Facebook100's ``local_info``, in which 0 stands for a missing value.
_LOCAL_INFO = ("status", "gender", "major", "minor", "dorm", "year", "high_school")
# A full array of up to this many columns may be a table of edges, even if it is square.
_WIDEST_SQUARE_TABLE = 3


def read(source: Source, options: ReadOptions) -> EdgeList:
    variables = [x for x in list_variables(source) if x.shape[1] > 1 and x.shape[0]]
    chosen = _choose(variables, options.network)
    height, width = chosen.shape
    is_square = height == width > _WIDEST_SQUARE_TABLE
    is_table = options.columns or options.format not in (None, "mat", "matrix")
    if not chosen.is_sparse and (is_table or not (is_square or options.format == "matrix")):
        edges = read_cells(_as_text(_as_rows(chosen, options)), options)
    else:
        replace(options, network=None).check_format("matrix")
        weighted = numbered.is_weighted(options, "a matrix")
        is_two_mode = options.two_mode or height != width
        source.check_declared(height + width if is_two_mode else height, None)
        values = chosen.load()
        take = _from_sparse if chosen.is_sparse else from_dense
        matrix = take(values, options.zero_is_edge)
        edges = to_edge_list(matrix, weighted, options.two_mode, options.zero_is_edge)
    if edges.labels is not None:
        return edges
    data = {**edges.node_data, **_local_info(variables, edges.n_nodes)}
    return edges._replace(labels=np.arange(1, edges.n_nodes + 1, dtype=np.int64), node_data=data)


def _rank(variable: Variable) -> tuple[bool, bool]:
    """Sparse before full, and square before other shapes."""
    return not variable.is_sparse, variable.shape[0] != variable.shape[1]


def _choose(variables: list[Variable], wanted: int | str | None) -> Variable:
    if not variables:
        raise FormatError("the MATLAB file has no matrix of real numbers")
    names = listing([x.name for x in variables])
    if wanted is not None:
        for number, variable in enumerate(variables):
            if wanted in (number, variable.name):
                return variable
        raise FormatError(f"there is no matrix {show(wanted)}; the file has {names}")
    best = min(variables, key=_rank)
    # A sparse matrix of another shape is as often the nodes' features as a network.
    is_plain = best.shape[0] == best.shape[1] and best.is_sparse
    rivals = [x for x in variables if x.name != "local_info"]
    if sum(_rank(x) == _rank(best) or not is_plain for x in rivals) > 1:
        warn(f"{show(best.name)} was read; pick with " + argument("network") + f" from {names}")
    return best


def _from_sparse(matrix: Any, zero_is_edge: bool | None) -> Matrix:
    """By its arrays alone, since SciPy's compiled loops would trust them."""
    height, width = matrix.shape
    counts, size = np.diff(matrix.indptr), matrix.indptr[-1]
    rows, values = matrix.indices[:size], matrix.data[:size].astype(np.float64)
    if (counts < 0).any() or len(rows) != size or ((rows < 0) | (rows >= height)).any():
        raise damaged("an index is outside the matrix")
    columns = np.repeat(np.arange(width, dtype=np.int32), counts)
    entries = Matrix(height, width, rows, columns, values)
    return entries if zero_is_edge or values.all() else entries.keep(values != 0)


def _as_rows(variable: Variable, options: ReadOptions) -> Array:
    """A full array that may be a table of edges, with an edge in each row."""
    table: Array = variable.load()
    height, width = table.shape
    if options.format not in (None, "mat") or options.columns or height == width:
        return table
    if_matrix = "if it is a matrix, pass " + argument("format", "matrix")
    if height in (2, 3) and width > 2 * height and _are_ids(table[:2]) and table[:2].max() > 1:
        warn(f"each column of {show(variable.name)} was read as an edge; " + if_matrix)
        return table.T
    if width <= _WIDEST_SQUARE_TABLE and not _are_ids(table[:, :2]):
        raise FormatError(
            f"the first two columns of {show(variable.name)} are no ids; " + if_matrix
        )
    return table


def _are_ids(values: Array) -> bool:
    return values.dtype.kind != "f" or bool((values == np.floor(values)).all())


def _as_text(table: Array) -> bytes:
    """MATLAB keeps ids as floats."""
    with np.errstate(invalid="ignore"):
        whole = table if table.dtype.kind in "iu" else table.astype(np.int64)
        cells = np.where(whole == table, whole.astype(object), table.astype(object))
    return "".join(",".join(map(str, row)) + "\n" for row in cells.tolist()).encode()


def _local_info(variables: list[Variable], n_nodes: int) -> dict[str, Array]:
    for variable in variables:
        is_info = variable.name == "local_info" and not variable.is_sparse
        if is_info and variable.shape == (n_nodes, len(_LOCAL_INFO)):
            table = variable.load()
            table = table.astype(np.int64 if table.dtype.kind in "iu" else np.float64)
            return dict(zip(_LOCAL_INFO, table.T, strict=True))
    return {}
