from fasttree._util.arguments import RngLike
from fasttree._util.arrays import FloatArray, ForestArrays, Int32Array

def boruvka(
    indptr: Int32Array, indices: Int32Array, weights: FloatArray, maximum: bool, root: int
) -> tuple[Int32Array, Int32Array, FloatArray]: ...
def random_boruvka(
    indptr: Int32Array, indices: Int32Array, root: int, rng: RngLike
) -> ForestArrays: ...
