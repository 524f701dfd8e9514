"""The checks of an output that come before the work."""

from __future__ import annotations

import os
import sys

from fasttree._cli.options import STANDARD_STREAM
from fasttree._io.writing import format_to_write
from fasttree._util.messages import message_of


def check_output(output: str, *inputs: str, flag: str = "-o") -> None:
    """Refuse, before the work is done, an output that has no folder or would replace an input."""
    if output == STANDARD_STREAM:
        if sys.stdout is None:
            raise ValueError(f"standard output is closed; name a file with {flag}")
        return
    if not output or os.path.isdir(output):
        raise ValueError(f"{flag} needs the name of a file, not the folder {output!r}")
    if not os.path.isdir(folder := os.path.dirname(output) or os.curdir):
        raise ValueError(f"cannot write {output}: there is no folder {folder}")
    for path in inputs:
        if os.path.isfile(path) and os.path.isfile(output) and os.path.samefile(path, output):
            raise ValueError(f"{flag} {output} would replace the input; choose another name")


def check_suffix(output: str) -> None:
    """Refuse, before the work is done, an output whose suffix names no format."""
    try:
        # Where a network is read, --format is the input's.
        format_to_write(output, offers_format=False)
    except ValueError as error:
        raise ValueError("-o: " + message_of(error)) from None
