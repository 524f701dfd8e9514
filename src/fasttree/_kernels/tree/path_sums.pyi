from typing import Self, final

from fasttree._util.arrays import FloatArray, Int32Array

@final
class PathSums:
    def __new__(
        cls, parent: Int32Array, order: Int32Array, depth: Int32Array, weights: FloatArray
    ) -> Self: ...
    def fill(self, u: Int32Array, v: Int32Array, top: Int32Array, out: FloatArray) -> None: ...
