"""How tasks are handed to Dask, and how arrays travel.

Every task is a pure function of its arguments, and all data is a task's result or argument, never
scattered. So Dask can compute again whatever a lost worker held. Results are arrays and tuples of
arrays, which Dask can weigh and spill. ``pure=False`` only saves it from hashing the arguments.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from fasttree._util.arrays import Array, distinct

# Dask warns of a submission of over 10 MB.
PIECE_BYTES = 2**22
# The second half of a pair that is packed as a << 32 | b.
LOW_HALF = 2**32 - 1


def run_each(
    client: Any,
    function: Callable[..., Any],
    calls: Iterable[tuple[Any, ...]],
    *,
    soon: bool = False,
) -> Any:
    """A future for each tuple of small arguments and futures. There must be one at least.

    `soon` asks Dask to run a task once its input is ready, before that input is spilled.
    """
    return client.map(
        function, *map(list, zip(*calls, strict=True)), pure=False, priority=int(soon)
    )


def send(client: Any, array: Array) -> Any:
    """A future of `array` as it is now."""
    step = PIECE_BYTES // array.itemsize
    pieces = [
        client.submit(np.asarray, array[start : start + step].copy(), pure=False)
        for start in range(0, len(array), step)
    ]
    return pieces[0] if len(pieces) == 1 else client.submit(np.concatenate, pieces, pure=False)


def aligned(array: Array) -> Array:
    """Dask may rebuild an array at any offset of a message, and kernels need it aligned."""
    return np.require(array, requirements=["C", "A"])


def union(arrays: list[Array]) -> Array:
    return distinct(np.concatenate(arrays))


def batches(items: list[Any], size: int) -> list[tuple[list[Any]]]:
    """The calls that each take a list of up to `size` items."""
    return [(items[start : start + size],) for start in range(0, len(items), size)]
