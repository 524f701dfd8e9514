"""Our exceptions, and warnings that point at the caller's line."""

from __future__ import annotations

import contextlib
import sys
import warnings
from collections.abc import Iterator
from contextvars import ContextVar
from types import FrameType
from typing import Self

_collected: ContextVar[list[UserWarning] | None] = ContextVar("collected", default=None)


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

    # By which our own code knows a warning that it acts on.
    _topic: str | None = None


class UnknownLabelError(KeyError):
    """No node has the label that was asked for."""


class NoWeightsError(ValueError):
    """Weights were asked of an input that lacks them. A caller may add its own way out."""


class NoWeightsInFileError(FormatError, NoWeightsError):
    """The same of a file."""


class NoTableError(ValueError):
    """A file's own rows were asked for, and it is no table with an edge a row."""


def is_mistake(error: BaseException) -> bool:
    """Whether `error` is the doing of the input or the machine, rather than a fault of ours.

    We refuse bad input with a ``raise`` statement of our own. An error of the same type from
    anywhere else, such as NumPy or an operator, is one that we did not foresee.
    """
    if isinstance(error, ImportError):
        return not _is_ours(error.name or "")
    if isinstance(error, FormatError | OSError | MemoryError):
        return True
    return isinstance(error, ValueError | TypeError | OverflowError) and is_raised_by_us(error)


def is_raised_by_us(error: BaseException) -> bool:
    """Whether the traceback ends at a ``raise`` statement in this package's Python."""
    from opcode import opname

    if (last := error.__traceback__) is None:
        return False
    while last.tb_next:
        last = last.tb_next
    frame = last.tb_frame
    instruction = frame.f_code.co_code[last.tb_lasti : last.tb_lasti + 1]
    is_raise = any(opname[code] == "RAISE_VARARGS" for code in instruction)
    return is_raise and _is_ours(frame.f_globals.get("__name__", ""))


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] == "fasttree"


@contextlib.contextmanager
def collect_warnings() -> Iterator[list[UserWarning]]:
    """Hold back this thread's warnings. ``warnings.catch_warnings`` would take every thread's."""
    caught: list[UserWarning] = []
    token = _collected.set(caught)
    try:
        yield caught
    finally:
        _collected.reset(token)


def warn(message: str, kind: type[UserWarning] = InputWarning, topic: str | None = None) -> None:
    """Issue a warning from the nearest frame outside this package."""
    warning = kind(message)
    if isinstance(warning, InputWarning):
        warning._topic = topic
    if (caught := _collected.get()) is not None:
        caught.append(warning)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and _is_ours(frame.f_globals.get("__name__", "")):
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)
