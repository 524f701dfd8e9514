"""A file that is being read: opened, unpacked and decoded, a buffer at a time."""

from __future__ import annotations

import codecs
import io
import os
import re
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import IO, Any

from fasttree._formats.files import compression
from fasttree._formats.files.compression import READ_SIZE
from fasttree._formats.options import ReadOptions
from fasttree._util.errors import FormatError, warn
from fasttree._util.limits import check_size
from fasttree._util.messages import argument, message_of
from fasttree._util.workers import progress_bar

HEAD_SIZE = 2**16
# Isolated nodes cost no bytes in a file, so a few bytes could claim all the memory. Nodes past
# this many must come with a byte each.
_FREE_NODES = 2**24
# UTF-32 comes first, because its little-endian mark starts with UTF-16's. Without a mark, the
# zero bytes of ASCII characters give UTF-16 away.
_MARKS = {
    "utf-32": rb"\xff\xfe\0\0|\0\0\xfe\xff",
    "utf-16": rb"\xff\xfe|\xfe\xff",
    "utf-16-le": rb"([^\0]\0){3}",
    "utf-16-be": rb"(\0[^\0]){3}",
}
_ANY_MARK = re.compile(b"|".join(_MARKS.values()))
# NumPy's .npz is a zip archive that its reader needs whole.
_NPZ = rb"(?s)PK\x03\x04.{26}\w+\.npy"


class Source:
    """The content of a path, a file object or standard input.

    A reader takes it once: by `chunks` or `stream` if it is text, or by `seekable` if not. It
    raises ``FormatError(cause, line=...)``, and ``read`` adds the file's name.

    Attributes
    ----------
    content_name : str
        The name whose suffix tells the format: without ``.gz``, or from inside a zip archive.
    head : bytes
        The start of the text, with LF for every line end.
    """

    def __init__(self, path: Any, options: ReadOptions, stack: ExitStack) -> None:
        self._options, self._stack = options, stack
        self._encoding = options.encoding
        self._guessed = False
        self._n_bytes = 0
        self.content_name = compression.split_suffix(name_of(path) or "")[0]
        if isinstance(path, str) and path == "-":
            if sys.stdin is None or getattr(sys.stdin, "closed", False):
                raise ValueError("standard input is closed; name a file")
            path = getattr(sys.stdin, "buffer", sys.stdin)
        elif not hasattr(path, "read"):
            path = stack.enter_context(open(path, "rb"))  # noqa: SIM115
        size = _size_left(path) if options.progress else None
        self._advance = stack.enter_context(progress_bar(options.progress, size, "reading", True))
        head, buffers = _peek(self._read_buffers(path))
        if (kind := compression.detect(head)) and not re.match(_NPZ, head):
            buffers, member = compression.unpack(kind, buffers, options.max_expansion, stack)
            self.content_name = member or self.content_name
            head, buffers = _peek(buffers)
        if not self._encoding and _ANY_MARK.match(head):
            self._encoding = next(name for name, mark in _MARKS.items() if re.match(mark, head))
        if self._encoding:
            head, buffers = _peek(_transcode(buffers, self._encoding))
        self._buffers = buffers
        self.head = (
            head[:HEAD_SIZE]
            .removeprefix(codecs.BOM_UTF8)
            .replace(b"\r\n", b"\n")
            .replace(b"\r", b"\n")
        )

    def _read_buffers(self, file: Any) -> Iterator[bytes]:
        try:
            while buffer := file.read(READ_SIZE):
                if isinstance(buffer, str):
                    self._encoding = "utf-8"
                    buffer = buffer.encode(errors="surrogateescape")
                self._advance(len(buffer))
                yield buffer
        except UnicodeError as error:
            raise FormatError(f"{error}; open the file in binary mode") from None
        except EOFError:
            raise FormatError("the compressed data is cut off; the file is incomplete") from None

    @property
    def max_line_length(self) -> int:
        return self._options.max_line_length

    @property
    def is_transcoded(self) -> bool:
        """Whether the encoding is known, so that the content comes as UTF-8."""
        return self._encoding is not None

    def on_close(self, action: Callable[[], object]) -> None:
        """Run `action` when the reading ends, by an error too."""
        self._stack.callback(action)

    def stream(self) -> IO[bytes]:
        """The content as a file that cannot seek. Text in a known encoding comes as UTF-8."""
        return io.BufferedReader(compression.BufferStream(self._buffers))

    def seekable(self) -> IO[bytes]:
        """The content as a temporary file."""
        file = compression.spool(self._buffers, self._stack)
        self._n_bytes = os.fstat(file.fileno()).st_size
        return file

    def check_expansion(self, kind: str, size: int) -> None:
        """Refuse the size to which the `seekable` content unpacks itself."""
        if cause := compression.excess(kind, size, self._n_bytes, self._options.max_expansion):
            raise FormatError(cause)

    def chunks(self) -> Iterator[bytes]:
        """The text in runs of whole lines. A fault is raised after the lines before it."""
        rest, limit = b"", self.max_line_length
        for buffer in self._buffers:
            self._n_bytes += len(buffer)
            text, zero, _ = buffer.partition(b"\0")
            # A line inside one piece is under the limit, so only the first needs measuring.
            for start in range(0, len(text), limit):
                piece = text[start : start + limit]
                if len(rest) + len(piece) > limit and not re.search(
                    rb"[\r\n]", rest + piece[: limit + 1 - len(rest)]
                ):
                    raise line_too_long(limit)
                # A last CR may be half of a CRLF.
                end = piece.rfind(b"\n") + 1
                end = max(end, piece.rfind(b"\r", end, -1) + 1)
                if end or rest.endswith(b"\r"):
                    yield b"".join([rest, memoryview(piece)[:end]])
                    rest = b""
                rest += piece[end:]
            if zero:
                raise FormatError(
                    "a zero byte: this is not text, or it needs " + argument("encoding")
                )
        if rest:
            yield rest

    def decode(self, text: bytes) -> str:
        """Decode labels, all in one call if possible, so that one guess serves them all."""
        try:
            return text.decode()
        except UnicodeDecodeError:
            if not self._guessed:
                self._guessed = True
                warn(
                    "the text is not UTF-8 and was read as Windows-1252; set it with "
                    + argument("encoding")
                )
            # Latin-1 fills the five bytes that Windows-1252 leaves out.
            table = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))
            return text.decode("latin-1").translate(table)

    def check_declared(self, n_nodes: int, line: int | None) -> None:
        """Refuse a declared size. Call it after reading, and before allocating by that size."""
        limit = self._options.max_nodes
        if limit is None:
            limit = _FREE_NODES + self._n_bytes
        try:
            check_size(n_nodes)
        except ValueError as error:
            raise FormatError(message_of(error), line=line) from None
        if n_nodes > limit:
            raise FormatError(
                f"{n_nodes:,} nodes are declared, over the limit of {limit:,} for this file; "
                "if that is right, raise " + argument("max_nodes"),
                line=line,
            )


def name_of(path: Any) -> str | None:
    """What to call a path or a file object in messages."""
    if isinstance(path, str) and path == "-":
        return "<stdin>"
    name = path if isinstance(path, str | bytes | os.PathLike) else getattr(path, "name", None)
    return os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else None


def line_too_long(limit: int) -> FormatError:
    return FormatError(
        f"the line is longer than {limit:,} bytes; raise " + argument("max_line_length")
    )


def _size_left(file: Any) -> int | None:
    """Known only for a plain file: a wrapper's descriptor may be that of its packed data."""
    if not isinstance(getattr(file, "raw", file), io.FileIO):
        return None
    status = os.fstat(file.fileno())
    return status.st_size - file.tell() if stat.S_ISREG(status.st_mode) else None


def _peek(buffers: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """Return the start, and all the buffers. A fault waits until the reader reaches its line."""
    head = b""
    try:
        while len(head) < HEAD_SIZE and (buffer := next(buffers, b"")):
            head += buffer
    except FormatError as error:
        return head, _then_raise(head, error)
    return head, chain([head] if head else [], buffers)


def _then_raise(head: bytes, error: FormatError) -> Iterator[bytes]:
    if head:
        yield head
    raise error


def _transcode(buffers: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for buffer in chain(buffers, [b""]):
            if text := decoder.decode(buffer, final=not buffer):
                yield text.encode()
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError) and error.start:
            yield error.object[: error.start].decode(encoding, "replace").encode() or b" "
        raise FormatError(
            f"the text is not valid {encoding}; set another " + argument("encoding")
        ) from None
