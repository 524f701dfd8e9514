"""Unpack gzip's members: the bulk of a large one by our kernel, and all else by zlib.

zlib takes over at the first block that the kernel leaves, so faults are found as by zlib alone.
"""

from __future__ import annotations

import re
import zlib
from collections.abc import Generator, Iterator

import numpy as np

from fasttree._kernels.text.inflate import unpack_blocks

# zlib copies what it leaves of its input, so it gets this much at a time.
_SIP = 2**16
# With less at hand, a member is not worth the kernel's buffer.
_FEWEST_FOR_KERNEL = 2**15
# Packed bytes to have at hand for the kernel: a few of gzip's blocks.
_AHEAD = 2**17
# The kernel leaves a block that is larger than this, packed or not. Most are under 300 KB.
_LARGEST_BLOCK = 2**21
# How far back a match may reach.
_WINDOW = 2**15
# A header with at most a name, before a block that is not the last.
_PLAIN_HEADER = re.compile(rb"(?s)\x1f\x8b\x08(\0.{6}|\x08.{6}[^\0]{0,4096}\0)(?=(.))")
# Empty blocks, as (bits, their number). The first has the fixed codes. The second declares one
# code, for its end, by 19 code lengths and two runs of zeros.
_EVEN_BLOCK = 0b010, 10
_ODD_BLOCK = 0b100 | 15 << 13 | 1 << 23 | 1 << 68 | (1 | 127 << 1) << 74 | (1 | 107 << 1) << 82, 93


class Gunzip:
    """Gives the content in pieces of about `size` bytes. All that precedes a fault comes first."""

    def __init__(self, buffers: Iterator[bytes], size: int) -> None:
        self._buffers, self._size = buffers, size
        self._rest, self._n_drawn = memoryview(b""), 0
        self._fault: Exception | None = None
        self._crc = self._length = 0

    @property
    def count(self) -> int:
        """The packed bytes that have been used."""
        return self._n_drawn - len(self._rest)

    def __iter__(self) -> Iterator[bytes]:
        while self._has(1):
            header = len(self._rest) >= _FEWEST_FOR_KERNEL and _PLAIN_HEADER.match(self._rest)
            if header and not header[2][0] & 1:
                self._rest = self._rest[header.end() :]
                yield from self._large_member()
            else:
                yield from self._by_zlib(zlib.decompressobj(wbits=31))
            # Zeros may pad a member.
            while self._has(1) and not self._rest[0]:
                sip = bytes(self._rest[:_SIP])
                self._rest = self._rest[len(sip) - len(sip.lstrip(b"\0")) :]

    def _draw(self) -> bool:
        """Append a buffer to `_rest`. A read error is kept until `_rest` is used up."""
        try:
            buffer = next(self._buffers, b"")
        except Exception as error:
            self._fault, buffer = error, b""
        if buffer:
            self._n_drawn += len(buffer)
            self._rest = memoryview(b"".join([self._rest, buffer]) if self._rest else buffer)
        return bool(buffer)

    def _has(self, count: int) -> bool:
        while len(self._rest) < count:
            if self._fault or not self._draw():
                if self._fault:
                    raise self._fault
                return False
        return True

    def _large_member(self) -> Iterator[bytes]:
        self._crc = self._length = 0
        window, bit = yield from self._by_kernel()
        if bit:
            self._rest = memoryview(_realign(self._rest[0], bit) + self._rest[1:])
        for piece in self._by_zlib(zlib.decompressobj(-15, window)):
            yield self._summed(piece)
        for value, name in (self._crc, "data"), (self._length % 2**32, "length"):
            if not self._has(4):
                raise EOFError
            if self._rest[:4] != value.to_bytes(4, "little"):
                raise zlib.error(f"Error -3 while decompressing data: incorrect {name} check")
            self._rest = self._rest[4:]

    def _summed(self, piece: bytes) -> bytes:
        self._crc, self._length = zlib.crc32(piece, self._crc), self._length + len(piece)
        return piece

    def _by_kernel(self) -> Generator[bytes, None, tuple[bytes, int]]:
        """Yield the content. Return its last window, and the bits used of the next packed byte."""
        out = np.empty(_WINDOW + self._size + _LARGEST_BLOCK, np.uint8).data
        bit, kept, needed = 0, 0, _AHEAD
        while True:
            while len(self._rest) < needed and not self._fault and self._draw():
                pass
            is_all = len(self._rest) < needed
            bit, filled, is_refused = unpack_blocks(self._rest, bit, out, kept, kept + self._size)
            is_stuck = bit < 8 and filled == kept
            self._rest, bit = self._rest[bit // 8 :], bit % 8
            if filled > kept:
                yield self._summed(bytes(out[kept:filled]))
                kept = min(filled, _WINDOW)
                out[:kept] = out[filled - kept : filled]
            needed = 2 * len(self._rest) if is_stuck else _AHEAD
            if is_refused or (is_stuck and (is_all or needed > 2 * _LARGEST_BLOCK)):
                return bytes(out[:kept]), bit

    def _by_zlib(self, stream: zlib._Decompress) -> Iterator[bytes]:
        """A call that meets damage loses its output, so it is made again a byte at a time."""
        is_damaged = False
        while not stream.eof:
            is_over = not self._has(1)
            before = None if is_damaged else stream.copy()
            sip = self._rest[: 1 if is_damaged else _SIP]
            try:
                piece = stream.decompress(sip, self._size)
            except zlib.error:
                if before is None:
                    raise
                stream, is_damaged = before, True
                continue
            left = stream.unused_data if stream.eof else stream.unconsumed_tail
            self._rest = self._rest[len(sip) - len(left) :]
            if piece:
                yield piece
            elif is_over and not stream.eof:
                raise EOFError


def _realign(byte: int, n_used: int) -> bytes:
    """Put empty blocks in place of a byte's used bits, since zlib can start only at a byte."""
    bits, count = _ODD_BLOCK if n_used % 2 else _EVEN_BLOCK
    while count % 8 != n_used:
        bits, count = bits | _EVEN_BLOCK[0] << count, count + _EVEN_BLOCK[1]
    return (bits | byte >> n_used << count).to_bytes(count // 8 + 1, "little")
