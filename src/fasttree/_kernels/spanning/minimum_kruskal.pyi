from fasttree._util.arrays import FloatArray, Int32Array

def kruskal(
    indptr: Int32Array, indices: Int32Array, weights: FloatArray, maximum: bool, root: int
) -> tuple[Int32Array, Int32Array, FloatArray]: ...
