"""Text whose lines mean nothing, as in GML and XML, a chunk at a time."""

from __future__ import annotations

import codecs
from collections.abc import Iterator
from typing import IO

from fasttree._formats.files.source import Source
from fasttree._util.errors import FormatError
from fasttree._util.messages import argument

# An unfinished value is scanned again with each chunk: at this size, the longest takes five scans.
_CHUNK_SIZE = 2**22


def text_chunks(source: Source, encoding: str | None = None) -> Iterator[str]:
    """The text with LF for line ends, without a byte order mark or DOS's end-of-file mark."""
    decode = codecs.getincrementaldecoder(encoding)().decode if encoding else source.decode
    for number, chunk in enumerate(_chunks(source.stream())):
        try:
            text = decode(chunk if number else chunk.removeprefix(codecs.BOM_UTF8))
        except UnicodeError:
            raise FormatError(
                f"the text is not valid {encoding}; set another " + argument("encoding")
            ) from None
        yield text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    """Split neither a UTF-8 character nor a CRLF. A fault is raised after the text before it."""
    held = bytearray()
    try:
        while piece := stream.read1(_CHUNK_SIZE):  # type: ignore[attr-defined]
            held += piece
            if len(held) > _CHUNK_SIZE:
                end = len(held) - 1
                while end > max(len(held) - 4, 0) and held[end] & 0xC0 == 0x80:
                    end -= 1
                if end := end - held.endswith(b"\r\n"):
                    yield bytes(held[:end])
                    del held[:end]
    except FormatError:
        yield bytes(held)
        raise
    yield bytes(held.rstrip(b"\x1a"))
