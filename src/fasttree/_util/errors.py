"""Our exceptions, and warnings that point at the caller's line."""

from __future__ import annotations

import contextlib
import sys
import warnings
from collections.abc import Iterator
from contextvars import ContextVar
from types import FrameType
from typing import Self

_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


class FormatError(ValueError):
    """A file is not what its format requires.

    Attributes
    ----------
    cause : str
        What is wrong.
    file : str or None
        The file's name, if it has one.
    line : int or None
        The line, counted from 1, if the fault is on one.
    """

    __module__ = "fasttree"

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        return str(self._message)

    @property
    def _message(self) -> str:
        place = [self.file] if self.file else []
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: " + self.cause if place else self.cause

    def _at(self, *, file: str | None = None, line: int | None = None) -> Self:
        """The same fault, with whichever of its file and line it did not know."""
        return type(self)(self.cause, self.file or file, self.line or line)


class InputWarning(UserWarning):
    """fasttree made a guess about its input, or left something out of its output.

    The message says what, and which argument settles it. To refuse every guess, use
    ``warnings.simplefilter("error", fasttree.InputWarning)``.
    """

    __module__ = "fasttree"


class NoWeightsError(ValueError):
    """Weights were asked of an input that lacks them. A caller may add its own way out."""


class NoWeightsInFileError(FormatError, NoWeightsError):
    """The same of a file."""


@contextlib.contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Hold back this thread's warnings. ``warnings.catch_warnings`` would take every thread's."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def warn(message: str) -> None:
    """Issue a ``UserWarning`` from the nearest frame outside this package."""
    if (messages := _collected.get()) is not None:
        messages.append(message)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "fasttree":
        frame = frame.f_back
        level += 1
    warnings.warn(message, UserWarning, stacklevel=level)
