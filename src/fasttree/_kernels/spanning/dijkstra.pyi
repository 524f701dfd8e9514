from fasttree._util.arguments import RngLike
from fasttree._util.arrays import FloatArray, Int32Array

def dijkstra(
    indptr: Int32Array, indices: Int32Array, weights: FloatArray, root: int, rng: RngLike
) -> tuple[Int32Array, int, FloatArray] | None: ...
