"""The numeric variables of a MATLAB file of version 5 to 7, checked before SciPy loads one.

SciPy's reader trusts types and sizes, and unpacks without a limit. A file is a header and a list
of elements, each with a type and a length. An array is an element that holds further elements:
its class, its shape, its name, and then its values, or for a struct its fields.
"""

from __future__ import annotations

import inspect
import io
import struct
import zlib
from collections.abc import Iterator
from math import prod
from typing import Any, NamedTuple

from fasttree._formats.files.source import Source
from fasttree._util.errors import FormatError

_HEADER_SIZE = 128
_INT32, _UINT32, _ARRAY, _COMPRESSED = 5, 6, 14, 15
# The bytes in one number of each type of element.
_ITEM_SIZES = {1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 4, 9: 8, 12: 8, 13: 8}
_FLOATS = (7, 9)
_STRUCT, _SPARSE, _DENSE = 2, 5, range(6, 16)
_IS_COMPLEX = 0x800
# SuiteSparse's ``Problem.aux.coord`` lies this deep.
_DEEPEST = 2
_Element = tuple[int, memoryview]


class Variable(NamedTuple):
    """A real or logical matrix. `order` is the file's byte order, as ``struct`` spells it."""

    name: str
    shape: tuple[int, ...]
    flags: int
    parts: list[_Element]
    order: str

    @property
    def is_sparse(self) -> bool:
        return self.flags & 0xFF == _SPARSE

    def load(self) -> Any:
        """SciPy is given a file that holds this alone."""
        from scipy.io import loadmat

        def pack(kind: int, data: bytes | memoryview) -> list[bytes | memoryview]:
            return [struct.pack(self.order + "II", kind, len(data)), data, bytes(-len(data) % 8)]

        flags = struct.pack(self.order + "II", self.flags, 0)
        shape = struct.pack(self.order + "ii", *self.shape)
        opening = [*pack(_UINT32, flags), *pack(_INT32, shape), *pack(1, b"x")]
        body = b"".join([*opening, *(piece for part in self.parts for piece in pack(*part))])
        header = b"MATLAB".ljust(_HEADER_SIZE - 4) + struct.pack(self.order + "HH", 0x100, 0x4D49)
        file: Any = io.BytesIO(b"".join([header, *pack(_ARRAY, body)]))
        # A newer SciPy warns unless it is told which sparse class to make.
        has_choice = "spmatrix" in inspect.signature(loadmat).parameters
        choice: dict[str, Any] = {"spmatrix": False} if has_choice else {}
        try:
            return loadmat(file, **choice)["x"]
        except (ValueError, TypeError, IndexError, OverflowError, OSError) as error:
            raise damaged(str(error)) from None


def damaged(cause: str) -> FormatError:
    return FormatError(f"the MATLAB file is cut off or damaged ({cause})")


def list_variables(source: Source) -> list[Variable]:
    """A struct's fields are named as in ``Problem.A``."""
    content = memoryview(source.seekable().read())
    mark = bytes(content[_HEADER_SIZE - 4 : _HEADER_SIZE])
    if mark in (b"\0\2IM", b"\2\0MI"):
        raise FormatError("MATLAB's version 7.3 (HDF5) is not read; use save(..., '-v7')")
    if mark not in (b"\0\1IM", b"\1\0MI"):
        raise FormatError("this is no MATLAB file of version 5 to 7; use save(..., '-v7')")
    order = "<" if mark.endswith(b"IM") else ">"
    variables: list[Variable] = []
    size = 0
    for kind, data in _elements(content[_HEADER_SIZE:], order):
        if kind == _COMPRESSED:
            unpacker = zlib.decompressobj()
            try:
                unpacked = unpacker.decompress(data, min(source.expansion_limit - size + 1, 2**40))
            except zlib.error as error:
                raise damaged(str(error)) from None
            source.check_expansion("MATLAB", size := size + len(unpacked))
            kind, data = next(_elements(memoryview(unpacked), order), (0, data))
        if kind != _ARRAY:
            raise damaged("an element is no variable")
        variables += _variables(data, order, None, 0)
    return variables


def _elements(data: memoryview, order: str) -> Iterator[_Element]:
    at = 0
    while at + 8 <= len(data):
        kind, size = struct.unpack_from(order + "II", data, at)
        # Up to four bytes of data may share eight with their type and length.
        if kind >> 16:
            kind, size, start, at = kind & 0xFFFF, min(kind >> 16, 4), at + 4, at + 8
        else:
            start, at = at + 8, at + 8 + size + (0 if kind == _COMPRESSED else -size % 8)
        if start + size > len(data):
            raise damaged("an element runs past the end")
        yield kind, data[start : start + size]


def _variables(data: memoryview, order: str, name: str | None, depth: int) -> Iterator[Variable]:
    """`name` is given for a field, which has none of its own."""
    elements = _elements(data, order)
    flags, sizes, title = (next(elements, (0, data[:0]))[1] for _ in range(3))
    if len(flags) != 8 or len(sizes) != 8:
        return
    bits, shape = struct.unpack_from(order + "I", flags)[0], struct.unpack(order + "ii", sizes)
    name, kind = name or bytes(title).decode("latin-1"), bits & 0xFF
    if kind == _STRUCT and shape == (1, 1) and depth < _DEEPEST:
        width, names = (next(elements, (0, data[:0]))[1] for _ in range(2))
        step = max(int.from_bytes(width, "little" if order == "<" else "big"), 1)
        for start, (_, field) in zip(range(0, len(names), step), elements, strict=False):
            key = bytes(names[start : start + step]).partition(b"\0")[0].decode("latin-1")
            yield from _variables(field, order, f"{name}.{key}", depth + 1)
    elif name and (kind == _SPARSE or kind in _DENSE) and not bits & _IS_COMPLEX:
        parts = [next(elements, (0, data[:0])) for _ in range(3 if kind == _SPARSE else 1)]
        are_known = all(code in _ITEM_SIZES for code, _ in parts)
        if min(shape) < 0 or not are_known or any(code in _FLOATS for code, _ in parts[:-1]):
            raise damaged(f"{name!r} has a shape or a type that cannot be")
        # A sparse matrix has its rows, the start of each column, and its values.
        code, counted = parts[kind == _SPARSE]
        count = shape[1] + 1 if kind == _SPARSE else prod(shape)
        if len(counted) != count * _ITEM_SIZES[code]:
            raise damaged(f"the values of {name!r} do not fit its shape")
        yield Variable(name, shape, bits, parts, order)
