"""Messages that know which arguments they name, so that the command can print flags instead.

Build one by adding: ``f"{show(row)} may be a header; set " + argument("header")``. It is a ``str``,
and goes into any exception or warning. An f-string around it would leave only its text.
"""

from __future__ import annotations

import reprlib
from collections.abc import Callable
from typing import Any, NamedTuple, Self

# Stands for the value where a message names an argument alone.
NO_VALUE: Any = ...


class Argument(NamedTuple):
    name: str
    value: Any
    # As Python spells it.
    text: str


class Message(str):
    """Text whose `parts` are plain text and arguments."""

    parts: tuple[str | Argument, ...]

    def __new__(cls, *pieces: str | Argument) -> Self:
        parts = tuple(part for piece in pieces for part in getattr(piece, "parts", [piece]))
        message = super().__new__(cls, _join(parts, lambda argument: argument.text))
        message.parts = parts
        return message

    def __add__(self, other: str) -> Message:
        return Message(self, other)

    def __radd__(self, other: str) -> Message:
        return Message(other, self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, self.parts

    @property
    def arguments(self) -> list[Argument]:
        return [part for part in self.parts if isinstance(part, Argument)]

    def fill(self, text: str) -> Message:
        """This template, with `text` in place of its first ``{}``."""
        parts = list(self.parts)
        for i, part in enumerate(parts):
            if isinstance(part, str) and "{}" in part:
                parts[i] = part.replace("{}", text, 1)
                break
        return Message(*parts)

    def spell(self, spelling: Callable[[Argument], str]) -> str:
        """The text, with each argument as `spelling` gives it."""
        return _join(self.parts, spelling)


def _join(parts: tuple[str | Argument, ...], spelling: Callable[[Argument], str]) -> str:
    return "".join(spelling(part) if isinstance(part, Argument) else part for part in parts)


def show(value: object) -> str:
    """A value as an error message gives it: short, and without NumPy's wrapping."""
    try:
        if isinstance(value, int):
            repr(value)  # A newer reprlib would hide this error, and give an address instead.
        # Not at the top: the command has something to set before NumPy loads.
        import numpy as np

        return reprlib.repr(value.item() if isinstance(value, np.generic) else value)
    except ValueError:  # Python prints no integer of over 4,300 digits.
        return f"<{type(value).__name__} too long to show>"


def argument(name: str, value: Any = NO_VALUE) -> Message:
    """An argument to pass: ``header=``, ``header=True`` or ``format="csv"``."""
    text = "" if value is NO_VALUE else f'"{value}"' if isinstance(value, str) else repr(value)
    return Message(Argument(name, value, f"{name}={text}"))


def given(name: str, value: Any) -> Message:
    """An argument as the caller passed it, shortened if it is long."""
    return Message(Argument(name, value, f"{name}={show(value)}"))


def named(name: str) -> Message:
    """An argument as the subject of a sentence, with no ``=``."""
    return Message(Argument(name, NO_VALUE, name))


def message_of(error: BaseException) -> Message:
    """The message of an exception or a warning, with the arguments that it names."""
    text = getattr(error, "_message", error.args[0] if len(error.args) == 1 else None)
    return Message(text if isinstance(text, str) else str(error))
