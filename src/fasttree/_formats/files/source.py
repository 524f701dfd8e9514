"""A file that is being read: opened, unpacked and decoded, a buffer at a time."""

from __future__ import annotations

import codecs
import copy
import io
import os
import re
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain
from typing import IO, TYPE_CHECKING, Any

from fasttree._formats import FORMATS
from fasttree._formats.files import compression
from fasttree._formats.files.compression import READ_SIZE
from fasttree._formats.options import ReadOptions
from fasttree._util.errors import FormatError, warn
from fasttree._util.limits import check_size
from fasttree._util.messages import argument, message_of
from fasttree._util.progress import progress_bar

if TYPE_CHECKING:
    from fasttree._formats.files.archives import Member
    from fasttree._formats.files.members import Pick

# The start of some content, and all of its buffers.
_Peeked = tuple[bytes, Iterator[bytes]]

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
        The name whose suffix tells the format: without ``.gz``, or from inside an archive.
    member_name : str or None
        The file that was picked from an archive of several.
    head : bytes
        The start of the text, with LF for every line end.
    is_all_in_head : bool
    """

    def __init__(self, path: Any, options: ReadOptions, stack: ExitStack) -> None:
        self._options, self._stack = options, stack
        self._encoding = options.encoding
        self._guessed = False
        self._n_bytes = self._n_packed = 0
        self._pick: Pick | None = None
        self.member_name: str | None = None
        self.content_name = compression.split_suffix(name_of(path) or "")[0]
        if isinstance(path, str) and path == "-":
            if sys.stdin is None or getattr(sys.stdin, "closed", False):
                raise ValueError("standard input is closed; name a file")
            path = getattr(sys.stdin, "buffer", sys.stdin)
        elif not hasattr(path, "read"):
            path = stack.enter_context(open(path, "rb"))  # noqa: SIM115
        size = _size_left(path) if options.progress else None
        self._advance = stack.enter_context(progress_bar(options.progress, size, "reading", "B"))
        head, buffers = _peek(self._read_buffers(path))
        if compression.is_tar(head):
            head, buffers = self._open_archive(None, path, buffers)
        elif (kind := compression.detect(head)) and not re.match(_NPZ, head):
            head, buffers = self._unpack(kind, path, buffers)
        self._start_text(head, buffers)

    def _start_text(self, head: bytes, buffers: Iterator[bytes]) -> None:
        if not self._encoding and _ANY_MARK.match(head):
            self._encoding = next(name for name, mark in _MARKS.items() if re.match(mark, head))
        if self._encoding:
            head, buffers = _peek(_transcode(buffers, self._encoding))
        self._buffers = buffers
        self.is_all_in_head = len(head) < HEAD_SIZE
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
                self._n_packed += len(buffer)
                self._advance(len(buffer))
                yield buffer
        except UnicodeError as error:
            raise FormatError(f"{error}; open the file in binary mode") from None
        except EOFError:
            raise FormatError("the compressed data is cut off; the file is incomplete") from None

    def _unpack(self, kind: str, file: Any, packed: Iterator[bytes]) -> _Peeked:
        if kind == "zip":
            return self._open_archive(kind, file, packed)
        # Only the content shows a tar, which must then be read from its start.
        seen: list[bytes] | None = []

        def recording() -> Iterator[bytes]:
            for buffer in packed:
                if seen is not None:
                    seen.append(buffer)
                yield buffer

        limit = self._options.max_expansion
        head, buffers = _peek(compression.unpack(kind, recording(), limit, self._stack))
        start, seen = seen or [], None
        if compression.is_tar(head):
            return self._open_archive(kind, file, chain(start, packed))
        return head, buffers

    def _open_archive(self, kind: str | None, file: Any, packed: Iterator[bytes]) -> _Peeked:
        from fasttree._formats.files import archives, members

        unread = _size_left(file)
        if unread is None or file.tell() != self._n_packed:
            file, unread = compression.spool(packed, self._stack), 0
        self._n_packed += unread
        files = archives.list_members(file, kind, self._options.max_expansion, self._stack)
        if files is None:
            return _peek(archives.from_start(file))
        self._pick = members.pick(files, self._options.network)
        self.member_name = self._pick.member.name if len(files) > 1 else None
        return self._open_member(self._pick.member, unread)

    def _open_member(self, member: Member, n_steps: int) -> _Peeked:
        """The progress bar moves by `n_steps` in all."""

        def advancing(buffers: Iterator[bytes]) -> Iterator[bytes]:
            for buffer in buffers:
                self._advance(len(buffer) * n_steps // max(member.size, 1))
                yield buffer

        self.content_name = compression.split_suffix(member.name)[0]
        head, buffers = _peek(advancing(member.read()))
        if (kind := compression.detect(head)) and kind != "zip":
            limit, outer = self._options.max_expansion, compression.Count(self._n_packed)
            head, buffers = _peek(compression.unpack(kind, buffers, limit, self._stack, outer))
        if compression.is_tar(head) or member.name.lower().endswith(".zip"):
            raise FormatError(f"{member.name!r} is an archive inside an archive; take it out")
        return head, buffers

    def options_for(self, format: str) -> ReadOptions:
        """The options without the part of ``network=`` that picked an archive's file."""
        if self._pick is None:
            return self._options
        is_spent = self._pick.is_named and "network" not in FORMATS[format].options
        return replace(self._options, network=None if is_spent else self._pick.network)

    def node_table(self) -> Source | None:
        """The table of nodes that an archive holds beside a table of edges. Read it last."""
        if self._pick is None or self._pick.nodes is None:
            return None
        table = copy.copy(self)
        table._encoding, table.member_name = self._options.encoding, self._pick.nodes.name
        table._start_text(*table._open_member(self._pick.nodes, 0))
        return table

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
        """The content as a temporary file. That of an archive stays in memory."""
        file = compression.spool(self._buffers, self._stack, in_memory=self._pick is not None)
        self._n_bytes = file.seek(0, os.SEEK_END)
        file.seek(0)
        return file

    @property
    def expansion_limit(self) -> int:
        """The most bytes to which the content, once it is all read, may unpack itself."""
        return compression.allowance(self._n_packed, self._options.max_expansion)

    def check_expansion(self, kind: str, size: int) -> None:
        """Refuse the size to which the content, once it is all read, unpacks itself."""
        if cause := compression.excess(kind, size, self._n_packed, self._options.max_expansion):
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

    def check_declared(self, n_nodes: int, line: int | None, n_free: int = _FREE_NODES) -> None:
        """Refuse a declared size. Call it after reading, and before allocating by that size."""
        limit = self._options.max_nodes
        if limit is None:
            limit = n_free + self._n_bytes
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


def _peek(buffers: Iterator[bytes]) -> _Peeked:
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
