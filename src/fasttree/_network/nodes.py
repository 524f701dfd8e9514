"""A network's nodes: their count, labels and data. A graph shares them with its trees."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Set
from types import MappingProxyType
from typing import Any

import numpy as np

from fasttree._kernels.graph.renumber import locate
from fasttree._tables.hashing import as_keys
from fasttree._util.arguments import as_label_array, show
from fasttree._util.arrays import Array, Int32Array, frozen
from fasttree._util.cache import cached

UNKNOWN = -1
_REPEATED = -2
_NO_DATA: Mapping[str, Array] = MappingProxyType({})


class Nodes:
    """Takes over the arrays that it is given. ``given_labels`` is None for 0..n-1."""

    def __init__(
        self, count: int, labels: Array | None = None, data: Mapping[str, Array] | None = None
    ) -> None:
        self.count = count
        self.given_labels = None if labels is None else frozen(labels)
        self.data = _NO_DATA
        if data:
            self.data = MappingProxyType({name: frozen(values) for name, values in data.items()})

    @cached
    def labels(self) -> Array:
        if self.given_labels is None:
            return frozen(np.arange(self.count, dtype=np.int64))
        return self.given_labels

    @cached
    def labels_are_positions(self) -> bool:
        return self.given_labels is None or np.array_equal(self.labels, np.arange(self.count))

    def copy(self) -> Nodes:
        """The same arrays, with an empty cache."""
        return Nodes(self.count, self.given_labels, self.data)

    def state(self) -> dict[str, Any]:
        """What a pickle holds of the nodes."""
        return {"labels": self.given_labels, "node_data": dict(self.data)}

    @classmethod
    def restore(cls, n: int, state: dict[str, Any]) -> Nodes:
        """Check and adopt a pickle's `state`, without copying it."""
        labels = state["labels"]
        if labels is not None and (labels.dtype != np.int64 or labels.shape != (n,)):
            labels = as_labels(labels, n)
        for name, values in state["node_data"].items():
            if not isinstance(name, str):
                raise TypeError(f"node data has the name {name!r}, which is not text")
            if values.shape[:1] != (n,):
                raise ValueError(f"node data {name!r} has shape {values.shape} for {n} nodes")
        return cls(n, labels, state["node_data"])

    def take(self, positions: Array) -> Nodes:
        data = {name: values[positions] for name, values in self.data.items()}
        return Nodes(len(positions), self.labels[positions], data)

    def index(self, labels: Any) -> int | Int32Array:
        """The position of one label, or the positions of many."""
        if self._is_single(labels):
            return self.index_one(labels)
        many = np.asarray(labels) if hasattr(labels, "__array__") else as_label_array(labels)
        return self.index_many(many.ravel()).reshape(many.shape)

    def index_one(self, label: object) -> int:
        if self.given_labels is None and type(label) is int and 0 <= label < self.count:
            return label
        if not isinstance(label, Hashable):
            raise TypeError(f"a label must be hashable, not {show(label)}")
        return int(self.index_many(as_label_array([label]))[0])

    def index_many(self, labels: Array) -> Int32Array:
        positions = self.find(labels)
        if positions.size and positions.min() < 0:
            first = np.argmax(positions < 0)
            if positions[first] == _REPEATED:
                raise ValueError(f"several nodes have the label {show(labels[first])}")
            raise KeyError(f"no node has the label {show(labels[first])}")
        return positions

    def find(self, labels: Array) -> Int32Array:
        """Positions, negative where a label is unknown or belongs to several nodes."""
        if labels.dtype.kind != "i" or self.labels.dtype.kind != "i" or not self.count:
            lookup = self._lookup.get
            return np.array([lookup(key, UNKNOWN) for key in as_keys(labels.tolist())], np.int32)
        values, positions = self._sorted
        at = locate(values, np.require(labels, np.int64, "A"))
        return np.where(values[at] == labels, positions[at], UNKNOWN).astype(np.int32)

    def _is_single(self, labels: object) -> bool:
        if isinstance(labels, tuple | frozenset):
            return self.labels.dtype == object and any(
                issubclass(kind, tuple | frozenset) for kind in self._label_types
            )
        return isinstance(labels, str | bytes) or not hasattr(labels, "__iter__")

    @cached
    def _label_types(self) -> set[type]:
        return set(map(type, self.labels))

    @cached
    def _sorted(self) -> tuple[Array, Array]:
        values, first, counts = np.unique(self.labels, return_index=True, return_counts=True)
        return values, np.where(counts > 1, _REPEATED, first)

    @cached
    def _lookup(self) -> dict[object, int]:
        lookup: dict[object, int] = {}
        for position, label in enumerate(as_keys(self.labels.tolist())):
            lookup[label] = _REPEATED if label in lookup else position
        return lookup


def same_labels(a: Array, b: Array) -> bool:
    if a.dtype == object or b.dtype == object:
        # As lists, so that a label such as NaN equals itself.
        return len(a) == len(b) and bool(a.tolist() == b.tolist())
    return np.array_equal(a, b)


def as_labels(labels: Any, n_nodes: int | None = None) -> Array | None:
    """Check and copy a ``labels`` argument."""
    if labels is None:
        return None
    unordered = isinstance(labels, Set) and not isinstance(labels, Mapping | type({}.keys()))
    if unordered or isinstance(labels, str | bytes) or not hasattr(labels, "__iter__"):
        raise TypeError(f"labels must be a sequence with one label per node, not {show(labels)}")
    array = as_label_array(labels)
    if n_nodes is not None and len(array) != n_nodes:
        raise ValueError(f"labels has {len(array)} entries for {n_nodes} nodes")
    if array.dtype == object:
        try:
            hash(tuple(array))
        except TypeError as error:
            raise TypeError(f"labels must be hashable ({error})") from None
    return array
