"""Compressed files: told by their content when read, and by their suffix when written."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from typing import IO, Any

from fasttree._formats.files.gunzip import Gunzip
from fasttree._util.errors import FormatError
from fasttree._util.messages import argument

# A buffer and the tokenizer's arrays for it stay in the level-2 cache.
READ_SIZE = 2**18
# Up to here a file may expand by any ratio.
_FREE_BYTES = 2**25
# Data that expands too fast is held back, up to this much, so that a slow parser never starts on a
# bomb. That catches any ratio over a third above the limit.
_HELD_BYTES = 4 * _FREE_BYTES
# Packed bytes are taken this many at a time, so that their count is close to what was unpacked.
_SIP = 2**13
# Before this much is unpacked, the first two sips would hide a bomb's ratio.
_JUDGED_BYTES = 2**22
_SUFFIXES = (".gz", ".bz2", ".xz", ".zip")
_MAGIC = {
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9](1AY&SY|\x17rE8P\x90)",
    "xz": rb"\xfd7zXZ\x00",
    "zip": rb"PK(\x03\x04|\x05\x06)",
}
_ANY_MAGIC = re.compile(b"|".join(b"(?P<%s>%s)" % (kind.encode(), x) for kind, x in _MAGIC.items()))
_OPENERS: dict[str, Any] = {"bzip2": bz2.open, "xz": lzma.open}
# zipfile has RuntimeError for passwords and unknown methods, and ValueError for wild offsets.
DAMAGE = (OSError, zlib.error, lzma.LZMAError, RuntimeError, ValueError)


def split_suffix(name: str) -> tuple[str, str]:
    """A file name without its compression suffix, and that suffix or ""."""
    stem, suffix = os.path.splitext(name)
    return (stem, suffix.lower()) if suffix.lower() in _SUFFIXES else (name, "")


def detect(head: bytes) -> str | None:
    match = _ANY_MAGIC.match(head)
    return match.lastgroup if match else None


def is_tar(head: bytes) -> bool:
    return head.startswith((b"ustar\0", b"ustar  \0"), 257)


class BufferStream(io.RawIOBase):
    """A file over buffers of bytes, which counts what has been read."""

    def __init__(self, buffers: Iterator[bytes]) -> None:
        self._buffers = buffers
        self._rest = memoryview(b"")
        self.count = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._rest = self._rest or memoryview(next(self._buffers, b""))
        size = min(len(buffer), len(self._rest))
        buffer[:size], self._rest = self._rest[:size], self._rest[size:]
        self.count += size
        return size


class _Sipper(io.BufferedReader):
    def read(self, size: int | None = _SIP) -> bytes:
        return super().read(min(size or 0, _SIP))


@dataclass
class Count:
    """Packed bytes that are all at hand."""

    count: int


def spool(buffers: Iterator[bytes], stack: ExitStack, *, in_memory: bool = False) -> IO[bytes]:
    """Copy the buffers to a file that can seek. Only a large one goes to disk."""
    import tempfile

    file: IO[bytes] = stack.enter_context(io.BytesIO())
    for buffer in buffers:
        if isinstance(file, io.BytesIO) and not in_memory and file.tell() > _FREE_BYTES:
            start, file = file, stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            with start:
                file.write(start.getvalue())
        file.write(buffer)
    file.seek(0)
    return file


def unpack(
    kind: str,
    buffers: Iterator[bytes],
    max_expansion: int,
    stack: ExitStack,
    outer: Count | None = None,
) -> Iterator[bytes]:
    """The content of gzip, bzip2 or xz. Inside an archive, it is measured against the `outer`."""
    if kind == "gzip":
        members = Gunzip(buffers, 2 * READ_SIZE)
        return expand(kind, iter(members), outer or members, max_expansion)
    packed = BufferStream(buffers)
    file = stack.enter_context(_OPENERS[kind](_Sipper(packed, _SIP)))
    return expand(kind, pieces_of(file), outer or packed, max_expansion)


def allowance(packed_size: int, max_expansion: int) -> int:
    return _FREE_BYTES + max_expansion * packed_size


def excess(kind: str, size: int, packed_size: int, max_expansion: int) -> str | None:
    """The cause for which to refuse data that has grown to `size`, if there is one."""
    if size <= allowance(packed_size, max_expansion):
        return None
    return (
        f"the {kind} data expands more than {max_expansion} times; "
        "if you trust the file, raise " + argument("max_expansion")
    )


def pieces_of(file: Any) -> Iterator[bytes]:
    while piece := file.read1(READ_SIZE):
        yield piece


def expand(
    kind: str, content: Iterator[bytes], packed: BufferStream | Gunzip | Count, max_expansion: int
) -> Iterator[bytes]:
    """All that comes before damage is given first, so that the error can name its line."""
    total, joined, cause = 0, 0, None
    pieces: list[bytes] = []
    held: list[bytes] = []
    try:
        for piece in content:
            pieces.append(piece)
            total += len(piece)
            if cause := excess(kind, total, packed.count, max_expansion):
                held.clear()
                pieces.clear()
                break
            if total - joined >= READ_SIZE // 2:
                joined = total
                held.append(b"".join(pieces))
                pieces.clear()
                if _JUDGED_BYTES <= total <= max_expansion * packed.count or total > _HELD_BYTES:
                    yield from held
                    held.clear()
    except FormatError as error:
        cause = error.cause
    except EOFError:
        cause = f"the {kind} data is cut off; the file is incomplete"
    except DAMAGE as error:
        cause = f"the {kind} data is damaged ({error})"
    yield from held
    if pieces:
        yield b"".join(pieces)
    if cause:
        raise FormatError(cause)


def pack(out: Any, name: str, stack: ExitStack) -> Any:
    """Wrap `out` as the suffix of `name` asks. No time is stored, so equal data is equal bytes."""
    stem, suffix = split_suffix(os.path.basename(name))
    if suffix == ".gz":
        return stack.enter_context(gzip.GzipFile("", "wb", 6, out, mtime=0))
    if suffix == ".zip":
        import zipfile

        member = zipfile.ZipInfo(stem)
        member.compress_type = zipfile.ZIP_DEFLATED
        archive = stack.enter_context(zipfile.ZipFile(out, "w"))
        return stack.enter_context(archive.open(member, "w", force_zip64=True))
    if suffix:
        return stack.enter_context(_OPENERS["xz" if suffix == ".xz" else "bzip2"](out, "wb"))
    return out
