from fasttree._util.arguments import RngLike
from fasttree._util.arrays import ForestArrays, Int32Array

def parallel_bfs(
    indptr: Int32Array,
    indices: Int32Array,
    root: int,
    rng: RngLike,
    workers: int,
    least_volume: int,
) -> ForestArrays: ...
