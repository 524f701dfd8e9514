from typing_extensions import disjoint_base

from fasttree._util.arrays import Array, FloatArray, Int32Array

@disjoint_base
class Dependencies:
    def __init__(
        self,
        indptr: Int32Array,
        indices: Int32Array,
        weight: Array,
        copies: Array,
        as_source: Array,
        is_scaled: bool,
    ) -> None: ...
    def total(self, first: int, last: int, low: int, high: int) -> FloatArray: ...

def small_pairs_through(
    indptr: Int32Array, indices: Int32Array, most_steps: int, divisor: float
) -> FloatArray | None: ...
