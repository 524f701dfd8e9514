"""The ``Trees`` type."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, Self, SupportsIndex, overload
from weakref import WeakValueDictionary

from fasttree import _pickle
from fasttree._network.nodes import Nodes
from fasttree._network.tree import Tree
from fasttree._util.arrays import Int32Array, frozen
from fasttree._util.cache import cached_array
from fasttree._util.wording import counted


class Trees(Sequence[Tree]):
    """An immutable sequence of trees of one graph, as `spanning_trees` returns it.

    Each `Tree` is made when it is asked for, on its row of `parents`, and keeps that whole array
    alive. Its ``order`` is breadth-first whatever the method, with children ascending. A slice is
    a `Trees` that shares the rows.
    """

    __module__ = "fasttree"

    _parents: Int32Array
    # The root with which each tree's order starts, or -1.
    _roots: Int32Array
    _nodes: Nodes
    # Each row's number before any slicing.
    _numbers: range
    # The trees that are in use, by number. Slices share it, so a row is one object in all of them.
    _live: WeakValueDictionary[int, Tree]

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("make a Trees with spanning_trees")

    @classmethod
    def _wrap(cls, parents: Int32Array, roots: Int32Array, nodes: Nodes) -> Self:
        """Take over contiguous rows that are known to be forests."""
        trees = cls.__new__(cls)
        trees._parents, trees._roots, trees._nodes = frozen(parents), roots, nodes
        trees._numbers, trees._live = range(len(roots)), WeakValueDictionary()
        return trees

    @cached_array
    def parents(self) -> Int32Array:
        """A count x n array, whose row i is the ``parent`` of tree i."""
        return self._parents

    def __len__(self) -> int:
        return len(self._roots)

    @overload
    def __getitem__(self, index: SupportsIndex) -> Tree: ...
    @overload
    def __getitem__(self, index: slice) -> Self: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Tree | Self:
        if isinstance(index, slice):
            part = self._wrap(self._parents[index], self._roots[index], self._nodes)
            part._numbers, part._live = self._numbers[index], self._live
            return part
        if not -len(self) <= (i := operator.index(index)) < len(self):
            raise IndexError(f"there is no tree {i} among {len(self)}")
        tree = Tree._wrap(self._parents[i], int(self._roots[i]), self._nodes)
        return self._live.setdefault(self._numbers[i], tree)

    def __repr__(self) -> str:
        return f"<Trees: {counted(len(self), 'tree')} of {counted(self._nodes.count, 'node')}>"

    def __copy__(self) -> Self:
        return self[:]

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"parents": self._parents, "roots": self._roots, **self._nodes.state()}
        return _pickle.restore, ("Trees", _pickle.VERSION, state)


def restore_state(state: dict[str, Any]) -> Trees:
    roots = _pickle.stored_int32("roots", state["roots"]).copy()
    count, n = state["parents"].shape
    parents = _pickle.stored_int32("parents", state["parents"].reshape(-1)).reshape(count, n)
    for parent, root in zip(parents, roots.tolist(), strict=True):
        Tree.from_parent(parent)
        if root != -1 and not (0 <= root < n and parent[root] == -1):
            raise ValueError(f"{root} is no root of its tree")
    return Trees._wrap(parents, roots, Nodes.restore(n, state))
