"""SciPy's sparse matrices as ``save_npz`` stores them: a zip archive of NumPy arrays.

Nothing is unpickled, and the arrays are checked before any compiled loop sees them. What a matrix
cannot hold is written as further arrays, which ``load_npz`` skips and ``numpy.load`` gives:
``node_labels``, ``node_data.NAME``, ``node_gaps.NAME`` to mark where that is None, and
``zeros_are_edges`` if a weight is zero.
"""

from __future__ import annotations

import io
import re
import zipfile
import zlib
from typing import IO, Any, BinaryIO

import numpy as np
from numpy.lib import format as npy

from fasttree._formats.files.source import Source
from fasttree._formats.options import ReadOptions, WriteOptions
from fasttree._formats.text import numbered
from fasttree._tables import zeros
from fasttree._tables.attributes import as_column
from fasttree._tables.symmetry import without_mirror_images
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

_NODE_DATA = "node_data."
_NODE_GAPS = "node_gaps."
# What zipfile raises for a damaged archive, and NumPy for a damaged header.
_DAMAGE = (
    *(OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error),
    *(ValueError, TypeError, OverflowError),
)
# Python 2 wrote an L after each size.
_HEADER = {
    "shape": r"\(((?:\s*+\d++L?\s*+,?)*+)\s*\)",
    "fortran_order": r"(True|False)",
    "descr": r"""['"]([<>|=]?(?:[biufcSU]\d+|O|[mM]8(?:\[(?!0)\w+\])?))['"]""",
}
_Entries = tuple[Array, Array, Array]


class _Archive:
    def __init__(self, file: IO[bytes], source: Source) -> None:
        try:
            self._zip = zipfile.ZipFile(file)
        except _DAMAGE as error:
            raise FormatError(f"the .npz archive is cut off or damaged ({error})") from None
        self._members = {x.filename.removesuffix(".npy"): x for x in self._zip.infolist()}
        self.names = list(self._members)
        source.check_expansion(".npz", sum(x.file_size for x in self._members.values()))

    def array(self, name: str, kinds: str, ndim: int | None = None) -> Array:
        if name not in self._members:
            raise FormatError(
                f"there is no array {show(name)} among {show(self.names)}; "
                "expected a sparse matrix from scipy.sparse.save_npz"
            )
        try:
            array = self._load(self._members[name])
        except _DAMAGE as error:
            raise FormatError(f"the array {show(name)} cannot be read ({error})") from None
        if array.dtype.kind not in kinds or ndim not in (None, array.ndim):
            raise FormatError(f"{show(name)} cannot be {array.dtype} of shape {array.shape}")
        return array

    def _load(self, member: zipfile.ZipInfo) -> Array:
        """NumPy's own reader would allocate whatever shape the header claims."""
        # Under other methods, zipfile unpacks past the size that a member declares.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("it is packed by a method that NumPy does not use")
        with self._zip.open(member) as file:
            content = io.BytesIO(file.read(member.file_size))
        shape, is_fortran, dtype = _read_header(content)
        if dtype.hasobject:
            raise ValueError("it holds pickled objects, which are never loaded")
        flat = np.frombuffer(content.getvalue(), dtype, offset=content.tell())
        # Such code points would make strings that break the interpreter's own rules.
        if dtype.kind == "U" and flat.view(dtype.byteorder + "u4").max(initial=0) > 0x10FFFF:
            raise ValueError("it is not Unicode")
        return flat.reshape(shape, order="F" if is_fortran else "C")

    def indices(self, name: str, ndim: int = 1) -> Array:
        array = self.array(name, "iu", ndim)
        return array if array.dtype == np.int32 else array.astype(np.int64)

    def values(self, ndim: int) -> Array:
        return self.array("data", "biufc", ndim)

    def per_node(self, name: str, kinds: str, n: int, ndim: int | None = None) -> Array:
        array = self.array(name, kinds, ndim)
        _require(array.shape[:1] == (n,), f"{show(name)} does not have one row per node")
        return array.astype(object if array.dtype.kind == "U" else array.dtype.newbyteorder("="))


def _read_header(content: IO[bytes]) -> tuple[list[int], bool, np.dtype[Any]]:
    """NumPy's own reader gives the text to Python's parser, and both warn of what they find."""
    width = 2 if npy.read_magic(content) == (1, 0) else 4
    header = content.read(int.from_bytes(content.read(width), "little")).decode("latin-1")
    values = []
    for key, pattern in _HEADER.items():
        if (match := re.search(rf"""['"]{key}['"]\s*:\s*{pattern}""", header, re.ASCII)) is None:
            raise ValueError(f"its header has no {key} of a plain array")
        values.append(match[1])
    shape, order, kind = values
    return list(map(int, re.findall("[0-9]+", shape))), order == "True", np.dtype(kind)


def _require(holds: Any, fault: str) -> None:
    if not holds:
        raise FormatError(f"the matrix is damaged: {fault}")


def _check_range(indices: Array, size: int) -> None:
    is_inside = not len(indices) or 0 <= indices.min() <= indices.max() < size
    _require(is_inside, "an index is outside its shape")


def _compressed(archive: _Archive, height: int, ndim: int = 1) -> _Entries:
    indptr, indices = archive.indices("indptr"), archive.indices("indices")
    values = archive.values(ndim)
    _require(len(indptr) == height + 1, "indptr does not fit its shape")
    _require(indptr[0] == 0 and (indptr[1:] >= indptr[:-1]).all(), "indptr does not rise from 0")
    count = int(indptr[-1])
    _require(count <= len(indices) == len(values), "indptr, indices and data differ in length")
    rows = np.repeat(np.arange(height, dtype=np.int32), np.diff(indptr))
    return rows, indices[:count], values[:count]


def _csr(archive: _Archive, height: int, width: int) -> _Entries:
    return _compressed(archive, height)


def _csc(archive: _Archive, height: int, width: int) -> _Entries:
    columns, rows, values = _compressed(archive, width)
    return rows, columns, values


def _coo(archive: _Archive, height: int, width: int) -> _Entries:
    if "coords" in archive.names:
        coords = archive.indices("coords", 2)
        _require(len(coords) == 2, "coords does not have two rows")
        rows, columns = coords
    else:
        rows, columns = archive.indices("row"), archive.indices("col")
    values = archive.values(1)
    _require(len(rows) == len(columns) == len(values), "its arrays differ in length")
    return rows, columns, values


def _bsr(archive: _Archive, height: int, width: int) -> _Entries:
    tall, wide = archive.values(3).shape[1:]
    _require(tall and wide and not (height % tall or width % wide), "its blocks do not tile it")
    rows, columns, blocks = _compressed(archive, height // tall, 3)
    _check_range(columns, width // wide)
    # As in SciPy, a block stores its zeros too.
    block, i, j = np.nonzero(np.ones(blocks.shape, bool))
    return (
        rows[block] * np.int64(tall) + i,
        columns[block] * np.int64(wide) + j,
        blocks[block, i, j],
    )


def _dia(archive: _Archive, height: int, width: int) -> _Entries:
    offsets, diagonals = archive.indices("offsets"), archive.values(2)
    _require(len(offsets) == len(diagonals), "offsets and data differ in length")
    diagonal, columns = np.nonzero(diagonals[:, :width])
    rows = columns - offsets[diagonal]
    inside = (rows >= 0) & (rows < height)
    return rows[inside], columns[inside], diagonals[diagonal, columns][inside]


_LAYOUTS = {"csr": _csr, "csc": _csc, "coo": _coo, "bsr": _bsr, "dia": _dia}


def read(source: Source, options: ReadOptions) -> EdgeList:
    weighted = numbered.is_weighted(options, "a sparse matrix")
    archive = _Archive(source.seekable(), source)
    layout = archive.array("format", "SU", 0).item()
    layout = layout.decode(errors="replace") if isinstance(layout, bytes) else layout
    _require(layout in _LAYOUTS, f"its format is {show(layout)}")
    shape = archive.indices("shape")
    if len(shape) != 2 or shape.min() < 0:
        raise FormatError(f"the shape {show(shape[:9].tolist())} is not that of a matrix")
    height, width = shape.tolist()
    # A file with labels or data for its nodes has said which nodes there are.
    has_nodes = any(name.startswith("node_") for name in archive.names)
    n = numbered.count_nodes(height, width, options.two_mode and not has_nodes)
    source.check_declared(n, None)
    rows, columns, values = _LAYOUTS[layout](archive, height, width)
    _check_range(rows, height)
    _check_range(columns, width)
    if values.dtype.kind == "c" and weighted:
        raise FormatError(
            "the matrix is complex, and weights must be real; pass " + argument("weight", None)
        )
    keeps_zeros = options.zero_is_edge
    if keeps_zeros is None:
        keeps_zeros = "zeros_are_edges" in archive.names
    # Positive entries cannot cancel, so their pattern needs no sums.
    if weighted or values.dtype.kind == "c" or not values.min(initial=1) > 0:
        rows, columns, values = _summed((rows, columns, values), (height, width))
    ends = rows.astype(np.int32), columns.astype(np.int32)
    edges = EdgeList(n, *ends, _labels(archive, n), values)
    data = {
        name.removeprefix(_NODE_DATA): _node_data(archive, name, n)
        for name in archive.names
        if name.startswith(_NODE_DATA)
    }
    edges = numbered.from_matrix(edges._replace(node_data=data), height, width)
    if not keeps_zeros:
        edges = zeros.without_stored_zeros(edges, weighted and options.zero_is_edge is None)
    zeros.warn_of_infinity(edges, zeros.way_out_of_infinity(keeps_zeros))
    return without_mirror_images(edges if weighted else edges._replace(weights=None))


def _summed(entries: _Entries, shape: tuple[int, int]) -> _Entries:
    """Repeated entries add up, as SciPy defines them."""
    from scipy.sparse import coo_array

    rows, columns, values = entries
    try:
        with np.errstate(over="raise", invalid="ignore"):
            values = values.astype(np.complex128 if values.dtype.kind == "c" else np.float64)
    except FloatingPointError:
        raise FormatError("the matrix has a value that does not fit in float64") from None
    matrix = coo_array((values, (rows, columns)), shape).tocsr()
    summed = matrix.tocoo(copy=False)
    if (missing := np.isnan(summed.data)).any():
        place = int(summed.row[missing.argmax()]), int(summed.col[missing.argmax()])
        raise FormatError(f"the matrix has NaN at {place}; use 0 for no edge")
    return summed.row, summed.col, summed.data


def _node_data(archive: _Archive, name: str, n: int) -> Array:
    values = archive.per_node(name, "biufcmMSU", n)
    if (gaps := _NODE_GAPS + name.removeprefix(_NODE_DATA)) in archive.names:
        values = values.astype(object)
        values[archive.per_node(gaps, "b", n, 1)] = None
    return values


def _labels(archive: _Archive, n: int) -> Array | None:
    if "node_labels" not in archive.names:
        return None
    labels = archive.per_node("node_labels", "iU", n, 1)
    return labels if labels.dtype == object else labels.astype(np.int64)


def write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None:
    from scipy.sparse import coo_array

    n, source, target, labels, weights, data = edges
    values = np.ones(len(source)) if weights is None else weights
    ends = np.concatenate([source, target]), np.concatenate([target, source])
    matrix = coo_array((np.tile(values, 2), ends), (n, n)).tocsr()
    arrays: dict[str, Any] = {"indices": matrix.indices, "indptr": matrix.indptr}
    arrays |= {"format": b"csr", "shape": (n, n), "data": matrix.data, "_is_array": True}
    if not values.all():
        arrays["zeros_are_edges"] = True
    if labels is not None:
        arrays["node_labels"] = _without_objects("the labels", labels)
    for name, column in data.items():
        if column.dtype == object and column.ndim == 1:
            is_gap = np.array([value is None for value in column], bool)
            if is_gap.any() and not is_gap.all():
                arrays[_NODE_GAPS + name] = is_gap
                column = as_column(np.where(is_gap, column[[is_gap.argmin()]], column).tolist())
        arrays[_NODE_DATA + name] = _without_objects(f"the node data {show(name)}", column)
    # A zip archive's writer seeks backwards, which a pipe or a compressor cannot.
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    out.write(buffer.getbuffer())


def _without_objects(what: str, array: Array) -> Array:
    if array.dtype.kind not in "OV":
        return array
    items = array.ravel().tolist()
    texts = np.array(list(map(str, items)), str)
    if not all(isinstance(item, str) for item in items) or texts.tolist() != items:
        warn(f"an .npz file holds numbers and plain text, not objects; {what} became text")
    return texts.reshape(array.shape)
