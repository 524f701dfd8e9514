"""What a command says on standard error, and how it ends."""

from __future__ import annotations

import contextlib
import os
import re
import sys
import warnings
from collections.abc import Callable

from fasttree._util.wording import printable

FAILED = 1
MISUSED = 2
# As a shell reports death by SIGINT and by SIGPIPE.
INTERRUPTED = 130
PIPE_CLOSED = 141

# What the library raises for bad input. Anything else is our fault, and keeps its traceback.
_MISTAKES = (OSError, ValueError, TypeError, LookupError, ImportError, MemoryError, OverflowError)

# The library's advice names its arguments, as in 'pass format="pajek"'. Here they are flags.
_ARGUMENT = re.compile(
    r"(?<![^\s(])(format|columns|header|delimiter|encoding|network|max_[a-z_]+)=(?=([^\s,;)])?)"
    r"|^(mean_degree)(?= must)"
)
_SWITCHES = {
    "header=True": "--header",
    "escape=False": "--no-escape",
    "header=False": "--no-header",
    "set header= ": "pass --header or --no-header ",
}


class UsageError(Exception):
    """The command line itself is wrong."""


def say(line: str) -> None:
    """Print one line on standard error. Control characters, as in a label, are escaped."""
    # Without the check, print would put the line among the data when standard error is closed.
    if sys.stderr is not None:
        print(printable(line), file=sys.stderr, flush=True)


def guard(command: Callable[[], None]) -> int:
    """Run `command`, with one line for each warning and mistake, and return the exit status."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = _show_warning
            # This is how argparse ends --help and --version.
            with contextlib.suppress(SystemExit):
                command()
            if sys.stdout is not None:
                sys.stdout.flush()
    except BrokenPipeError:
        return PIPE_CLOSED
    except KeyboardInterrupt:
        return INTERRUPTED
    except (UsageError, *_MISTAKES) as error:
        with contextlib.suppress(OSError):
            say(f"fasttree: error: {_describe(error)}")
        return MISUSED if isinstance(error, UsageError) else FAILED
    finally:
        _drop_unwritable_output()
    return 0


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    say(f"fasttree: warning: {name_flags(str(message))}")


def name_flags(message: str) -> str:
    for argument, switch in _SWITCHES.items():
        message = message.replace(argument, switch)
    return _ARGUMENT.sub(_flag, message)


def _flag(match: re.Match[str]) -> str:
    name, value_follows = match[1] or match[3], match[2]
    return f"--{name.replace('_', '-')}{' ' if value_follows else ''}"


def _describe(error: BaseException) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    if isinstance(error, MemoryError):
        return f"out of memory: {error}" if str(error) else "out of memory"
    # str() of a KeyError puts its message in quotes.
    return name_flags(str(error.args[0] if isinstance(error, KeyError) and error.args else error))


def _drop_unwritable_output() -> None:
    """Python flushes both streams at exit, and would complain of a full disk or pipe again."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())
