"""Zip and tar archives: their files, listed and read without unpacking any to disk."""

from __future__ import annotations

import os
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import IO, Any, NamedTuple

from fasttree._formats.files import compression
from fasttree._formats.files.compression import READ_SIZE, BufferStream
from fasttree._util.errors import FormatError

# This much of a file tells a network from a description.
_SAMPLE = 2**12
_DAMAGE = (EOFError, OverflowError, IndexError, tarfile.TarError, zipfile.BadZipFile)
# A tar has no index, so it is read once for its list and again for a file. Up to this size, it is
# kept in memory in between.
_KEPT_BYTES = 2**26
# Zips that are one document: Office's, OpenDocument's and NumPy's.
_DOCUMENT = re.compile(r"\[Content_Types\]\.xml|xl/workbook\.(xml|bin)|mimetype|format\.npy")


class Member(NamedTuple):
    """A regular file in an archive. `sample` gives its first bytes, and `read` all of them."""

    name: str
    size: int
    sample: Callable[[], bytes]
    read: Callable[[], Iterator[bytes]]


def list_members(
    file: IO[bytes], kind: str | None, max_expansion: int, stack: ExitStack
) -> list[Member] | None:
    """The files of a zip, or of a tar that is compressed as `kind`. None for a document."""
    if kind == "zip":
        return _list_zip(file, max_expansion, stack)
    return _Tar(file, kind, max_expansion, stack).members()


def from_start(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    while buffer := file.read(READ_SIZE):
        yield buffer


@contextmanager
def _reporting_damage(kind: str) -> Iterator[None]:
    try:
        yield
    except FormatError:
        raise
    except (*compression.DAMAGE, *_DAMAGE) as error:
        raise FormatError(f"the {kind} archive is cut off or cannot be read ({error})") from None


def _list_zip(file: IO[bytes], max_expansion: int, stack: ExitStack) -> list[Member] | None:
    packed = compression.Count(file.seek(0, os.SEEK_END))
    with _reporting_damage("zip"):
        archive = stack.enter_context(zipfile.ZipFile(file))
    if any(map(_DOCUMENT.fullmatch, archive.namelist())):
        return None

    n_sampled = 0

    def check(size: int) -> None:
        if cause := compression.excess("zip", size, packed.count, max_expansion):
            raise FormatError(cause)

    def sample(entry: zipfile.ZipInfo) -> bytes:
        nonlocal n_sampled
        # zipfile unpacks bzip2 and LZMA without a bound on each step.
        is_bounded = entry.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        n_sampled += min(entry.file_size, _SAMPLE) if is_bounded else entry.file_size
        check(n_sampled)
        with _reporting_damage("zip"), archive.open(entry) as content:
            return content.read(_SAMPLE)

    def read(entry: zipfile.ZipInfo) -> Iterator[bytes]:
        check(entry.file_size)
        with _reporting_damage("zip"):
            content = stack.enter_context(archive.open(entry))
        return compression.expand("zip", pieces_of(content), packed, max_expansion)

    def pieces_of(content: IO[bytes]) -> Iterator[bytes]:
        try:
            yield from compression.pieces_of(content)
        except zipfile.BadZipFile as error:
            # `expand` does not know it, so that a plain file is read without importing zipfile.
            raise OSError(str(error)) from None

    return [
        Member(entry.filename, entry.file_size, partial(sample, entry), partial(read, entry))
        for entry in archive.infolist()
        if not entry.filename.endswith("/")
    ]


class _StrictHeader(tarfile.TarInfo):
    @classmethod
    def fromtarfile(cls, archive: tarfile.TarFile) -> Any:
        """tarfile takes a bad header for the archive's end, which would hide the later files."""
        try:
            return super().fromtarfile(archive)
        except tarfile.HeaderError as error:
            if isinstance(error, tarfile.EOFHeaderError):  # type: ignore[attr-defined]
                raise
            raise tarfile.ReadError(str(error)) from None


class _Forward:
    """A file that seeks by reading on. A declared size allocates nothing."""

    def __init__(self, buffers: Iterator[bytes]) -> None:
        self._stream = BufferStream(buffers)

    def pieces(self, size: int) -> Iterator[bytes]:
        if size < 0:
            raise tarfile.ReadError("a size is negative")
        while size and (piece := self._stream.read(min(size, READ_SIZE))):
            size -= len(piece)
            yield piece

    def read(self, size: int) -> bytes:
        return b"".join(self.pieces(size))

    def seek(self, position: int) -> None:
        for _ in self.pieces(position - self.tell()):
            pass

    def tell(self) -> int:
        return self._stream.count


class _Tar:
    def __init__(
        self, file: IO[bytes], kind: str | None, max_expansion: int, stack: ExitStack
    ) -> None:
        self._file, self._kind, self._max_expansion, self._stack = file, kind, max_expansion, stack
        self._kept: list[bytes] | None = None

    def _content(self) -> Iterator[bytes]:
        if self._kind is None:
            return from_start(self._file)
        return compression.unpack(
            self._kind, from_start(self._file), self._max_expansion, self._stack
        )

    def _keeping(self) -> Iterator[bytes]:
        kept, size = [], 0
        for buffer in self._content():
            kept.append(buffer)
            if (size := size + len(buffer)) > _KEPT_BYTES:
                kept.clear()
            yield buffer
        self._kept = kept

    def members(self) -> list[Member]:
        buffers = self._keeping()
        stream: Any = _Forward(buffers)
        members = []
        with (
            _reporting_damage("tar"),
            tarfile.TarFile(None, "r", stream, tarinfo=_StrictHeader) as tar,
        ):
            while entry := tar.next():
                if entry.isreg() and not entry.issparse():
                    start = stream.read(min(entry.size, _SAMPLE))
                    read = partial(self._read, entry.offset_data, entry.size)
                    members.append(Member(entry.name, entry.size, partial(bytes, start), read))
        # A checksum comes last.
        for _ in buffers:
            pass
        return members

    def _read(self, offset: int, size: int) -> Iterator[bytes]:
        stream = _Forward(iter(self._kept) if self._kept else self._content())
        stream.seek(offset)
        yield from stream.pieces(size)
        if stream.tell() != offset + size:
            raise FormatError("the tar archive is cut off; the file is incomplete")
