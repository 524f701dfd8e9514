"""Labels that are likely one node in two spellings, or no node at all."""

from __future__ import annotations

import re
import unicodedata

import numpy as np

from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import warn

# This many labels, evenly spread, show whether most are integers.
_PROBES = 16
# So many labels are stray if they are a quarter at most; more are, if they are a twentieth.
_FEW = 10
_NONE = np.empty(0, np.int64)
# R prints a round number so if that is shorter, and never loses a digit by it.
_R_EXPONENT = re.compile(r"([1-9])(?:\.([0-9]*[1-9]))?e\+(0[5-9]|1[0-4])")
# pandas writes a column of integers as floats once it has had a gap.
_POINTED = re.compile(r"-?[0-9]+\.0")
_ODD_SPACE = re.compile("[\xa0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\xad\u200b\u2060\ufeff]")


def is_integer(text: str) -> bool:
    return text.isascii() and text.removeprefix("-").isdecimal()


def warn_of_spellings(edges: EdgeList) -> None:
    if edges.labels is not None and edges.labels.dtype == object and len(edges.source):
        if len(strays := find_strays(edges.labels)):
            warn_of_strays(edges, edges.labels, strays)
        warn_of_lookalikes(edges.labels)


def find_strays(labels: Array) -> Array:
    """The positions of the few labels that are no integers, if all the others are."""
    probes = labels[:: len(labels) // _PROBES + 1].tolist()
    numeric = [x for x in probes if type(x) is not str or x[:1] in "-0123456789"]
    if 2 * sum(map(_is_numeric, numeric)) < len(probes):
        return _NONE
    items = labels.tolist()
    try:
        if (text := "".join(items)).isascii() and text.isdecimal():
            return _NONE
    except TypeError:
        pass
    strays = [i for i, x in enumerate(items) if type(x) is not int and not _is_whole(x)]
    is_few = len(strays) <= max(min(len(items) // 4, _FEW), len(items) // 20)
    if is_few or all(type(items[i]) is str and _POINTED.fullmatch(items[i]) for i in strays):
        return np.array(strays, np.int64)
    return _NONE


def _is_numeric(label: object) -> bool:
    return _is_whole(label.removesuffix(".0") if isinstance(label, str) else label)


def _is_whole(label: object) -> bool:
    if isinstance(label, str):
        return is_integer(label)
    return isinstance(label, int | np.integer) or (isinstance(label, float) and label.is_integer())


def warn_of_strays(edges: EdgeList, labels: Array, strays: Array) -> None:
    texts = list(map(str, labels[strays].tolist()))
    if all(map(_POINTED.fullmatch, texts)):
        warn(f"ids such as {min(texts)} are text, and not the same nodes as {min(texts)[:-2]}")
        return
    is_stray = np.zeros(len(labels), bool)
    is_stray[strays] = True
    in_source, in_target = is_stray[edges.source], is_stray[edges.target]
    # A column of words beside one of numbers holds another kind of node.
    if not (in_source.all() or in_target.all()):
        warn(
            f"the ids are integers, except for {len(texts):,} such as {show(texts[:3])}, first in "
            f"row {(in_source | in_target).argmax()} of the edges (counted from 0); these were "
            "read as nodes of their own, so correct or remove their rows if they are not"
        )


def with_exponents_read(edges: EdgeList) -> EdgeList:
    """Integer labels, if a file's are text only because R wrote 100000 as 1e+05."""
    labels = edges.labels
    if labels is None or labels.dtype != object:
        return edges
    probes = labels[:: len(labels) // _PROBES + 1].tolist()
    if not all(text.isdecimal() or _R_EXPONENT.fullmatch(text) for text in probes):
        return edges
    numbers, example = [], None
    for text in labels.tolist():
        if text.isdecimal() and len(text) < 19 and str(int(text)) == text:
            numbers.append(int(text))
        elif (parts := _R_EXPONENT.fullmatch(text)) and len(parts[2] or "") <= int(parts[3]):
            numbers.append(int(float(text)))
            example = example or text
        else:
            return edges
    if example is None:
        return edges
    warn(f"ids such as {example} were read as integers, here {int(float(example))}")
    ids, kept, position = np.unique(np.array(numbers, np.int64), True, True)
    data = {name: values[kept] for name, values in edges.node_data.items()}
    ends = position[edges.source], position[edges.target]
    return EdgeList(len(ids), *ends, ids, edges.weights, data)


def warn_of_lookalikes(labels: Array) -> None:
    """Labels that were pasted from elsewhere differ in ways that no one can see."""
    items = labels.tolist()
    try:
        text = "\n".join(items)
    except TypeError:
        items = [item for item in items if isinstance(item, str)]
        text = "\n".join(items)
    if text.isascii() or _as_seen(text) == text:
        return
    first = {item: item for item in items}
    for item in items:
        seen = item if item.isascii() else _as_seen(item).strip()
        if seen != item and (twin := first.setdefault(seen, item)) != item:
            warn(
                f"the labels {twin[:40]!a} and {item[:40]!a} look the same, but "
                "differ in a space or in how an accent is encoded, and were read as two "
                "nodes; spell them alike if they are one"
            )
            return


def _as_seen(text: str) -> str:
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _ODD_SPACE.sub(" ", text)))
