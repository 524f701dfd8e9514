"""Pickles name ``fasttree._pickle.restore``, so that path and its arguments never change.

Version 1 stores a dict of NumPy arrays: ``labels`` (or None), ``weights`` (or None), ``node_data``,
and ``indptr`` and ``indices`` for a graph, or ``parent`` and ``order`` for a tree. `Trees` has
no weights, and has ``parents`` and ``roots``.
"""

from __future__ import annotations

import importlib
import sys
from typing import Any

import numpy as np

from fasttree._util.arrays import Int32Array

VERSION = 1

# Where each type's `restore_state` is. By name, since this module lies under them, and is the only
# one that a pickle has imported.
_HOMES = {
    "Graph": "fasttree._network.graph",
    "Tree": "fasttree._network.tree",
    "Trees": "fasttree._network.trees",
}

# In protocol 5, NumPy 2 names a module that NumPy 1.26 leaves out of its aliases for NumPy 2's
# pickles. A pickle names `restore` before its arrays, so this has run by the time that they load.
if np.__version__.startswith("1."):
    sys.modules.setdefault("numpy._core.numeric", sys.modules["numpy.core.numeric"])


def restore(kind: str, version: int, state: dict[str, Any]) -> object:
    """Rebuild a ``Graph``, ``Tree`` or ``Trees``, checking all that the kernels rely on."""
    if version != VERSION:
        raise ValueError(
            f"this pickle has format version {version!r}, and this fasttree reads up to "
            f"{VERSION}; upgrade fasttree"
        )
    try:
        if not isinstance(state, dict):
            raise TypeError(f"its state is a {type(state).__name__}, not a dict")
        return importlib.import_module(_HOMES[kind]).restore_state(state)
    except KeyError as error:
        raise ValueError(f"damaged pickle of a {kind}: {error} is unknown or missing") from None
    except (AttributeError, TypeError, ValueError) as error:
        raise ValueError(f"damaged pickle of a {kind}: {error}") from None


def stored_int32(name: str, array: Any) -> Int32Array:
    """A stored array as kernels need it: copied only if its byte order or alignment is off."""
    if array.ndim != 1 or array.dtype.kind != "i" or array.dtype.itemsize != 4:
        raise ValueError(f"{name} is {array.dtype} of shape {array.shape}, not 1-D int32")
    return np.require(array, np.int32, ["C", "A", "E"])
