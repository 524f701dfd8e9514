"""What a command says on standard error, and how it ends."""

from __future__ import annotations

import contextlib
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator

from fasttree._cli import flags
from fasttree._util.errors import is_mistake
from fasttree._util.messages import message_of
from fasttree._util.progress import without_bars
from fasttree._util.wording import printable

FAILED = 1
MISUSED = 2
# As a shell reports death by SIGINT and by SIGPIPE.
INTERRUPTED = 130
PIPE_CLOSED = 141
_KILLED = 128
# What job schedulers and closed terminals send. Windows has no SIGHUP.
_STOP_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


class UsageError(Exception):
    """The command line itself is wrong."""


class _Stopped(KeyboardInterrupt):
    """Whatever cleans up after Ctrl-C does so after this signal too. It holds the number."""


def say(line: str) -> None:
    """Print one line on standard error. Control characters, as in a label, are escaped."""
    # Without the check, print would put the line among the data when standard error is closed.
    if sys.stderr is not None:
        with without_bars():
            print(printable(line), file=sys.stderr, flush=True)


def guard(command: Callable[[], None]) -> int:
    """Run `command`, with one line for each warning and mistake, and return the exit status.

    A fault of ours is raised, so that it keeps its traceback.
    """
    try:
        with _stop_on_signals(), warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = _show_warning
            # This is how argparse ends --help and --version.
            with contextlib.suppress(SystemExit):
                command()
            if sys.stdout is not None:
                sys.stdout.flush()
    except BrokenPipeError:
        return PIPE_CLOSED
    except _Stopped as stop:
        return _KILLED + int(stop.args[0])
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if not (isinstance(error, UsageError) or is_mistake(error)):
            raise
        with contextlib.suppress(OSError):
            say(f"fasttree: error: {flags.spell(_describe(error))}")
        return MISUSED if isinstance(error, UsageError) else FAILED
    finally:
        _drop_unwritable_output()
    return 0


@contextlib.contextmanager
def _stop_on_signals() -> Iterator[None]:
    """A signal that is ignored, as under ``nohup``, or that the caller handles, is left alone."""

    def stop(number: int, _: object) -> None:
        # The signals often come in pairs, and the second must not cut the cleaning up short.
        if not isinstance(sys.exception(), _Stopped):
            raise _Stopped(number)

    with contextlib.ExitStack() as stack:
        for number in _STOP_SIGNALS:
            if signal.getsignal(number) == signal.SIG_DFL:
                # Only the main thread may set a handler.
                with contextlib.suppress(ValueError):
                    stack.callback(signal.signal, number, signal.signal(number, stop))
        yield


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    text = message_of(message) if isinstance(message, Warning) else message
    say(f"fasttree: warning: {flags.spell(text)}")


def _describe(error: BaseException) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    message = message_of(error)
    if isinstance(error, MemoryError):
        return "out of memory: " + message if message else "out of memory"
    return message


def _drop_unwritable_output() -> None:
    """Python flushes both streams at exit, and would complain of a full disk or pipe again."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), stream.fileno())
