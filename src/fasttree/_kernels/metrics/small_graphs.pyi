from fasttree._util.arrays import Array, FloatArray, Int32Array

def distance_sums(
    indptr: Int32Array, indices: Int32Array, budget: int, forest_budget: int
) -> tuple[int, int, int, int] | None: ...
def histogram(
    indptr: Int32Array, indices: Int32Array, budget: int, forest_budget: int
) -> Array | None: ...
def closeness(
    indptr: Int32Array, indices: Int32Array, budget: int, forest_budget: int
) -> FloatArray | None: ...
def harmonic(
    indptr: Int32Array, indices: Int32Array, budget: int, forest_budget: int
) -> FloatArray | None: ...
