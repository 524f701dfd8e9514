from typing import Self

from typing_extensions import disjoint_base

from fasttree._util.arrays import FloatArray, Int32Array

@disjoint_base
class Springs:
    def __new__(
        cls,
        parent: Int32Array,
        mass: Int32Array,
        stiffness: FloatArray,
        gravity: float,
        damping: float,
        momentum: float,
    ) -> Self: ...
    def step(self, xy: FloatArray, repulsion: FloatArray, rate: float) -> None: ...
