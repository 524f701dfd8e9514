from typing import Self, final

from fasttree._util.arrays import Int32Array

@final
class HullGrowth:
    def __new__(
        cls,
        indptr: Int32Array,
        indices: Int32Array,
        starts: Int32Array,
        weight: Int32Array,
        total: int,
    ) -> Self: ...
    def run(self, seed: int, first: int, end: int) -> int: ...
