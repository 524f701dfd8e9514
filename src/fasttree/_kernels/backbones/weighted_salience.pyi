from typing import Self, final

from fasttree._util.arrays import Array, FloatArray, Int32Array

@final
class SalienceSearch:
    def __new__(
        cls, indptr: Int32Array, indices: Int32Array, lengths: FloatArray, slack: float
    ) -> Self: ...
    @property
    def counts(self) -> Array: ...
    def run(self, roots: Int32Array) -> None: ...
