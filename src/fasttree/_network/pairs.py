"""Answer a question about pairs of positions, given as numbers or as arrays that broadcast."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from fasttree._util.arguments import as_integers, as_position, node_range
from fasttree._util.arrays import Array, Int32Array

Position: TypeAlias = int | np.integer[Any]
Positions: TypeAlias = Array | Sequence[Any]
# Takes contiguous u and v, in range, and writes one answer per pair to its third argument.
Kernel: TypeAlias = Callable[[Int32Array, Int32Array, Array], None]

# Pairs per call of a kernel: the buffers stay in the cache, and Ctrl-C is seen between calls.
_BATCH = 1 << 15


def map_pairs(
    kernel: Kernel, u: Any, v: Any, n_nodes: int, dtype: type[np.generic], batch: int = _BATCH
) -> Any:
    """A Python scalar for two scalars, and else a new array of the broadcast shape."""
    u, v = _as_positions("u", u, n_nodes), _as_positions("v", v, n_nodes)
    if u.shape == v.shape and 0 < u.size <= _BATCH:
        # For few pairs, the general way's set-up takes longer than the answers.
        ends = np.array((u.ravel(), v.ravel()), np.int64)
        if ends.view(np.uint64).max() < n_nodes:
            narrow, out = ends.astype(np.int32), np.empty(u.size, dtype)
            kernel(narrow[0], narrow[1], out)
            return out.reshape(u.shape) if u.ndim else out.item()
    _check_range("u", u, n_nodes)
    _check_range("v", v, n_nodes)
    try:
        shape = np.broadcast_shapes(u.shape, v.shape)
    except ValueError:
        raise ValueError(
            f"u and v must broadcast together, but have shapes {u.shape} and {v.shape}"
        ) from None
    out = np.empty(shape, dtype)
    # The iterator narrows and broadcasts a batch at a time, so neither array is copied whole.
    batches = np.nditer(
        [u, v],
        flags=["buffered", "external_loop", "zerosize_ok"],
        op_dtypes=[np.int32, np.int32],
        order="C",
        casting="same_kind",
        buffersize=batch,
    )
    rest = out.reshape(-1)
    for us, vs in batches:
        kernel(_snapshot(us, n_nodes), _snapshot(vs, n_nodes), rest[: len(us)])
        rest = rest[len(us) :]
    return out


def _snapshot(batch: Array, n_nodes: int) -> Int32Array:
    """A checked copy, since another thread may write to the caller's array."""
    copy = batch.copy()
    if copy.view(np.uint32).max() >= n_nodes:
        raise ValueError("u or v changed during the call; pass a copy")
    return copy


def _as_positions(name: str, values: Any, n_nodes: int) -> Array:
    """The range of an array is still to be checked."""
    if isinstance(values, int | np.integer):
        return np.array(as_position(name, values, n_nodes), np.int32)
    try:
        return as_integers(name, values)
    except TypeError as error:
        raise TypeError(f"{error}; index() maps labels to positions") from None


def _check_range(name: str, array: Array, n_nodes: int) -> None:
    if array.size and (array.min() < 0 or array.max() >= n_nodes):
        at = np.unravel_index(np.argmax((array < 0) | (array >= n_nodes)), array.shape)
        place = f"[{', '.join(map(str, at))}]" if at else ""
        raise ValueError(f"{name}{place}={array[at]} is not a node: {node_range(n_nodes)}")
