"""Values and text as GraphML and GEXF spell them."""

from __future__ import annotations

import re
from typing import Any

from fasttree._util.errors import warn

TYPE_NAMES = {bool: "boolean", int: "long", float: "double", str: "string"}
_SPELLINGS = {"inf": "INF", "-inf": "-INF", "nan": "NaN", "True": "true", "False": "false"}
# A parser turns a bare tab or line end in an attribute into a space.
_ESCAPES = {ord(c): f"&#{ord(c)};" for c in "\t\n\r"} | str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
)
_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def spell(kind: type, values: list[Any]) -> list[str]:
    texts = list(map(str, values))
    return escape(texts) if kind is str else [_SPELLINGS.get(x, x) for x in texts]


def escape(texts: list[str]) -> list[str]:
    if _FORBIDDEN.search("".join(texts)):
        warn("XML cannot hold control characters; each became U+FFFD. GML keeps them")
        texts = [_FORBIDDEN.sub("\ufffd", text) for text in texts]
    return [text if text.isalnum() else text.translate(_ESCAPES) for text in texts]
