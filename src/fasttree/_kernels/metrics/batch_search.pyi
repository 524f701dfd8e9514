from typing import Self, final

from fasttree._util.arrays import Array, FloatArray, Int32Array

def vector_units() -> list[str]: ...

@final
class BatchSearch:
    def __new__(
        cls,
        indptr: Int32Array,
        indices: Int32Array,
        starts: Int32Array,
        sources: Int32Array,
        largest: int,
        kernel: object,
        edges: Int32Array | None = None,
    ) -> Self: ...
    @property
    def by_edge(self) -> Int32Array: ...
    def run(
        self, batches: Int32Array, score: FloatArray | None, inverse: bool, by_source: Array | None
    ) -> Array: ...
