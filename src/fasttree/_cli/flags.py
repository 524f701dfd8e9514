"""The library's messages name its arguments. The command prints them as its own flags."""

from __future__ import annotations

import argparse
import shlex

from fasttree._util.messages import NO_VALUE, Argument, Message

# A longer value is cut: it is one that the user gave, and not advice to type.
_LONGEST_VALUE = 60
_DELIMITER_NAMES = {" ": "space", "\t": "tab"}

# Those of the running subcommand, for every thread.
_flags: set[str] = set()
# What stands for ``weight=True`` and for ``weight=None``.
_weights: dict[bool, str] = {}


def use(parser: argparse.ArgumentParser, goal: str | None) -> None:
    """Name only the flags of this subcommand from now on. `goal` is such as "minimum"."""
    _weights[True] = f"--{goal} without --weight" if goal else "--weighted"
    _weights[False] = f"neither --{goal or 'weighted'} nor --weight"
    _flags.clear()
    _flags.update(flag for action in parser._actions for flag in action.option_strings)


def spell(text: str) -> str:
    """`text` with flags. An argument that has none here is marked as being for Python."""
    message = Message(text)
    spelled = message.spell(lambda argument: _as_flag(argument) or argument.text)
    # A bare name, as in "n must be at least 0", advises nothing.
    lacking = {
        f"{x.name}=": None for x in message.arguments if x.text != x.name and not _as_flag(x)
    }
    return f"{spelled} (only in Python: {', '.join(lacking)})" if lacking else spelled


def _as_flag(argument: Argument) -> str | None:
    name, value = argument.name.replace("_", "-"), argument.value
    switches = [flag for flag in (f"--{name}", f"--no-{name}") if flag in _flags]
    if not switches:
        return None
    if name == "weight" and (value is None or isinstance(value, bool)):
        return _weights[bool(value)]
    if value is NO_VALUE:
        return " or ".join(switches)
    if isinstance(value, bool):
        switch = f"--{name}" if value else f"--no-{name}"
        return switch if switch in switches else None
    text = ",".join(map(str, value)) if isinstance(value, tuple | list) else str(value)
    if name == "delimiter":
        text = _DELIMITER_NAMES.get(text, text)
    if len(text) > _LONGEST_VALUE:
        text = f"{text[:_LONGEST_VALUE]}..."
    # After a space, argparse would take a value such as -x for another flag.
    return f"--{name}{'=' if text.startswith('-') else ' '}{shlex.quote(text)}"
