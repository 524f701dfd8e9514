"""Arrays and lists as the compact text that ``assets/data.js`` unpacks.

A part is deflated and then in base64, so no character of a label reaches the HTML parser.
"""

from __future__ import annotations

import base64
import json
import zlib
from typing import Any, TypedDict

import numpy as np

from fasttree._util.arrays import Array

# Data that packs very well still takes time and memory to unpack, so it counts as at least its
# unpacked size over this.
_BEST_RATIO = 6


class Part(TypedDict):
    # "json", or NumPy's name for the type of the items.
    type: str
    unpacked: int
    base64: str


def pack_array(array: Array, dtype: type[np.generic]) -> Part:
    """All first bytes come first, then all second bytes: the high ones repeat, and deflate well."""
    kind = np.dtype(dtype)
    items = np.ascontiguousarray(array, kind.newbyteorder("<"))
    return _pack(kind.name, items.view(np.uint8).reshape(-1, kind.itemsize).T.tobytes())


def pack_numbers(array: Array) -> Part:
    """In the narrowest type that holds them."""
    if array.dtype.kind != "f":
        for dtype in (np.int8, np.int32):
            limits = np.iinfo(dtype)
            if limits.min <= int(array.min(initial=0)) and int(array.max(initial=0)) <= limits.max:
                return pack_array(array, dtype)
    return pack_array(array, np.float64)


def pack_texts(texts: list[Any]) -> Part:
    return _pack("json", json.dumps(texts, separators=(",", ":")).encode())


def pack_edges(edges: Array) -> dict[str, Part]:
    """Each first end as the step from the one before, and each second end as that from the first.

    The steps are small if the rows are sorted.
    """
    first, second = edges.T
    return {
        "steps": pack_array(np.diff(first, prepend=0), np.int32),
        "spans": pack_array(second - first, np.int32),
    }


def _pack(kind: str, data: bytes) -> Part:
    text = base64.b64encode(zlib.compress(data)).decode()
    return {"type": kind, "unpacked": len(data), "base64": text}


def cost(content: Any) -> int:
    """What the parts within `content` take of the page's size, in bytes."""
    if isinstance(content, list):
        return sum(map(cost, content))
    if not isinstance(content, dict):
        return len(json.dumps(content))
    if "base64" in content:
        return int(max(len(content["base64"]), content["unpacked"] // _BEST_RATIO))
    return sum(map(cost, content.values()))
