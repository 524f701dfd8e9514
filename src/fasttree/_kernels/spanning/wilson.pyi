from fasttree._util.arguments import RngLike
from fasttree._util.arrays import ForestArrays, Int32Array

def wilson(indptr: Int32Array, indices: Int32Array, root: int, rng: RngLike) -> ForestArrays: ...
