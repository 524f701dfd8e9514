"""A file that is being written: whole, or not at all."""

from __future__ import annotations

import codecs
import errno
import io
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from fasttree._formats.files import compression

_DESCRIPTOR = r"/dev/(stdin|stdout|stderr|fd/\d+)|/proc/[\w-]+/fd/\d+"


def names_descriptor(name: str) -> bool:
    """Whether the name stands for an open file, which its owner holds even if it is regular."""
    return re.fullmatch(_DESCRIPTOR, os.path.abspath(name)) is not None


@contextmanager
def open_sink(path: Any) -> Iterator[Any]:
    """Give a binary file that writes to a path, a file object or standard output."""
    if isinstance(path, str) and path == "-":
        if sys.stdout is None or getattr(sys.stdout, "closed", False):
            raise ValueError("standard output is closed; name a file")
        sys.stdout.flush()
        path = getattr(sys.stdout, "buffer", sys.stdout)
    with ExitStack() as stack:
        if hasattr(path, "write"):
            yield _Adapter(path)
            if hasattr(path, "flush"):
                path.flush()
        else:
            name = os.fsdecode(path)
            yield compression.pack(stack.enter_context(_open_path(name)), name, stack)


class _Adapter(io.RawIOBase):
    """Writes all of the bytes to a caller's file, text or binary, and never closes it."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self._decoder = codecs.getincrementaldecoder("utf-8")()
        try:
            file.write(b"")
            self._is_text = False
        except TypeError:
            self._is_text = True

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        rest = bytes(data)
        size = len(rest)
        if self._is_text:
            try:
                text = self._decoder.decode(rest)
            except UnicodeDecodeError:
                raise ValueError("this format is not text; open the file in binary mode") from None
            self._file.write(text)
        elif isinstance(self._file, io.RawIOBase):
            while rest:
                rest = rest[self._file.write(rest) or 0 :]
        else:
            self._file.write(rest)
        return size


@contextmanager
def _open_path(name: str) -> Iterator[Any]:
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        mode = None
    is_descriptor = names_descriptor(name)
    if is_descriptor or name.endswith(os.sep) or (mode is not None and not stat.S_ISREG(mode)):
        with open(name, "ab" if is_descriptor else "wb") as file:
            yield file
        return
    if mode is not None and not os.access(name, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), name)
    # A symbolic link stays, and the file that it names is replaced.
    target = os.path.realpath(name)
    temporary = os.path.join(os.path.dirname(target), f".fasttree-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if mode is not None:
                with suppress(OSError):  # Some file systems have no permissions.
                    os.chmod(temporary, stat.S_IMODE(mode))
            yield file
        os.replace(temporary, target)
    except OSError as error:
        if error.errno is None:
            raise
        raise OSError(error.errno, error.strerror, name) from None
    finally:
        with suppress(OSError):
            os.unlink(temporary)
