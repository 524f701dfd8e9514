"""The checks of an output that come before the work."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import sys
from typing import TextIO, cast

from fasttree._cli.options import STANDARD_STREAM
from fasttree._formats.files.sink import names_descriptor
from fasttree._formats.options import WriteFormat
from fasttree._io.writing import format_to_write, write
from fasttree._network.graph import Graph
from fasttree._network.tree import Tree
from fasttree._util.errors import collect_warnings
from fasttree._util.messages import message_of


def check_output(output: str, *inputs: str, flag: str = "-o") -> None:
    """Refuse an output that cannot be written, or would replace an input."""
    if output == STANDARD_STREAM:
        if sys.stdout is None:
            raise ValueError(f"standard output is closed; name a file with {flag}")
        if _is_read_only(sys.stdout):
            raise ValueError(f"standard output is open only for reading; name a file with {flag}")
        return
    if not output or os.path.isdir(output):
        raise ValueError(f"{flag} needs the name of a file, not the folder {output!r}")
    if not os.path.isdir(folder := os.path.dirname(output) or os.curdir):
        raise ValueError(f"cannot write {output}: there is no folder {folder}")
    for path in inputs:
        if os.path.isfile(path) and os.path.isfile(output) and os.path.samefile(path, output):
            raise ValueError(f"{flag} {output} would replace the input; choose another name")
    check_writable(output)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Raise the ``OSError`` that writing would, and leave the file as it is."""
    name = os.fspath(path)
    try:
        os.stat(name)
    except FileNotFoundError:
        pass
    else:
        if os.path.isdir(name) or not os.access(name, os.W_OK):
            code = errno.EISDIR if os.path.isdir(name) else errno.EACCES
            raise OSError(code, os.strerror(code), name)
        # These are written in place. To open a pipe would wait for its reader, and then end it.
        if names_descriptor(name) or not os.path.isfile(name):
            return
    # Only a try tells of a read-only or full disk, or of a network file system's rules.
    folder = os.path.dirname(os.path.realpath(name))
    probe = os.path.join(folder, f".fasttree-{os.urandom(8).hex()}.tmp")
    try:
        with open(probe, "xb") as file:
            file.write(b"\n")
    except OSError as error:
        raise OSError(error.errno, error.strerror, name) from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(probe)


def _is_read_only(stream: TextIO) -> bool:
    if sys.platform != "win32":
        import fcntl

        # A stream of Python's own has no descriptor.
        with contextlib.suppress(OSError, ValueError, TypeError):
            return fcntl.fcntl(stream, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY
    return False


def format_by_suffix(output: str) -> str:
    """The output's format, for a command whose ``--format`` is the input's."""
    try:
        return format_to_write(output, offers_format=False)
    except ValueError as error:
        raise ValueError("-o: " + message_of(error)) from None


def rehearse(kind: type[Graph | Tree], format: str) -> None:
    """Write one edge to memory, to learn of a missing package or an unfit format."""
    edge = Tree.from_parent([-1, 0]) if kind is Tree else Graph.from_edges([(0, 1)])
    with collect_warnings():
        write(edge, io.BytesIO(), format=cast(WriteFormat, format))
