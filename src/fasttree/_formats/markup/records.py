"""Nodes and edges that come one at a time, with ids and named attributes, as in GML and XML."""

from __future__ import annotations

import math
import re
from array import array
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

import numpy as np

from fasttree._formats.options import ReadOptions
from fasttree._tables.attributes import as_column
from fasttree._tables.columns import WEIGHT_NAMES
from fasttree._tables.positions import (
    invert,
)
from fasttree._util.arguments import show
from fasttree._util.arrays import Array, EdgeList
from fasttree._util.errors import FormatError, NoWeightsInFileError, warn
from fasttree._util.messages import argument, given

# A graph attribute, set to "string" where text labels would otherwise be read as integers.
LABEL_TYPE = "label_type"
# What weight=True looks for, in order. An attribute's name is matched exactly.
_WEIGHT_SPELLINGS = tuple(x for name in WEIGHT_NAMES for x in (name, name.title(), name.upper()))
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")
_HEXADECIMAL = re.compile(r"\s*[+-]?0[xX]")
# Messages list no more names than this.
_LISTED = 10
# Each attribute costs a whole column, so a small file with a new attribute on every node could
# claim all the memory. Cells past the free ones must come with a value for every so many.
_FREE_CELLS = 2**24
_CELLS_PER_VALUE = 256


class Records:
    """One graph. An id has a code from its first mention, which an edge may make.

    The methods raise errors with no line, which the parser adds.
    """

    def __init__(self, options: ReadOptions) -> None:
        weight = options.weight
        if weight is not None and weight is not True and not isinstance(weight, str):
            raise ValueError(
                given("weight", weight) + ": there are no columns; pass a name, or True"
            )
        self.weighted = weight is not None
        self.weight_names = (weight,) if isinstance(weight, str) else _WEIGHT_SPELLINGS
        self._max_nodes = options.max_nodes
        self.labels_are_text = False
        self.columns: defaultdict[str, dict[int, Any]] = defaultdict(dict)
        self.defaults: dict[str, Any] = {}
        self.undeclared: dict[str | int, int | None] = {}
        # A node without an id is keyed by its own code, which no edge can name.
        self._codes: dict[str | int, int] = {}
        self._nameless_line: int | None = None
        self._declared, self._ends, self._weights = array("i"), array("i"), array("d")
        self._edge_attributes: dict[str, None] = {}
        self._unweighted_line: int | None = None

    def is_declared(self, name: str | int) -> bool:
        return name in self._codes and name not in self.undeclared

    def add_node(self, name: str | int) -> int:
        """Declare a node, if it is new, and return its key in each of `columns`."""
        is_new = not self.is_declared(name)
        code = self._codes.setdefault(name, len(self._codes))
        if is_new:
            self.undeclared.pop(name, None)
            self._declared.append(code)
            if self._max_nodes is not None and len(self._declared) > self._max_nodes:
                raise FormatError(
                    f"there are over {self._max_nodes:,} nodes; raise " + argument("max_nodes")
                )
        return code

    def add_nameless_node(self, line: int) -> int:
        """Declare a node that has no id, and so no edge."""
        self._nameless_line = self._nameless_line or line
        return self.add_node(len(self._codes))

    def link(self, source: Any, target: Any) -> bool:
        """The quick way to add an edge that needs no weight, if both its ends are known."""
        try:
            self._ends.fromlist([self._codes[source], self._codes[target]])
        except KeyError:
            return False
        return True

    def add_edge(
        self, source: str, target: str, values: Mapping[str, Any], line: int | None
    ) -> None:
        codes = self._codes
        for name in (source, target):
            code = codes.get(name)
            if code is None:
                code = codes[name] = len(codes)
                self.undeclared[name] = line
            self._ends.append(code)
        if self.weighted:
            self._weights.append(self._weight(values, line))

    def _weight(self, values: Mapping[str, Any], line: int | None) -> float:
        for name in self.weight_names:
            if (value := values.get(name, "")) != "":
                try:
                    if not math.isnan(weight := as_float(value)):
                        return weight
                except (TypeError, ValueError, OverflowError):
                    pass
                raise FormatError(f"the weight {show(value)} is not a number", line=line)
        if len(self._edge_attributes) < _LISTED:
            self._edge_attributes.update(dict.fromkeys(values))
        self._unweighted_line = self._unweighted_line or line
        return math.nan

    def finish(self, label_attribute: str | None = None) -> EdgeList:
        """Nodes keep their declared order. If all have `label_attribute`, it gives the labels."""
        if self.undeclared:
            name, line = next(iter(self.undeclared.items()))
            warn(
                f"line {line}: an edge ends at {show(name)}, which no node declares; "
                f"nodes added for such ends: {len(self.undeclared):,}"
            )
            self._declared.extend(self._codes[name] for name in self.undeclared)
        order, n = self._declared.tolist(), len(self._declared)
        ends = invert(np.frombuffer(self._declared, np.int32))[np.frombuffer(self._ends, np.int32)]
        names: Any = list(self._codes)
        labelled = self.columns.get(label_attribute, {}) if label_attribute else {}
        if label_attribute and len(labelled) == n and any(x != "" for x in labelled.values()):
            names = self.columns.pop(label_attribute)
        elif self._nameless_line:
            self._number_nameless(names)
        texts = [str(names[code]) for code in order]
        labels = None if self.labels_are_text else as_integers(texts)
        labels = np.array(texts, object) if labels is None else labels
        return EdgeList(n, ends[0::2], ends[1::2], labels, self._all_weights(), self._data(order))

    def _number_nameless(self, names: list[str | int]) -> None:
        """Give each node without an id the least number that is no other's id."""
        free = (text for text in map(str, count()) if text not in self._codes)
        nameless = [name for name in names if isinstance(name, int)]
        for code in nameless:
            names[code] = next(free)
        warn(
            f"line {self._nameless_line}: a node has no id, and was given the unused number "
            f"{names[nameless[0]]}; such nodes: {len(nameless):,}"
        )

    def _data(self, order: list[int]) -> dict[str, Array]:
        names = dict.fromkeys([*self.columns, *self.defaults])
        n_values = sum(map(len, self.columns.values())) + len(order)
        if len(names) * len(order) > _FREE_CELLS + _CELLS_PER_VALUE * n_values:
            warn(f"node data is left out: {len(names):,} attributes, which hardly any node has")
            return {}
        data = {}
        for name in names:
            get, default = self.columns[name].get, self.defaults.get(name)
            data[name] = as_column([get(code, default) for code in order], none_is_nan=True)
        return data

    def _all_weights(self) -> Array | None:
        if not self.weighted:
            return None
        weights = np.array(self._weights, np.float64)
        if (is_missing := np.isnan(weights)).any():
            name, line = show(self.weight_names[0]), self._unweighted_line
            if is_missing.all():
                others = ", ".join(map(show, list(self._edge_attributes)[:_LISTED]))
                cause = (
                    f"no edge has a {name} ("
                    + argument("weight")
                    + f"); they have {others or 'no attributes'}"
                )
                raise NoWeightsInFileError(cause, line=line)
            place = "" if line is None else f"line {line}: "
            warn(f"{place}edges with no {name} were given 1, in all {is_missing.sum():,}")
            weights[is_missing] = 1
        return weights


def as_float(value: Any) -> float:
    """Also C's hexadecimal notation, as in 0x1.4p+1, in which graph-tool writes every real."""
    try:
        return float(value)
    except ValueError:
        if _HEXADECIMAL.match(value):
            return float.fromhex(value)
        raise


def too_deep(limit: int) -> FormatError:
    return FormatError(
        f"the nesting is deeper than {limit:,} levels; raise " + argument("max_nesting")
    )


def as_integers(texts: Sequence[str]) -> Array | None:
    """The texts as int64, if each is an integer that prints as it is spelled."""
    try:
        return np.array(list(map(int, texts)), np.int64) if all(map(_is_integer, texts)) else None
    except OverflowError:
        return None


def _is_integer(text: str) -> bool:
    return _INTEGER.fullmatch(text) is not None
