from typing import Self

from typing_extensions import disjoint_base

from fasttree._util.arrays import FloatArray, Int32Array

@disjoint_base
class Repulsion:
    def __new__(
        cls, starts: Int32Array, mass: Int32Array, softening: float, opening: float
    ) -> Self: ...
    @property
    def n_leaves(self) -> int: ...
    def move(self, xy: FloatArray, sort: bool) -> None: ...
    def forces(self, first_leaf: int, last_leaf: int, force: FloatArray) -> None: ...
