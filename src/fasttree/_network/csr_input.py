"""A caller's compressed sparse rows: checked, and made canonical."""

from __future__ import annotations

from typing import Any

import numpy as np

from fasttree._kernels.graph.csr import is_canonical
from fasttree._network.csr import build_csr
from fasttree._util.arguments import as_integer_vector, node_range
from fasttree._util.arrays import Array, EdgeList, Int32Array
from fasttree._util.limits import check_size


def as_canonical(indptr: Any, indices: Any, copy: bool) -> tuple[Int32Array, Int32Array]:
    indptr = as_integer_vector("indptr", indptr)
    indices = as_integer_vector("indices", indices)
    check_indptr(indptr, len(indices))
    n = len(indptr) - 1
    # Narrowing would wrap a wild index into range; is_canonical checks int32 ones itself.
    if indices.dtype != np.int32:
        _check_indices(indices, n)
    indptr, indices = _as_int32(indptr, copy), _as_int32(indices, copy)
    # Another thread may have written to the caller's array since the first check.
    check_indptr(indptr, len(indices))
    if is_canonical(indptr, indices):
        return indptr, indices
    _check_indices(indices, n)
    source = np.repeat(np.arange(n, dtype=np.int32), np.diff(indptr))
    return build_csr(EdgeList(n, source, indices))


def check_indptr(indptr: Array, n_entries: int) -> None:
    if len(indptr) == 0 or indptr[0] != 0:
        raise ValueError(f"indptr must start with 0, not {indptr[:1].tolist()}")
    falls = indptr[1:] < indptr[:-1]
    if falls.any():
        i = falls.argmax()
        raise ValueError(
            f"indptr must not decrease, but indptr[{i}:{i + 2}] is {indptr[i : i + 2].tolist()}"
        )
    if indptr[-1] != n_entries:
        raise ValueError(f"indptr must end with len(indices), {n_entries}, not {indptr[-1]}")
    check_size(len(indptr) - 1, (n_entries + 1) // 2, in_memory=False)


def _check_indices(indices: Array, n: int) -> None:
    if len(indices) and (indices.min() < 0 or indices.max() >= n):
        i = np.argmax((indices < 0) | (indices >= n))
        raise ValueError(f"indices[{i}] = {indices[i]} is out of range: {node_range(n)}")


def _as_int32(array: Array, copy: bool) -> Int32Array:
    result = array.astype(np.int32, order="C", copy=copy)
    # A view, so that freezing it leaves the caller's own array writeable.
    return result.view() if result is array else result
