"""The progress bar of a long call."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

# A bar appears only for work that has taken this many seconds.
_BAR_DELAY = 0.5
# From this total on, counts are shortened, as in 1.25M.
_LONG_COUNT = 10_000


@contextlib.contextmanager
def progress_bar(
    shown: bool, total: int | None, title: str, unit: str = "it"
) -> Iterator[Callable[[int], object]]:
    """Give a function that advances a bar on standard error, or does nothing."""
    if not shown:
        yield lambda steps: None
        return
    due, done = time.monotonic() + _BAR_DELAY, 0
    bar = None

    def advance(steps: int) -> None:
        nonlocal bar, done
        done += steps
        if bar is not None:
            bar.update(steps)
        elif time.monotonic() >= due:
            # Importing it takes longer than many a whole job.
            from tqdm import tqdm

            is_long = unit == "B" or (total or 0) >= _LONG_COUNT
            bar = stack.enter_context(
                tqdm(None, title, total, leave=False, initial=done, unit=unit, unit_scale=is_long)
            )

    with contextlib.ExitStack() as stack:
        yield advance


@contextlib.contextmanager
def without_bars() -> Iterator[None]:
    """Clear any bars while a line is printed on standard error, and then draw them again."""
    with contextlib.ExitStack() as stack:
        if module := sys.modules.get("tqdm"):
            # A forked process may have inherited the lock while it was held.
            stack.enter_context(module.tqdm.external_write_mode(sys.stderr, nolock=True))
        yield
