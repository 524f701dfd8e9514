from typing import Self, final

from fasttree._util.arrays import Array, Int32Array

def cut_batches(n_sources: Int32Array) -> Int32Array: ...

@final
class Balls:
    def __new__(
        cls,
        indptr: Int32Array,
        indices: Int32Array,
        starts: Int32Array,
        batches: Int32Array,
        wanted: Array,
    ) -> Self: ...
    @property
    def sources(self) -> Int32Array: ...
    def fill(self, end: int) -> None: ...
