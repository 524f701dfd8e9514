"""The progress bar of a long call."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterator

# A bar appears only for work that has taken this many seconds.
_BAR_DELAY = 0.5


@contextlib.contextmanager
def progress_bar(
    shown: bool, total: int | None, title: str, of_bytes: bool = False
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

            unit = "B" if of_bytes else "it"
            bar = stack.enter_context(
                tqdm(None, title, total, leave=False, initial=done, unit=unit, unit_scale=of_bytes)
            )

    with contextlib.ExitStack() as stack:
        yield advance
