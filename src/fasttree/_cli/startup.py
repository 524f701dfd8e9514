"""What a process that runs one command can spare itself as it starts and ends."""

from __future__ import annotations

import contextlib
import gc
import os
from collections.abc import Iterator

_BLAS_THREADS = "OPENBLAS_NUM_THREADS"


@contextlib.contextmanager
def quick_imports() -> Iterator[None]:
    """Import without the collector, which would find nothing, and without OpenBLAS's threads.

    No command multiplies large matrices, and the threads spin on the cores that ours need.
    OpenBLAS reads its variable once, as NumPy loads, so no child process needs to see it.
    """
    with contextlib.ExitStack() as stack:
        if _BLAS_THREADS not in os.environ:
            os.environ[_BLAS_THREADS] = "1"
            stack.callback(os.environ.pop, _BLAS_THREADS, None)
        if gc.isenabled():
            gc.disable()
            stack.callback(gc.enable)
        yield
        gc.freeze()


def spare_teardown() -> None:
    """Keep Python from searching every object for cycles at exit. ``atexit`` still runs."""
    gc.freeze()
