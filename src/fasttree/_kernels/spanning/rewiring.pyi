from fasttree._util.arrays import Int32Array

def rewire(
    indptr: Int32Array, indices: Int32Array, parent: Int32Array, order: Int32Array, allowance: int
) -> tuple[float, int]: ...
