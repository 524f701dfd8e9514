from fasttree._util.arrays import Array, Int32Array

def mark_edges(
    indptr: Int32Array, indices: Int32Array, u: Int32Array, v: Int32Array, out: Array
) -> None: ...
